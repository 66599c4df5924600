"""The language server, message by message. test_editors.py has it with a real client."""

import json
import os
import queue
import random
import signal
import subprocess
import threading
import time
from pathlib import Path

from harness import MODELS, RECOUNT, CommandTest

URI = "file:///model.rbn"
PATIENCE = 120
LOCK = """const N = 2 + 1
type Bit = 0..1
states idle, wait[1..N, Bit], inside
shared lock: {free, taken}
idle -> wait[i, b] : !go[b] if i >= b + 1
wait[_, k] -> inside if lock = free do lock := taken for k in Bit
inside -> idle : ?go[0]
set inside = inside >= 2
check safe: {idle: *} avoids inside
check {idle: *} avoids inside >= 1
"""
# Just the odd sizes are bad, so recount goes on from size to size until its time is up.
ENDLESS = "states a b\na, a -> b, b\nb, b -> a, a\ncheck slow: cutoff {a: *} to a = 0\n"
HUGE = "const N = 3000\nstates s[1..N]\ns[i] -> s[j] : !m[i, j]\ncheck {s[1]: *} avoids s[N] >= 1\n"


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def position(text, marker, shift=0):
    """Of the last place where the marker stands."""
    lines = text[:text.rindex(marker) + shift].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": units(lines[-1])}


class ServerTest(CommandTest):
    def start(self, *options, capabilities=None):
        self.server = subprocess.Popen([RECOUNT, "lsp", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.messages, self.answers, self.published, self.ids, self.version = queue.Queue(), {}, [], 0, 0
        listener = threading.Thread(target=self.listen, args=(self.server.stdout, self.messages))
        listener.start()
        self.addCleanup(self.server.__exit__, None, None, None)
        self.addCleanup(listener.join)
        self.addCleanup(self.server.kill)
        if capabilities is not False:
            return self.call("initialize", capabilities=capabilities or {})["result"]

    @staticmethod
    def listen(stream, messages):
        while header := stream.readline():
            stream.readline()
            messages.put(json.loads(stream.read(int(header.removeprefix(b"Content-Length: ")))))

    def send(self, body):
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def notify(self, method, **params):
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, "params": params}).encode())

    def request(self, method, **params):
        self.ids += 1
        self.send(json.dumps({"jsonrpc": "2.0", "id": self.ids, "method": method, "params": params}).encode())
        return self.ids

    def until(self, condition):
        while not condition():
            message = self.messages.get(timeout=PATIENCE)
            if "id" in message:
                self.assertNotIn(message["id"], self.answers)
                self.answers[message["id"]] = message
            elif message["method"] == "textDocument/publishDiagnostics":
                self.published.append(message["params"])

    def answer(self, number):
        self.until(lambda: number in self.answers)
        return self.answers.pop(None) if number is None else self.answers[number]

    def call(self, method, **params):
        return self.answer(self.request(method, **params))

    def ask(self, what, **params):
        return self.call(f"textDocument/{what}", textDocument={"uri": URI}, **params)["result"]

    def open(self, text, uri=URI):
        self.version += 1
        self.notify("textDocument/didOpen", textDocument={"uri": uri, "version": self.version, "text": text})

    def edit(self, *changes):
        self.version += 1
        self.notify("textDocument/didChange", textDocument={"uri": URI, "version": self.version},
                    contentChanges=changes)

    def shown(self, condition=lambda diagnostics: True):
        self.until(lambda: self.published and self.published[-1].get("version") == self.version
                   and condition(self.published[-1]["diagnostics"]))
        return self.published[-1]["diagnostics"]

    def check(self, *name):
        return self.request("workspace/executeCommand", command="recount.check", arguments=[URI, *name])

    def children(self):
        return [int(pid) for path in Path(f"/proc/{self.server.pid}/task").glob("*/children")
                for pid in path.read_text().split()]

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)


