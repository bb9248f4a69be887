"""Telling a file that it needs what the shop model lacks."""

from collections.abc import Iterable, Iterator

from jsspmo.formats.numerals import parse_number, parse_span
from jsspmo.formats.options import Options
from jsspmo.formats.sheet import Cell, Sheet, cell_text
from jsspmo.formats.tables.headings import heading
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.table import MAPPED, Entries, Table, is_blank, mapping

_NOTHING = ("none", "no", "n/a", "na", "nan", "null", "[]")
_LACKING = {"setup": "setup times", "calendar": "shift calendars"}


def says_nothing(cell: Cell) -> bool:
    amounts = parse_number(cell), parse_span(cell)
    return is_blank(cell) or 0 in amounts or cell_text(cell).lower() in _NOTHING


def _first_filled(table: Table, role: str) -> Iterator[tuple[Entries, int]]:
    for column, own in enumerate(table.headings):
        if own.role == role and not (role == "setup" and own.rank == MAPPED):
            cells = table.cells(column)
            if filled := {cell for cell in set(cells) if not says_nothing(cell)}:
                entries = Entries(table, range(len(cells)), [column] * len(cells), cells)
                yield entries, next(row for row, cell in enumerate(cells) if cell in filled)


def check_columns(table: Table) -> None:
    for entries, row in _first_filled(table, "setup"):
        raise entries.fault(
            row,
            "setup time",
            "setup times are not modelled yet; add them to the durations with"
            f" {mapping('setup', entries.heading().text)}, or leave them out with"
            f" {mapping('setup', '')}",
        )
    for entries, row in _first_filled(table, "alternative"):
        raise entries.fault(
            row,
            "alternative",
            "this is a flexible job shop, and alternative machines are not modelled yet; leave"
            f" them out with {mapping('alternative', '')}",
        )


def check_predecessors(
    operations: Operations, routes: dict[str, list[int]], labels: list[list[str]] | None
) -> None:
    """A column of predecessors may only repeat what the routes say."""
    rows, table = operations.durations.rows, operations.durations.table
    for entries, _ in _first_filled(table, "predecessor"):
        row_labels = table.cells(0)
        for job, (name, route) in enumerate(routes.items()):
            # The ways to name the step before, of which the first step has none.
            allowed: set[str] = set()
            for position, entry in enumerate(route):
                cell = entries.cells[rows[entry]]
                if cell_text(cell) not in allowed and not says_nothing(cell):
                    raise entries.fault(
                        rows[entry],
                        "predecessor",
                        "an operation can only wait for the step before it in its job; leave the"
                        f" column out with {mapping('predecessor', '')}",
                    )
                label = labels[job][position] if labels else str(position + 1)
                allowed = {label, f"{name}-{label}", operations.machines[entry]}
                allowed.add(cell_text(row_labels[rows[entry]]))


def doubts(tables: Iterable[Table], unused: Iterable[Sheet], options: Options) -> Iterator[str]:
    """What is passed over although it may matter."""
    for table in tables:
        for entries, _ in _first_filled(table, "calendar"):
            yield f"shift calendars are not modelled yet, so {entries.heading().text} is ignored"
    for sheet in unused:
        role = heading(sheet.name or "").sole_role
        if role in _LACKING and role not in options.columns:
            yield f"{_LACKING[role]} are not modelled yet, so sheet {sheet.name} is ignored"
