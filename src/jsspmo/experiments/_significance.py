"""Paired Wilcoxon signed-rank tests with Holm's correction."""

import functools
import itertools
import math
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

LEVEL = 0.05
_MOST_ENUMERATED = 13


class Verdict(NamedTuple):
    a: str
    b: str
    pairs: int
    p: float
    p_holm: float
    better: str  # a or b where p_holm is below LEVEL, and otherwise empty


def fewest_pairs(algorithms: int) -> int:
    """With fewer, even winning every pair gives no corrected p below LEVEL."""
    tests = max(1, math.comb(algorithms, 2))
    return next(pairs for pairs in itertools.count() if tests * 2 / 2**pairs < LEVEL)


def holm(p_values: Sequence[float]) -> list[float]:
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty(len(order))
    steps = np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(steps))
    return list(adjusted.tolist())


def compare_pairs(
    samples: Mapping[str, Mapping[Hashable, float]], higher_is_better: bool
) -> list[Verdict]:
    """Test every two of `samples` on the keys that they share, and correct them as one family."""
    tests = []
    for a, b in itertools.combinations(samples, 2):
        shared = [key for key in samples[a] if key in samples[b]]
        p, a_is_higher = _signed_rank([samples[a][key] - samples[b][key] for key in shared])
        tests.append(Verdict(a, b, len(shared), p, p, a if a_is_higher == higher_is_better else b))
    return [
        test._replace(p_holm=p, better=test.better if p < LEVEL else "")
        for test, p in zip(tests, holm([test.p for test in tests]), strict=True)
    ]


def _signed_rank(differences: Sequence[float]) -> tuple[float, bool]:
    """The two-sided p, and whether the positive differences outrank the negative ones."""
    from scipy import stats

    # Rounding keeps binary noise from passing for a difference.
    unequal = np.round(differences, 12)
    unequal = unequal[unequal != 0]
    if len(unequal) < 2:
        return 1.0, False
    ranks = stats.rankdata(np.abs(unequal))
    lean = np.sign(unequal) @ ranks
    if len(set(ranks)) < len(ranks) <= _MOST_ENUMERATED:
        # SciPy would try every pattern of signs too, but takes seconds over it.
        leans = functools.reduce(np.add.outer, ([-rank, rank] for rank in ranks), np.zeros(1))
        return float((np.abs(leans) >= abs(lean)).mean()), bool(lean > 0)
    return float(stats.wilcoxon(unequal).pvalue), bool(lean > 0)


def format_p(p: float) -> str:
    return f"{p:.3f}" if p >= 0.001 else f"{p:.0e}"
