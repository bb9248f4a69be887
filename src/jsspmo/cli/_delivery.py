"""What `solve` and `replan` print and write once they have a front."""

import contextlib
import sys
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from jsspmo import views
from jsspmo._support.interrupts import ctrl_c_postponed
from jsspmo._support.shortage import Shortage, shortage_behind
from jsspmo.cli._console import ROWS_ON_A_TERMINAL, emit, note
from jsspmo.cli._options import option_in
from jsspmo.cli._outputs import FORCE_HELP, check_outputs
from jsspmo.cli.show import advice, described, say_front, say_ladder
from jsspmo.errors import InputError
from jsspmo.formats.result_file import to_json
from jsspmo.model.instance import Instance, arrays_of, progress_of
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from jsspmo.views._changes import changes
from jsspmo.views._choice import CHOSEN, Choice
from jsspmo.views._export import check_export, write_export
from jsspmo.views._ladder import ladder_of
from jsspmo.views._nearest import given_up_in
from jsspmo.views._report import check_report

_MOST_OPERATIONS_TO_EXPORT_AFTER_CTRL_C = 500

_output = option_in("Output")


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
    force: Annotated[bool, _output(None, FORCE_HELP, "--force")] = False

    def check(self, sources: list[str], initial: Path | None, keep: Path | None) -> None:
        """Raises now whatever would stop an output after a long search."""
        if self.export:
            check_export(self.export)
        if self.report:
            check_report(self.report)
        if self.out and self.out.suffix.lower() in (".xlsx", ".csv", ".tsv", ".html", ".htm"):
            flag = "--report" if "htm" in self.out.suffix.lower() else "--export"
            raise InputError(f"--out saves JSON: for {self.out}, use {flag}")
        # A result may replace the one that it goes on from, since it keeps all its points.
        inputs = [*(source for source in sources if Path(source) != initial), keep]
        check_outputs([self.out, self.export, self.report], inputs, self.force)

    def write_files(self, result: Result) -> None:
        """Of a result with one schedule."""
        for path, writer in (
            (self.out, result.save),
            (self.export, partial(write_export, result.schedules[0], given_up=given_up_in(result))),
            (self.report, partial(views.write_report, result)),
        ):
            if path:
                writer(path)
                note(f"Wrote {path}")

    def deliver(
        self, result: Result, choice: Choice, before: Schedule | None, shop: Instance
    ) -> None:
        """Whatever fails, the rest is still written. Printing comes last: a pipe may close."""
        errors: list[Exception] = []
        remarks: list[str] = []
        mark = " from the nearest plans, which break rules" if given_up_in(result) else ""

        def write(path: Path | None, writer: Callable[[Path], None]) -> None:
            if path:
                with _collecting(errors):
                    writer(path)
                    remarks.append(f"Wrote {path}{mark}")

        row = None
        with ctrl_c_postponed():  # an impatient second Ctrl-C must not lose the search
            with _collecting(errors):
                row = choice.row_of(result)
            if row is not None and choice != Choice():
                result.options[CHOSEN] = result.front[row].tolist()
            write(self.out, result.save)
        if row is not None:
            is_told = self.export or choice != Choice() or result.instance.start or before
            lines = [described(result, row, choice)] if is_told else []
            lines += advice(result, row)
            if before:
                lines += changes(before, result.schedules[row], progress_of(shop))
            remarks[:0] = lines
        chosen = None if row is None else result.schedules[row]
        if not errors and self._leaves_views_for_later(result):
            remarks.append(
                f"Stopped: `jsspmo export` and `jsspmo report` can go on from {self.out}"
            )
        else:
            if chosen is not None:
                write(
                    self.export, lambda path: write_export(chosen, path, None, given_up_in(result))
                )
            write(self.report, lambda path: views.write_report(result, path, chosen))
        with _collecting(errors):
            if self.as_json:
                emit(to_json(result))
            elif ladder := ladder_of(result):
                say_ladder(result, ladder, ladder.recommended if row is None else row)
            else:
                say_front(result, ROWS_ON_A_TERMINAL if sys.stdout.isatty() else None, row or 0)
        if self == Output() and sys.stdout.isatty():
            remarks.append("To keep schedules, add --export plan.xlsx, --report or --out.")
        for remark in remarks:
            note(remark)
        if errors:
            causes = dict.fromkeys(shortage_behind(error) or str(error) for error in errors)
            kind = Shortage if any(map(shortage_behind, errors)) else InputError
            raise kind("; ".join(causes))

    def _leaves_views_for_later(self, result: Result) -> bool:
        """After Ctrl-C, what is slow to write waits, as long as a saved result keeps the work."""
        large = arrays_of(result.instance).operations > _MOST_OPERATIONS_TO_EXPORT_AFTER_CTRL_C
        asked = bool(self.out and (self.export or self.report))
        return asked and large and result.stop_reason == "interrupted"


@contextlib.contextmanager
def _collecting(errors: list[Exception]) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if not (isinstance(error, InputError) or shortage_behind(error)):
            raise
        traceback.clear_frames(error.__traceback__)
        errors.append(error)
