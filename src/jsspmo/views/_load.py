"""How much of its open time each machine works, day by day."""

import math
from datetime import datetime
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, readable
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.table import ScheduleTable
from jsspmo.model.working_time import worked

_MOST_PERIODS = 100
_HOUR, _DAY = 3600, 86400


class Periods(NamedTuple):
    noun: str
    edges: Floats
    titles: list[tuple[str, str]]  # in two lines
    open: Floats  # for each machine and period


def periods_of(shop: Instance, horizon: float) -> Periods:
    """Days, unless the plan is too short or too long for them, or has no dates."""
    clock, horizon = Clock(shop), float(horizon) or 1
    seconds = horizon * clock.unit_seconds
    sizes = ("hour", _HOUR), ("day", _DAY), ("week", 7 * _DAY)
    fitting = [one for one in sizes[seconds > _DAY :] if seconds / one[1] <= _MOST_PERIODS]
    if clock.origin and fitting and isinstance(clock.moment(2 * horizon), datetime):
        (noun, size), start = fitting[0], clock.origin
        offset = (
            start.weekday() * _DAY + start.hour * _HOUR + start.minute * 60 + start.second
        ) % size
        edges = (
            np.arange(math.ceil((seconds + offset) / size) + 1) * size - offset
        ) / clock.unit_seconds
        dates = [date for date in map(clock.moment, edges[:-1]) if isinstance(date, datetime)]
        titles = [(f"{d:%H:%M}" if noun == "hour" else f"{d:%a}", f"{d.day} {d:%b}") for d in dates]
    else:
        power = 10.0 ** math.floor(math.log10(horizon / 25))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= horizon / 25)
        noun, edges = "period", np.arange(math.ceil(horizon / step) + 1, dtype=float) * step
        titles = [(readable(edge), "") for edge in edges[:-1]]
    edges = edges.clip(min=0)
    return Periods(noun, edges, titles, np.diff(_worked_by(shop, edges)))


def _worked_by(shop: Instance, moments: Floats) -> Floats:
    """A row for each machine."""
    count = len(shop.machine_names)
    machines, each = np.repeat(np.arange(count), len(moments)), np.tile(moments, count)
    return worked(arrays_of(shop), machines, each).reshape(count, -1)


def busy_times(table: ScheduleTable, periods: Periods) -> Floats:
    """For each machine and period, with setups."""
    order, edges = (
        table.rows_by_machine(),
        np.cumsum(np.pad(periods.open, ((0, 0), (1, 0))), axis=1),
    )
    machines, lengths = table.machine[order], (table.setup + table.duration)[order]
    # The machines' working times are laid end to end, so that one interpolation serves all.
    offsets = (edges.max() + 1) * np.arange(len(edges))
    begins = worked(arrays_of(table.shop), machines, table.start[order]) - table.setup[order]
    moments = (offsets[machines] + begins + np.outer([0, 1], lengths)).T.ravel()
    done = (np.cumsum(lengths) - np.outer([1, 0], lengths)).T.ravel()
    busy: Floats = np.interp(edges + offsets[:, None], np.maximum.accumulate(moments), done)
    return np.diff(busy)


def overall_loads(table: ScheduleTable) -> Floats:
    """Each machine's share of its open time until all is done."""
    count = len(table.shop.machine_names)
    open_time = _worked_by(table.shop, table.completion.max(keepdims=True))[:, 0]
    busy = np.bincount(table.machine, table.setup + table.duration, count)
    loads: Floats = busy / np.where(open_time > 0, open_time, np.inf)
    return loads
