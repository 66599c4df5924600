"""What the benchmark runs: one check of one file each."""

import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

from families import FAMILIES

SUITES: dict[str, list[tuple[str, str, list[int]]]] = {
    "smoke": [("ladder", "short", [5]), ("ladder", "top", [5]), ("filter", "sure", [3])],
    "cubes": [],
    "full": [
        ("ladder", "short", [10, 20, 40, 100]),
        ("ladder", "top", [10, 20, 100]),
        ("ladder", "sure", [40, 100, 300]),
        ("tower", "right", [100, 300]),
        ("filter", "sure", [8, 14, 25]),
        ("counter", "short", [4, 8, 12, 16]),
        ("counter", "enough", [4, 12]),
        ("late-failure", "sure", [3, 4]),
        ("hardness-positive", "sure", [5]),
        ("hardness-negative", "sure", [5]),
    ],
}
RANDOM_PARTS = {  # family, check, size, number of seeds
    "smoke": ("random", "sure", 40, 1),
    "cubes": ("random-cubes", "cubes", 5, 200),
    "full": ("random", "sure", 40, 20),
}
MILLION_RULES = 500_001

# The nets of the Model Checking Contest 2021 that are immediate observation, with its consensus answers.
CONTEST_COUNTS = {
    "TokenRing-PT-005": "166",
    "TokenRing-PT-010": "58905",
    "TokenRing-PT-015": "35357924",
    "Diffusion2D-PT-D05N010": "131128140",
    "Diffusion2D-PT-D05N350": "42538836580623522046533599172737556876",
    "NeighborGrid-PT-d3n3m1t11": "973469712824056",
}


@dataclass
class Instance:
    name: str
    file: str
    kind: str  # "reaches", "avoids", "count" or "other"
    choice: list[str]  # the arguments that pick the check
    expected: Optional[str] = None
    agents: Optional[int] = None  # the size at which Spin can find the witness


def kind_of(query: str) -> str:
    words = re.search(r" (reaches|avoids) ", query)
    return words[1] if words and "*(" not in query else "other"


def generated(directory: Path, family: str, check_name: str, size: int, seed: int = 0) -> Instance:
    model = FAMILIES[family](size, seed)
    check = next(check for check in model.checks if check.name == check_name)
    model.checks = [check]
    name = f"{family}-{size}-{seed if family.startswith('random') else check_name}"
    path = directory / f"{name}.rbn"
    path.write_text(model.text(shuffle=seed))
    return Instance(name, str(path), kind_of(check.query), [], check.expected, check.agents)


def of_suite(suite: str, directory: Path) -> Iterator[Instance]:
    for family, check, sizes in SUITES[suite]:
        for size in sizes:
            yield generated(directory, family, check, size)
    family, check, size, seeds = RANDOM_PARTS[suite]
    for seed in range(seeds):
        yield generated(directory, family, check, size, seed)
    if suite == "full":
        yield generated(directory, "ladder", "top", MILLION_RULES)


def of_file(path: Path, recount: str) -> Iterator[Instance]:
    """The checks of a file, with the answers that its `# expect` comments give."""
    if path.stem in CONTEST_COUNTS:
        yield Instance(f"{path.stem}-count", str(path), "count", ["post*(Initial)"], CONTEST_COUNTS[path.stem])
        yield Instance(f"{path.stem}-deadlock", str(path), "avoids", ["-q", "Initial avoids deadlock"], "holds")
        return
    listing = subprocess.run([recount, "check", str(path), "--json", "--timeout", "0"], capture_output=True, text=True)
    if not listing.stdout:
        raise SystemExit(listing.stderr)
    pattern = r"^check (\w+):.*# expect ([a-z]+(?: \d+)?)(?:, (\d+) agents?)?$"
    known = {name: rest for name, *rest in re.findall(pattern, path.read_text(errors="replace"), re.M)}
    for check in json.loads(listing.stdout)["checks"]:
        expected, agents = known.get(check["name"], [None, None])
        name, choice = f"{path.stem}-{check['name']}", [f"--only={check['name']}"]
        yield Instance(name, str(path), kind_of(check["query"]), choice, expected, int(agents) if agents else None)


def of_data(directory: Path) -> list[Path]:
    """The hard networks and contest nets under `directory`, where it has them."""
    contest = [directory / "real" / f"{name}.pnml" for name in CONTEST_COUNTS]
    return sorted(directory.glob("cases/hard/*.rbn")) + [path for path in contest if path.exists()]
