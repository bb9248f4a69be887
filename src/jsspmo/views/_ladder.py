"""A replan's front as moves against lateness, and the plan to recommend on it."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.objectives import Objective
from jsspmo.model.result import Result

MOVES: Objective = "moved_steps"
_LEAST_WHOLE = 100  # of moves; so one that wins over 1% always pays


class Ladder(NamedTuple):
    """The rows that are best in `objective` for their moves, from the fewest moves on."""

    objective: Objective
    rows: Integers
    moves: Floats
    won: Floats  # the share of what lies between the first row and the last

    @property
    def recommended(self) -> int:
        """The bend: the share won less the share of moves is greatest, and over half is won."""
        further = self.moves - self.moves[0]
        worth = (self.won - further / max(further[-1], _LEAST_WHOLE)).round(9)
        return int(self.rows[np.where(self.won > 0.5, worth, -np.inf).argmax()])

    def per_cent_won(self) -> dict[int, int]:
        """For each row. It is rounded down, so that none seems to reach a share that it misses."""
        shares = (int(100 * share + 1e-7) for share in self.won)
        return dict(zip(self.rows.tolist(), shares, strict=True))

    def rungs(self, count: int, keep: int) -> list[int]:
        """About `count` rows, with both ends, the recommended one and `keep`."""
        # By share alone, they would skip the long tail in which many moves win little.
        places = (self.won + np.linspace(0, 1, len(self.rows))) / 2
        wanted = np.linspace(0, 1, count) if len(self.rows) > count else places
        nearest = np.abs(places - wanted[:, None]).argmin(axis=1)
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
    return Ladder(objective, rows, moves[rows], gains / (gains[-1] or 1))
