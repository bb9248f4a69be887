"""What several rivals ask of a set of points."""

import itertools
import math

import numpy as np

from jsspmo._support.numbers import Flags, Floats, Integers

_LEAST_WEIGHT = 1e-3  # with 0, a subproblem would not tell a dominated point from a better one


def dominance(points: Floats, others: Floats) -> Flags:
    """Cell (i, j) says whether `points[i]` dominates `others[j]`."""
    is_no_worse = np.ones((len(points), len(others)), dtype=bool)
    is_better = ~is_no_worse
    for own, theirs in zip(points.T, others.T, strict=True):
        is_no_worse &= own[:, None] <= theirs
        is_better |= own[:, None] < theirs
    return is_no_worse & is_better


def elite_rows(points: Floats) -> Integers:
    """Those that no other dominates, in order; of equal ones, the first."""
    rows = np.sort(np.unique(points, axis=0, return_index=True)[1])
    return rows[~dominance(points[rows], points[rows]).any(axis=0)]


def winners(fitness: Floats, pairs: Integers) -> Integers:
    """Lower is better. The pairs are drawn in any order, so the first may take a tie."""
    return np.where(fitness[pairs[:, 0]] <= fitness[pairs[:, 1]], pairs[:, 0], pairs[:, 1])


def even_weights(most: int, objectives: int) -> Floats:
    """The finest even lattice of at most so many, but at least each objective alone."""
    if objectives == 1:
        return np.ones((most, 1))
    fitting = (n for n in range(1, most) if math.comb(n + objectives - 1, n) <= most)
    steps = max(fitting, default=1)
    cuts = np.array(list(itertools.combinations_with_replacement(range(steps + 1), objectives - 1)))
    return np.maximum(np.diff(cuts, prepend=0, append=steps) / steps, _LEAST_WEIGHT)
