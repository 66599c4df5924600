"""The checks that the language server runs."""

import os
import signal

from lsp_client import ENDLESS, LOCK, URI, ServerTest, position


class Checking(ServerTest):
    def test_a_verdict_stands_at_its_check_until_the_text_changes(self):
        self.start()
        self.open(LOCK)
        at = position(LOCK, "avoids inside\n")
        action = self.ask("codeAction", range={"start": at, "end": at}, context={"diagnostics": []})[0]
        [result] = self.call("workspace/executeCommand", **action)["result"]
        self.assertEqual((result["name"], result["verdict"], result["confirmation"]), ("safe", "holds", "proved"))
        self.notify("textDocument/didSave", textDocument={"uri": URI})
        found = self.shown(lambda found: any(each["severity"] == 1 for each in found))
        self.assertEqual(sorted((each["range"]["start"]["line"], each["message"][:13]) for each in found),
                         [(8, "holds: proved"), (9, "fails: smalle")])
        self.edit({"text": LOCK.replace("if lock = free", "")})
        self.assertEqual(self.shown(), [])
        self.assertEqual([result["verdict"] for result in self.answer(self.check())["result"]], ["fails", "fails"])

    def test_what_cannot_be_checked_says_why(self):
        self.start()
        self.open(LOCK)
        self.assertIn("no check is named", self.answer(self.check("other"))["error"]["message"])
        self.edit({"text": LOCK + "a -> b;"})
        self.assertIn("leave out the ';'", self.answer(self.check())["error"]["message"])
        self.assertEqual(len(self.shown(bool)), 1)

    def test_a_check_that_holds_of_nothing_has_its_warning(self):
        self.start()
        self.open("a -> b\ncheck {a: 1} & {a: 2} avoids b >= 1")
        self.answer(self.check())
        self.assertEqual([each["severity"] for each in self.shown()][-2:], [2, 3])

    def test_a_long_check_is_cancelled_and_blocks_nothing(self):
        self.start()
        stop = {"command": "recount.stop", "arguments": [URI]}
        for cancel, code in [(lambda: self.notify("$/cancelRequest", id=running), -32800),
                             (lambda: self.call("workspace/executeCommand", **stop), -32800),
                             (lambda: self.edit({"text": "a -> b"}), -32801)]:
            self.open(ENDLESS)
            running = self.check()
            self.shown(lambda found: [each["message"] for each in found] == ["checking..."])
            self.assertTrue(self.ask("hover", position=position(ENDLESS, "a = 0")))
            self.assertNotIn(running, self.answers)
            cancel()
            self.assertEqual(self.answer(running)["error"]["code"], code)
            self.shown(lambda found: not found)
            self.wait_for(lambda: not self.children())

    def test_closing_answers_the_requests_that_wait(self):
        self.start()
        for close in (lambda: self.notify("textDocument/didClose", textDocument={"uri": URI}),
                      lambda: self.call("shutdown")):
            self.open(ENDLESS)
            waiting = [self.check(), self.check()]
            close()
            self.assertEqual([self.answer(each)["error"]["code"] for each in waiting], [-32800, -32800])

    def test_a_limit_or_a_crash_gives_unknown(self):
        self.start(save_timeout="0.1")
        self.open(ENDLESS)
        self.shown()  # The file has been read, so the only child from now on is that of the check.
        self.notify("textDocument/didSave", textDocument={"uri": URI})
        self.shown(lambda found: found and found[-1]["message"].startswith("unknown: "))
        running = self.check()
        self.shown(lambda found: found[-1]["message"] == "checking...")
        self.wait_for(self.children)
        os.kill(self.children()[0], signal.SIGKILL)
        self.assertEqual(self.answer(running)["result"][0]["verdict"], "unknown")

    def test_checks_that_share_one_reading_of_the_file_each_get_their_own_verdict(self):
        self.start()
        text = "a -> b if i * i = 4 for i in 1..500000\n"
        text += "".join(f"check {{a: 3}} avoids b = {count}\n" for count in range(1, 7))
        self.open(text)
        wanted = ["fails"] * 3 + ["holds"] * 3
        self.assertEqual([(result["name"], result["verdict"]) for result in self.answer(self.check())["result"]],
                         [(f"check{line}", verdict) for line, verdict in enumerate(wanted, 1)])
        self.assertEqual([(each["range"]["start"]["line"], each["message"][:5]) for each in self.shown()
                          if each["severity"] != 2], list(enumerate(wanted, 1)))

    def test_a_verdict_does_not_wait_for_a_later_check(self):
        self.start()
        self.open("check quick: empty false\n" + ENDLESS)
        self.check()
        self.shown(lambda found: [each["message"][:5] for each in found] == ["holds", "check"])
