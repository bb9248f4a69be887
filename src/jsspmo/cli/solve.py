"""`jsspmo solve`."""

import contextlib
import inspect
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from jsspmo import views
from jsspmo._support.interrupts import ctrl_c_postponed
from jsspmo._support.numbers import shown
from jsspmo.cli._console import note
from jsspmo.cli._options import Choosing, Reading, objective_named, option_in, with_groups
from jsspmo.cli._outputs import check_outputs
from jsspmo.cli._progress import live_progress
from jsspmo.cli.show import described, say_front
from jsspmo.errors import InputError
from jsspmo.formats.result_file import load_result, to_json
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.objectives import DEFAULT_OBJECTIVES, OBJECTIVES
from jsspmo.model.result import Interrupted, Result
from jsspmo.solvers.paper.annealing import Variant
from jsspmo.solvers.registry import SOLVERS
from jsspmo.solvers.run import Run
from jsspmo.views._choice import Choice
from jsspmo.views._export import check_export
from jsspmo.views._report import check_report

_ONLY_FOR_SOME = ("variant", "initial")
_ROWS_ON_A_TERMINAL = 20
_MOST_OPERATIONS_TO_EXPORT_AFTER_CTRL_C = 500

_search, _output = option_in("The search"), option_in("Output")


@dataclass(frozen=True)
class Search:
    time_limit: Annotated[
        float | None, _search("SECONDS", "Stop after this long.", default="10 for solve")
    ] = None
    max_evaluations: Annotated[
        float | None, _search("N", "Stop after N moves, and so give one answer for one seed.")
    ] = None
    objectives: Annotated[
        list[str] | None, _search("A,B", f"Any of {', '.join(OBJECTIVES)}.", default="all")
    ] = None
    seed: Annotated[int | None, _search("N", "The random seed.", default="drawn")] = None
    threads: Annotated[int | None, _search("N", "Threads to use.", default="all cores")] = None
    algorithm: Annotated[str, _search("NAME", ", ".join(SOLVERS) + ".", default=True)] = "solve"
    variant: Annotated[
        str | None, _search("NAME", "For cmosa and cmota: standard or published.")
    ] = None
    initial: Annotated[Path | None, _search("RESULT", "For solve: go on from this result.")] = None

    def solver(self) -> Callable[..., Result]:
        name = self.algorithm.lower().removeprefix("run_")
        if name not in SOLVERS:
            choices = ", ".join(SOLVERS)
            raise InputError(
                f"there is no algorithm {shown(self.algorithm)}: choose from {choices}"
            )
        solver = SOLVERS[name]
        for option in _ONLY_FOR_SOME:
            if getattr(self, option) and option not in inspect.signature(solver).parameters:
                raise InputError(f"{name} takes no --{option}: change --algorithm, or leave it out")
        if self.variant not in (None, *get_args(Variant)):
            choices = " or ".join(get_args(Variant))
            raise InputError(f"variant is {shown(self.variant)}: choose {choices}")
        return solver

    def keywords(self) -> dict[str, Any]:
        given = {name: value for name, value in vars(self).items() if value is not None}
        del given["algorithm"]
        if self.initial:
            given["initial"] = load_result(self.initial)
            given["objectives"] = given["initial"].objectives
        if self.objectives:
            given["objectives"] = list(map(objective_named, ",".join(self.objectives).split(",")))
        # The solvers' own checks, before a large file is read.
        Run(Instance([[(0, 1)]]), **{k: v for k, v in given.items() if k not in _ONLY_FOR_SOME})
        return given


