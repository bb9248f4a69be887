"""What follows on a floor from each operation's start and mode, feasible or not."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from jsspmo._support.numbers import Flags, Floats, Integers, times
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.working_time import added, finished_in, opening_in


@dataclass(frozen=True, eq=False)
class FloorTimes:
    """Columns have an entry for each operation, in the shop's unit. An unknown time is NaN."""

    shop: ShopArrays
    mode: Integers
    start: Floats

    @cached_property
    def machine(self) -> Integers:
        return plant_of(self.shop).demands.machine[self.mode]

    @cached_property
    def load(self) -> Integers:
        """Loads are numbered from 0, by machine and then by start. It is -1 for a step in none."""
        is_batched = floor_of(self.shop).loads.batch_capacity[self.machine] > 0
        rows = np.flatnonzero(is_batched & ~np.isnan(self.start))
        rows = rows[np.lexsort((self.start[rows], self.machine[rows]))]
        is_next = (np.diff(self.machine[rows]) != 0) | (np.diff(self.start[rows]) != 0)
        load = np.full(len(self.start), -1, dtype=np.int64)
        load[rows[:1]], load[rows[1:]] = 0, np.cumsum(is_next)
        return load

    @cached_property
    def leader(self) -> Integers:
        """The first operation of its load, or else itself."""
        leader, rows = np.arange(len(self.start), dtype=np.int64), np.flatnonzero(self.load >= 0)
        firsts = np.unique(self.load[rows], return_index=True)[1]
        leader[rows] = rows[firsts][self.load[rows]]
        return leader

    @cached_property
    def queue(self) -> Integers:
        """What takes turns, machine after machine: each load's leader, and nothing unlimited."""
        takes_turn = floor_of(self.shop).loads.is_unlimited[self.machine] == 0
        rows = np.flatnonzero(takes_turn & (self.leader == np.arange(len(self.start))))
        return rows[np.lexsort((self.end[rows], self.start[rows], self.machine[rows]))]

    @cached_property
    def setup_ticks(self) -> Integers:
        return floor_of(self.shop).parts.setup_part[self.mode]

    @cached_property
    def run_ticks(self) -> Integers:
        """In a load, it is the longest one."""
        run = plant_of(self.shop).activities.duration[self.mode] - self.setup_ticks
        rows = np.flatnonzero(self.load >= 0)
        np.maximum.at(run, self.leader[rows], run[rows])
        return run[self.leader]

    @cached_property
    def setup_calendar(self) -> Integers:
        return floor_of(self.shop).parts.setup_calendar[self.mode]

    @cached_property
    def run_calendar(self) -> Integers:
        return floor_of(self.shop).parts.run_calendar[self.mode]

    @cached_property
    def setup_part_end(self) -> Floats:
        work = times(self.setup_ticks, self.shop.tick)
        return finished_in(self.shop, self.setup_calendar, self.start, work)

    @cached_property
    def end(self) -> Floats:
        return self._run_until(slice(None), self.run_ticks)

    @cached_property
    def paused(self) -> Floats:
        """For how long, between its start and its end."""
        work = times(self.setup_ticks + self.run_ticks, self.shop.tick)
        return added(self.end, -added(self.start, work))

    def opening(self, moments: Floats) -> Floats:
        """The first moments from these on at which each could start. An instant always can."""
        calendar = np.where(self.run_ticks > 0, self.run_calendar, -1)
        calendar = np.where(self.setup_ticks > 0, self.setup_calendar, calendar)
        return opening_in(self.shop, calendar, moments)

    # What follows has an entry for each arc.

    @cached_property
    def is_transfer(self) -> Flags:
        """Whether the later step may start before the earlier one has ended."""
        arcs, limits = plant_of(self.shop).arcs, floor_of(self.shop).limits
        hands_on = (limits.transfer_numerator < limits.transfer_denominator) & (self.run_ticks > 0)
        is_within = self.shop.job[arcs.before] == self.shop.job[arcs.after]
        is_transfer: Flags = hands_on[arcs.before] & is_within
        return is_transfer

    @cached_property
    def handover(self) -> Floats:
        """When the later step may start: after the first share or the end, and the lag."""
        arcs = plant_of(self.shop).arcs
        done, rows = self.end[arcs.before], arcs.before[self.is_transfer]
        done[self.is_transfer] = self._run_until(
            rows, share_of(self.shop, rows, self.run_ticks[rows])
        )
        return added(done, times(arcs.lag[arcs.before], self.shop.tick))

    @cached_property
    def last_share_start(self) -> Floats:
        """When the later step begins the last share of its run; NaN without a transfer."""
        arcs = plant_of(self.shop).arcs
        rows = arcs.after[self.is_transfer]
        run = self.run_ticks[rows]
        done = self._run_until(rows, run - share_of(self.shop, arcs.before[self.is_transfer], run))
        found = np.full(len(arcs.after), np.nan)
        calendar = np.where(run > 0, self.run_calendar[rows], -1)
        found[self.is_transfer] = opening_in(self.shop, calendar, done)
        return found

    def _run_until(self, rows: Integers | slice, ticks: Integers) -> Floats:
        work = times(ticks, self.shop.tick)
        return finished_in(self.shop, self.run_calendar[rows], self.setup_part_end[rows], work)


def share_of(shop: ShopArrays, operations: Integers, run: Integers) -> Integers:
    """The share of each run that those operations hand on at a time, in ticks."""
    limits = floor_of(shop).limits
    granule = int(limits.granule[0])
    ticks = -(
        -run * limits.transfer_numerator[operations] // limits.transfer_denominator[operations]
    )
    share: Integers = np.minimum(-(-ticks // granule) * granule, run)
    return share
