"""What is wrong with a set of start times."""

import dataclasses
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers, format_number, times
from jsspmo.model.arrays import floor_of, plant_of
from jsspmo.model.clock import Clock
from jsspmo.model.floor_times import FloorTimes
from jsspmo.model.instance import arrays_of, describe_operation, rules_of
from jsspmo.model.resource_use import overuses
from jsspmo.model.rules import RULES
from jsspmo.model.rules.rule import Breach, Timetable
from jsspmo.model.table import ScheduleTable
from jsspmo.model.working_time import finished, opening

Broken = tuple[str, Breach]  # with the name of its rule


def find_faults(
    table: ScheduleTable, text: Callable[[float], str] = format_number, slack: float = 0.0
) -> Iterator[str]:
    """A sentence for each breach of a rule that is larger than `slack`.

    A start that is not known is passed over. `text` spells a time.
    """
    shop, slack = arrays_of(table.shop), slack + _noise(table)
    yield from _out_of_route(table, text, slack)
    yield from _overlaps(table, text, slack)
    if not shop.plant:
        return
    timetable = _timetable(table, text, slack)
    if table.floor:
        yield from _in_impossible_modes(table.floor, timetable)
    for rule in RULES:
        if rule.name in timetable.values or rule.binds(shop, shop.plant):
            yield from rule.faults(timetable)


def broken_limits(table: ScheduleTable) -> list[Broken]:
    """Those of its faults that would go if a deadline, a pin or the like were given up."""
    timetable = _timetable(table, Clock(table.shop).text, _noise(table))
    return [(rule.name, breach) for rule in RULES for breach in rule.breaches(timetable)]


def _timetable(table: ScheduleTable, text: Callable[[float], str], slack: float) -> Timetable:
    shop = arrays_of(table.shop)
    return Timetable(
        shop=shop,
        plant=plant_of(shop),
        machine=table.machine,
        start=table.start,
        duration=table.duration,
        end=table.end,
        ready=table.ready,
        setup=table.setup,
        machine_predecessor=table.machine_predecessor,
        machine_free=table.machine_free,
        floor=table.floor,
        slack=slack,
        values=rules_of(table.shop),
        job_names=table.shop.job_names,
        machine_names=table.shop.machine_names,
        name_of=partial(describe_operation, table.shop),
        starting=partial(_starting, table, text),
        text=text,
        amount=Clock(table.shop).amount,
    )


def earliest_starts(table: ScheduleTable) -> Floats:
    """The first moments, from the table's starts on, that the steps before them allow.

    A start that is not known stays so, and holds no other up.
    """
    shop = arrays_of(table.shop)
    set_up = finished(shop, table.machine, table.machine_free, table.setup)
    earliest = np.maximum(table.start, np.fmax(np.nan_to_num(table.arrival), set_up))
    if table.floor:
        return _earliest_on_a_floor(table, table.floor, earliest).round(DECIMALS)
    earliest = np.where(table.duration > 0, opening(shop, table.machine, earliest), earliest)
    return earliest.round(DECIMALS)


def _earliest_on_a_floor(table: ScheduleTable, timed: FloorTimes, earliest: Floats) -> Floats:
    """Each step is also put off by as much as it lacks pieces or resources, or ends too soon."""
    shop, delay = timed.shop, np.zeros(len(table))
    arcs, most = plant_of(shop).arcs, floor_of(shop).limits.max_wait
    np.fmax.at(delay, arcs.after, table.ready[arcs.before] - timed.last_share_start)
    is_tied = (most[arcs.after] >= 0) & (shop.job[arcs.before] == shop.job[arcs.after])
    before, after = arcs.before[is_tied], arcs.after[is_tied]
    np.fmax.at(
        delay, before, table.start[after] - table.end[before] - times(most[after], shop.tick)
    )
    for one in overuses(shop, table.uses):
        delay[one.operations[-1]] = max(delay[one.operations[-1]], one.end - one.begin)
    earliest = np.maximum(earliest, table.start + delay)
    np.fmax.at(earliest, timed.leader, earliest.copy())
    return timed.opening(earliest[timed.leader].round(DECIMALS))


def _noise(table: ScheduleTable) -> float:
    """How far a sum may be off where times have as many digits as a float can hold."""
    shop = arrays_of(table.shop)
    if shop.tick.denominator == 1 and not np.nan_to_num(table.start % 1).any():
        return 0.0
    return float(2 * np.spacing(np.nan_to_num(table.start).max(initial=0)))