@dataclass(frozen=True)
class Output:
    export: Annotated[
        Path | None, _output("FILE", "Write the chosen schedule as .xlsx, .csv or .tsv.")
    ] = None
    report: Annotated[Path | None, _output("FILE", "Write an .html page to choose from.")] = None
    out: Annotated[Path | None, _output("FILE", "Save every schedule as JSON.", "--out", "-o")] = (
        None
    )
    as_json: Annotated[bool, _output(None, "Print that JSON instead of the table.", "--json")] = (
        False
    )

    def check(self, source: str, initial: Path | None) -> None:
        """Raises now whatever would stop an output after a long search."""
        if self.export:
            check_export(self.export)
        if self.report:
            check_report(self.report)
        if self.out and self.out.suffix.lower() in (".xlsx", ".csv", ".tsv", ".html", ".htm"):
            flag = "--report" if "htm" in self.out.suffix.lower() else "--export"
            raise InputError(f"--out saves JSON: for {self.out}, use {flag}")
        # A result may replace the one that it goes on from, since it keeps all its points.
        renewed = initial is not None and Path(source) == initial
        check_outputs([self.out, self.export, self.report], [None if renewed else source])

    def deliver(self, result: Result, choice: Choice) -> None:
        """Whatever fails, the rest is still written. Printing comes last: a pipe may close."""
        errors: list[InputError] = []
        remarks: list[str] = []

        def write(path: Path | None, writer: Callable[[Path], None]) -> None:
            if path:
                with _collecting(errors):
                    writer(path)
                    remarks.append(f"Wrote {path}")

        with ctrl_c_postponed():  # an impatient second Ctrl-C must not lose the search
            write(self.out, result.save)
        row = None
        with _collecting(errors):
            row = choice.row_of(result)
            if self.export or choice != Choice():
                remarks.insert(0, described(result, row, choice))
        chosen = None if row is None else result.schedules[row]
        if not errors and self._leaves_views_for_later(result):
            remarks.append(
                f"Stopped: `jsspmo export` and `jsspmo report` can go on from {self.out}"
            )
        else:
            if chosen is not None:
                write(self.export, lambda path: views.export_schedule(chosen, path))
            write(self.report, lambda path: views.write_report(result, path, chosen))
        if self.as_json:
            print(to_json(result), end="", flush=True)
        else:
            say_front(result, _ROWS_ON_A_TERMINAL if sys.stdout.isatty() else None, row or 0)
        if self == Output() and sys.stdout.isatty():
            remarks.append("To keep schedules, add --export plan.xlsx, --report or --out.")
        for remark in remarks:
            note(remark)
        if errors:
            raise InputError("; ".join(map(str, errors)))

    def _leaves_views_for_later(self, result: Result) -> bool:
        """After Ctrl-C, what is slow to write waits, as long as a saved result keeps the work."""
        large = arrays_of(result.instance).operations > _MOST_OPERATIONS_TO_EXPORT_AFTER_CTRL_C
        asked = bool(self.out and (self.export or self.report))
        return asked and large and result.stop_reason == "interrupted"


@with_groups
def solve(
    instance: Annotated[
        str, typer.Argument(help="A spreadsheet, a benchmark file, or a bundled name such as ft10.")
    ],
    output: Output,
    search: Search,
    choosing: Choosing,
    reading: Reading,
) -> None:
    """Search for the best trade-offs, print them, and write the schedule that you choose."""
    solver, keywords, choice = search.solver(), search.keywords(), choosing.choice()
    output.check(instance, search.initial)
    shop, summary = reading.read(instance)
    if "initial" in keywords and keywords["initial"].instance != shop:
        raise InputError(f"{search.initial} is a result of another shop than {instance}")
    note(summary)
    result = _searched(solver, shop, keywords)
    output.deliver(result, choice)
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt


def _searched(solver: Callable[..., Result], shop: Instance, keywords: dict[str, Any]) -> Result:
    with live_progress(keywords.get("objectives", DEFAULT_OBJECTIVES)) as progress:
        try:
            return solver(shop, **keywords, progress=progress)
        except Interrupted as stop:
            return stop.result


@contextlib.contextmanager
def _collecting(errors: list[InputError]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        errors.append(error)
