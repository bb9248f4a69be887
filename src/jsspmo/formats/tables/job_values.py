"""Due dates, releases and weights, from whichever tables hold them."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.schema import COLUMNS, DATE_ROLES, PRIORITY, noun_of
from jsspmo.formats.tables import vocabulary
from jsspmo.formats.tables.converter import Converter, agree
from jsspmo.formats.tables.table import Entries, Table, is_blank, mapping


class JobCells(NamedTuple):
    """The cells that are filled in for a role, and the job of each."""

    role: str
    jobs: list[str]
    entries: Entries


def find_cells(row_jobs: dict[Table, list[str]], roles: Iterable[str]) -> list[JobCells]:
    found = []
    for table, jobs in row_jobs.items():
        for role in roles:
            if entries := _date_and_time(table, role) or table.take(role):
                # Most tables repeat a job's values on each of its rows.
                pairs = zip(reversed(jobs), reversed(entries.cells), strict=True)
                first_rows = dict(zip(pairs, reversed(range(len(jobs))), strict=True))
                rows = sorted(row for (_, cell), row in first_rows.items() if not is_blank(cell))
                found.append(JobCells(role, [jobs[row] for row in rows], entries.pick(rows)))
    return found


def _date_and_time(table: Table, role: str) -> Entries | None:
    """A column of days joined to a column of times of day, as in Due date and Due time."""
    columns = table.with_role(role)[:2]
    if len(columns) < 2:
        return None
    for day, clock in (columns, columns[::-1]):
        days, clocks = table.cells(day), table.cells(clock)
        given = set(clocks) - {""}
        if (
            given
            and all(isinstance(c, timedelta) or (":" in str(c) and not is_date(c)) for c in given)
            and all(map(is_date, set(days) - {""}))
        ):
            table.used[clock] = role
            entries = table.take_column(day, role)
            return entries._replace(cells=list(map(_joined, days, clocks)))
    return None


def _joined(day: Cell, clock: Cell) -> Cell:
    text = day.date().isoformat() if isinstance(day, datetime) else cell_text(day)
    return f"{text} {cell_text(clock)}".strip()


def per_job(
    role: str, jobs: Iterable[str], found: list[JobCells], converter: Converter
) -> list[float] | None:
    """Each job's value for `role`; None if no table has any."""
    noun, sources = noun_of(role), [cells for cells in found if cells.role == role]
    values: dict[str, float] = {}
    for _, owners, entries in sources:
        read = converter.moments if role in DATE_ROLES else converter.numbers
        for entry, (job, value) in enumerate(zip(owners, read(entries, noun), strict=True)):
            if values.setdefault(job, value) != value and not agree(values[job], value):
                raise _two_values(noun, job, sources, entries, entry)
            if value < 0 and role == "release" and not is_date(entries.cells[entry]):
                raise entries.fault(entry, noun, "it cannot be negative; give 0")
        is_priority = role == "weight" and entries.heading().rank == PRIORITY
        if is_priority and vocabulary.LOW_IS_URGENT.search(entries.heading().text):
            raise entries.table.fault(
                f"{shown(entries.heading().text)} ranks the other way from a weight, where larger"
                f" matters more: give weights, or leave it out with {mapping(role, '')}"
            )
        if is_priority:
            note = f"{entries.heading().text} is read as a weight, so a larger one matters more"
            converter.notes[note] = None
    if not values:
        return None
    default = COLUMNS[role].default
    if missing := [job for job in jobs if job not in values]:
        if default is None:
            raise _missing(role, missing, sources[0].entries.table)
        converter.notes[f"a missing {noun} is {default:g} ({len(missing):,} of the jobs)"] = None
    numbers = [values.get(job, default or 0.0) for job in jobs]
    if role == "release" and min(numbers) < 0:
        converter.notes["a release before the start counts as the start"] = None
        return [max(number, 0.0) for number in numbers]
    return numbers


def _two_values(
    noun: str, job: str, sources: list[JobCells], entries: Entries, entry: int
) -> InputError:
    _, owners, earlier = next(source for source in sources if job in source.jobs)
    first = owners.index(job)
    return InputError(
        f"{entries.place(entry)}: job {shown(job)} has the {noun}"
        f" {shown(cell_text(entries.cells[entry]))}, but {shown(cell_text(earlier.cells[first]))}"
        f" in {earlier.place(first)}: give the job one {noun}"
    )


def _missing(role: str, jobs: list[str], table: Table) -> InputError:
    column = next((column for column, used in table.used.items() if used == "job"), 0)
    names = list(map(cell_text, table.cells(column)))
    row = table.indices[names.index(jobs[0])] if jobs[0] in names else table.header_index
    others = f" (nor have {len(jobs) - 1:,} more)" if len(jobs) > 1 else ""
    return InputError(
        f"{table.sheet.place(row)}: job {shown(jobs[0])} has no {noun_of(role)}{others}: give every"
        f" job one, or leave the column out with {mapping(role, '')}"
    )
