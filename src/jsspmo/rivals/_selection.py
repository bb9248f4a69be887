"""What SPEA and MOPSO both ask of a set of points."""

import numpy as np
from pymoo.util.dominator import Dominator

from jsspmo._support.numbers import Flags, Floats, Integers


def dominance(points: Floats, others: Floats) -> Flags:
    """Cell (i, j) says whether `points[i]` dominates `others[j]`."""
    return np.asarray(Dominator.calc_domination_matrix(points, others) == 1)


def elite_rows(points: Floats) -> Integers:
    """Those that no other dominates, in order; of equal ones, the first."""
    rows = np.sort(np.unique(points, axis=0, return_index=True)[1])
    return rows[~dominance(points[rows], points[rows]).any(axis=0)]
