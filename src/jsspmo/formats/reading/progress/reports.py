"""What a row reports of its step, and what follows for the work that is left."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.dates import is_date, parse_date
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.reading.converter import Converter, is_a_whole_day
from jsspmo.formats.reading.job_values import date_and_time, filled_for_jobs
from jsspmo.formats.reading.operations import Operations, Report
from jsspmo.formats.reading.rules.statuses import read_statuses
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.statuses import GONE, percent_in
from jsspmo.formats.tables.table import Entries, Place, Table, is_blank, says_nothing
from jsspmo.model.clock import FIRST_YEAR
from jsspmo.model.time_units import SECONDS_PER_UNIT


class ReportReader:
    def __init__(self, operations: Operations, converter: Converter) -> None:
        self.operations, self.converter = operations, converter

    def read(self, table: Table, rows: Sequence[int], has_statuses: bool) -> dict[int, Report]:
        """Of those `rows` that say anything."""
        fields: dict[int, dict[str, Any]] = {}

        def note(name: str, values: dict[int, Any]) -> None:
            for row, value in values.items():
                fields.setdefault(row, {})[name] = value

        if has_statuses:
            statuses = read_statuses(table, rows)
            cells = table.cells(table.with_role("status")[0])
            note("status", {row: statuses[row] for row in rows if not is_blank(cells[row])})
            shares = {cell: percent_in(cell) for cell in set(cells)}
            note("share", {r: 1 - done / 100 for r in rows if (done := shares[cells[r]])})
        note("share", self._shares_left(table, rows))
        note("done", self._counts(table, rows, "quantity done"))
        note("left", self._counts(table, rows, "quantity left"))
        for name in "start", "end":
            moments = actual_times(table, rows, f"actual {name}", self.converter)
            note(name, moments)
            note(f"has_{name}", dict.fromkeys(moments, True))
        is_apart = table.kinds == ["progress"]
        if not is_apart and has_statuses:  # There a step that has not begun may have any filler.
            rows = [row for row in fields if _has_begun(Report("", **fields[row]))]
        note("time_left", self._filled(table, rows, "remaining", self._times_left))
        said = sorted(fields)
        if table.has("quantity done") or table.has("quantity left"):
            note("quantity", self._counts(table, said, "quantity"))
        for role in ("machine", "actual machine", "operator") if is_apart else ("actual machine",):
            names = self._filled(table, said, role, lambda own: own.names("name"))
            note(role.removeprefix("actual "), names)
        return {row: Report(table.place(row), **own) for row, own in fields.items()}

    def _filled(
        self, table: Table, rows: Sequence[int], role: str, read: Callable[[Entries], list[Any]]
    ) -> dict[int, Any]:
        if not rows or (entries := table.take(role)) is None:
            return {}
        entries = entries.pick([row for row in rows if not is_blank(entries.cells[row])])
        return dict(zip(entries.rows, read(entries), strict=True))

    def _times_left(self, entries: Entries) -> list[float]:
        return self.converter.lengths(entries, "remaining time")

    def _counts(self, table: Table, rows: Sequence[int], role: str) -> dict[int, float]:
        def counts(entries: Entries) -> list[float]:
            found = list(self._amounts(entries, role))
            for entry in (entry for entry, (_, is_share) in enumerate(found) if is_share):
                raise entries.fault(entry, role, "give the pieces, or head the column % done")
            return [number for number, _ in found]

        return self._filled(table, rows, role, counts)

    def _shares_left(self, table: Table, rows: Sequence[int]) -> dict[int, float]:
        def shares(entries: Entries) -> list[float]:
            found = list(self._amounts(entries, "share done"))
            # A spreadsheet stores 25% as 0.25.
            whole = 100 if any(n > 1 and not is_percent for n, is_percent in found) else 1
            return [max(1 - n / (100 if is_percent else whole), 0) for n, is_percent in found]

        return self._filled(table, rows, "share done", shares)

    def _amounts(self, entries: Entries, role: str) -> Iterator[tuple[float, bool]]:
        known: dict[Cell, tuple[float, bool]] = {}
        are_bookings = role == "quantity done" and entries.table.kinds == ["progress"]
        for entry, cell in enumerate(entries.cells):
            if cell not in known:
                number = parse_number(cell, self.converter.decimal) or 0
                if number < 0 and are_bookings:  # which takes back an earlier one
                    known[cell] = number, False
                else:
                    known[cell] = self.converter.percentage(Place(entries, entry), role)
            yield known[cell]

    @cached_property
    def _quantities(self) -> dict[str, float]:
        found: dict[str, float] = {}
        for table in self.operations.row_jobs:
            if column := table.take("quantity"):
                jobs, entries = filled_for_jobs(self.operations, column)
                found |= dict(zip(jobs, self.converter.numbers(entries, "quantity"), strict=True))
        return found

    def settled(self, report: Report, step: int) -> Report:
        """With the status and the share left that its figures imply."""
        status = report.status
        if status in GONE:
            return report
        share = self._share_left(report, step)
        if status not in ("running", "paused"):
            status = self._implied_status(report, share, step)
        if status in ("running", "paused"):
            is_whole = share == 1 and report.start is not None  # so its start says more
            return report._replace(status=status, share=None if is_whole else share)
        return report._replace(status=status, share=None, time_left=None)

    def _share_left(self, report: Report, step: int) -> float | None:
        if report.left == 0:
            return 0
        if report.left is None and not report.done:
            return 1 if report.share is None and report.done == 0 else report.share
        job = self.operations.jobs[step]
        whole = self._quantities.get(job) if report.quantity is None else report.quantity
        if not whole and report.done is not None and report.left is not None:
            whole = report.done + report.left
        if whole:
            return (
                max(whole - (report.done or 0) if report.left is None else report.left, 0) / whole
            )
        if report.share is None and report.time_left is None:
            remark(
                f"{report.where}: {shown(job)} has no quantity, so its pieces do not shorten the"
                " step: give it one",
                "reports of pieces for orders with no quantity",
            )
        return report.share

    def _implied_status(self, report: Report, share: float | None, step: int) -> str:
        if share == 0 or (report.time_left == 0 and not report.status):
            return "finished"
        is_partly_done = share is not None and share < 1
        if report.has_end and share is not None and is_partly_done:
            remark(
                f"{report.where}: the step has an actual end, but {share:.1%} of it is left, which"
                " is planned: give it the status finished if it is",
                "steps with an actual end and work left",
            )
            return "paused"
        if report.has_end:
            return "finished"
        if is_partly_done or report.has_start or report.done:
            return "running"
        if report.time_left is not None and not report.status:
            return "running" if report.time_left < self._run_of(step) - 1e-6 else "open"
        return "open" if share is not None else report.status

    def _run_of(self, step: int) -> float:
        entries = self.operations.durations.pick([step])
        (run,), per = self.converter.durations(entries), entries.heading().pieces
        return run * self._quantities.get(self.operations.jobs[step], per) / per if per else run


def _has_begun(report: Report) -> bool:
    is_partly_done = report.done or (report.share is not None and report.share < 1)
    return bool(report.status in ("running", "paused") or report.has_start or is_partly_done)


def actual_times(
    table: Table, rows: Sequence[int], role: str, converter: Converter
) -> dict[int, float | None]:
    """By row. It is None for a date that cannot be placed, as when the shop has no start."""
    if (entries := date_and_time(table, role) or table.take(role)) is None:
        return {}
    fillers = set(filter(_is_a_filler, set(entries.cells)))
    given = entries.pick([row for row in rows if entries.cells[row] not in fillers])
    moments = converter.of_the_past(converter.moments, given, role)
    for row in moments:
        if is_a_whole_day(entries.cells[row]) and converter.unit in SECONDS_PER_UNIT:
            remark(f"an {role} with no time of day means the end of that day")
            moments[row] += SECONDS_PER_UNIT["d"] / SECONDS_PER_UNIT[converter.unit]
    dated = [row for row in given.rows if row not in moments and is_date(entries.cells[row])]
    return {**dict.fromkeys(dated), **moments}


def _is_a_filler(cell: Cell) -> bool:
    """Exports write 0, 00.00.0000 or a day in 1900 where there is no date."""
    date = parse_date(cell, True) or parse_date(cell, False)
    is_void = not cell_text(cell).strip("0.-/: ")
    return is_void or says_nothing(cell) or bool(date and date.year < FIRST_YEAR)


def in_turn(rows: list[Report]) -> list[Report]:
    """By their times, if all have one."""
    if all(row.start is not None or row.end is not None for row in rows):
        return sorted(rows, key=lambda row: (row.start if row.end is None else row.end) or 0)
    return rows


def added_up(rows: list[Report]) -> Report:
    """Several rows for one step are bookings: their pieces add up, and else the last counts."""
    rows = in_turn(rows)
    last = rows[-1]
    if len(rows) > 1:
        remark(
            f"{last.where}: where a step has several rows of progress, their pieces done add up,"
            " and otherwise the last counts",
            "steps with several rows of progress",
        )
        done = [row.done for row in rows if row.done is not None]
        last = last._replace(
            done=sum(done) if done else None,
            machine=next((row.machine for row in reversed(rows) if row.machine), ""),
        )
    if last.done is not None and last.done < 0:
        remark(
            f"{last.where}: more pieces are taken back than were done, so none count",
            "steps with fewer than no pieces done",
        )
        last = last._replace(done=0)
    return last
