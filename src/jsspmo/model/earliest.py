"""Times that no schedule of a floor can beat, since even an empty shop would not."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.floor_times import share_of
from jsspmo.model.hours import WorkingTicks
from jsspmo.model.spans import groups, runs


class Earliest(NamedTuple):
    """In ticks. Only the entries of the wanted operations, and of what they wait for, hold."""

    arrival: Integers  # by its release and what it waits for, whatever its own pin
    ready: Integers  # its end plus its lag


def earliest_times(shop: ShopArrays, wanted: Integers) -> Earliest:
    """Each step takes its soonest usable mode, may pause, and needs no change of family."""
    plant, floor = plant_of(shop), floor_of(shop)
    arcs, parts, first_mode = plant.arcs, floor.parts, plant.activities.first_mode
    working, never = WorkingTicks(plant.windows.hours), np.iinfo(np.int64).max
    arrival = plant.windows.release.copy()
    ready, handover = np.zeros_like(arrival), np.zeros_like(arrival)
    inward = np.argsort(arcs.after, kind="stable")
    first_arc = np.searchsorted(arcs.after[inward], np.arange(shop.operations + 1))
    depths = _depths(wanted, first_arc.tolist(), arcs.before[inward].tolist())
    operations = np.array(list(depths), dtype=np.int64)
    for _, wave in groups(np.array(list(depths.values()), dtype=np.int64)):
        rows = operations[wave]
        own = inward[runs(first_arc[rows], first_arc[rows + 1] - first_arc[rows])[1]]
        before, after = arcs.before[own], arcs.after[own]
        is_within = shop.job[before] == shop.job[after]
        np.maximum.at(arrival, after, np.where(is_within, handover[before], ready[before]))

        counts = first_mode[rows + 1] - first_mode[rows]
        (owners, modes), firsts = runs(first_mode[rows], counts), np.cumsum(counts) - counts
        start = np.maximum(arrival[rows], floor.limits.pin[rows])[owners]
        setup, hours = parts.setup_part[modes], parts.run_calendar[modes]
        run = plant.activities.duration[modes] - setup
        middle = working.finished(parts.setup_calendar[modes], start, setup)
        for found, work in (ready, run), (handover, share_of(shop, rows[owners], run)):
            ends = np.where(parts.is_usable[modes], working.finished(hours, middle, work), never)
            found[rows] = np.minimum.reduceat(ends, firsts) + arcs.lag[rows]
        # Even with a transfer, a step ends no sooner than what it waits for.
        np.maximum.at(ready, after, ready[before] + arcs.lag[after])
    return Earliest(arrival, ready)


def _depths(wanted: Integers, first_arc: list[int], before: list[int]) -> dict[int, int]:
    """For those operations and all that they wait for, the longest chain that leads to each."""
    depths: dict[int, int] = {}
    pending = wanted.tolist()[::-1]
    while pending:
        operation = pending[-1]
        earlier = before[first_arc[operation] : first_arc[operation + 1]]
        if unknown := [one for one in earlier if one not in depths]:
            pending += unknown
        else:
            depths[pending.pop()] = 1 + max((depths[one] for one in earlier), default=0)
    return depths
