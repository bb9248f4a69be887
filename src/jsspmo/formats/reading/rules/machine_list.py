"""What a list of machines, or the routes beside each, say of its centre, count and calendar."""

from collections import Counter
from typing import NamedTuple

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.operations import Operations
from jsspmo.formats.reading.rules.machines import items_of
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.answers import says_unlimited
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.rows import TOTAL
from jsspmo.formats.tables.table import Entries, Table, is_blank, says_nothing

_MOST_COPIES = 1000


class Listed(NamedTuple):
    """A row of a list of machines."""

    name: str
    centre: str = ""
    copies: int = 1
    calendar: tuple[Entries, int] | None = None
    stand_ins: tuple[str, ...] = ()  # that can do whatever it can
    setups: tuple[Entries, ...] = ()  # each with its one cell


def rows_of(table: Table) -> list[Listed]:
    machines, centres = table.take("machine"), table.take("centre")
    if machines is None and centres is None:
        return []
    blank = [""] * len(table.indices)
    names, groups = (own.names("machine") if own else blank for own in (machines, centres))
    counts, calendars = table.take("count"), table.take("calendar")
    others = [table.take_column(c, "alternative") for c in table.with_role("alternative")]
    setups = list(filter(None, map(table.take, ("setup", "teardown"))))
    rows = []
    for row, (name, centre) in enumerate(zip(names, groups, strict=True)):
        if not (name or centre) or TOTAL.fullmatch(name or centre):
            continue
        copies = _copies(counts, row) if counts else 1
        calendar = (calendars, row) if calendars and not is_blank(calendars.cells[row]) else None
        cells = (own.cells[row] for own in others if not says_nothing(own.cells[row]))
        stand_ins = tuple(item for cell in cells for item in items_of(cell_text(cell)))
        times = tuple(own.pick([row]) for own in setups)
        rows.append(
            Listed(name or centre, centre if name else "", copies, calendar, stand_ins, times)
        )
    return rows


def _copies(counts: Entries, row: int) -> int:
    cell = counts.cells[row]
    is_unlimited = "machines" in counts.table.kinds and says_unlimited(cell)
    number = 1.0 if is_blank(cell) or is_unlimited else parse_number(cell) or 0
    if number % 1 or not 1 <= number <= _MOST_COPIES:
        raise counts.fault(
            row, "count of machines", f"give a whole number from 1 to {_MOST_COPIES:,}"
        )
    return int(number)


def rows_in_routes(operations: Operations) -> list[Listed]:
    """The routes may give a machine's work centre, count or calendar beside it."""
    table = operations.durations.table
    machine = next((column for column, role in table.used.items() if role == "machine"), None)
    roles = () if machine is None else ("centre", "count", "calendar")
    taken = {role: own for role in roles if (own := table.take(role))}
    if machine is None or not taken:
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


def names_centres(operations: Operations) -> bool:
    return any(own.is_centre for own in operations.durations.table.headings)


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
            first.stand_ins or row.stand_ins,
            first.setups or row.setups,
        )
    return found
