"""Which rows of an exported work list were moved, as its own column of positions shows."""

from collections.abc import Mapping, Set

import numpy as np

from jsspmo.model.spans import groups
from jsspmo.model.table import ScheduleTable


def out_of_turn(
    table: ScheduleTable, positions: Mapping[int, float], suspects: Set[int]
) -> set[int]:
    """Operations that start before one with a lower position on their machine, or the reverse.

    Of two that changed places either may have been moved, so only `suspects` are named: the rows
    whose end no longer follows from their start.
    """
    known = np.array(sorted(row for row, one in positions.items() if one > 0), dtype=np.int64)
    found: set[int] = set()
    for _, own in groups(table.machine[known]):
        rows = known[own]
        turns, starts = np.array([positions[row] for row in rows.tolist()]), table.start[rows]
        order = np.lexsort((turns, starts))
        rows, turns = rows[order], turns[order]
        highest_before = np.maximum.accumulate(np.append(0, turns[:-1]))
        lowest_after = np.minimum.accumulate(np.append(turns[1:], np.inf)[::-1])[::-1]
        found.update(rows[(turns <= highest_before) | (turns >= lowest_after)].tolist())
    return found & suspects
