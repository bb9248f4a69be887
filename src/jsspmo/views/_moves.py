"""What a replanned schedule asks the floor to do otherwise than the plan before it."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo._support.text import distinct_lines
from jsspmo.model.pinning import are_pinned
from jsspmo.model.table import ScheduleTable


class Moves(NamedTuple):
    """The open steps that moved, are new or are pinned, machine by machine in the order of work.

    A pinned step counts since the kept plan has it in its new place, where the floor's does not.
    """

    row: Integers
    what: list[str]  # "moved", "moved from Lathe 2", "new" or "pinned"
    behind: Integers  # the row that its machine does before it, or -1


def moves_of(table: ScheduleTable) -> Moves:
    """A schedule that was not replanned has none."""
    former, order = table.former, table.rows_by_machine()
    if former is None:
        return Moves(order[:0], [], order[:0])
    is_listed = (table.is_moved | (former.machine < 0) | are_pinned(table)) & ~table.has_started
    rows, names = order[is_listed[order]], distinct_lines(former.machine_names)

    def what(row: int) -> str:
        if (was := former.machine[row]) < 0:
            return "new"
        if was != table.machine[row]:
            return f"moved from {names[was]}"
        return "moved" if table.is_moved[row] else "pinned"

    return Moves(rows, list(map(what, rows.tolist())), table.machine_predecessor[rows])


def marks_of(table: ScheduleTable) -> list[str]:
    """For each row, what changed; empty if nothing did."""
    moves, marks = moves_of(table), np.full(len(table), "", dtype=object)
    marks[moves.row] = moves.what
    return list(marks)
