"""A replan's front as moves against lateness, and the plan to recommend on it."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.result import Result

MOVES = "moved_steps"
ENOUGH = 0.8  # of what can be won


class Ladder(NamedTuple):
    """The rows that are best in `objective` for their moves, from the fewest moves on."""

    objective: str
    rows: Integers
    won: Floats  # the share of what lies between the first row and the last

    @property
    def recommended(self) -> int:
        return int(self.rows[(self.won >= ENOUGH - 1e-9).argmax()])

    def rungs(self, count: int, keep: int) -> list[int]:
        """About `count` rows in even shares, with both ends, the recommended one and `keep`."""
        shares = np.linspace(0, 1, count) if len(self.rows) > count else self.won
        nearest = np.abs(self.won - shares[:, None]).argmin(axis=1)
        return sorted({*self.rows[nearest].tolist(), self.recommended, keep})


def ladder_of(result: Result) -> Ladder | None:
    """None unless the result trades moves against another objective."""
    names = result.objectives
    if MOVES not in names or len(names) < 2:
        return None
    others = [name for name in names if name != MOVES]
    objective = "total_tardiness" if "total_tardiness" in others else others[0]
    moves, values = (result.front[:, names.index(name)] for name in (MOVES, objective))
    order = np.lexsort((values, moves))
    rows = order[np.diff(np.minimum.accumulate(values[order]), prepend=np.inf) < 0]
    gains = values[rows[0]] - values[rows]
    return Ladder(objective, rows, gains / (gains[-1] or 1))
