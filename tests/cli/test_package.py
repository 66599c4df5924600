"""The product outside the checkout: from the .deb, and as a dependency. RECOUNT_BUILD is the build directory."""

import json
import os
import re
import shutil

from harness import ROOT, CommandTest
from test_tree import PAGES, dead_links

CONSUMER_OUTPUT = "cut-off 3, proved\n5 configurations\n<query>:1:7: error: unknown set 'Bda'; did you mean 'Bad'?\n"


class Package(CommandTest):
    def consume(self, model, *options):
        self.tool("cmake", "-G", "Ninja", "-S", ROOT / "tests" / "consumer", "-B", "consumer", *options)
        self.tool("cmake", "--build", "consumer", "--parallel", 2)
        self.assertEqual(self.tool("consumer/consumer", model).stdout[:len(CONSUMER_OUTPUT)], CONSUMER_OUTPUT)

    def test_the_deb(self):
        self.tool("cpack", "-B", self.directory, cwd=os.environ.get("RECOUNT_BUILD", ROOT / "build"))
        package, = self.directory.glob("*.deb")
        self.assertRegex(self.tool("dpkg-deb", "--field", package, "Depends").stdout, "libfmt.*libpugixml.*libz3")
        self.tool("lintian", "--fail-on", "error", package)
        self.tool("dpkg-deb", "--extract", package, "root")
        prefix = self.directory / "root" / "usr"
        model = prefix / "share/recount/examples/three.rbn"
        self.assertIn("cut-off 3", self.tool(prefix / "bin/recount", model, status=1).stdout)
        pages = list((prefix / "share/doc/recount").rglob("*.md"))
        self.assertEqual((len(pages), dead_links(pages)), (len(PAGES), []))
        for directory in ("vim/vimfiles", "nvim/site"):
            self.assertTrue((prefix / "share" / directory / "syntax/recount.vim").exists())
        self.tool("gunzip", *prefix.glob("share/man/man1/*"))
        manual = self.tool("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/recount.1")
        self.assertEqual(("--confirm-timeout" in manual.stdout, manual.stderr), (True, ""))
        self.tool(prefix / "bin/recount", model, "--certificate", "proofs", status=1)
        self.tool(prefix / "bin/recount-check", *self.directory.glob("proofs/*"))
        manual = self.tool("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/recount-check.1")
        self.assertEqual(manual.stderr, "")
        for option in re.findall(r"--[a-z]+", self.tool(prefix / "bin/recount-check", "--help").stdout):
            self.assertIn(option, manual.stdout)
        for words, completion in (("ev", "eval"), ("m.rbn --req", "--require-proof"), ("export m --to pr", "promela")):
            script = f'. "$0"; COMP_WORDS=(recount {words}); COMP_CWORD={len(words.split())}; _recount; '
            script += 'echo "${COMPREPLY[@]}"'
            output = self.tool("bash", "-c", script, prefix / "share/bash-completion/completions/recount").stdout
            self.assertEqual(output, completion + "\n")
        self.consume(model, f"-DCMAKE_PREFIX_PATH={prefix}")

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
