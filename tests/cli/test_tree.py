"""The docs say what the program does, and the layers keep apart."""

import os
import re

from harness import RECOUNT, ROOT, CommandTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The table of docs/development.md: what each directory uses directly.
USES = {
    "support": [],
    "certificate": [],
    "model": ["support", "certificate"],
    "language": ["model"],
    "formats": ["language"],
    "sets": [],
    "portfolio": ["model"],
    "engine/explicit": ["portfolio"],
    "engine": ["engine/explicit", "sets"],
    "constructions": ["engine"],
    "checker": ["certificate"],
    "invariants": ["model"],
    "encodings": ["invariants", "portfolio"],
    "verify": ["language", "engine", "checker", "encodings"],
    "lint": ["verify"],
    "report": ["model"],
    "lsp": ["lint", "report"],
}


def may_use(layer):
    return {layer}.union(*(may_use(other) for other in USES[layer]))


def untimed(output):
    """Whether Z3 finishes beside the checker depends on the clock."""
    return re.sub(r"(?m)(proved by the checker)(?: and Z3)?(.*?)(?: \(Z3 agrees .*\))?$", r"\1\2", output)


def dead_links(pages):
    dead = []
    for page in pages:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / name if name else page
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor and target.exists() else []
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            if not target.exists() or anchor not in ["", *anchors]:
                dead.append(f"{page.name}: {name}#{anchor}")
    return dead


class Layers(CommandTest):
    def test_each_includes_only_what_it_may_use(self):
        for layer in USES:
            files = list((ROOT / layer if layer == "encodings" else ROOT / "src" / layer).rglob("*.?pp"))
            self.assertTrue(files)
            allowed = tuple(name + "/" for name in may_use(layer))
            for path in files:
                for mark, name in re.findall(r'#\s*include\s*(["<])([^">]*)', path.read_text()):
                    if mark == '"' or name.split("/")[0] in USES:
                        self.assertTrue(name.startswith(allowed), f"{path}: {name}")
                    self.assertTrue(layer == "encodings" or "z3" not in name, f"{path}: {name}")


class Docs(CommandTest):
    def test_shown_commands_give_the_shown_output(self):
        """A console block is a transcript, where a line `...` stands for any lines. A block `text NAME` is a file."""
        (self.directory / "scripts").mkdir()
        for name in ("scripts/run", "recount"):
            (self.directory / name).symlink_to(RECOUNT)
        (self.directory / "recount-check").symlink_to(RECOUNT + "-check")
        (self.directory / "benchmarks").symlink_to(ROOT / "benchmarks")
        environment = {**os.environ, "PATH": f"{self.directory}:{os.environ['PATH']}"}
        commands = 0
        for page in PAGES:
            for kind, name, block in re.findall(r"^```(console|text) ?(\S*)\n(.*?)^```", page.read_text(), re.M | re.S):
                if name:
                    self.write(name, block)
                for entry in re.split(r"(?m)^\$ ", block)[1:] if kind == "console" else []:
                    command, shown = untimed(entry).split("\n", 1)
                    output = self.tool("bash", "-c", f"exec 2>&1; {command}", status=(0, 1, 2, 3), env=environment)
                    pattern = "(.*\n)*".join(re.escape(part) for part in re.split(r"(?m)^\.\.\.\n", shown))
                    self.assertTrue(re.fullmatch(pattern, untimed(output.stdout)), f"{command}\n{output.stdout}")
                    commands += 1
        self.assertGreater(commands, 10)

    def test_every_option_is_documented(self):
        page = (ROOT / "docs" / "commands.md").read_text()
        for command in re.findall(r"(?m)^  ([a-z]+)  +[A-Z]", self.recount("--help").stdout):
            for option in re.findall(r"(?m)^  (?:-., )?(--[a-z-]+)", self.recount(command, "--help").stdout):
                self.assertIn(option, page)

    def test_the_api_example_is_the_tested_consumer(self):
        self.assertIn((ROOT / "tests/consumer/main.cpp").read_text(), (ROOT / "docs/library.md").read_text())

    def test_links_lead_somewhere(self):
        self.assertEqual(dead_links(PAGES), [])
