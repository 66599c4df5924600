"""What the benchmark runs: one check of one file each, in series of growing size."""

import json
import math
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

import families
import suites

EXPECTATION = r"(?m)^check (\w+):.*# expect (.*)$"


@dataclass
class Instance:
    part: str  # the table that it goes in
    name: str
    file: str
    kind: str  # "reaches", "avoids", "computes", "count" or "other"
    choice: list[str]  # the arguments that pick the check and the constants
    expected: Optional[str] = None
    agents: Optional[int] = None  # the size at which Spin can find the witness


Series = list[Instance]


def kind_of(query: str) -> str:
    words = re.search(r"\b(reaches|avoids|computes) ", query)
    return words[1] if words and "*(" not in query else "other"


def query_of(text: str, check: str) -> str:
    return str(re.findall(rf"(?m)^check {check}:([^#\n]*)", text)[0])


def answer_and_agents(expectation: Optional[str]) -> tuple[Optional[str], Optional[int]]:
    parts = re.fullmatch(r"([a-z]+(?: \w+)?)(?:, (\d+) agents?)?", expectation or "")
    return (parts[1], int(parts[2]) if parts[2] else None) if parts else (None, None)


def of_protocol(protocol: suites.Protocol) -> Iterator[Instance]:
    model, check, sizes, answer = protocol
    path = families.MODELS / f"{model}.rbn"
    for size in sizes:
        known = answer if isinstance(answer, str) else answer(int(size.split()[0].split("=")[1]))
        choice = [f"--only={check}"] + [f"-D{constant}" for constant in size.split()]
        name = f"{model} {check} {size}".strip()
        yield Instance("Protocols", name, str(path), kind_of(query_of(path.read_text(), check)),
                       choice, *answer_and_agents(known))


def generated(recount: str, directory: Path, family: str, check: str, size: int, seed: int = 0) -> Instance:
    text = families.shuffled(families.model(recount, family, size, seed, check), seed)
    is_random = family in families.RANDOM
    name = f"{family}-{size}-{seed if is_random else check}"
    path = directory / f"{name}.rbn"
    path.write_text(text)
    known = None if is_random else families.ANSWERS[family](size)[check]
    return Instance("Random models" if is_random else "The paper's families", name, str(path),
                    kind_of(query_of(text, check)), [], *answer_and_agents(known))


def of_grid(side: int, tokens: int) -> Instance:
    return Instance("Nets", f"diffusion count N={side} TOKENS={tokens}", str(families.MODELS / "diffusion.rbn"),
                    "count", ["post*(Start)", f"-DN={side}", f"-DTOKENS={tokens}"],
                    str(math.comb(tokens + side * side - 1, tokens)))


def of_suite(suite: str, recount: str, directory: Path) -> Iterator[Series]:
    for protocol in suites.PROTOCOLS[suite]:
        yield list(of_protocol(protocol))
    for family, check, sizes in suites.FAMILIES[suite]:
        yield [generated(recount, directory, family, check, size) for size in sizes]
    family, check, size, seeds = suites.RANDOM[suite]
    for seed in range(seeds):
        yield [generated(recount, directory, family, check, size, seed)]
    yield [of_grid(*grid) for grid in suites.GRIDS[suite]]


def of_nets(part: str, nets: list[tuple[Path, int, bool]]) -> Iterator[Series]:
    """Each net comes with its number of configurations, and with whether one is dead."""
    yield [Instance(part, f"{path.stem}-count", str(path), "count", ["post*(Initial)"], str(count))
           for path, count, _ in nets]
    yield [Instance(part, f"{path.stem}-deadlock", str(path), "avoids", ["-q", "Initial avoids deadlock"],
                    "fails" if dead else "holds") for path, _, dead in nets]


def listed_answers(directory: Path) -> list[list[str]]:
    """The words of each line of answers.txt, of which the first is the name of a file."""
    path = directory / "answers.txt"
    return [line.split() for line in path.read_text().splitlines() if line.strip()] if path.exists() else []


def of_public(directory: Path) -> Iterator[Series]:
    """The contest's nets and the coverability problems, as far as `directory` has them."""
    for family in suites.CONTEST:
        nets = [(directory / f"{name}.pnml", count, dead) for name, count, dead in family]
        yield from of_nets("Nets", [net for net in nets if net[0].exists()])
    for name, markings, verdict in listed_answers(directory / "nets"):
        is_dead = {"deadlock": True, "no-deadlock": False}[verdict]
        yield from of_nets("Open nets", [(directory / "nets" / name, int(markings), is_dead)])
    for name, verdict in listed_answers(directory / "coverability"):
        path = directory / "coverability" / name
        expected = {"safe": "holds", "unsafe": "fails"}[verdict]
        yield [Instance("Coverability", path.stem, str(path), "avoids", [], expected)]


def of_file(path: Path, recount: str) -> Iterator[Instance]:
    """The checks of a file, with the answers that its `# expect` comments give."""
    listing = subprocess.run([recount, "check", str(path), "--json", "--timeout", "0"], capture_output=True, text=True)
    if not listing.stdout:
        raise SystemExit(listing.stderr)
    known = dict(re.findall(EXPECTATION, path.read_text(errors="replace")))
    for check in json.loads(listing.stdout)["checks"]:
        yield Instance("Files", f"{path.stem}-{check['name']}", str(path), kind_of(check["query"]),
                       [f"--only={check['name']}"], *answer_and_agents(known.get(check["name"])))