class Protocol(ServerTest):
    def test_the_life_cycle(self):
        self.start(capabilities=False)
        self.assertEqual(self.call("shutdown")["error"]["code"], -32002)
        self.assertTrue(self.call("initialize", capabilities={})["result"]["capabilities"]["hoverProvider"])
        self.assertEqual(self.call("initialize", capabilities={})["error"]["code"], -32600)
        self.notify("$/unheard")
        self.assertEqual(self.call("textDocument/rename")["error"]["code"], -32601)
        self.assertEqual(self.call("shutdown"), {"jsonrpc": "2.0", "id": self.ids, "result": None})
        self.assertEqual(self.call("textDocument/hover")["error"]["code"], -32600)
        self.notify("exit")
        self.assertEqual(self.server.wait(PATIENCE), 0)

    def test_leaving_without_a_shutdown_ends_the_jobs_too(self):
        for leave in (lambda: self.notify("exit"), lambda: self.server.stdin.close()):
            self.start("--stdio")
            self.open(HUGE)
            self.wait_for(self.children)
            [child] = self.children()
            leave()
            self.assertEqual(self.server.wait(PATIENCE), 1)
            self.assertFalse(Path(f"/proc/{child}").exists())

    def test_a_bad_message_is_refused_and_the_next_is_served(self):
        self.start()
        self.open(LOCK)
        for body, code in [(b"{", -32700), (b"", -32700), (b"[]", -32600), (b"7", -32600),
                           (b'{"id": [], "method": "shutdown"}', -32600), (b"[" * 10**6 + b"]" * 10**6, -32600)]:
            self.send(body)
            self.assertEqual(self.answer(None)["error"]["code"], code, body[:40])
        for params in [{}, {"textDocument": {"uri": "file:///other"}, "position": {"line": 0, "character": 0}},
                       {"textDocument": {"uri": URI}, "position": {"line": -1, "character": "x"}}]:
            self.assertEqual(self.call("textDocument/hover", **params)["error"]["code"], -32602)
        self.server.stdin.write(b"stray text\r\n\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n")
        self.assertIsNone(self.ask("hover", position={"line": 10**9, "character": 10**9}))

    def test_bytes_that_are_no_text_do_not_lose_an_edit(self):
        self.start()
        self.version = 1
        self.send(b'{"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "%s", "version": 1, '
                  b'"text": "# \xff \\ud83d \\\\ud83d\\n\\"\\ud83d\\ude00\\udc00\\" -> b b"}}}' % URI.encode())
        self.assertEqual(self.shown()[0]["range"]["start"], {"line": 1, "character": 11})
        self.edit({"text": "a -> b\n\0"})
        self.assertIn("zero byte", self.shown()[0]["message"])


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
        self.open(text)
        errors = self.recount("-", input=text, status=(0, 1)).stderr
        found = [f"-:{each['range']['start']['line'] + 1}:{each['range']['start']['character'] + 1}: warning: "
                 f"{each['message']}" for each in self.shown() if each["severity"] == 2]
        self.assertEqual(found, [line for line in errors.splitlines() if line.startswith("-:")])
        self.assertGreater(len(found), 2)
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

    def test_hover(self):
        self.start(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
        self.open(LOCK)
        for marker, parts in [("N, Bit", ["```recount\nconst N = 2 + 1\n```", "Its value is 3."]),
                              ("wait[i", ["states idle,", "6 members", "has 5 instances", "wait[1,0] : !go[0]"]),
                              ("-> idle", ["has 1 instance."]), ("lock :=", ["shared lock", "has 6 instances"])]:
            text = self.ask("hover", position=position(LOCK, marker))["contents"]["value"]
            for part in parts:
                self.assertIn(part, text)
        self.edit({"text": LOCK + "oops"})
        text = self.ask("hover", position=position(LOCK, "lock :="))["contents"]["value"]
        self.assertRegex(text, "(?s)shared lock.*error in line 11")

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
        self.start("--save-timeout", "0.1")
        self.open(ENDLESS)
        self.notify("textDocument/didSave", textDocument={"uri": URI})
        self.shown(lambda found: found and found[-1]["message"].startswith("unknown: "))
        running = self.check()
        self.shown(lambda found: found[-1]["message"] == "checking...")
        self.wait_for(self.children)
        os.kill(self.children()[0], signal.SIGKILL)
        self.assertEqual(self.answer(running)["result"][0]["verdict"], "unknown")


class Size(ServerTest):
    def test_a_file_that_expands_hugely_keeps_no_other_answer_waiting(self):
        self.start()
        self.open(HUGE)
        self.open("a -> ", "file:///small.rbn")
        self.assertEqual(len(self.shown()), 1)
        self.assertEqual(self.ask("definition", position=position(HUGE, "N]"))["range"]["start"]["line"], 0)
        self.assertEqual([each["uri"] for each in self.published], ["file:///small.rbn"])
        self.assertIn("takes too long", self.ask("hover", position=position(HUGE, "s[j]"))["contents"]["value"])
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
