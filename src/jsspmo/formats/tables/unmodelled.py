"""Telling a file that it needs what the shop model lacks."""

import itertools
import re
from collections.abc import Iterable, Iterator

from jsspmo._numbers import shown
from jsspmo.formats.layouts import flexible
from jsspmo.formats.numerals import parse_number, parse_span
from jsspmo.formats.sheet import Cell, Sheet, cell_text
from jsspmo.formats.tables.headings import heading
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.steps import sort_key
from jsspmo.formats.tables.table import MAPPED, Entries, Table, is_blank, mapping

_CHOICE = re.compile(r"\s*(?:[/|,;]|\s(?:or|oder|ou)\s)\s*", re.IGNORECASE)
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
            f" {mapping('setup', entries.heading().text)}, or leave them out with setup=''",
        )
    for entries, row in _first_filled(table, "alternative"):
        raise entries.fault(
            row,
            "alternative",
            "this is a flexible job shop, and alternative machines are not modelled yet; leave"
            f" them out with {mapping('alternative', '')}",
        )


def check_machine_names(operations: Operations) -> None:
    """Saw/Mill is a choice if it names other machines, and M1/M2 is; Wash/Dry may be one."""
    known = dict.fromkeys(operations.machines)
    for name in known:
        parts = _CHOICE.split(name[:200].strip("[]{}"))
        if len(parts) < 2 or not all(parts):
            continue
        keys = list(map(sort_key, parts))
        stems = {key and key.stem for key in keys}
        are_alike = None not in stems and len(stems) == 1 and all(" " not in part for part in parts)
        named = sum(part in known for part in parts)
        is_worded = re.search(r"\||\sor\s", name, re.IGNORECASE)
        if are_alike or is_worded or named >= (len(parts) if "," in name else 1):
            place = operations.durations.place(operations.machines.index(name))
            raise flexible(f"{place} gives a choice of machines, {shown(name)}")


def check_predecessors(
    operations: Operations, routes: dict[str, list[int]], labels: list[list[str]] | None
) -> None:
    """A column of predecessors may only repeat what the routes say."""
    durations = operations.durations
    for entries, _ in _first_filled(durations.table, "predecessor"):
        for job, (name, route) in enumerate(routes.items()):
            for position, (before, entry) in enumerate(itertools.pairwise([None, *route])):
                row = durations.rows[entry]
                allowed = set()
                if before is not None:
                    label = labels[job][position - 1] if labels else str(position)
                    whole = durations.table.sheet.rows[
                        durations.table.indices[durations.rows[before]]
                    ]
                    allowed = {label, f"{name}-{label}", cell_text(whole[0])}
                    allowed.add(operations.machines[before])
                cell = entries.cells[row]
                if cell_text(cell) not in allowed and not says_nothing(cell):
                    raise entries.fault(
                        row,
                        "predecessor",
                        "an operation can only wait for the step before it in its job; leave the"
                        f" column out with {mapping('predecessor', '')}",
                    )


def doubts(tables: Iterable[Table], unused: Iterable[Sheet], left_out: set[str]) -> Iterator[str]:
    """What is passed over although it may matter."""
    for table in tables:
        for entries, _ in _first_filled(table, "calendar"):
            yield f"shift calendars are not modelled yet, so {entries.heading().text} is ignored"
    for sheet in unused:
        role = heading(sheet.name or "").sole_role
        if role in _LACKING and role not in left_out:
            yield f"{_LACKING[role]} are not modelled yet, so sheet {sheet.name} is ignored"
