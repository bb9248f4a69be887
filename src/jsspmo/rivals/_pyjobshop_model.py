"""A shop as a PyJobShop model, where that can be exact."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from pyjobshop import MAX_VALUE, Model, Objective, Solution

from jsspmo._support.numbers import Floats, Integers
from jsspmo.errors import InputError
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.objectives import OBJECTIVES, is_time, terms_of
from jsspmo.model.plant import with_bare_floor
from jsspmo.model.restriction import Held, restrict
from jsspmo.model.rules import binding_in
from jsspmo.rivals._pyjobshop_tasks import Tasks, ending_in_a_lag

_KEYWORDS = {
    "makespan": "weight_makespan",
    "total_tardiness": "weight_total_tardiness",
    "total_flow_time": "weight_total_flow_time",
    "late_jobs": "weight_tardy_jobs",
    "max_tardiness": "weight_max_tardiness",
    "total_setup_time": "weight_total_setup_time",
}
# Each of its variables may reach MAX_VALUE, and CP-SAT refuses a sum that could pass 2**62.
_MOST_WEIGHT = 2**61 // MAX_VALUE
_MOST_SETUPS = 2_000_000
_MOST_MATRIX_CELLS = 2**28  # 2 GiB, which it asks for several times
SUPPORTED_RULES = frozenset(
    {"choices", "setups", "lags", "predecessors", "finished"}
    | {"resources", "shared_machines", "unlimited", "branches", "transfers", "costs"}
    | {"pins", "max_waits", "deadlines"}
)
_IN_WORDS = {"running": "running steps", "pauses": "steps that may not pause"}


class ShopModel:
    """Its times are ticks times `scale`, plus `offset`, so that all are whole and none negative.

    Making one only checks that the shop fits.
    """

    def __init__(self, instance: Instance, objectives: Sequence[str]) -> None:
        self._shop = shop = arrays_of(instance)
        self._plant, self._objectives = plant_of(shop), objectives
        if len(self._plant.demands.finished_end):  # which become each machine's first state
            nothing = Held(*np.zeros((4, 0), dtype=np.int64))
            self._plant = plant_of(restrict(shop, [], nothing, 0).arrays)
        if not self._plant.floor:
            self._plant = with_bare_floor(self._plant, shop.jobs)
        assert self._plant.floor
        self._floor = self._plant.floor
        self.usable_modes = np.flatnonzero(self._floor.parts.is_usable)
        self._own_objectives = [name for name in objectives if name in _KEYWORDS]
        forms = [OBJECTIVES[name] for name in objectives]
        due = terms_of(shop, "max_tardiness")
        counts_due = any(form.dates == "due" for form in forms)
        self._has_due = (due.weights > 0) & counts_due
        self._scale = int(due.slope) if counts_due else 1
        self._offset = 1 - int(due.dates[self._has_due].min(initial=0))
        self._due = np.where(self._has_due, due.dates + self._offset, MAX_VALUE).clip(max=MAX_VALUE)
        self._weights = np.ones(shop.jobs)
        if any(form.weighted for form in forms):
            self._weights = terms_of(shop, "total_flow_time").weights
        if obstacle := self._obstacle(instance):
            raise InputError(f"PyJobShop cannot model {instance.name or 'the shop'}: {obstacle}")

    def _obstacle(self, instance: Instance) -> str:
        shop, plant, names = self._shop, self._plant, set(self._objectives)
        floor, durations, setups = self._floor, plant.activities.duration, plant.demands.setup
        waits = plant.arcs.lag.sum(dtype=float) + shop.operations * float(setups.max())
        latest = durations.sum(dtype=float) + waits + float(plant.windows.release.max())
        latest += float(plant.windows.free.max()) + float(floor.limits.pin.max(initial=0))
        lacking = [_IN_WORDS.get(rule, rule) for rule in sorted(binding_in(shop) - SUPPORTED_RULES)]
        needed = (floor.needs.staffing[one] for one in np.unique(floor.needs.need_resource))
        obstacles = {
            "it has crews whose size changes": any(np.ptp(one.levels) for one in needed),
            f"it has {' and '.join(lacking)}": lacking,
            "it has both setups and steps of no length": setups.any() and not durations.all(),
            "its setups are between too many steps": setups.any() and self._has_too_many_setups(),
            "PyJobShop has no workload among its objectives": names - {*_KEYWORDS, "total_cost"},
            "PyJobShop would weigh late_jobs and max_tardiness too": (self._weights != 1).any()
            and names & {"late_jobs", "max_tardiness"},
            "its times are too large or too fine": latest * self._scale + self._offset >= MAX_VALUE,
            "its weights are too large or too fine": self._sizes().sum() > _MOST_WEIGHT / 2,
        }
        return next((why for why, applies in obstacles.items() if applies), "")

    def _has_too_many_setups(self) -> bool:
        """PyJobShop holds them in one matrix, of all its machines by its tasks by its tasks."""
        plant, floor = self._plant, self._floor
        machines = plant.machines + len(floor.needs.staffing)
        transfers = floor.limits.transfer_numerator < floor.limits.transfer_denominator
        with_parts = np.unique(plant.activities.operation[floor.parts.setup_part > 0])
        tasks = plant.operations + plant.machines + len(ending_in_a_lag(self._shop, plant))
        tasks += 2 * len(with_parts) + 2 * int(transfers[plant.arcs.before].sum())
        pairs = int((np.bincount(plant.demands.machine) ** 2).sum())
        return pairs > _MOST_SETUPS or machines * tasks**2 > _MOST_MATRIX_CELLS

    def _sizes(self) -> Floats:
        """What each objective's coefficients add up to."""
        total = max(self._weights.sum(), 1)
        sizes = {name: total if OBJECTIVES[name].is_sum else 1 for name in self._objectives}
        sizes["total_cost"] = max(self._floor.parts.cost.sum(dtype=float) / MAX_VALUE, 1)
        return np.array([sizes[name] for name in self._objectives])

    def objective(self, weights: Floats) -> Objective:
        """For weights on the objectives in the shop's units, but for the cost, which it lacks."""
        whole = self._whole(weights)
        return Objective(**{_KEYWORDS[name]: whole[name] for name in self._own_objectives})

    def mode_costs(self, weights: Floats) -> Integers:
        """What each of `usable_modes` adds to `objective`."""
        weight = self._whole(weights).get("total_cost", 0)
        return np.asarray(self._floor.parts.cost[self.usable_modes] * weight)

    def _whole(self, weights: Floats) -> dict[str, int]:
        """The weights in the model's units, as nearly as whole numbers allow."""
        per_tick = self._shop.tick / self._scale
        per_weight = terms_of(self._shop, "total_flow_time").unit / self._shop.tick
        per_count = {
            "late_jobs": Fraction(1),
            "total_cost": terms_of(self._shop, "total_cost").unit,
        }
        units = [
            per_tick * per_weight ** OBJECTIVES[name].weighted if is_time(name) else per_count[name]
            for name in self._objectives
        ]
        shares = weights * np.array(units, dtype=float)
        factor = min(20 / shares[shares > 0].min(), _MOST_WEIGHT / 2 / (shares @ self._sizes()))
        whole = np.ceil(shares * factor - 1e-9).astype(np.int64)
        return dict(zip(self._objectives, (whole // np.gcd.reduce(whole)).tolist(), strict=True))

    def data(self) -> Any:
        """With every objective switched on, so that each gets its variables.

        Task i is operation i, and mode i is `usable_modes[i]`.
        """
        model = Model()
        for job, deadline in enumerate(self._floor.limits.deadline.tolist()):
            model.add_job(
                int(self._weights[job]),
                self._moment(int(self._shop.release[job])),
                MAX_VALUE if deadline < 0 else self._moment(deadline),
                int(self._due[job]),
            )
        self._tasks = Tasks(model, self._shop, self._plant, self._scale, self._offset)
        if not model.constraints.setup_times and "total_setup_time" in self._own_objectives:
            self._own_objectives.remove("total_setup_time")  # it is 0, and PyJobShop would object
        model.set_objective(**{_KEYWORDS[name]: 1 for name in self._own_objectives})
        return model.data()

    def _moment(self, ticks: int) -> int:
        return min(ticks * self._scale + self._offset, MAX_VALUE)

    def ticks(self, moments: Sequence[int]) -> Integers:
        """Rounded down, which keeps every rule since each is a whole number of ticks."""
        return (np.array(moments, dtype=np.int64) - self._offset) // self._scale

    def solution(self, data: Any, starts: Integers, chosen: Integers) -> Solution:
        """From each operation's start in ticks, and its mode."""
        return self._tasks.solution(data, starts, chosen)
