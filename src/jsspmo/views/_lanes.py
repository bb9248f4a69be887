"""Where the bars of a Gantt chart lie, so that none hides another. _report/bars.js mirrors it."""

import heapq
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Flags, Floats, Integers
from jsspmo.model.table import ScheduleTable

_LANES_IN_A_ROW, _MOST_ROWS = 2, 6  # of one machine


class Lanes(NamedTuple):
    """For each step: its lane, and how many the steps that overlap it, in a chain, need."""

    lane: Integers
    among: Integers


def lanes_of(owners: Integers, starts: Floats, ends: Floats) -> Lanes:
    """Each step takes the first lane of its machine or job that is free."""
    lane, count = np.zeros(len(owners), dtype=np.int64), np.ones(len(owners), dtype=np.int64)
    order = np.lexsort((ends, starts, owners))
    before, after = order[:-1], order[1:]
    overlaps = (owners[before] == owners[after]) & (starts[after] < ends[before])
    order = order[np.isin(owners[order], owners[after[overlaps]])]
    chain: list[int] = []
    taken: list[tuple[float, int]] = []
    free: list[int] = []
    for row in order.tolist():
        while taken and (taken[0][0] <= starts[row] or owners[row] != owners[chain[0]]):
            heapq.heappush(free, heapq.heappop(taken)[1])
        if not taken:
            count[chain], chain, free = len(free), [], []
        lane[row] = own = heapq.heappop(free) if free else len(taken)
        heapq.heappush(taken, (ends[row], own))
        chain.append(row)
    count[chain] = len(free) + len(taken)
    return Lanes(lane, count)


class Places(NamedTuple):
    """For each step, in rows from the top of its panel."""

    top: Floats | Integers
    height: Floats

    def of(self, steps: Integers | Flags) -> "Places":
        return Places(self.top[steps], self.height[steps])

    def at(self, depth: float) -> Floats:
        """So far down each lane, on an axis that has the first row's middle at 0."""
        return self.top - 0.5 + depth * self.height


def machine_places(table: ScheduleTable) -> tuple[Places, Integers]:
    """Also each machine's first row, and the end of the last. Many steps at once take more rows."""
    lanes = lanes_of(table.machine, table.start, table.end)
    most = np.ones(len(table.shop.machine_names), dtype=np.int64)
    np.maximum.at(most, table.machine, lanes.among)
    rows = np.minimum(-(-most // _LANES_IN_A_ROW), _MOST_ROWS)
    first_rows = np.append(0, np.cumsum(rows))
    height = (rows / most)[table.machine]
    return Places(first_rows[table.machine] + lanes.lane * height, height), first_rows


def job_places(table: ScheduleTable, row_of_job: Integers) -> Places:
    lanes = lanes_of(table.job, table.start, table.end)
    return Places(row_of_job[table.job] + lanes.lane / lanes.among, 1 / lanes.among)
