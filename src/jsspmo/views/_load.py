"""How much of its open time each machine works, and each crew and tool, day by day."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers, readable
from jsspmo._support.text import distinct_lines, listed
from jsspmo.model.arrays import floor_of, is_floor
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance, arrays_of, details_of
from jsspmo.model.table import ScheduleTable
from jsspmo.model.working_time import worked
from jsspmo.views._hours import ClosedHours
from jsspmo.views._machine_kinds import are_unlimited
from jsspmo.views._resources import Levels, are_crews, resources_of
from jsspmo.views._spans import Spans, joined, merged

_MOST_PERIODS = 100
_HOUR, _DAY = 3600, 86400


class Periods(NamedTuple):
    noun: str
    edges: Floats
    titles: list[tuple[str, str]]  # in two lines
    worked_by: Floats  # for each machine and edge, its open time so far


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
    return Periods(noun, edges, titles, _worked_by(shop, edges))


def _worked_by(shop: Instance, moments: Floats) -> Floats:
    """A row for each machine."""
    count = len(shop.machine_names)
    machines, each = np.repeat(np.arange(count), len(moments)), np.tile(moments, count)
    return worked(arrays_of(shop), machines, each).reshape(count, -1)


class Loads(NamedTuple):
    """A row for each machine, and then for each resource."""

    by_period: Floats  # NaN where it is closed, or nobody is in
    overall: Floats  # until all is done
    filled: dict[int, float]  # for a batch machine, how full its loads are on average

    def busiest(self, shop: Instance) -> int:
        return int(self.rows_shown(shop, 1)[0])

    def rows_shown(self, shop: Instance, most: int) -> Integers:
        """The busiest. An unlimited machine has no load, so it is shown only if all are such."""
        is_limited = np.append(~are_unlimited(shop), np.ones(len(resources_of(shop)), dtype=bool))
        rows = np.flatnonzero(is_limited | ~is_limited.any())
        return np.sort(rows[np.argsort(-self.overall[rows], kind="stable")[:most]])


def load_names(shop: Instance) -> list[str]:
    return [*distinct_lines(shop.machine_names), *resources_of(shop)]


def sections_of(shop: Instance) -> list[int]:
    """For each machine and resource, a number that a work centre shares, as do crews and tools."""
    centres = details_of(shop).work_centres or [""] * len(shop.machine_names)
    kinds = [*centres, *are_crews(shop).tolist()]
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
    return [numbers[kind] for kind in kinds]


def load_legend(shop: Instance) -> str:
    text = "Work and setups in per cent of open time"
    return f"{text}; crews and tools in per cent of their size" if resources_of(shop) else text


def loads_of(table: ScheduleTable, periods: Periods, hours: ClosedHours, levels: Levels) -> Loads:
    """A machine's share of its open time with any work or setup, and a resource's of its size."""
    whole = np.array([0, table.completion.max()])
    work = _work_in_open_time(table, hours)

    def shares(edges: Floats, worked_by: Floats) -> Floats:
        size, taken = levels.totals(edges)
        there = np.vstack([np.diff(worked_by), size])
        used = np.vstack([_busy_between(work, worked_by), taken])
        found: Floats = (used / np.where(there > 0, there, np.nan)).clip(0, 1)
        return found

    overall = np.nan_to_num(shares(whole, _worked_by(table.shop, whole))[:, 0])
    return Loads(shares(periods.edges, periods.worked_by), overall, _filled(table))


def _work_in_open_time(table: ScheduleTable, hours: ClosedHours) -> Spans:
    """When each machine works or changes its family, by a clock that stops while it is closed."""
    shop, machines = arrays_of(table.shop), table.machine
    begins = worked(shop, machines, table.start)
    if not is_floor(shop):
        return merged(Spans(machines, begins - table.setup, begins + table.duration))
    rows, *bounds = joined(*hours.work_of(table))
    work = Spans(machines[rows], *(worked(shop, machines[rows], moments) for moments in bounds))
    return merged(joined(work, Spans(machines, begins - table.setup, begins)))


def _busy_between(work: Spans, edges: Floats) -> Floats:
    """`edges` has a row for each machine."""
    if not len(work.owner):
        return np.zeros_like(np.diff(edges))
    # The machines' working times are laid end to end, so that one interpolation serves all.
    offsets = (max(edges.max(), work.end.max()) + 1) * np.arange(len(edges))
    lengths = work.end - work.begin
    moments = (offsets[work.owner] + np.array([work.begin, work.end])).T.ravel()
    done = (np.cumsum(lengths) - np.outer([1, 0], lengths)).T.ravel()
    so_far: Floats = np.interp(edges + offsets[:, None], moments, done)
    return np.diff(so_far)


def _filled(table: ScheduleTable) -> dict[int, float]:
    if not (table.floor and table.shop.batches):
        return {}
    rows, count = np.flatnonzero(table.load >= 0), len(table.shop.machine_names)
    loads = floor_of(arrays_of(table.shop)).loads
    firsts = rows[np.unique(table.load[rows], return_index=True)[1]]
    room = np.bincount(table.machine[firsts], minlength=count) * loads.batch_capacity
    sizes = np.bincount(table.machine[rows], loads.size[rows], count)
    return {
        machine: float(sizes[machine] / room[machine]) for machine in np.flatnonzero(room).tolist()
    }


def load_remarks(shop: Instance, loads: Loads, names: Sequence[str]) -> str:
    """What stands out, in a sentence or two."""
    busiest = loads.busiest(shop)
    text = f"The busiest is {names[busiest]}, at {loads.overall[busiest]:.0%}."
    if loads.filled:
        full = [f"{share:.0%} full in {names[one]}" for one, share in loads.filled.items()]
        text += f" On average a load is {listed(full, 4)}."
    return text
