"""The product outside the checkout, from the .deb. RECOUNT_BUILD is the build directory."""

import os
import re

from harness import ROOT, CommandTest
from test_tree import PAGES, dead_links

CONSUMER_OUTPUT = "cut-off 3, proved\n5 configurations\n<query>:1:7: error: unknown set 'Bda'; did you mean 'Bad'?\n"


class Consumer(CommandTest):
    def consume(self, model, *options):
        self.tool("cmake", "-G", "Ninja", "-S", ROOT / "tests" / "consumer", "-B", "consumer", *options)
        self.tool("cmake", "--build", "consumer", "--parallel", 2)
        self.assertEqual(self.tool("consumer/consumer", model).stdout[:len(CONSUMER_OUTPUT)], CONSUMER_OUTPUT)


class Package(Consumer):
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
