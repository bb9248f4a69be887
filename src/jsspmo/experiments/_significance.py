"""Paired Wilcoxon signed-rank tests with Holm's correction, and Friedman's test."""

import functools
import itertools
import math
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats

LEVEL = 0.05
_MOST_ENUMERATED = 13


class Verdict(NamedTuple):
    a: str
    b: str
    pairs: int
    p: float
    p_holm: float
    better: str  # a or b where p_holm is below LEVEL, and otherwise empty
    effect: float  # the rank-biserial correlation: 1 if a wins every pair, and -1 if b does


class Ranking(NamedTuple):
    blocks: int
    mean_ranks: dict[str, float]  # 1 is best
    p: float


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
        gains = np.array([samples[a][key] - samples[b][key] for key in shared])
        p, effect = _signed_rank(gains if higher_is_better else -gains)
        tests.append(Verdict(a, b, len(shared), p, p, a if effect > 0 else b, effect))
    return [
        test._replace(p_holm=p, better=test.better if p < LEVEL else "")
        for test, p in zip(tests, holm([test.p for test in tests]), strict=True)
    ]


def friedman(samples: Mapping[str, Mapping[Hashable, float]], higher_is_better: bool) -> Ranking:
    """On the keys that all share. SciPy's test takes no fewer than three samples."""
    from scipy import stats

    each = list(samples.values())
    rows = [[one[key] for one in each] for key in each[0] if all(key in one for one in each)]
    if not rows:
        return Ranking(0, dict.fromkeys(samples, math.nan), math.nan)
    ranks = stats.rankdata(np.round(rows, 12) * (-1 if higher_is_better else 1), axis=1)
    centred, freedom = ranks - (len(each) + 1) / 2, len(each) - 1
    p = 1.0
    if spread := (centred**2).sum():  # which allows for ties
        p = float(stats.chi2.sf(freedom * (centred.sum(axis=0) ** 2).sum() / spread, freedom))
    return Ranking(len(rows), dict(zip(samples, ranks.mean(axis=0).tolist(), strict=True)), p)


def _signed_rank(differences: Floats) -> tuple[float, float]:
    """The two-sided p, and by what share of all ranks the positive differences lead."""
    from scipy import stats

    # Rounding keeps binary noise from passing for a difference.
    unequal = np.round(differences, 12)
    unequal = unequal[unequal != 0]
    if len(unequal) < 2:
        return 1.0, float(np.sign(unequal).sum())
    ranks = stats.rankdata(np.abs(unequal))
    lean = np.sign(unequal) @ ranks
    effect = float(lean / ranks.sum())
    if len(set(ranks)) < len(ranks) <= _MOST_ENUMERATED:
        # SciPy would try every pattern of signs too, but takes seconds over it.
        leans = functools.reduce(np.add.outer, ([-rank, rank] for rank in ranks), np.zeros(1))
        return float((np.abs(leans) >= abs(lean)).mean()), effect
    return float(stats.wilcoxon(unequal).pvalue), effect


def format_p(p: float) -> str:
    return "-" if math.isnan(p) else f"{p:.3f}" if p >= 0.001 else f"{p:.0e}"
