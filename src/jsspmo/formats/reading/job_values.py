"""Due dates, releases and weights, from whichever tables hold them."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.reading.converter import Converter, agree
from jsspmo.formats.reading.operations import Operations
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import DATE_ROLES, ROLES, noun_of
from jsspmo.formats.tables.table import Entries, Table, is_blank, mapping


class JobCells(NamedTuple):
    """The cells that are filled in for a role, and the job of each."""

    role: str
    jobs: list[str]
    entries: Entries


def find_cells(operations: Operations, roles: Iterable[str]) -> list[JobCells]:
    found = []
    for table in operations.row_jobs:
        for role in roles:
            if entries := date_and_time(table, role) or table.take(role):
                found.append(JobCells(role, *filled_for_jobs(operations, entries)))
    return found


def filled_for_jobs(operations: Operations, entries: Entries) -> tuple[list[str], Entries]:
    """Of a whole column, each different cell that a job has, and that job."""
    table, names = entries.table, operations.row_jobs[entries.table]
    # Most tables repeat a job's values on each of its rows.
    pairs = zip(reversed(names), reversed(entries.cells), strict=True)
    first_rows = dict(zip(pairs, reversed(range(len(names))), strict=True))
    rows = sorted(row for (_, cell), row in first_rows.items() if not is_blank(cell))
    owners = [
        (job, row)
        for row in rows
        for job in operations.jobs_named(table, names[row])
        if job not in operations.gone
    ]
    return [job for job, _ in owners], entries.pick([row for _, row in owners])


def date_and_time(table: Table, role: str) -> Entries | None:
    """A column of days joined to a column of times of day, as in Due date and Due time."""
    columns = table.with_role(role)[:2]
    if len(columns) < 2:
        return None
    is_turned = any(map(is_date, set(table.cells(columns[1]))))
    day, clock = columns[::-1] if is_turned else columns
    table.used[clock] = role
    entries = table.take_column(day, role)
    return entries._replace(cells=list(map(_joined, entries.cells, table.cells(clock))))


def _joined(day: Cell, clock: Cell) -> Cell:
    text = day.date().isoformat() if isinstance(day, datetime) else cell_text(day)
    return f"{text} {cell_text(clock)}".strip()


def per_job(
    role: str, jobs: Iterable[str], found: list[JobCells], converter: Converter
) -> list[float | None] | None:
    """Each job's value for `role`; None if no table has any."""
    noun, sources = noun_of(role), [cells for cells in found if cells.role == role and cells.jobs]
    values: dict[str, float] = {}
    for _, owners, entries in sources:
        read = converter.moments if role in DATE_ROLES else converter.numbers
        for entry, (job, value) in enumerate(zip(owners, read(entries, noun), strict=True)):
            if values.setdefault(job, value) != value and not agree(values[job], value):
                raise _two_values(noun, job, sources, entries, entry)
            if value < 0 and role == "release" and not is_date(entries.cells[entry]):
                raise entries.fault(entry, noun, "it cannot be negative; give 0")
            if value < 0 and role == "hard deadline":
                raise entries.fault(
                    entry, noun, "that is before the plan's start; move or clear it"
                )
    if not values:
        return None
    default = ROLES[role].default
    if role != "hard deadline" and (missing := [job for job in jobs if job not in values]):
        if role == "quantity":
            raise _missing(role, missing, sources[0].entries.table)
        if default is None:
            remark(f"no {noun} is given for {listed(missing)}, which therefore cannot be late")
        else:
            converter.notes[f"a missing {noun} is {default:g} ({len(missing):,} of the jobs)"] = (
                None
            )
    if role == "release" and min(values.values()) < 0:
        converter.notes["a release before the start counts as the start"] = None
        values = {job: max(value, 0.0) for job, value in values.items()}
    return [values.get(job, default) for job in jobs]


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
