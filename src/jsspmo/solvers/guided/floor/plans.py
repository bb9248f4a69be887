"""From a plan's starts back to the listing of an annealing."""

from collections.abc import Sequence

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.solvers.run import Run


def follow(
    annealing: FloorAnnealing,
    shop: ShopArrays,
    starts: Integers,
    modes: Integers,
    keeps_places: bool = False,
) -> None:
    """Starts are in ticks. A start or a mode of -1 is unknown, and such work goes last."""
    plant = plant_of(shop)
    duration, machine = plant.activities.duration[modes], plant.demands.machine[modes]
    # An instant comes before what starts with it, but a load's longest comes first.
    is_load = floor_of(shop).loads.batch_capacity[machine] > 0
    turn = np.where(is_load, -duration, duration > 0)
    loads = np.where(is_load & (starts >= 0) & (modes >= 0), machine, -1)
    order = np.lexsort((turn, loads, starts, starts < 0))
    annealing.start_from(order, modes, mates_of(loads, starts))
    annealing.follow(starts, keeps_places)


def mates_of(loads: Integers, turns: Integers) -> Integers:
    """One number for the operations of a turn on a machine; -1 where `loads` has no machine."""
    turns = np.unique(turns, return_inverse=True)[1]
    mates = np.unique(turns * (loads.max() + 2) + loads, return_inverse=True)[1]
    return np.where(loads >= 0, mates, -1)


def archive_of(run: Run, plans: Sequence[tuple[Integers, Integers]]) -> Archive:
    """Each as it is if it still fits the shop, and otherwise put off as far as it must be."""
    archive = Archive(run.shop, len(plans))
    for starts, modes in plans:
        annealing = FloorAnnealing(run.shop, 0)
        follow(annealing, run.arrays, starts, modes)
        archive.merge(annealing.archive)
    return archive
