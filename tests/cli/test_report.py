"""The HTML page, in headless Chromium. With RECOUNT_SCREENSHOT set, a picture of it is saved there."""

import os

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from harness import THREE, CommandTest
from test_formats import HOSTILE, hostile_model

FLAGS = ("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync "
         "--disable-component-update --disable-dev-shm-usage --window-size=1200,900").split()


class Page(CommandTest):
    def open(self, model, **options):
        self.write("three.rbn", model)
        result = self.recount("three.rbn", "--report", "report.html", status=(0, 1), **options)
        settings = webdriver.ChromeOptions()
        for flag in FLAGS + [f"--user-data-dir={self.directory}/profile"] + ["--no-sandbox"] * (os.geteuid() == 0):
            settings.add_argument(flag)
        self.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=settings)
        self.addCleanup(self.browser.quit)
        self.browser.get((self.directory / "report.html").as_uri())
        return result

    def texts(self, selector):
        return [each.get_attribute("textContent") for each in self.browser.find_elements(By.CSS_SELECTOR, selector)]

    def press(self, key):
        webdriver.ActionChains(self.browser).send_keys(key).perform()

    def test_a_witness_is_stepped_through(self):
        self.open(THREE.read_text())
        self.assertEqual(self.texts(".verdict"), ["holds", "fails", "holds"])
        self.assertTrue(all("proved by Z3" in text for text in self.texts(".confirmation")))
        self.assertEqual((self.texts(".bad"), self.texts(".good")[0]), (["1 ✗", "2 ✗"], "3 ✓"))
        self.assertEqual((self.texts(".state0 .badge"), self.texts("svg .sender")), (["3"], []))
        self.browser.find_element(By.CSS_SELECTOR, ".next").click()
        self.assertEqual((self.texts(".badge"), self.texts("svg .sender text")), (["1", "2"], ["!a"]))
        self.press(Keys.ARROW_RIGHT)
        self.assertEqual((self.texts(".state2 .badge"), self.texts("svg .receiver text")), (["1"], ["?b"]))
        if "RECOUNT_SCREENSHOT" in os.environ:
            self.browser.save_screenshot(os.environ["RECOUNT_SCREENSHOT"])
        self.press(Keys.ARROW_LEFT)
        self.assertEqual(self.texts("output"), ["step 1 of 2"])
        self.assertEqual(self.browser.execute_script("return performance.getEntriesByType('resource')"), [])
        self.assertEqual(self.browser.get_log("browser"), [])

    def test_names_stay_text(self):
        self.open(hostile_model())
        self.assertEqual(len(self.texts("script")), 1)
        self.assertEqual(self.texts("h3"), ["holds " + HOSTILE[1]])
        self.assertLessEqual(set(HOSTILE[:-1]), set(self.texts("svg .node > text")))

    def test_without_graphviz_the_tables_stay(self):
        result = self.open(THREE.read_text(), env={"PATH": str(self.directory)})
        self.assertIn("dot is not installed", result.stderr)
        self.assertIn("dot is not installed", self.texts(".missing")[0])
        self.press(Keys.ARROW_RIGHT)
        self.assertEqual(self.texts(".active .current td")[:2], ["1", "q1 -> q1 : !a"])
        self.assertEqual(self.browser.get_log("browser"), [])
