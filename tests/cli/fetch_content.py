"""The product as a dependency that is built from source. That takes minutes, so only scripts/before-release runs it."""

import json
import shutil

from harness import ROOT
from test_package import CONSUMER_OUTPUT, Consumer


class FetchContent(Consumer):
    def test_fetch_content_without_googletest(self):
        copy = self.directory / "recount"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build*", ".git"))
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for command in (["init", "-b", "main"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
            self.tool("git", *command, cwd=copy)
        no_gtest = "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON"
        self.tool("cmake", "-G", "Ninja", "-S", copy, "-B", "alone", "-DBUILD_TESTING=OFF", no_gtest)
        self.tool("cmake", "-G", "Ninja", "-S", ROOT / "tests" / "consumer", "-B", "plain",
                  f"-DRECOUNT_URL={copy.as_uri()}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        for entry in json.loads((self.directory / "plain" / "compile_commands.json").read_text()):
            self.assertEqual(" -O" in entry["command"], "recount-src" in entry["file"], entry)
        # Optimising would only make this test slow.
        self.consume(ROOT / "benchmarks/models/three.rbn", f"-DRECOUNT_URL={copy.as_uri()}", no_gtest,
                     "-DCMAKE_CXX_FLAGS=-O0", "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0")
        self.tool("cmake", "--install", "consumer", "--prefix", "installed")
        shutil.rmtree(self.directory / "consumer")
        output = self.tool("installed/bin/consumer", ROOT / "benchmarks/models/three.rbn").stdout
        self.assertTrue(output.startswith(CONSUMER_OUTPUT), output)