def _starting(table: ScheduleTable, text: Callable[[float], str], row: int) -> str:
    starts = f"{describe_operation(table.shop, row)} starts at {text(table.start[row])}"
    return f"{starts} on {_machine_of(table, row)}" if arrays_of(table.shop).plant else starts


def _machine_of(table: ScheduleTable, row: int) -> str:
    return f"machine {table.shop.machine_names[table.machine[row]]}"


def _out_of_route(
    table: ScheduleTable, text: Callable[[float], str], slack: float
) -> Iterator[str]:
    ready, before = np.roll(table.end, 1), np.arange(len(table)) - 1
    ready[table.first_rows], before[table.first_rows] = table.release, -1
    if table.floor:
        ready, before = _last_awaited(table, table.floor)
    for row in np.flatnonzero(table.start + slack < ready).tolist():
        event = "the job's release"
        if before[row] >= 0:
            event = f"{describe_operation(table.shop, before[row])} ends"
        yield f"{_starting(table, text, row)}, before {event} at {text(ready[row])}"


def _last_awaited(table: ScheduleTable, timed: FloorTimes) -> tuple[Floats, Integers]:
    """The last end of the steps of its job that each waits for, and that step; or its release."""
    arcs = plant_of(timed.shop).arcs
    is_whole = (table.job[arcs.before] == table.job[arcs.after]) & ~timed.is_transfer
    before, after = arcs.before[is_whole], arcs.after[is_whole]
    ready, awaited = table.release[table.job], np.full(len(table), -1)
    np.fmax.at(ready, after, table.end[before])
    is_last = table.end[before] == ready[after]
    awaited[after[is_last]] = before[is_last]
    return ready, awaited


def _in_impossible_modes(timed: FloorTimes, timetable: Timetable) -> Iterator[str]:
    """Where its crews never come, or no longer do, a mode's calendars mean nothing."""
    floor = floor_of(timed.shop)
    parts, needs = floor.parts, floor.needs
    last = parts.last_start[timed.mode]
    is_late = (last >= 0) & (timed.start > times(last, timed.shop.tick) + timetable.slack)
    for row in np.flatnonzero(is_late).tolist():
        yield f"{timetable.starting(row)}, too late for the dates on which its crews are in"
    # An unusable mode without crews breaks a rule that says so itself.
    has_crews = np.isin(timed.mode, needs.need_mode[needs.is_crew[needs.need_resource] > 0])
    is_barred = (parts.is_usable[timed.mode] == 0) & has_crews & ~np.isnan(timed.start)
    for row in np.flatnonzero(is_barred & ~is_late).tolist():
        yield f"{timetable.starting(row)}, in a mode that would not fit even an empty shop"


def _overlaps(table: ScheduleTable, text: Callable[[float], str], slack: float) -> Iterator[str]:
    order = table.turns()
    order = order[~np.isnan(table.start[order])]
    machines, begins, ends = table.machine[order], table.start[order], table.end[order]
    # In start order, whatever overlaps a later operation also overlaps the very next one.
    clashes = (machines[1:] == machines[:-1]) & (begins[1:] + slack < ends[:-1])
    for one in np.flatnonzero(clashes).tolist():
        for other in range(one + 1, len(order)):
            if machines[other] != machines[one] or begins[other] + slack >= ends[one]:
                break
            both = " and ".join(
                f"{describe_operation(table.shop, order[i])} ({text(begins[i])} to {text(ends[i])})"
                for i in (one, other)
            )
            yield f"{both} overlap on {_machine_of(table, order[one])}"


def settled(table: ScheduleTable, most: float = np.inf) -> ScheduleTable:
    """With each step that starts too soon put off, if none must wait over `most` at a time.

    This mends starts that were rounded, whose errors add up along a route.
    """
    mended = table
    if table.floor:  # a pinned start is known exactly
        shop = table.floor.shop
        pins = times(floor_of(shop).limits.pin, shop.tick)
        is_near = (pins >= 0) & (np.abs(table.start - pins) <= most)
        mended = dataclasses.replace(table, start=np.where(is_near, pins, table.start))
    for _ in range(len(table)):
        earliest = earliest_starts(mended)
        waits = np.nan_to_num(earliest - mended.start)
        if waits.max() <= 0:
            break
        if waits.max() > most:
            return table
        mended = dataclasses.replace(mended, start=np.maximum(mended.start, earliest))
    return mended
