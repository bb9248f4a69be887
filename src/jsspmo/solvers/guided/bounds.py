"""Values that no schedule of a shop can beat."""

import heapq

import numpy as np

from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.objectives import Terms

# The preemptive bound runs in Python, so it is kept to the busiest machines' operations.
_MOST_OPERATIONS_PREEMPTED = 5000


def makespan_bound(shop: ShopArrays) -> int:
    """In ticks: the longest job, or one machine's work with what must come before and after."""
    durations, first = shop.duration, shop.first
    left = shop.remaining(durations)
    unhindered = shop.release + left[first[:-1]]
    heads, tails = unhindered[shop.job] - left, left - durations

    order = np.argsort(shop.machine, kind="stable")
    begins = np.flatnonzero(np.diff(shop.machine[order], prepend=-1))
    heads, durations, tails = heads[order], durations[order], tails[order]
    simple = np.add.reduceat(durations, begins)
    simple += np.minimum.reduceat(heads, begins) + np.minimum.reduceat(tails, begins)
    bound, room = max(unhindered.max(), simple.max()), _MOST_OPERATIONS_PREEMPTED
    ends = np.append(begins[1:], len(order))
    for machine in np.argsort(-simple, kind="stable"):
        own = slice(begins[machine], ends[machine])
        room -= own.stop - own.start
        if room < 0:
            break
        columns = heads[own].tolist(), durations[own].tolist(), tails[own].tolist()
        bound = max(bound, _preemptive_bound(sorted(zip(*columns, strict=True), reverse=True)))
    return int(bound)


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

    def each(ends: Integers | int) -> Floats:
        return terms.weights * np.maximum(0, terms.slope * ends - terms.dates)

    work = np.add.reduceat(shop.duration, shop.first[:-1])
    unhindered, as_last = each(shop.release + work), each(makespan)
    if terms.is_sum:
        return float(unhindered.sum() + (as_last - unhindered).min())
    return float(max(unhindered.max(), as_last.min()))
