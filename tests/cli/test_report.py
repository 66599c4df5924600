"""The HTML page, in headless Chromium. With RECOUNT_SCREENSHOT set, a picture of it is saved there."""

import os
import tempfile

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from harness import MODELS, THREE, CommandTest
from test_formats import HOSTILE, hostile_model

FLAGS = ("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync "
         "--disable-component-update --disable-dev-shm-usage --window-size=1280,1000").split()
NOTHING_IS_HIDDEN = """return [document.documentElement, ...document.querySelectorAll("article")]
    .every((each) => each.scrollWidth <= each.clientWidth)"""


class Page(CommandTest):
    @classmethod
    def setUpClass(cls):
        profile = tempfile.TemporaryDirectory()
        cls.addClassCleanup(profile.cleanup)
        settings = webdriver.ChromeOptions()
        for flag in FLAGS + [f"--user-data-dir={profile.name}"] + ["--no-sandbox"] * (os.geteuid() == 0):
            settings.add_argument(flag)
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=settings)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, model, *arguments, **options):
        name, text = ("model.rbn", model) if isinstance(model, str) else (model.name, model.read_text())
        self.write(name, text)
        result = self.recount(name, *arguments, "--report", "report.html", status=(0, 1), **options)
        self.browser.get((self.directory / "report.html").as_uri())
        return result

    def tearDown(self):
        self.assertEqual(self.browser.execute_script("return performance.getEntriesByType('resource')"), [])
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertTrue(self.browser.execute_script(NOTHING_IS_HIDDEN))

    def box(self, selector):
        return self.browser.execute_script(
            "return document.querySelector(arguments[0]).getBoundingClientRect()", selector)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent.trim())", selector)

    def press(self, key):
        webdriver.ActionChains(self.browser).send_keys(key).perform()

    def test_a_witness_is_stepped_through(self):
        self.open(THREE)
        self.assertEqual(self.texts("h3 .verdict"), ["holds", "fails", "holds"])
        self.assertTrue(all("proved by the checker" in text for text in self.texts(".confirmation")))
        self.assertEqual((self.texts(".bad"), self.texts(".good")[0]), (["1 ✗", "2 ✗"], "3 ✓"))
        self.assertEqual((self.texts(".state0 .badge"), self.texts("svg .mover")), (["3"], []))
        self.browser.find_element(By.CSS_SELECTOR, ".next").click()
        self.assertEqual((self.texts(".badge"), self.texts("svg .mover text")), (["1", "2"], ["!a"]))
        self.press(Keys.ARROW_RIGHT)
        self.assertEqual((self.texts(".state2 .badge"), self.texts("svg .receiver text")), (["1"], ["?b"]))
        self.press(Keys.ARROW_LEFT)
        self.assertEqual(self.texts("output"), ["step 1 of 2"])

    def test_an_arrow_runs_from_the_sender_to_the_receiver(self):
        self.open(MODELS / "aodv.rbn", "--only", "longest")
        for _ in range(8):
            self.press(Keys.ARROW_RIGHT)
            if self.texts(".current .box.receiver"):
                wire, *ends = (self.box(f".current {part}") for part in (".wire", ".box.mover", ".box.receiver"))
                for side, middle in zip(("left", "right"), sorted(end["x"] + end["width"] / 2 for end in ends)):
                    self.assertAlmostEqual(wire[side], middle, delta=2)
        self.assertTrue(self.texts(".wire.message.left") and self.texts(".wire.message.right"))
        self.assertIn("relay[_,_,heard]", self.texts(".model .node > text"))
        self.assertEqual(self.texts(".constants"), ["H = 2, T = 2"])
        if "RECOUNT_SCREENSHOT" in os.environ:
            self.press(Keys.ARROW_LEFT * 3)
            self.browser.execute_script("scrollTo(0, 0)")
            self.browser.find_element(By.CSS_SELECTOR, ".check").screenshot(os.environ["RECOUNT_SCREENSHOT"])

    def test_variables_sets_and_invariants(self):
        self.open(MODELS / "spinlock.rbn", "--only", "exclusive", "-D", "ATOMIC=0")
        self.assertEqual(self.texts(".check :is(dt, dd code, .gloss)"),
                         ["Start", "{idle: *}", "any number in idle; nobody elsewhere"])
        self.press(Keys.ARROW_RIGHT * 7)
        self.assertEqual(self.texts(".variables li"), ["lock = taken"])
        self.press(Keys.ARROW_LEFT * 6)
        self.assertEqual(self.texts(".variables li"), ["lock = free"])
        self.open(MODELS / "spinlock.rbn", "--only", "exclusive", "--explain")
        self.assertIn("inside <= 1", self.texts(".invariant")[0])

    def test_a_long_ladder_stays_readable_and_follows_the_step(self):
        self.open(MODELS / "ladder.rbn", "--only", "top", "-D", "N=100", "--engine", "native")
        self.browser.find_elements(By.CSS_SELECTOR, ".step")[70].click()
        frame, rung = self.box(".run .frame"), self.box(".run .state70")
        self.assertTrue(frame["top"] < rung["top"] < rung["bottom"] - 20 < frame["bottom"], (frame, rung))
        self.assertEqual(self.texts(".state70 .badge"), ["30"])
        self.browser.find_element(By.CSS_SELECTOR, ".run .in").click()
        self.assertGreater(self.box(".run .state70")["height"], 1.2 * rung["height"])
        self.browser.find_element(By.CSS_SELECTOR, ".run .fit").click()
        self.assertLessEqual(self.box(".run svg")["height"], frame["height"])

    def test_on_a_phone_the_chart_scrolls_and_no_name_breaks(self):
        metrics = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        self.open("shared permits: 0..10\nwaiting_outside -> inside if permits < 10 do permits := permits + 1\n"
                  "check {waiting_outside: *} avoids inside >= 10")
        self.assertEqual(len(self.texts("th.lane")), 10)
        heights = "return [...document.querySelectorAll('.box, .phrase')].map((each) => each.offsetHeight)"
        self.assertLess(max(self.browser.execute_script(heights)), 30)
        for _ in range(10):
            self.press(Keys.ARROW_RIGHT)
            mover, number = self.box(".current .mover"), self.box(".current .number")
            self.assertTrue(0 < number["right"] <= mover["left"] < mover["right"] < 390, mover)
            self.assertTrue(self.box("aside")["bottom"] <= mover["top"] < mover["bottom"] < 800, mover)
        self.assertTrue(self.browser.execute_script(NOTHING_IS_HIDDEN))

    def test_the_legend_has_the_colours_of_the_run(self):
        self.open("states a b c d\nshared x: 0..1\na -> b : !m if c >= 1 do x := 1\na -> d : ?m\n"
                  "check {a: 2, c: 1} avoids d = 1")
        self.press(Keys.ARROW_RIGHT)
        style = "return getComputedStyle(document.querySelector(arguments[0]))[arguments[1]]"
        for key, kind, selector, there in [
                *((key, "borderColor", f".box.{key}", "borderColor") for key in ("mover", "receiver", "seen")),
                ("occupied", "backgroundColor", "svg .occupied > ellipse", "fill"),
                ("agents", "backgroundColor", ".badge rect", "fill"),
                ("changed", "backgroundColor", ".variables .changed", "backgroundColor")]:
            self.assertEqual(self.browser.execute_script(style, f".legend .{key}", kind),
                             self.browser.execute_script(style, selector, there), key)

    def test_names_stay_text(self):
        self.open(hostile_model())
        self.assertEqual(len(self.texts("script")), 1)
        self.assertEqual(self.texts(".check h3"), ["holds " + HOSTILE[1]])
        self.assertLessEqual(set(HOSTILE[:-1]), set(self.texts("svg .node > text")))
        value, letter = '"\\"><script>x</script>"', "a_very_long_letter_" * 20
        self.open(f"shared v: {{d, {value}}}\na -> b : !{letter} do v := {value}\ncheck: {{a: 1}} reaches b = 1")
        self.press(Keys.ARROW_RIGHT)
        self.assertEqual((self.texts(".variables b"), len(self.texts("script"))), ([value], 1))

    def test_without_graphviz_the_chart_stays(self):
        result = self.open(THREE, env={"PATH": str(self.directory)})
        self.assertIn("dot is not installed", result.stderr)
        self.assertIn("dot is not installed", self.texts(".missing")[0])
        self.press(Keys.ARROW_RIGHT)
        self.assertEqual(self.texts(".current :is(b:not(.unseen), .box)"), ["!a", "q1", "q2", "q2"])
