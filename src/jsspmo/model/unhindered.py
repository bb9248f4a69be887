"""When each job would be complete if it had the shop to itself, and needed no setup."""

import graphlib

import numpy as np

from jsspmo._support.numbers import Floats, times
from jsspmo.model.arrays import is_floor, plant_of
from jsspmo.model.earliest import earliest_times
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.working_time import added, finished


def completions_alone(instance: Instance) -> Floats:
    """Each step takes the machine on which it ends first. Parts are made alone too."""
    shop = arrays_of(instance)
    if is_floor(shop):
        earliest = earliest_times(shop, np.arange(shop.operations, dtype=np.int64))
        return times(np.maximum.reduceat(earliest.ready, shop.first[:-1]), shop.tick)
    plant, ready = plant_of(shop), times(shop.release, shop.tick)
    first_mode, machine = plant.activities.first_mode, plant.demands.machine
    durations, lags = times(plant.activities.duration, shop.tick), times(plant.arcs.lag, shop.tick)
    releases = times(plant.windows.release, shop.tick)
    waves = graphlib.TopologicalSorter(
        {job: instance.predecessors.get(job, ()) for job in range(shop.jobs)}
    )
    waves.prepare()
    while wave := waves.get_ready():
        waves.done(*wave)
        for job in instance.predecessors.keys() & set(wave):
            ready[job] = max(ready[job], ready[list(instance.predecessors[job])].max())
        rows = shop.first[list(wave)]
        while len(rows):
            jobs, counts = shop.job[rows], first_mode[rows + 1] - first_mode[rows]
            firsts = np.cumsum(counts) - counts
            modes = np.repeat(first_mode[rows] - firsts, counts) + np.arange(counts.sum())
            arrivals = np.repeat(np.maximum(ready[jobs], releases[rows]), counts)
            ends = finished(shop, machine[modes], arrivals, durations[modes])
            ready[jobs] = added(np.minimum.reduceat(ends, firsts), lags[rows])
            rows = rows[rows + 1 < shop.first[jobs + 1]] + 1
    return ready
