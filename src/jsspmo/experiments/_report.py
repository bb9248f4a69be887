"""An experiment's CSV files and its summary."""

import contextlib
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from jsspmo._support.files import write_atomically
from jsspmo._support.text import counted
from jsspmo.experiments._analysis import AVERAGED, SCORES, Analysis, Row
from jsspmo.experiments._comparison import (
    MEASURES,
    SCALING_NOTE,
    cell,
    coverage_table,
    mean_of,
    score_cells,
)
from jsspmo.experiments._folder import Folder
from jsspmo.experiments._latex import as_latex
from jsspmo.experiments._progress import overhead, overhead_note
from jsspmo.experiments._significance import LEVEL, Verdict, fewest_pairs, format_p
from jsspmo.experiments._tables import Table, as_csv, as_markdown, as_text

_COLUMNS = {
    "runs.csv": [
        *("instance", "algorithm", "run", "seed", "seconds", "evaluations", "stop_reason"),
        *SCORES,
        "over_budget",
    ],
    "instances.csv": [
        *("instance", "algorithm", "runs"),
        *(name + suffix for name in AVERAGED for suffix in ("", "_sd")),
        *(f"pooled_{name}" for name in SCORES),
    ],
    "bounds.csv": ["instance", "objective", "lower", "upper", "reference_point"],
    "reference_fronts.csv": ["instance"],
    "coverage.csv": ["instance", "a", "b", "coverage"],
    "wilcoxon.csv": ["instance", "measure", *Verdict._fields],
    "failures.csv": ["instance", "algorithm", "run", "error", "traceback"],
}
_RANKS = "friedman.csv", ["measure", "algorithm", "mean_rank", "blocks", "p"]
OUTPUT_FILES = (*_COLUMNS, "summary.md", "summary.tex")
_FAILURES_PRINTED = 5


@dataclass(frozen=True, repr=False)
class Report:
    """An experiment returns one of these, and it prints as the summary.

    Args:
        folder: It holds the runs and the tables.
        runs: They are the rows of runs.csv.
        instances: They are the rows of instances.csv.
        failures: They are the rows of failures.csv.
        overhead: By this share did wall time × workers exceed the runs' own times, if any were
            timed.
    """

    folder: Path
    runs: list[Row]
    instances: list[Row]
    failures: list[Row]
    overhead: float | None
    _text: str

    def __repr__(self) -> str:
        return self._text


def write_data(folder: Path, analysis: Analysis, failures: list[Row]) -> list[str]:
    """Returns a note if someone else's file was in the way."""
    contents = {
        "runs.csv": analysis.runs,
        "instances.csv": analysis.instances,
        "bounds.csv": analysis.bounds(),
        "reference_fronts.csv": analysis.reference_fronts(),
        "coverage.csv": analysis.coverage,
        "wilcoxon.csv": analysis.overall_tests + analysis.tests,
        "failures.csv": failures,
    }
    columns = {**_COLUMNS, "reference_fronts.csv": ["instance", *analysis.spec.objectives]}
    for name, rows in contents.items():
        write_atomically(folder / name, as_csv(columns[name], rows))
    # A folder of an earlier release may hold the user's own file of this name.
    name, header = _RANKS
    with contextlib.suppress(OSError), (folder / name).open("rb") as file:
        if file.readline(200).strip() != ",".join(header).encode():
            return [f"Not written, since another file has its name: {name}."]
    write_atomically(folder / name, as_csv(header, analysis.ranks()))
    return []


def write_summary(folder: Folder, analysis: Analysis, failures: list[Row], reused: int) -> Report:
    tables = [_means(analysis), _by_instance(analysis)] if analysis.complete else []
    if tables and len(analysis.algorithms) > 1:
        note = "Each front is pooled over its runs, and the shares are averaged over the instances."
        tables += [coverage_table(analysis.algorithms, analysis.mean_coverage(), note)]
        tables += [_significance(analysis), _effects(analysis), _ranks(analysis)]
    notes = failure_notes(analysis, failures) + _overrun_notes(analysis) + folder.notes
    notes += overhead_note(folder.timings)
    write_atomically(folder.path / "summary.md", as_markdown(tables, notes))
    write_atomically(folder.path / "summary.tex", as_latex(tables, notes))
    where = f"Runs: {len(analysis.runs) - reused:,} new and {reused:,} reused, in {folder.path}"
    tracebacks = [row["traceback"] for row in failures if row["traceback"]]
    text = "\n\n".join([*tracebacks[:1], as_text(tables, [*notes, where])])
    share = overhead(folder.timings)
    return Report(folder.path, analysis.runs, analysis.instances, failures, share, text)


