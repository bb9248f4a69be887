"""The objectives. To add one, add a row to OBJECTIVES.

Each is the sum or the maximum, over the jobs, of weight × max(0, completion − date). The core,
the lower bounds and the results all work from that form.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers, shown, times
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays


class Objective(NamedTuple):
    is_sum: bool
    weighted: bool
    dates: Callable[[ShopArrays], tuple[Integers, Fraction]]  # whole counts, and their unit


OBJECTIVES = {
    "makespan": Objective(False, False, lambda shop: (0 * shop.release, shop.tick)),
    "total_tardiness": Objective(True, True, lambda shop: (shop.due, shop.due_unit)),
    "total_flow_time": Objective(True, True, lambda shop: (shop.release, shop.tick)),
}
DEFAULT_OBJECTIVES = ("makespan", "total_tardiness", "total_flow_time")


class Terms(NamedTuple):
    """One objective of one shop, scaled to whole numbers so that equal values compare equal.

    A job that ends at tick C adds `weights * max(0, slope * C - dates)` multiples of `unit`.
    """

    is_sum: bool
    slope: float
    weights: Floats
    dates: Floats
    unit: Fraction

    def value(self, completion_ticks: Floats) -> float:
        each = self.weights * np.maximum(0, self.slope * completion_ticks - self.dates)
        return float(times(each.sum() if self.is_sum else each.max(), self.unit))


def terms_of(shop: ShopArrays, name: str) -> Terms:
    known: dict[str, Terms] = shop.memo.setdefault("terms", {})
    if name not in known:
        known[name] = _scaled(shop, OBJECTIVES[name])
    return known[name]


def _scaled(shop: ShopArrays, objective: Objective) -> Terms:
    counts, unit = objective.dates(shop)
    shared = int(np.gcd.reduce(counts)) or 1
    step = unit * shared / shop.tick if counts.any() else Fraction(0)
    weights = shop.weight if objective.weighted else np.ones_like(counts)
    weight_scale = shop.weight_scale if objective.weighted else 1
    shared_weight = int(np.gcd.reduce(weights)) or 1
    return Terms(
        is_sum=objective.is_sum,
        slope=float(step.denominator),
        weights=(weights // shared_weight).astype(np.float64),
        dates=(counts // shared).astype(np.float64) * float(step.numerator),
        unit=shop.tick / step.denominator * Fraction(shared_weight, weight_scale),
    )


def check_objectives(objectives: object) -> tuple[str, ...]:
    """The selection in the user's order. None selects the default; one name may stand alone."""
    if objectives is None:
        return DEFAULT_OBJECTIVES
    names: tuple[object, ...] = (objectives,)
    if isinstance(objectives, Iterable) and np.iterable(objectives):  # a scalar array is not both
        names = names if isinstance(objectives, str) else tuple(objectives)
    choices = ", ".join(OBJECTIVES)
    if not names:
        raise InputError(f"objectives is empty: choose from {choices}")
    for index, name in enumerate(names):
        if not isinstance(name, str) or name not in OBJECTIVES:
            raise InputError(f"there is no objective {shown(name)}: choose from {choices}")
        if name in names[:index]:
            raise InputError(f"objectives has {name} twice: name each once")
    return tuple(map(str, names))


def in_shop_units(points: Floats, terms: Sequence[Terms]) -> Floats:
    """Rows of objectives as the core counts them, turned into the values that users see."""
    columns = zip(points.T, terms, strict=True)
    return np.column_stack([times(column, one.unit) for column, one in columns])
