"""The language server's life cycle, its messages, and what it makes of the client's capabilities."""

import subprocess
from pathlib import Path

from lsp_client import LOCK, PATIENCE, URI, ServerTest, position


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
            child = self.open_with_a_job_that_never_ends()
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


class Client(ServerTest):
    def editor(self):
        process = subprocess.Popen(["cat"], stdin=subprocess.PIPE)
        self.addCleanup(process.__exit__, None, None, None)
        return process

    def test_the_server_ends_with_the_editor_although_its_input_stays_open(self):
        for is_option in (False, True):
            with self.subTest(is_option=is_option):
                editor = self.editor()
                self.start(*[f"--clientProcessId={editor.pid}"] * is_option, capabilities=False)
                self.call("initialize", processId=None if is_option else editor.pid, capabilities={})
                child = self.open_with_a_job_that_never_ends()
                self.assertTrue(self.ask("documentSymbol"))
                editor.communicate()
                self.assertEqual(self.server.wait(PATIENCE), 1)
                self.assertFalse(Path(f"/proc/{child}").exists())
        self.assertIn("--clientProcessId takes a whole number", self.refused("lsp", "--clientProcessId", "me"))

    def test_a_client_that_asks_for_one_kind_of_action_gets_no_other(self):
        self.start()
        self.open(LOCK)
        at = position(LOCK, "check safe")
        for context, count in [({}, 3), ({"only": None}, 3), ({"only": []}, 3), ({"only": ["", "source"]}, 3),
                               ({"only": ["quickfix"]}, 0), ({"only": ["source.organizeImports"]}, 0)]:
            actions = self.ask("codeAction", range={"start": at, "end": at}, context={"diagnostics": [], **context})
            self.assertEqual(len(actions), count, context)

    def test_only_the_kinds_that_the_client_knows_are_sent(self):
        text = LOCK + "param P\nset S = "
        for declared in (None, range(1, 19), range(1, 26), [12, 13]):
            with self.subTest(declared):
                kinds = {} if declared is None else {"valueSet": list(declared)}
                self.start(capabilities={"textDocument": {"documentSymbol": {"symbolKind": kinds},
                                                          "completion": {"completionItemKind": kinds}}})
                self.open(text)
                known = set(declared or range(1, 19))
                for items in (self.ask("documentSymbol"),
                              self.ask("completion", position=position(text + "\0", "\0"))["items"]):
                    sent = {item["kind"] for item in items}
                    self.assertLessEqual(sent, known)
                    self.assertEqual(max(sent) > 18, max(known) > 18)
