"""Columns that go together: one for each machine, for each step, or a pair for each."""

import itertools
from collections import Counter

from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.numerals import is_amount
from jsspmo.formats.cells.sheet import Cell
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.dictionary import DOUBTFUL
from jsspmo.formats.guessing.floor_headings import floor_meaning
from jsspmo.formats.tables.heading import words_of
from jsspmo.formats.tables.table import ERROR_CELLS, Table, is_blank

_SAMPLE = 40
_NO_MACHINES = ("crew size", "max wait", "max wait before", "max wait after", "transfer", "firm")


def machine_columns(table: Table) -> list[int]:
    """The columns of amounts under a heading with no other meaning."""
    columns = []
    for column, heading in enumerate(table.headings):
        words = " ".join(words_of(heading.text))
        is_other = vocabulary.OTHER_NUMBERS.fullmatch(heading.key) or vocabulary.LABEL.search(words)
        is_free = not heading.sole_role or (
            heading.role in ("lag", "teardown") and heading.rank == DOUBTFUL
        )
        is_a_limit = floor_meaning(heading)[0] in _NO_MACHINES
        if heading.key and is_free and not (is_other or is_a_limit):
            counts = Counter(
                itertools.islice(itertools.filterfalse(is_blank, table.cells(column)), _SAMPLE)
            )
            amounts = sum(n for cell, n in counts.items() if _is_duration_like(cell))
            # A few words among the amounts are faults to report, not a reason to drop a machine.
            if amounts and amounts >= counts.total() / 4:
                columns.append(column)
    return columns


def _is_duration_like(cell: Cell) -> bool:
    return cell in ERROR_CELLS or (is_amount(cell) and not is_date(cell))


def pair_columns(table: Table) -> list[tuple[int, int]]:
    """The columns of Machine 1, Time 1, Machine 2, Time 2, with or without the numbers."""
    machines, times = (_series(table, role) for role in ("machine", "duration"))
    machines = machines or step_columns(table)
    if not len(machines) == len(times) > 1:
        return []
    pairs = list(zip(machines, times, strict=True))
    # M1, M2, T1, T2 could also be four machines.
    is_short = all(len(table.headings[column].key) < 4 for column in machines)
    if is_short and any(abs(machine - time) > 1 for machine, time in pairs):
        cells = {cell for column in machines for cell in table.cells(column)} - {""}
        if all(map(is_amount, cells)) and len(cells) > len(pairs):
            return []
    return pairs


def _series(table: Table, role: str) -> list[int]:
    own = {c: heading for c, heading in enumerate(table.headings) if heading.role == role}
    own = {c: heading for c, heading in own.items() if not heading.key.startswith("total")}
    numbered = sorted((h.number, c) for c, h in own.items() if h.number is not None)
    if len(numbered) > 1 and len(numbered) >= len(own) - 1:
        # Pandas numbers a repeated heading from its second use: Time, Time.1.
        is_repeat = "." in own[numbered[0][1]].text
        return sorted(own) if is_repeat else [column for _, column in numbered]
    return (
        sorted(own) if len({heading.key.removesuffix("1") for heading in own.values()}) == 1 else []
    )


def step_columns(table: Table) -> list[int]:
    numbered = [
        (h.number, c)
        for c, h in enumerate(table.headings)
        if h.number is not None and h.role == "operation"
    ]
    return [column for _, column in sorted(numbered)]


def series_columns(table: Table) -> list[int]:
    """The columns of a matrix: its numbered ones in order, or else those named after machines."""
    numbers = {c: own.number for c, own in enumerate(table.headings) if own.number is not None}
    named = machine_columns(table)
    return sorted(numbers, key=numbers.__getitem__) if numbers.keys() >= set(named) else named
