"""The first plans of a replan, which are built from the kept one with no search."""

import dataclasses

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._core.base.shop import Shop
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._core.floor.eviction import starts_after_eviction
from jsspmo._support.numbers import Flags, Integers
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.axes import replaced
from jsspmo.model.kept_order import Freeze
from jsspmo.model.plant import with_bare_floor
from jsspmo.solvers.guided.floor.plans import follow, mates_of
from jsspmo.solvers.run import Run

# In mean durations: how late a step may start before its job is evicted. With more, the delay
# reaches ever more jobs.
_TOLERANCES = 0, 0.5
_MOST_SHARE = 0.3  # of the time limit


class Mender:
    """`old_starts` are in ticks, and -1 for new work. A plant is mended on a floor's board too."""

    def __init__(self, run: Run, old_starts: Integers) -> None:
        assert run.problem.order
        self._run, self._kept, self._old_starts = run, run.problem.order, old_starts
        self._builder, self.archive = Builder(run.shop), Archive(run.shop)
        self._arrays, self._floor = run.arrays, run.shop
        if not run.shop.is_floor:
            self._arrays = _as_floor(run.arrays)
            self._floor = Shop(self._arrays, run.terms, kept=self._kept)

    def plans(self) -> Archive:
        """New work goes into the gaps; and so do delayed jobs, which lets the rest keep time."""
        starts, modes = self.unmoved()
        is_new = self._old_starts < 0
        if is_new.any():
            # Each has gaps that the other lacks, if the old plan has work later than it must be.
            for own in starts, np.maximum(starts, self._old_starts):
                self._fill_gaps(np.where(is_new, -1, own), modes)
        if (starts > self._old_starts)[~is_new].any():
            for tolerance in _TOLERANCES:
                if self._run.seconds_left(_MOST_SHARE) > 0:
                    self._fill_gaps(self._after_eviction(tolerance), self._kept.mode)
        return self.archive

    def unmoved(self) -> tuple[Integers, Integers]:
        """Offers the kept order with new work last, and returns each operation's start and mode."""
        run, own = self._run, Archive(self._run.shop)
        if run.shop.is_floor:
            annealing = FloorAnnealing(run.shop, 0)
            annealing.start_from(*self._listing())
            annealing.mend()
            own = annealing.archive
        if not len(own):
            jobs = run.arrays.job[self._kept.order]
            own.offer_sequence(self._builder.arranged(jobs, self._kept.mode))
        self.archive.merge(own)
        starts, sequence = own.plan(0, self._builder)
        return starts, np.sort(sequence)

    def _listing(self) -> tuple[Integers, Integers, Integers]:
        """The kept order, choices and mates. A load's operations follow each other."""
        kept, capacity = self._kept, floor_of(self._arrays).loads.batch_capacity
        in_load = (kept.machine >= 0) & (capacity[kept.machine] > 0)
        mates = mates_of(np.where(in_load, kept.machine, -1), kept.turn)
        position = np.argsort(kept.order)
        last = np.zeros_like(position)
        np.maximum.at(last, mates[in_load], position[in_load])
        return np.lexsort((position, np.where(in_load, last[mates], position))), kept.mode, mates

    def _after_eviction(self, tolerance: float) -> Integers:
        """The starts, which are -1 for the evicted and for new work."""
        old, delay = self._old_starts, int(tolerance * self._arrays.duration.mean())
        latest = np.where(self._must_stay(), -1, old + delay)
        starts = starts_after_eviction(self._floor, *self._listing(), old.clip(min=0), latest)
        return np.where(old < 0, -1, starts)

    def _must_stay(self) -> Flags:
        """What is frozen, pinned or due by a deadline, and the steps of its job before it."""
        shop, limits = self._arrays, floor_of(self._arrays).limits
        is_bound = (self._kept.freeze != Freeze.BEHIND) | (limits.latest_start >= 0)
        is_bound[shop.last[limits.deadline >= 0]] = True
        arcs = plant_of(shop).arcs
        is_bound[arcs.after] |= (limits.held_start[arcs.before] >= 0) & (
            limits.max_wait[arcs.after] >= 0
        )
        return shop.remaining(is_bound.astype(np.int64)) > 0

    def _fill_gaps(self, starts: Integers, modes: Integers) -> None:
        """What has no start goes into the gaps, in the mode that ends first."""
        annealing = FloorAnnealing(self._floor, 0)
        follow(annealing, self._arrays, starts, np.where(starts < 0, -1, modes))
        if self._run.shop.is_floor:
            self.archive.merge(annealing.archive)
        elif len(annealing.archive):  # or else it broke the freeze
            starts, sequence = annealing.archive.plan(0, Builder(self._floor))
            modes = np.sort(sequence)
            order = np.lexsort((plant_of(self._arrays).activities.duration[modes] > 0, starts))
            self.archive.offer_sequence(self._builder.arranged(self._arrays.job[order], modes))


def _as_floor(shop: ShopArrays) -> ShopArrays:
    plant = with_bare_floor(plant_of(shop), shop.jobs)
    hours = plant.windows.calendar[plant.demands.machine]
    plant = replaced(plant, {"setup_calendar": hours, "run_calendar": hours})
    return dataclasses.replace(shop, plant=plant)
