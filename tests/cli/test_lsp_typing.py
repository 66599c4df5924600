"""What the language server says about a text while it is typed."""

import random

from harness import MODELS
from lsp_client import HUGE, LOCK, SLOW, URI, ServerTest, position


class Typing(ServerTest):
    def test_positions_are_those_of_the_editor_in_any_script(self):
        self.start()
        for name in ["état", "e\u0301tat", "状態", "𝔰𝔱", '"😀 x"', "한", "\u1112\u1161\u11ab", "حالة", "a\u200bb", "“q”"]:
            for end in ["\n", "\r\n", "\r"]:
                text = f"\ufeffstates\u00a0{name}{end}\t{name} → {name} : sees {name}_ # é{end}"
                text = text.replace(f"{name}_", "e\u0301𝔵")
                with self.subTest(name=name, end=end):
                    self.open(text)
                    [error] = self.shown()
                    self.assertEqual(error["range"], {"start": position(text, "e\u0301𝔵"), "end": position(text, " #")})
                    first = {"start": position(text, f"\u00a0{name}", 1), "end": position(text, f"{end}\t")}
                    self.assertEqual(self.ask("definition", position=position(text, " : sees"))["range"], first)

    def test_edits_are_followed_and_no_half_typed_file_fails(self):
        self.start()
        rng = random.Random(1)
        text = LOCK
        self.open(text)
        for _ in range(150):
            begin = rng.randrange(len(text))
            end = min(len(text), begin + rng.choice([0, 0, 1, 9]))
            new = rng.choice(["", "(", ")", "{", '"', "\\", "\n", "😀", "é", "#", ":", "!", " -> ", " in ", "check "])
            start, stop = (position(text[:at] + "\0", "\0") for at in (begin, end))
            self.edit({"range": {"start": start, "end": stop}, "text": new})
            text = text[:begin] + new + text[end:]
            for what in ("hover", "definition", "completion"):
                self.ask(what, position=start)
            outline = self.ask("documentSymbol")
        found = self.shown()
        self.open(text)
        self.assertEqual((self.shown(), self.ask("documentSymbol")), (found, outline))
        self.assertEqual([each["severity"] for each in found], [1])

    def test_the_diagnostics_are_those_of_the_command_line(self):
        self.start()
        text = "shared x: 0..3\na -> b : ?m if true\nc -> a if x = 7\ncheck a >= 1 avoids b = 1\n"
        errors = self.recount("-", input=text, status=(0, 1)).stderr
        wanted = [line for line in errors.splitlines() if line.startswith("-:")]
        self.assertGreater(len(wanted), 2)

        def has_them_all():
            self.open(text)
            found = [f"-:{each['range']['start']['line'] + 1}:{each['range']['start']['character'] + 1}: warning: "
                     f"{each['message']}" for each in self.shown() if each["severity"] == 2]
            self.assertEqual(found, wanted[:len(found)])
            return found == wanted

        # The server leaves out the warnings about checks that take over a second, as they may on a busy machine.
        self.wait_for(has_them_all)
        self.notify("textDocument/didClose", textDocument={"uri": URI})
        self.until(lambda: self.published[-1] == {"uri": URI, "diagnostics": []})

    def test_definitions(self):
        self.start()
        text = "set Open = (\n" + LOCK
        self.open(text)
        for use, declared in [("N, Bit]", "N = 2"), ("wait[_", "wait[1.."), ("free do", "free, "), ("go[0]", "go[b]"),
                              ("lock :=", "lock: {"), ("k] ->", "k in"), ("b + 1", "b] : !"), ("Bit\n", "Bit = "),
                              ("inside\ncheck", "inside = "), ("inside >= 1", "inside\nshared")]:
            with self.subTest(use):
                self.assertEqual(self.ask("definition", position=position(text, use))["range"]["start"],
                                 position(text, declared))
        self.assertIsNone(self.ask("definition", position=position(text, "if lock")))

    def full_hover(self, marker):
        """If a busy machine takes over a second to read the file, the server answers without numbers. Asks again."""
        texts = []

        def is_full():
            texts.append(self.ask("hover", position=position(LOCK, marker))["contents"]["value"])
            return any(words in texts[-1] for words in ("Its value", "This rule has", "is mended"))

        self.wait_for(is_full)
        return texts[-1]

    def test_hover(self):
        self.start(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
        self.open(LOCK)
        for marker, parts in [("N, Bit", ["```recount\nconst N = 2 + 1\n```", "Its value is 3."]),
                              ("wait[i", ["states idle,", "6 members", "has 5 instances", "wait[1,0] : !go[0]"]),
                              ("-> idle", ["has 1 instance."]), ("lock :=", ["shared lock", "has 6 instances"])]:
            text = self.full_hover(marker)
            for part in parts:
                self.assertIn(part, text)
        self.edit({"text": LOCK + "oops"})
        self.assertRegex(self.full_hover("lock :="), "(?s)shared lock.*error in line 11")

    def test_completion(self):
        self.start()
        for typed, offered, withheld in [("ch", {"check", "idle"}, {"always", "N", "ch"}), ("", {"shared"}, {"lock"}),
                                         ("idle -> idle : ?", {"go"}, {"idle"}),
                                         ("check ({idle: *} av", {"avoids", "lock", "taken", "size"}, {"go", "const"}),
                                         ('"a b" -> idle if ', {'"a b"', "N"}, {"safe"})]:
            with self.subTest(typed):
                self.open(LOCK + typed)
                items = self.ask("completion", position=position(LOCK + typed + "\0", "\0"))["items"]
                labels = {item["label"] for item in items}
                self.assertEqual((offered - labels, withheld & labels), (set(), set()))
        self.open("a -> b # a")
        self.assertIsNone(self.ask("completion", position={"line": 0, "character": 10}))

    def test_the_outline_names_the_checks_as_the_command_line_does(self):
        self.start(capabilities={"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        self.open(LOCK)
        names = [(each["detail"], each["name"]) for each in self.ask("documentSymbol")]
        self.assertEqual([name for kind, name in names if kind != "rule"],
                         "N Bit idle wait inside lock free taken go inside safe check2".split())
        self.assertIn(("rule", "inside -> idle : ?go[0]"), names)
        for model in sorted(MODELS.glob("*.rbn")):
            self.open(model.read_text())
            exported = self.recount("export", model, "--to", "recount").stdout
            self.assertEqual([f"check {lens['command']['arguments'][1]}" for lens in self.ask("codeLens")],
                             [line.split(":")[0] for line in exported.splitlines() if line.startswith("check ")])


class Size(ServerTest):
    def test_a_file_that_expands_hugely_keeps_no_other_answer_waiting(self):
        self.start()
        self.open_with_a_job_that_never_ends()
        self.open("a -> ", "file:///small.rbn")
        self.assertEqual(len(self.shown()), 1)
        self.assertEqual(self.ask("definition", position=position(SLOW, "N\n"))["range"]["start"]["line"], 0)
        self.assertEqual([each["uri"] for each in self.published], ["file:///small.rbn"])
        self.assertIn("takes too long", self.ask("hover", position=position(SLOW, "b if"))["contents"]["value"])
        self.edit({"text": "a -> b"})
        self.assertEqual(self.shown(), [])

    def test_the_memory_limit(self):
        self.start("--memory", "50")
        self.open(HUGE)
        self.assertRegex(self.shown()[0]["message"], "not read.*memory")

    def test_a_long_file_gets_short_lists(self):
        self.start()
        text = "".join(f"s{i} -> s{i + 1}\n" for i in range(100_000)) + "(" * 100_000 + "\ncheck last: s9999"
        self.open(text)
        self.assertEqual([each["name"] for each in self.ask("documentSymbol")], ["last"])
        found = self.ask("completion", position=position(text, "s9999", 5))
        self.assertEqual((found["isIncomplete"], len(found["items"])), (True, 11))
        self.assertIn("never closed", self.shown()[0]["message"])