def failure_notes(analysis: Analysis, failures: list[Row]) -> list[str]:
    if not failures:
        return []
    notes = [f"Failed runs: {len(failures):,}, listed in failures.csv. The same command retries."]
    for row in failures[:_FAILURES_PRINTED]:
        notes.append("{algorithm} on {instance}, run {run}: {error}".format(**row))
    left_out = [name for name in analysis.spec.algorithms if name not in analysis.algorithms]
    left_out += [name for name in analysis.spec.instances if name not in analysis.complete]
    if left_out:
        notes.append(f"Left out of the tables for want of runs: {', '.join(left_out)}.")
    return notes


def _overrun_notes(analysis: Analysis) -> list[str]:
    counts = Counter(row["algorithm"] for row in analysis.runs if row["over_budget"])
    return [
        f"{name} went far past its budget in {counted(count, 'run')}, which favours it: see"
        " over_budget in runs.csv."
        for name, count in counts.items()
    ]


def _titles(analysis: Analysis) -> list[str]:
    return [MEASURES[name].title for name in analysis.spec.metrics]


def _means(analysis: Analysis) -> Table:
    rows = []
    for algorithm in analysis.algorithms:
        own = [r for r in analysis.on_complete(analysis.instances) if r["algorithm"] == algorithm]
        means = {name: mean_of(row[name] for row in own) for name in AVERAGED}
        sizes = f"{sum(row['runs'] for row in own):,}", f"{means['points']:.1f}"
        costs = f"{means['seconds']:.2f}", f"{means['evaluations']:,.0f}"
        rows.append([algorithm, *sizes, *score_cells(means, analysis.spec.metrics), *costs])
    count = len(analysis.complete)
    title = f"Mean of a run, over {counted(count, 'instance')}"
    header = ["Algorithm", "Runs", "Points", *_titles(analysis), "Seconds", "Evaluations"]
    return Table(title, header, rows, f"{SCALING_NOTE} Each instance's bounds are in bounds.csv.")


def _by_instance(analysis: Analysis) -> Table:
    name = "hypervolume" if "hypervolume" in analysis.spec.metrics else analysis.spec.metrics[0]
    cells = defaultdict(list)
    for row in analysis.on_complete(analysis.instances):
        deviation = "" if row[f"{name}_sd"] is None else f" ± {row[f'{name}_sd']:.3f}"
        cells[row["instance"]].append(cell(row[name], ".3f") + deviation)
    rows = [[instance, *row] for instance, row in cells.items()]
    note = "The mean of the runs, and their standard deviation. instances.csv has every measure."
    title = f"{MEASURES[name].title} on each instance"
    return Table(title, ["Instance", *analysis.algorithms], rows, note)


def _significance(analysis: Analysis) -> Table:
    cells = defaultdict(list)
    for test in analysis.overall_tests:
        side = {test["a"]: "A ", test["b"]: "B "}.get(test["better"], "")
        cells[test["a"], test["b"]].append(
            side + format_p(test["p_holm"]) if test["pairs"] else "-"
        )
    pairs = max(test["pairs"] for test in analysis.overall_tests)
    pairing = (
        f"the means on each of {pairs} instances"
        if analysis.pairs_instances
        else f"runs of one instance and seed ({pairs} in all), and speak of these instances only"
    )
    note = (
        f"Two-sided p with Holm's correction within each column; where it is below {LEVEL}, the"
        f" letter names the better algorithm. The tests pair {pairing}."
    )
    if pairs < (fewest := fewest_pairs(len(analysis.algorithms))):
        note += f" Fewer than {fewest} pairs can never be significant: add runs."
    rows = [[*pair, *row] for pair, row in cells.items()]
    return Table("Wilcoxon signed-rank tests", ["A", "B", *_titles(analysis)], rows, note, labels=2)


def _effects(analysis: Analysis) -> Table:
    cells = defaultdict(list)
    for test in analysis.overall_tests:
        cells[test["a"], test["b"]].append(f"{test['effect']:+.2f}" if test["pairs"] else "-")
    note = "The rank-biserial correlation of the same pairs: +1 if A wins each, and -1 if B does."
    rows = [[*pair, *row] for pair, row in cells.items()]
    return Table("Effect sizes", ["A", "B", *_titles(analysis)], rows, note, labels=2)


def _ranks(analysis: Analysis) -> Table:
    rankings = analysis.rankings.values()
    rows = [
        [name, *(cell(ranking.mean_ranks[name], ".2f") for ranking in rankings)]
        for name in analysis.algorithms
    ]
    rows.append(["Friedman's p", *(format_p(ranking.p) for ranking in rankings)])
    note = (
        "1 is best. The algorithms are ranked within each block of what the tests above pair. The"
        " p is from the chi-squared distribution, which is rough with few blocks."
    )
    return Table("Mean ranks", ["Algorithm", *_titles(analysis)], rows, note)
