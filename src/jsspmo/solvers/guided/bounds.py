"""Values that no schedule of a shop can beat."""

import heapq

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.objectives import Measure, Terms
from jsspmo.model.rules.predecessors import parts_before_assemblies

# The preemptive bound runs in Python, so it is kept to the busiest machines' operations.
_MOST_OPERATIONS_PREEMPTED = 5000


def makespan_bound(shop: ShopArrays) -> int:
    """In ticks: the longest job, or one machine's work with what must come before and after."""
    durations, (left, unhindered) = shop.duration, _unhindered(shop)
    heads, tails = unhindered[shop.job] - left, left - durations
    bound = max(unhindered.max(), heads.min() + _even_load(shop) + tails.min())

    order = np.argsort(shop.machine, kind="stable")
    if shop.plant:
        order = order[np.diff(shop.plant.activities.first_mode)[order] == 1]
    if not len(order):
        return int(bound)
    begins = np.flatnonzero(np.diff(shop.machine[order], prepend=-1))
    heads, durations, tails = heads[order], durations[order], tails[order]
    simple = np.add.reduceat(durations, begins)
    simple += np.minimum.reduceat(heads, begins) + np.minimum.reduceat(tails, begins)
    bound, room = max(bound, simple.max()), _MOST_OPERATIONS_PREEMPTED
    ends = np.append(begins[1:], len(order))
    for machine in np.argsort(-simple, kind="stable"):
        own = slice(begins[machine], ends[machine])
        room -= own.stop - own.start
        if room < 0:
            break
        columns = heads[own].tolist(), durations[own].tolist(), tails[own].tolist()
        bound = max(bound, _preemptive_bound(sorted(zip(*columns, strict=True), reverse=True)))
    return int(bound)


def _unhindered(shop: ShopArrays) -> tuple[Integers, Integers]:
    """The least time from each operation's start to its job's completion; and those completions."""
    left = shop.remaining(shop.duration + shop.plant.arcs.lag if shop.plant else shop.duration)
    work = left[shop.first[:-1]]
    completions = shop.release + work
    for part, job in parts_before_assemblies(shop):
        completions[job] = max(completions[job], completions[part] + work[job])
    return left, completions


def _even_load(shop: ShopArrays) -> int:
    """Of the machines, if all work could be shared among them at its quickest."""
    return (
        -(-int(shop.duration.sum()) // len(np.unique(shop.plant.demands.machine)))
        if shop.plant
        else 0
    )


def _preemptive_bound(upcoming: list[tuple[int, int, int]]) -> int:
    """Jackson's rule on (head, duration, tail), latest head first: the longest tail runs."""
    ready: list[tuple[int, int]] = []
    now = bound = 0
    while upcoming or ready:
        now = now if ready else upcoming[-1][0]
        while upcoming and upcoming[-1][0] <= now:
            _, duration, tail = upcoming.pop()
            heapq.heappush(ready, (-tail, duration))
        negative_tail, left = heapq.heappop(ready)
        worked = min(left, upcoming[-1][0] - now) if upcoming else left
        now += worked
        if worked < left:
            heapq.heappush(ready, (negative_tail, left - worked))
        else:
            bound = max(bound, now - negative_tail)
    return bound


def lower_bound(shop: ShopArrays, terms: Terms, makespan: int) -> float:
    """In the unit of `terms`. No job ends before its own work, and one lasts until `makespan`."""
    if terms.measure in (Measure.SETUP, Measure.MOVE):
        return terms.base
    if terms.measure == Measure.LOAD:
        plant = plant_of(shop)
        if terms.is_sum:
            return float(plant.demands.load.sum() + shop.duration.sum())
        has_one = np.diff(plant.activities.first_mode) == 1
        loads = plant.demands.load + np.bincount(
            shop.machine[has_one], shop.duration[has_one], len(plant.demands.load)
        )
        return float(max(loads.max(), shop.duration.max(), _even_load(shop)))
    unhindered, as_last = terms.of_jobs(_unhindered(shop)[1]), terms.of_jobs(makespan)
    if terms.is_sum:
        return terms.combined(unhindered) + float((as_last - unhindered).min())
    return max(terms.combined(unhindered), float(as_last.min()))
