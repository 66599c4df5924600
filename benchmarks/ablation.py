"""Measures what each method and each special path earns, by running the full suite without it."""

import argparse
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

import contenders
import instances

ROOT = Path(__file__).resolve().parents[1]
NATIVE_METHODS = ["shortcut", "forward", "backward", "superset", "plain search", "by size"]
Z3_METHODS = ["flow", "chc", "symbolic", "bounded", "bisection"]
# Each special path, and the value of a tuning constant that closes it.
PATHS = {
    "spreading over a pool": "least_pool=1e9",
    "skipping idle receptions": "idle_receptions=1e9",
    "FORCE": "force_rules=0",
    "wide broadcasts outside saturation": "local_span=1e9",
    "totals of small groups": "few_agents=0",
    "splitting guards": "guard_parts=1",
    "a simpler goal": "large_goal_count=1e9",
}
# Counted work is the same in every run, and time is not. It differs if it is this many times as much, and 10 ms more.
FACTOR, MARGIN = 1.5, 1_000_000


@dataclass
class Run:
    instance: instances.Instance
    seconds: float
    winner: Optional[str] = None
    work: int = 0


def run(recount: Path, instance: instances.Instance, seconds: float, options: list[str], tuning: str = "") -> Run:
    command = [str(recount), "eval" if instance.kind == "count" else "check", instance.file, *instance.choice]
    command += ["--engine", "native", "--json", "--stats", "--timeout", str(seconds), "--memory", "2048", *options]
    os.environ["RECOUNT_TUNE"] = tuning
    result = contenders.timed(command, contenders.Limits(seconds + 1, 4096), cap=False)
    output = json.loads(result.answer or '{"verdict": "unknown"}')
    check = output.get("checks", [output])[0]
    if check.get("verdict") == "unknown":
        return Run(instance, result.seconds)
    winner, methods = check["stats"]["method"], check["stats"]["methods"]
    return Run(instance, result.seconds, winner, sum(each["work"] for each in methods if each["method"] == winner))


def models_of(names: list[str]) -> str:
    return ", ".join(sorted({re.split(r" |-PT|-\d", name)[0] for name in names}, key=str.lower))


def row(name: str, recount: Path, usual: list[Run], options: list[str], tuning: str = "") -> str:
    def is_more(work: int, than: int) -> bool:
        return work > max(FACTOR * than, than + MARGIN)

    pairs = [(old, run(recount, old.instance, 1 + 3 * old.seconds, options, tuning)) for old in usual]
    lost = [old.instance.name for old, new in pairs if not new.winner]
    more = [old.instance.name for old, new in pairs if new.winner and is_more(new.work, old.work)]
    less = [old.instance.name for old, new in pairs if new.winner and is_more(old.work, new.work)]
    return f"| {name} | {len(pairs)} | {len(lost)} | {len(more)} | {len(less)} | {models_of(lost + more)} |"


def rows(arguments: argparse.Namespace, chosen: list[instances.Instance]) -> Iterator[str]:
    usual = [old for instance in chosen if (old := run(arguments.recount, instance, arguments.seconds, [])).winner]
    # A method is missed only where it wins. `eval` has no choice of methods.
    for method in [] if arguments.tune else NATIVE_METHODS:
        won = [old for old in usual if old.winner == method and old.instance.kind != "count"]
        yield row(f"`{method}`", arguments.recount, won, ["--without", method])
    for name, tuning in ({tuning: tuning for tuning in arguments.tune} or PATHS).items():
        yield row(name, arguments.recount, usual, [], tuning)


def prover(recount: Path, instance: instances.Instance, seconds: float, options: list[str]) -> Optional[str]:
    """The method whose answer is proved, with both engines at work."""
    command = [str(recount), "check", instance.file, *instance.choice, "--require-proof", "--json", "--stats"]
    command += ["--timeout", str(seconds), "--memory", "2048", *options]
    result = contenders.timed(command, contenders.Limits(seconds + 1, 4096), cap=False)
    check = json.loads(result.answer or '{"checks": [{"verdict": "unknown"}]}')["checks"][0]
    if check["verdict"] == "unknown":
        return None
    return "bisection" if "max" in check and check["decided_by"] == ["smt"] else str(check["stats"]["method"])


def examples() -> Iterator[instances.Instance]:
    for path in sorted((ROOT / "benchmarks" / "models").glob("*.rbn")):
        for check in re.findall(r"(?m)^check (\w+):", path.read_text()):
            yield instances.Instance("Examples", f"{path.stem} {check}", str(path), "other", [f"--only={check}"])


def z3_rows(arguments: argparse.Namespace, chosen: list[instances.Instance]) -> Iterator[str]:
    """Z3 counts no work, so these rows say only what is lost."""
    checks = [instance for instance in [*examples(), *chosen] if instance.kind != "count"]
    winners = [(instance, prover(arguments.recount, instance, arguments.seconds, [])) for instance in checks]
    for method in Z3_METHODS:
        won = [instance for instance, winner in winners if winner == method]
        lost = [instance.name for instance in won
                if not prover(arguments.recount, instance, 3 * arguments.seconds, ["--without", method])]
        yield f"| `{method}` | {len(won)} | {len(lost)} | | | {models_of(lost)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--recount", type=Path, default=ROOT / "build" / "recount", help="the binary")
    parser.add_argument("--seconds", type=float, default=10, help="leave out what usually takes longer (default: 10)")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared", help="has the public files in real/")
    parser.add_argument("--tune", nargs="+", default=[], metavar="NAME=VALUE", help="measure only these changes")
    parser.add_argument("--z3", action="store_true", help="measure Z3's methods, and not the native engine")
    arguments = parser.parse_args()
    models = ROOT / "build" / "benchmark" / "models"
    models.mkdir(parents=True, exist_ok=True)
    series = [*instances.of_suite("full", str(arguments.recount), models),
              *instances.of_public(arguments.data / "real")]
    print("| Without | Run | Lost | More work | Less work | Lost, or more work, on |\n|---|--:|--:|--:|--:|---|")
    for line in (z3_rows if arguments.z3 else rows)(arguments, [instance for each in series for instance in each]):
        print(line, flush=True)


if __name__ == "__main__":
    main()
