"""Race recount's engines, stand-alone Z3 and Spin, and fail if any two answers differ."""

import argparse
import json
import shlex
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import contenders
import instances
import results
import suites

ROOT = Path(__file__).resolve().parent.parent


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="more models, whose checks join the suite")
    parser.add_argument("--suite", choices=[*suites.FAMILIES, "public", "none"], default="full")
    parser.add_argument("--contenders", nargs="+", choices=contenders.CONTENDERS)
    parser.add_argument("--seconds", type=float, default=10, help="time limit of each run (default: 10)")
    parser.add_argument("--memory", type=int, default=2048, help="memory limit of each run, in MiB (default: 2048)")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared",
                        help="has in real/ the files of the suite public, which the full suite adds if present")
    parser.add_argument("--out", type=Path, default=ROOT / "build" / "benchmark", help="where the results go")
    parser.add_argument("--recount", type=Path, default=ROOT / "build" / "recount", help="the binary")
    stage = parser.add_mutually_exclusive_group()
    stage.add_argument("--list", action="store_true", help="print one shell command for each job, and run none")
    stage.add_argument("--job", type=int, help="run one job of the list")
    stage.add_argument("--collect", action="store_true", help="write the tables from the jobs that have run")
    return parser.parse_args()


def plan(arguments: argparse.Namespace, out: Path) -> int:
    """Writes the models and the jobs, and returns how many jobs there are."""
    for folder in ("models", "jobs"):
        (out / folder).mkdir(parents=True, exist_ok=True)
    for old in (out / "jobs").glob("*.json"):
        old.unlink()
    recount = str(arguments.recount.resolve())
    is_own = arguments.suite in suites.FAMILIES
    chosen = list(instances.of_suite(arguments.suite, recount, out / "models")) if is_own else []
    if arguments.suite in ("full", "public"):
        chosen += instances.of_public(arguments.data.resolve() / "real")
    if arguments.suite == "public" and not any(chosen):
        raise SystemExit(f"error: {arguments.data / 'real'} has none of the public files; give --data")
    for path in arguments.files:
        for instance in instances.of_file(path.resolve(), recount):
            while any(other.name == instance.name for series in chosen for other in series):
                instance.name += "'"
            chosen.append([instance])
    jobs = [{"contender": name, "series": [asdict(instance) for instance in series]}
            for series in chosen if series
            for name in arguments.contenders or contenders.usual(series[0]) if contenders.applies(name, series[0])]
    limits = {"seconds": arguments.seconds, "mebibytes": arguments.memory}
    (out / "plan.json").write_text(json.dumps({"recount": recount, "limits": limits, "jobs": jobs}))
    return len(jobs)


def run_job(out: Path, number: int) -> None:
    saved = json.loads((out / "plan.json").read_text())
    contender = saved["jobs"][number]["contender"]
    series = [instances.Instance(**instance) for instance in saved["jobs"][number]["series"]]
    measured = contenders.run_series(saved["recount"], contender, series, contenders.Limits(**saved["limits"]))
    rows = []
    for instance, result in zip(series, measured):
        row = results.Row(instance.name, instance.part, instance.kind, contender, instance.expected, result.answer,
                          round(result.seconds, 4), round(result.mebibytes, 1))
        print(f"{ascii(row.instance)} {contender}: {row.answer:.20}, {row.seconds} s", file=sys.stderr)
        if row.answer != contenders.UNASKED:
            rows.append(asdict(row))
    (out / "jobs" / f"{number}.json").write_text(json.dumps(rows))


def collect(out: Path) -> int:
    saved = json.loads((out / "plan.json").read_text())
    paths = [out / "jobs" / f"{number}.json" for number in range(len(saved["jobs"]))]
    rows = [results.Row(**row) for path in paths if path.exists() for row in json.loads(path.read_text())]
    results.write_csv(rows, out / "results.csv")
    results.write_markdown(rows, saved["limits"]["seconds"], out / "results.md")
    results.write_plot(rows, out / "cactus.png")
    print(f"Wrote results.csv, results.md and cactus.png in {out}")
    faults = results.differences(rows) + [f"job {path.stem} has not run" for path in paths if not path.exists()]
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if faults else 0


def main() -> int:
    arguments = parse_arguments()
    out = arguments.out.resolve()
    if arguments.job is not None:
        run_job(out, arguments.job)
        return 0
    if not arguments.collect:
        for number in range(plan(arguments, out)):
            command = [sys.executable, str(Path(__file__).resolve()), "--out", str(out), "--job", str(number)]
            if arguments.list:
                print(shlex.join(command))
            else:
                subprocess.run(command, check=True)
    return 0 if arguments.list else collect(out)


if __name__ == "__main__":
    sys.exit(main())
