"""What the tests of the command line share. RECOUNT is the binary under test."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RECOUNT = os.environ.get("RECOUNT", str(ROOT / "build" / "recount"))
CASES = ROOT / "tests" / "cases"
DATA = ROOT / "tests" / "data"
FAULTS = ROOT / "tests" / "faults"
MODELS = ROOT / "benchmarks" / "models"
THREE = MODELS / "three.rbn"

sys.path.insert(0, str(ROOT / "benchmarks"))

# No test may depend on the load of the machine. These waits cost nothing where the work that they wait for ends.
PATIENT = "grace_if_decidable=60,least_patience=20,lint_seconds=20,undecidable_seconds=600,refutation_seconds=60"
os.environ["RECOUNT_TUNE"] = PATIENT
# Z3's second opinion often does not end, so only a test that asks for it waits for that.
WAITING_FOR_Z3 = {**os.environ, "RECOUNT_TUNE": PATIENT + ",second_opinion_seconds=60,brief_look_seconds=60"}


class CommandTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def write(self, name, content):
        path = self.directory / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def family(self, name, size, seed=0):
        import families
        return self.write(f"{name}-{size}.rbn", families.shuffled(families.model(RECOUNT, name, size, seed), seed))

    def tool(self, *command, status=0, **options):
        """Runs a program in the test's directory, and checks its exit status against one or several."""
        options = {"cwd": self.directory, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        result = subprocess.run([str(word) for word in command], encoding="utf-8", timeout=900, **options)
        self.assertIn(result.returncode, status if isinstance(status, tuple) else (status,), result)
        return result

    def recount(self, *arguments, **options):
        return self.tool(RECOUNT, *arguments, **options)

    def json(self, *arguments, **options):
        return json.loads(self.recount(*arguments, "--json", **options).stdout)

    def checks(self, *arguments, status=(0, 1), **options):
        return self.json("check", *arguments, status=status, **options)["checks"]

    def refused(self, *arguments, **options):
        """The error of a command that must exit with 2."""
        return self.recount(*arguments, status=2, **options).stderr
