"""The plans that move nothing: the kept order, with new work after it or in its gaps."""

import dataclasses

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._core.base.shop import Shop
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.axes import replaced
from jsspmo.model.plant import with_bare_floor
from jsspmo.solvers.guided.floor.plans import follow, mates_of
from jsspmo.solvers.run import Run


def mended_plans(run: Run, old_starts: Integers) -> Archive:
    """`old_starts` are in ticks, and -1 for new work."""
    archive = Archive(run.shop)
    starts, modes = mended(run, archive)
    is_new = old_starts < 0
    if is_new.any():
        # Each has gaps that the other lacks, if the old plan left some work later than it must be.
        for own in starts, np.maximum(starts, old_starts):
            _fill_gaps(run, archive, np.where(is_new, -1, own), np.where(is_new, -1, modes))
    return archive


def mended(run: Run, archive: Archive) -> tuple[Integers, Integers]:
    """Offers the kept order with new work last, and returns each operation's start and mode."""
    kept, builder, own = run.problem.order, Builder(run.shop), Archive(run.shop)
    assert kept
    if run.shop.is_floor:
        annealing = FloorAnnealing(run.shop, 0)
        annealing.start_from(*_with_loads(run))
        annealing.mend()
        own = annealing.archive
    if not len(own):
        own.offer_sequence(builder.arranged(run.arrays.job[kept.order], kept.mode))
    archive.merge(own)
    starts, sequence = own.plan(0, builder)
    return starts, np.sort(sequence)


def _with_loads(run: Run) -> tuple[Integers, Integers, Integers]:
    """The kept order, choices and mates. A load's operations follow each other."""
    kept = run.problem.order
    assert kept
    in_load = (kept.machine >= 0) & (floor_of(run.arrays).loads.batch_capacity[kept.machine] > 0)
    mates, position = (
        mates_of(np.where(in_load, kept.machine, -1), kept.turn),
        np.argsort(kept.order),
    )
    last = np.zeros_like(position)
    np.maximum.at(last, mates[in_load], position[in_load])
    return np.lexsort((position, np.where(in_load, last[mates], position))), kept.mode, mates


def _fill_gaps(run: Run, archive: Archive, starts: Integers, modes: Integers) -> None:
    if run.shop.is_floor:
        annealing = FloorAnnealing(run.shop, 0)
        follow(annealing, run.arrays, starts, modes)
        archive.merge(annealing.archive)
        return
    arrays = _as_floor(run.arrays)
    shop = Shop(arrays, run.terms, kept=run.problem.order)
    annealing = FloorAnnealing(shop, 0)
    follow(annealing, arrays, starts, modes)
    if len(annealing.archive):
        starts, sequence = annealing.archive.plan(0, Builder(shop))
        modes = np.sort(sequence)
        order = np.lexsort((plant_of(arrays).activities.duration[modes] > 0, starts))
        archive.offer_sequence(Builder(run.shop).arranged(arrays.job[order], modes))


def _as_floor(shop: ShopArrays) -> ShopArrays:
    """Only a floor's board looks into gaps."""
    plant = with_bare_floor(plant_of(shop), shop.jobs)
    hours = plant.windows.calendar[plant.demands.machine]
    plant = replaced(plant, {"setup_calendar": hours, "run_calendar": hours})
    return dataclasses.replace(shop, plant=plant)
