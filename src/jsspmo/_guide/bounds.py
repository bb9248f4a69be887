"""Values that no schedule of a shop can beat."""

import heapq
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from jsspmo._numbers import Floats, Integers
from jsspmo._objectives import Terms
from jsspmo.instance import Instance

# The preemptive bound runs in Python, so it is kept to the busiest machines' operations.
_MOST_OPERATIONS_PREEMPTED = 5000
_Number = TypeVar("_Number", np.int64, np.float64)


def remaining(instance: Instance, amounts: NDArray[_Number]) -> NDArray[_Number]:
    """For each operation, the sum of `amounts` over it and the rest of its job."""
    total = np.cumsum(amounts)
    at_job_end = np.repeat(total[instance._first[1:] - 1], np.diff(instance._first))
    left: NDArray[_Number] = at_job_end - total + amounts
    return left


def makespan_bound(instance: Instance) -> int:
    """In ticks: the longest job, or one machine's work with what must come before and after."""
    durations, first = instance._duration_ticks, instance._first
    left = remaining(instance, durations)
    unhindered = instance._release_ticks + left[first[:-1]]
    heads, tails = np.repeat(unhindered, np.diff(first)) - left, left - durations

    order = np.argsort(instance._machines, kind="stable")
    begins = np.flatnonzero(np.diff(instance._machines[order], prepend=-1))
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


def lower_bound(instance: Instance, terms: Terms, makespan: int) -> float:
    """In the unit of `terms`. No job ends before its own work, and one lasts until `makespan`."""

    def each(ends: Integers | int) -> Floats:
        return terms.weights * np.maximum(0, terms.slope * ends - terms.dates)

    work = np.add.reduceat(instance._duration_ticks, instance._first[:-1])
    unhindered, as_last = each(instance._release_ticks + work), each(makespan)
    if terms.is_sum:
        return float(unhindered.sum() + (as_last - unhindered).min())
    return float(max(unhindered.max(), as_last.min()))
