"""Values that no schedule of a floor can beat."""

import numpy as np

from jsspmo._support.numbers import Flags, Integers
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.earliest import earliest_times
from jsspmo.model.objectives import Measure, Terms


def lower_bounds(shop: ShopArrays, objectives: list[Terms]) -> list[float]:
    """In the unit of each."""
    plant, floor = plant_of(shop), floor_of(shop)
    is_open = floor.limits.held_start < 0
    ready = earliest_times(shop, np.arange(shop.operations)).ready
    ready = np.where(is_open, ready, floor.limits.held_end + plant.arcs.lag)
    completions = np.maximum.reduceat(ready, shop.first[:-1])
    makespan = max(int(completions.max()), _busiest_end(shop, is_open))
    work = _least(shop, plant.activities.duration)[is_open]

    def bound(terms: Terms) -> float:
        if terms.measure in (Measure.SETUP, Measure.MOVE):
            return terms.base
        if terms.measure == Measure.COST:
            return terms.base + float(_least(shop, floor.parts.cost)[is_open].sum())
        if terms.measure == Measure.LOAD:
            loads = np.append(plant.demands.load, work)
            return float(loads.sum() if terms.is_sum else loads.max())
        alone, as_last = terms.of_jobs(completions), terms.of_jobs(makespan)
        if terms.is_sum:
            return terms.combined(alone) + float((as_last - alone).min())
        return max(terms.combined(alone), float(as_last.min()))

    return [bound(terms) for terms in objectives]


def _least(shop: ShopArrays, of_modes: Integers) -> Integers:
    """For each operation."""
    return np.minimum.reduceat(of_modes, plant_of(shop).activities.first_mode[:-1])


def _busiest_end(shop: ShopArrays, is_open: Flags) -> int:
    """When a machine or a resource can have done the operations that have no other mode."""
    plant, floor = plant_of(shop), floor_of(shop)
    activities, machine, needs = plant.activities, plant.demands.machine, floor.needs
    is_bound = (is_open & (np.diff(activities.first_mode) == 1))[activities.operation]
    duration = np.where(is_bound, activities.duration, 0)
    takes_one = (floor.loads.batch_capacity == 0) & (floor.loads.is_unlimited == 0)
    longest = np.bincount(machine, duration * takes_one[machine]).max()
    if len(needs.need_mode):
        setup_part = floor.parts.setup_part[needs.need_mode]
        length = np.where(needs.need_is_setup, setup_part, duration[needs.need_mode] - setup_part)
        sizes = np.array([one.levels.max() or 1 for one in needs.staffing])
        shares = is_bound[needs.need_mode] * needs.need_amount / sizes[needs.need_resource]
        longest = max(longest, np.bincount(needs.need_resource, length * shares).max() * (1 - 1e-9))
    return int(plant.windows.release[is_open].min() + np.ceil(longest))
