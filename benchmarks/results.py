"""The results as CSV, as a Markdown table and as a cactus plot."""

import csv
import re
import statistics
from dataclasses import astuple, dataclass, fields
from decimal import Decimal
from pathlib import Path
from typing import Optional

from contenders import CONTENDERS, SKIPPED, UNKNOWN

RIVALS = {"z3": "Spacer", "spin": "Spin"}


@dataclass
class Row:
    instance: str
    part: str
    kind: str
    contender: str
    expected: Optional[str]
    answer: str
    seconds: float
    mebibytes: float

    @property
    def solved(self) -> bool:
        return self.answer not in (UNKNOWN, SKIPPED)


def by_instance(rows: list[Row]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.instance, []).append(row)
    return groups


def differences(rows: list[Row]) -> list[str]:
    """The instances on which two answers differ, or one differs from the known answer."""
    found = []
    for instance, group in by_instance(rows).items():
        answers = {row.contender: row.answer for row in group if row.solved}
        known = group[0].expected
        if known in ("holds", "fails"):  # The sign of a cut-off may be known where its value is not.
            signs = {"positive": "holds", "negative": "fails"}
            wrong = any(signs.get(answer.split()[0], answer) != known for answer in answers.values())
        else:
            wrong = known is not None and any(answer != known for answer in answers.values())
        if wrong or len(set(answers.values())) > 1 or "refuted" in answers.values():
            found.append(f"{instance}: known {known}, got {answers}")
    return found


def write_csv(rows: list[Row], path: Path) -> None:
    def inert(cell: object) -> object:
        """A spreadsheet would run such a name as a formula."""
        return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell

    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(field.name for field in fields(Row))
        writer.writerows([inert(cell) for cell in astuple(row)] for row in rows)


def markdown(table: list[list[str]], words: int) -> str:
    """The columns after the first `words` hold figures."""
    rule = ["---"] * words + ["--:"] * (len(table[0]) - words)
    return "".join(f"| {' | '.join(line)} |\n" for line in [table[0], rule, *table[1:]])


def figure_of(ratio: float) -> str:
    return f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.2g}"


def ratio_cell(rival: Optional[Row], ours: Optional[Row], limit: float) -> str:
    if rival is None or ours is None or not ours.solved:
        return ""
    if rival.solved:
        return figure_of(rival.seconds / ours.seconds)
    return f"> {figure_of(min(rival.seconds, limit) / ours.seconds)}" if rival.answer == UNKNOWN else ""


def table_of(rows: list[Row], limit: float) -> str:
    def cell(row: Optional[Row]) -> str:
        if row is None:
            return ""
        return {UNKNOWN: "–", SKIPPED: "(–)"}.get(row.answer, f"{row.seconds:.3f} s, {row.mebibytes:.0f} MiB")

    names = [name for name in CONTENDERS if any(row.contender == name for row in rows)]
    rivals = [name for name in RIVALS if name in names and "native" in names]
    table = [["Instance", "Answer"] + names + [f"{name} / native" for name in rivals]]
    for instance, group in by_instance(rows).items():
        of = {row.contender: row for row in group}
        answer = next((row.answer for row in group if row.solved), UNKNOWN)
        label = re.sub(r"([\\|<>&*_`\[\]])", r"\\\1", instance)
        table.append([label, f"{Decimal(answer):.3e}" if answer.isdigit() and len(answer) >= 20 else answer]
                     + [cell(of.get(name)) for name in names]
                     + [ratio_cell(of.get(name), of.get("native"), limit) for name in rivals])
    solved = [[row.solved for row in rows if row.contender == name] for name in names]
    table.append(["**Solved**", ""] + [f"{sum(column)} of {len(column)}" for column in solved] + [""] * len(rivals))
    return markdown(table, 2)


def race_table(rows: list[Row]) -> str:
    table = [["Rival", "Against", "Asked of both", "Only recount answers", "Only the rival", "Both",
              "The rival's time over recount's where both do: geometric mean", "least", "most"]]
    groups = [{row.contender: row for row in group} for group in by_instance(rows).values()]
    for rival, title in RIVALS.items():
        for ours in ("native", "native+proof", "default+proof", "smt-auto"):
            pairs = [(group[ours], group[rival]) for group in groups if ours in group and rival in group]
            ratios = [their.seconds / our.seconds for our, their in pairs if our.solved and their.solved]
            counts = [len(pairs), sum(our.solved for our, _ in pairs) - len(ratios),
                      sum(their.solved for _, their in pairs) - len(ratios), len(ratios)]
            if ratios:
                figures = [statistics.geometric_mean(ratios), min(ratios), max(ratios)]
                table.append([title, ours, *map(str, counts), *map(figure_of, figures)])
    return "\n## The race\n\n" + markdown(table, 2) if len(table) > 1 else ""


def write_markdown(rows: list[Row], limit: float, path: Path) -> None:
    text = ("Wall time and peak memory. A dash: no answer within the limits. A dash in brackets: not run, because the\n"
            "contender had no answer at a smaller size. Blank: not a question for that contender.\n") + race_table(rows)
    for part in dict.fromkeys(row.part for row in rows):
        text += f"\n## {part}\n\n" + table_of([row for row in rows if row.part == part], limit)
    path.write_text(text)


def write_plot(rows: list[Row], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4), layout="tight")
    shared = [row for row in rows if row.kind in ("reaches", "avoids")]
    panels = [("reaches and avoids", shared), ("all instances", rows)]
    for axes, (title, part) in zip(figure.subplots(1, 2, sharey=True), panels):
        for number, name in enumerate(CONTENDERS):
            if any(row.contender == name for row in rows):
                times = sorted(row.seconds for row in part if row.contender == name and row.solved)
                axes.plot(range(1, len(times) + 1), times, marker="osP^vD<>*x"[number], markersize=4, label=name)
        axes.set(title=f"{title} ({len(by_instance(part))})", xlabel="instances solved", yscale="log")
        axes.grid(alpha=0.3)
        axes.locator_params(axis="x", integer=True)
    figure.axes[0].set_ylabel("seconds for each")
    figure.axes[1].legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small")
    figure.savefig(path, dpi=90, metadata={"Software": None})
