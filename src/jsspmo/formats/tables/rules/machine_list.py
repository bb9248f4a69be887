"""What a list of machines, or the routes beside each, say of its centre, count and calendar."""

from collections import Counter
from typing import NamedTuple

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.remarks import remark
from jsspmo.formats.schema import DOUBTFUL
from jsspmo.formats.tables import vocabulary
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.layouts.operation_rows import centre_column
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.rules.machines import items_of
from jsspmo.formats.tables.table import MAPPED, Entries, Table, is_blank

_MOST_COPIES = 1000


class Listed(NamedTuple):
    """A row of a list of machines."""

    name: str
    centre: str = ""
    copies: int = 1
    calendar: tuple[Entries, int] | None = None


def rows_of(table: Table) -> list[Listed]:
    machines, centres = table.take("machine"), table.take("centre")
    if machines is None and centres is None:
        return []
    blank = [""] * len(table.indices)
    names, groups = (own.names("machine") if own else blank for own in (machines, centres))
    counts, calendars = table.take("count"), table.take("calendar")
    rows = []
    for row, (name, centre) in enumerate(zip(names, groups, strict=True)):
        if not (name or centre) or vocabulary.TOTAL.fullmatch(name or centre):
            continue
        copies = _copies(counts, row) if counts else 1
        calendar = (calendars, row) if calendars and not is_blank(calendars.cells[row]) else None
        rows.append(Listed(name or centre, centre if name else "", copies, calendar))
    return rows


def _copies(counts: Entries, row: int) -> int:
    number = 1.0 if is_blank(counts.cells[row]) else parse_number(counts.cells[row]) or 0
    if number % 1 or not 1 <= number <= _MOST_COPIES:
        raise counts.fault(
            row, "count of machines", f"give a whole number from 1 to {_MOST_COPIES:,}"
        )
    return int(number)


def rows_in_routes(operations: Operations) -> list[Listed]:
    """The routes may give a machine's work centre, count or calendar beside it."""
    table = operations.durations.table
    machine = next((column for column, role in table.used.items() if role == "machine"), None)
    if machine is None:
        return []
    columns = {"centre": centre_column(table, machine), "count": _count_column(operations)}
    columns["calendar"] = table.column("calendar")
    if not (taken := {r: table.take_column(c, r) for r, c in columns.items() if c is not None}):
        return []
    names = list(map(cell_text, table.cells(machine)))
    cells = zip(names, *(entries.cells for entries in taken.values()), strict=True)
    first_rows = {own: row for row, own in reversed(list(enumerate(cells)))}
    rows = []
    for row in sorted(first_rows.values()):
        centre = cell_text(taken["centre"].cells[row]) if "centre" in taken else ""
        copies = _copies(taken["count"], row) if "count" in taken else 1
        has_calendar = "calendar" in taken and not is_blank(taken["calendar"].cells[row])
        if names[row] and len(items_of(names[row])) == 1:
            calendar = (taken["calendar"], row) if has_calendar else None
            rows.append(Listed(names[row], "" if is_blank(centre) else centre, copies, calendar))
    if "count" in taken:
        counts = Counter(
            name for name, _ in {(row.name, row.copies) for row in rows if row.copies > 1}
        )
        for name in (name for name, kinds in counts.items() if kinds > 1):
            raise taken["count"].fault(
                names.index(name),
                "count of machines",
                f"{name} has another on a later row; give it one",
            )
    return rows


def _count_column(operations: Operations) -> int | None:
    """A bare Count may be of pieces, and a benchmark may give all its machines on every row."""
    table = operations.durations.table
    if (column := table.column("count")) is None or names_centres(operations):
        return column
    rank, machines = table.headings[column].rank, len(set(operations.machines))
    is_of_all = machines > 2 and set(map(parse_number, set(table.cells(column)))) == {machines}
    return None if rank >= DOUBTFUL or (is_of_all and rank != MAPPED) else column


def names_centres(operations: Operations) -> bool:
    table = operations.durations.table
    keys = (table.headings[column].key for column, role in table.used.items() if role == "machine")
    return any(map(vocabulary.CENTRE.fullmatch, keys))


def merged(rows: list[Listed]) -> dict[str, Listed]:
    """What is said first of a machine stands."""
    found: dict[str, Listed] = {}
    for row in rows:
        first = found.setdefault(loosely(row.name), row)
        if first.calendar and row.calendar:
            one, other = (
                cell_text(entries.cells[at]) for entries, at in (first.calendar, row.calendar)
            )
            if loosely(one) != loosely(other):
                place = row.calendar[0].place(row.calendar[1])
                remark(
                    f"{place}: {row.name} already has the calendar {shown(one)}, so"
                    f" {shown(other)} is ignored"
                )
        found[loosely(row.name)] = Listed(
            first.name,
            first.centre or row.centre,
            max(first.copies, row.copies),
            first.calendar or row.calendar,
        )
    return found
