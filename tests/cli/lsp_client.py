"""A client for the tests of the language server. test_editors.py has the server with a real one."""

import contextlib
import json
import os
import queue
import signal
import subprocess
import threading
import time
from pathlib import Path

from harness import RECOUNT, CommandTest

URI = "file:///model.rbn"
PATIENCE = 300  # Only a test that fails waits so long.
NO_TIME_LIMIT = "1000000"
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
# It takes many seconds to read, and no memory.
SLOW = "const N = 10^7\na -> b if " + " + ".join(["i * i % 7"] * 25) + " < 0 for i in 1..N\n"
HUGE = "const N = 3000\nstates s[1..N]\ns[i] -> s[j] : !m[i, j]\ncheck {s[1]: *} avoids s[N] >= 1\n"


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def position(text, marker, shift=0):
    """Of the last place where the marker stands."""
    lines = text[:text.rindex(marker) + shift].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": units(lines[-1])}


class ServerTest(CommandTest):
    def start(self, *options, capabilities=None, save_timeout=NO_TIME_LIMIT):
        command = [RECOUNT, "lsp", "--timeout", NO_TIME_LIMIT, "--save-timeout", save_timeout, *options]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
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
        found = []
        for path in Path(f"/proc/{self.server.pid}/task").glob("*/children"):
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # A thread may end meanwhile.
                found += [int(pid) for pid in path.read_text().split()]
        return found

    def open_with_a_job_that_never_ends(self):
        """Returns the process that reads the file. It is stopped, so no speed of the machine lets it finish."""
        self.open(SLOW)
        self.wait_for(self.children)
        [child] = self.children()
        os.kill(child, signal.SIGSTOP)
        return child

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)
