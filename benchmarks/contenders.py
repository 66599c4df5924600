"""How each contender is run on an instance, under limits of time and memory."""

import json
import os
import re
import resource
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

from instances import Instance, Series

RECOUNT_OPTIONS = {
    "native": ["--engine", "native"],
    "native+proof": ["--engine", "native", "--require-proof"],
    "default+proof": ["--require-proof"],
    "smt-auto": ["--engine", "smt"],
    "smt-flow": ["--engine", "smt", "--smt-method", "flow"],
    "smt-bounded": ["--engine", "smt", "--smt-method", "bounded"],
    "smt-symbolic": ["--engine", "smt", "--smt-method", "symbolic"],
    "smt-chc": ["--engine", "smt", "--smt-method", "chc"],
}
CONTENDERS = list(RECOUNT_OPTIONS) + ["z3", "spin"]
UNKNOWN = "unknown"
SKIPPED = "skipped"  # It gave no answer at a smaller size.
UNASKED = "unasked"  # The question cannot be put to it.
# Compiling Spin's search is no part of the race. It takes half a minute for a thousand rules, and must end some time.
COMPILE_SECONDS = 180


@dataclass
class Limits:
    seconds: float
    mebibytes: int


@dataclass
class Measurement:
    answer: str
    seconds: float
    mebibytes: float


def usual(instance: Instance) -> list[str]:
    """The contenders unless others are asked for. smt-auto tries the methods that are left out."""
    both_engines = instance.part in ("Protocols", "Files", "Open nets", "Coverability")
    extra = "default+proof" if both_engines else "smt-flow"
    return ["native", "native+proof", extra, "smt-auto", "z3", "spin"]


def applies(contender: str, instance: Instance) -> bool:
    """Only the native engine decides cut-offs and properties of runs, and counts sets."""
    if contender.startswith(("native", "default")) or instance.kind in ("reaches", "avoids"):
        return True
    return contender == "smt-auto" and instance.kind == "computes"


def timed(command: list[str], limits: Limits, directory: Optional[Path] = None, cap: bool = True) -> Measurement:
    """Runs a command; the answer is its output, or nothing if it passed a limit.

    With `cap` its address space is limited. recount reserves far more stack than it uses, and has a limit of its own.
    """
    def restrict() -> None:
        if cap:
            resource.setrlimit(resource.RLIMIT_AS, (limits.mebibytes << 20, limits.mebibytes << 20))

    with tempfile.TemporaryFile("w+") as output, tempfile.NamedTemporaryFile("r") as peak:
        # A child of this process would count Python's memory as its own, so GNU time measures it.
        start = time.perf_counter()
        process = subprocess.Popen(["time", "-q", "-f", "%M", "-o", peak.name] + command, stdout=output, cwd=directory,
                                   stderr=subprocess.DEVNULL, preexec_fn=restrict, start_new_session=True)
        alarm = threading.Timer(limits.seconds + 1, os.killpg, [process.pid, signal.SIGKILL])
        alarm.start()
        process.wait()
        seconds = time.perf_counter() - start
        alarm.cancel()
        output.seek(0)
        mebibytes = float(peak.read() or "nan") / 1024
        within = seconds <= limits.seconds and mebibytes <= limits.mebibytes
        return Measurement(output.read() if within else "", seconds, mebibytes)


def verdict(instance: Instance, reached: Optional[bool]) -> str:
    return UNKNOWN if reached is None else "holds" if reached == (instance.kind == "reaches") else "fails"


def run_recount(recount: str, contender: str, instance: Instance, limits: Limits) -> Measurement:
    command = [recount, "eval" if instance.kind == "count" else "check", instance.file, *instance.choice, "--json"]
    command += RECOUNT_OPTIONS[contender] + ["--timeout", str(limits.seconds), "--memory", str(limits.mebibytes)]
    # Like `native`, Z3 alone races to the verdict, and does not wait for the checker.
    seconds_for_proof = 0 if contender.startswith("smt") else limits.seconds
    result = timed(command + ["--confirm-timeout", str(seconds_for_proof)], limits, cap=False)
    output = json.loads(result.answer or '{"verdict": "unknown"}')
    check = output.get("checks", [output])[0]
    if check.get("confirmation") == "refuted":
        result.answer = "refuted"
    elif check.get("verdict") == UNKNOWN:
        result.answer = UNKNOWN
    elif "max" in check:
        result.answer = f"max {'unbounded' if check['max'] is None else check['max']}"
    elif "cutoff" in check:
        result.answer = "{sign} {value}".format(**check["cutoff"])
    else:
        result.answer = check.get("verdict") or check["count"]
    return result


def export(recount: str, instance: Instance, options: list[str], path: Path) -> bool:
    command = [recount, "export", instance.file, *instance.choice, *options, "-o", str(path)]
    return subprocess.run(command, capture_output=True).returncode == 0


def run_z3(recount: str, instance: Instance, limits: Limits, directory: Path) -> Measurement:
    if not export(recount, instance, ["--to", "chc"], directory / "model.smt2"):
        return Measurement(UNASKED, 0, 0)
    result = timed(["z3", "model.smt2"], limits, directory)
    result.answer = verdict(instance, {"sat": False, "unsat": True}.get(result.answer.strip()))
    return result


def search_by_spin(limits: Limits, directory: Path, state_bytes: int = 4096) -> Measurement:
    build = f"spin -a model.pml && gcc -O2 -w -DSAFETY -DNOREDUCE -DVECTORSZ={state_bytes} -o pan pan.c && echo built"
    if "built" not in timed(["sh", "-c", build], Limits(COMPILE_SECONDS, limits.mebibytes), directory).answer:
        return Measurement("", limits.seconds, 0)
    return timed(["./pan", "-m2000000", "-w22"], limits, directory)


def run_spin(recount: str, instance: Instance, limits: Limits, directory: Path) -> Measurement:
    """Spin gets all of a finite initial set, or else the size of the known witness. Only its search is timed."""
    whole = export(recount, instance, ["--to", "promela"], directory / "model.pml")
    sized = ["--to", "promela", "--size", str(instance.agents)]
    if not whole and (instance.agents is None or not export(recount, instance, sized, directory / "model.pml")):
        return Measurement(UNASKED, 0, 0)
    result = search_by_spin(limits, directory)
    if needed := re.search(r"-DVECTORSZ=N with N>=?(\d+)", result.answer):
        result = search_by_spin(limits, directory, 2 * int(needed[1]))
    complete = "errors: 0" in result.answer and not any(
        sign in result.answer for sign in ("too small", "Search not completed", "out of memory"))
    # Any other assertion says only that the counts have outgrown the export.
    reached = True if "assertion violated 0 " in result.answer else False if complete else None
    result.answer = verdict(instance, reached)
    return result


def run_series(recount: str, contender: str, series: Series, limits: Limits) -> Iterator[Measurement]:
    """After a size without an answer, the larger ones are skipped."""
    beaten = False
    for instance in series:
        result = Measurement(SKIPPED, 0, 0) if beaten else run(recount, contender, instance, limits)
        beaten = beaten or result.answer == UNKNOWN
        yield result


def run(recount: str, contender: str, instance: Instance, limits: Limits) -> Measurement:
    if contender in RECOUNT_OPTIONS:
        return run_recount(recount, contender, instance, limits)
    with tempfile.TemporaryDirectory() as directory:
        return (run_z3 if contender == "z3" else run_spin)(recount, instance, limits, Path(directory))
