"""The objectives. To add one, add its name to Objective and a row to OBJECTIVES.

Each is the sum or the maximum of one measure. That of most is weight × max(0, completion − date),
over the jobs. The core, the lower bounds and the results all work from those forms.
"""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from fractions import Fraction
from typing import Literal, NamedTuple, cast

import numpy as np

from jsspmo._support.numbers import Floats, Integers, shown, times
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays, floor_of, is_floor

Objective = Literal[
    "makespan",
    "total_tardiness",
    "total_flow_time",
    "late_jobs",
    "max_tardiness",
    "total_setup_time",
    "total_workload",
    "max_workload",
    "total_cost",
    "moved_steps",
]
ObjectiveSpelling = Objective | Literal["tardiness", "flow_time", "setup_time", "workload", "cost"]
Objectives = tuple[Objective, ...]


class Measure(IntEnum):
    """`_core/base/shop.pxd` has the same numbers."""

    EXCESS = 0  # for each job, by how much it ends after its date
    IS_LATE = 1  # for each job, whether it does
    SETUP = 2  # for each operation
    LOAD = 3  # for each machine, the sum of its durations
    COST = 4  # for each operation, that of its mode
    MOVE = 5  # for each operation, whether it has left its place in a kept plan


class Form(NamedTuple):
    is_sum: bool
    measure: Measure = Measure.EXCESS
    dates: str = "zero"  # or "release", or "due"
    weighted: bool = False


OBJECTIVES: dict[str, Form] = {
    "makespan": Form(is_sum=False),
    "total_tardiness": Form(is_sum=True, dates="due", weighted=True),
    "total_flow_time": Form(is_sum=True, dates="release", weighted=True),
    "late_jobs": Form(is_sum=True, measure=Measure.IS_LATE, dates="due"),
    "max_tardiness": Form(is_sum=False, dates="due"),
    "total_setup_time": Form(is_sum=True, measure=Measure.SETUP),
    "total_workload": Form(is_sum=True, measure=Measure.LOAD),
    "max_workload": Form(is_sum=False, measure=Measure.LOAD),
    "total_cost": Form(is_sum=True, measure=Measure.COST),
    "moved_steps": Form(is_sum=True, measure=Measure.MOVE),
}
DEFAULT_OBJECTIVES: Objectives = ("makespan", "total_tardiness", "total_flow_time")
REPLANNING_OBJECTIVES: Objectives = ("moved_steps", "total_tardiness", "total_flow_time")
NEEDS_A_KEPT_PLAN = "moved_steps is counted against a kept plan, and here there is none: use replan"


class Terms(NamedTuple):
    """One objective of one shop, scaled to whole numbers so that equal values compare equal.

    A job that ends at tick C is `slope * C - dates` late, and adds multiples of `unit`.
    """

    is_sum: bool
    slope: float
    weights: Floats
    dates: Floats
    unit: Fraction
    measure: Measure = Measure.EXCESS
    base: float = 0.0  # of the work that replanning keeps

    @property
    def is_of_jobs(self) -> bool:
        return self.measure in (Measure.EXCESS, Measure.IS_LATE)

    def of_jobs(self, completion_ticks: Floats | Integers | int) -> Floats:
        late = self.slope * completion_ticks - self.dates
        # Only an edited schedule ends between ticks, and has rounding noise to forgive.
        return self.weights * (
            late > 1e-7 if self.measure == Measure.IS_LATE else np.maximum(0, late)
        )

    def combined(self, each: Floats | Integers) -> float:
        return float(self.base + each.sum() if self.is_sum else max(self.base, each.max(initial=0)))


def terms_of(shop: ShopArrays, name: str) -> Terms:
    known: dict[str, Terms] = shop.memo.setdefault("terms", {})
    if name not in known:
        known[name] = _scaled(shop, OBJECTIVES[name])
    return known[name]


def _scaled(shop: ShopArrays, objective: Form) -> Terms:
    is_due = objective.dates == "due"
    dates = {"due": shop.due, "release": shop.release, "zero": np.zeros_like(shop.release)}
    counts = dates[objective.dates]
    shared = int(np.gcd.reduce(counts)) or 1
    step = shared * shop.due_unit / shop.tick if is_due and counts.any() else Fraction(shared)
    weights = shop.weight if objective.weighted else np.ones_like(counts)
    if is_due and shop.has_due is not None:
        weights = np.where(shop.has_due, weights, 0)
    shared_weight = int(np.gcd.reduce(weights)) or 1
    weight_unit = Fraction(shared_weight, shop.weight_scale if objective.weighted else 1)
    unit = shop.tick / step.denominator * weight_unit
    if objective.measure == Measure.IS_LATE:
        unit = weight_unit
    elif objective.measure == Measure.MOVE:
        unit = Fraction(1)
    elif objective.measure == Measure.COST:
        unit = Fraction(1, int(floor_of(shop).parts.cost_scale[0]) if is_floor(shop) else 1)
    return Terms(
        is_sum=objective.is_sum,
        slope=float(step.denominator),
        weights=(weights // shared_weight).astype(np.float64),
        dates=(counts // shared).astype(np.float64) * float(step.numerator),
        unit=unit,
        measure=objective.measure,
    )


def check_objectives(objectives: object) -> Objectives:
    """The selection in the user's order. None selects the default; one name may stand alone."""
    if objectives is None:
        return DEFAULT_OBJECTIVES
    names: tuple[object, ...] = (objectives,)
    if isinstance(objectives, Iterable) and np.iterable(objectives):  # a scalar array is not both
        names = names if isinstance(objectives, str) else tuple(objectives)
    if not names:
        raise InputError(f"objectives is empty: choose from {', '.join(OBJECTIVES)}")
    chosen = tuple(map(objective_named, names))
    for index, name in enumerate(chosen):
        if name in chosen[:index]:
            raise InputError(f"objectives has {name} twice: name each once")
    return chosen


def objective_named(text: object) -> Objective:
    """Accepts "Flow-time" and the like for total_flow_time."""
    if isinstance(text, str):
        key = text.strip().lower().replace("-", "_").replace(" ", "_")
        for name in (key, f"total_{key}", key.replace("orders", "jobs")):
            if name in OBJECTIVES:
                return cast(Objective, name)
    raise InputError(f"there is no objective {shown(text)}: choose from {', '.join(OBJECTIVES)}")


def in_shop_units(points: Floats, terms: Sequence[Terms]) -> Floats:
    """Rows of objectives as the core counts them, turned into the values that users see."""
    columns = zip(points.T, terms, strict=True)
    return np.column_stack([times(column, one.unit) for column, one in columns])


def is_time(objective: str) -> bool:
    """Or else it is a count or a cost."""
    return OBJECTIVES[objective].measure not in (Measure.IS_LATE, Measure.COST, Measure.MOVE)
