"""The objectives. To add one, add a row to OBJECTIVES.

Each is the sum or the maximum, over the jobs, of weight × max(0, completion − date). The core,
the lower bounds and the results all work from that form.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jsspmo._numbers import Floats, Integers, shown
from jsspmo.errors import InputError
from jsspmo.instance import Instance, times


class Objective(NamedTuple):
    is_sum: bool
    weighted: bool
    dates: Callable[[Instance], tuple[Integers, Fraction]]  # whole counts, and their unit


OBJECTIVES = {
    "makespan": Objective(False, False, lambda shop: (0 * shop._release_ticks, shop._tick)),
    "total_tardiness": Objective(True, True, lambda shop: (shop._due_counts, shop._due_unit)),
    "total_flow_time": Objective(True, True, lambda shop: (shop._release_ticks, shop._tick)),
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


def terms_of(instance: Instance, name: str) -> Terms:
    known: dict[str, Terms] = instance.__dict__.setdefault("_terms", {})
    if name not in known:
        known[name] = _scaled(instance, OBJECTIVES[name])
    return known[name]


def _scaled(instance: Instance, objective: Objective) -> Terms:
    counts, unit = objective.dates(instance)
    shared = int(np.gcd.reduce(counts)) or 1
    step = unit * shared / instance._tick if counts.any() else Fraction(0)
    weights, weight_scale = instance._weights if objective.weighted else (np.ones_like(counts), 1)
    shared_weight = int(np.gcd.reduce(weights)) or 1
    return Terms(
        is_sum=objective.is_sum,
        slope=float(step.denominator),
        weights=(weights // shared_weight).astype(np.float64),
        dates=(counts // shared).astype(np.float64) * float(step.numerator),
        unit=instance._tick / step.denominator * Fraction(shared_weight, weight_scale),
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
