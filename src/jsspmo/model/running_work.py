"""Where each running step is, who is at it and what is left of it, at some moment."""

import dataclasses
import math
import warnings
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats
from jsspmo._support.text import listed
from jsspmo.model.calendar import Calendar, delayed
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    describe_operation,
    make_instance,
    progress_of,
    with_progress,
)
from jsspmo.model.matching import Match
from jsspmo.model.progress import Progress, UnderWay, Way
from jsspmo.model.rules.resources import Resources
from jsspmo.model.steps import Mode
from jsspmo.model.table import ScheduleTable
from jsspmo.model.variants import modes_at, with_modes
from jsspmo.model.working_time import work_done, work_done_in


class Running(NamedTuple):
    """Each mapping is by operation."""

    shop: Instance
    ways: dict[int, tuple[Way, ...]]
    since: dict[int, float]  # where that is known
    as_planned: dict[int, float]  # the starts of those that the kept plan has right
    overdue: list[int]  # by their actual starts, they should have ended


class _Planned(NamedTuple):
    """A running step as the kept plan has it."""

    machine: int
    needs: set[str]
    start: float
    duration: float
    was_running: bool


def with_reports(shop: Instance, progress: Progress) -> tuple[Instance, str]:
    """For a reader: the shop with what is left at time 0, and a remark if one is due."""
    running = running_at(with_progress(shop, progress), 0)
    return running.shop, overdue_in_words(running)


def overdue_in_words(running: Running) -> str:
    steps = listed([describe_operation(running.shop, row) for row in running.overdue])
    return steps and (
        f"by its actual start, {steps} should have ended, so it is taken to end at once: give the"
        " time or the quantity that is left"
    )


def running_at(
    shop: Instance, now: float, match: Match | None = None, is_news: bool = True
) -> Running:
    """Unless the reports are news, the kept plan was made from them and knows better."""
    progress, first = progress_of(shop), arrays_of(shop).first
    reported = {one.job: one for one in progress.under_way}
    modes = {row: own[0] for row, own in modes_at(shop, first[list(shop.running)].tolist()).items()}
    steps = {
        row: reported.get(job) or UnderWay(job, (Way(mode, mode),), (0,), False, None)
        for job, (row, mode) in zip(shop.running, modes.items(), strict=True)
    }
    planned = _as_planned(match, list(steps)) if match and steps else {}
    chosen = _chosen_ways(shop, steps, planned, now)
    running = Running(shop, {row: step.ways for row, step in steps.items()}, {}, {}, [])
    changed = {}
    for row, step in steps.items():
        way, own, left = chosen[row], step.ways[step.possible[0]], modes[row].duration
        if way is not own and _agree(left, own.going_on.duration):
            left = way.going_on.duration
        plan = planned.get(row)
        if not (plan and plan.machine == way.going_on.machine and plan.start < now):
            plan = None
        if (since := plan.start if plan and step.since is None else step.since) is not None:
            running.since[row] = since
        is_bare = step.since is None and not step.says_what_is_left
        is_alike = plan and plan.start >= 0 and _agree(plan.duration, left)
        if plan and is_alike and not is_news:
            running.as_planned[row] = plan.start
        elif step.since is not None and not step.says_what_is_left:
            left = _left_of(shop, way.afresh, step.since, now)
            running.overdue.extend([row] if modes[row].duration and not left else [])
        elif plan and is_bare and (whole := _as_begun(way, plan, progress.is_apart)):
            # If it should have ended, it began late, and nothing says when.
            rest = _left_of(shop, whole, plan.start, now)
            if rest and is_alike:
                running.as_planned[row] = plan.start
            elif rest:
                left = rest
        if way is not own or left != modes[row].duration:
            changed[row] = [dataclasses.replace(way.going_on, duration=left)]
    return running._replace(shop=with_modes(shop, changed))


def _agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-5, abs_tol=1e-5)


def _as_begun(way: Way, plan: _Planned, are_routes_whole: bool) -> Mode | None:
    """None if the routes have another duration than the plan, which is then what remains."""
    if _agree(plan.duration, way.going_on.duration):
        return way.going_on
    if plan.was_running and are_routes_whole:
        return dataclasses.replace(way.going_on, duration=round(plan.duration, DECIMALS))
    return way.afresh if are_routes_whole or _agree(plan.duration, way.afresh.duration) else None


def _as_planned(match: Match, rows: list[int]) -> dict[int, _Planned]:
    old, listed_ends = match.old, progress_of(match.old.shop).listed_ends
    old_rows = match.by_new_row(np.arange(len(old)), -1)[rows].tolist()
    durations, were_running = old.duration, set(old.running_rows.tolist()) - set(listed_ends)
    if listed_ends:
        ends = old.end.copy()
        ends[list(listed_ends)] = list(listed_ends.values())
        durations = work_done(arrays_of(old.shop), old.machine, old.start, ends)
    durations = match.lengths(durations)
    return {
        row: _Planned(
            int(match.machines[old.machine[was]]),
            match.old_needs(was),
            float(match.start[was]),
            float(durations[was]),
            was in were_running,
        )
        for row, was in zip(rows, old_rows, strict=True)
        if was >= 0
    }


def is_as_planned(match: Match) -> bool:
    """Whether the kept plan was made with just these running steps, and as much left of each."""
    shop, arrays = match.shop, arrays_of(match.shop)
    rows = arrays.first[list(shop.running)].tolist()
    planned, modes = _as_planned(match, rows), modes_at(shop, rows)
    return len(planned) == len(rows) and all(
        plan.was_running and _agree(plan.duration, modes[row][0].duration)
        for row, plan in planned.items()
    )


def _chosen_ways(
    shop: Instance, steps: Mapping[int, UnderWay], planned: Mapping[int, _Planned], now: float
) -> dict[int, Way]:
    """Of those that fit the report: the kept plan's, unless another running step has taken it."""
    own = {row: step.ways[step.possible[0]] for row, step in steps.items()}
    if not planned:
        return own
    shared, busy, taken, chosen = {*shop.batches, *shop.unlimited}, set[int](), Counter[str](), {}

    def sureness(row: int) -> tuple[bool, bool, float]:
        machines = {steps[row].ways[way].going_on.machine for way in steps[row].possible}
        start = planned[row].start if row in planned else math.inf
        return len(machines) > 1, len(steps[row].possible) > 1, -start if start < now else math.inf

    for row in sorted(steps, key=sureness):
        ways, plan = [steps[row].ways[way] for way in steps[row].possible], planned.get(row)
        ways = [way for way in ways if way.going_on.machine not in busy]
        if not ways:
            return own
        chosen[row] = min(ways, key=lambda way: _doubt(shop, way.going_on, plan, taken))
        busy |= {chosen[row].going_on.machine} - shared
        taken.update(chosen[row].going_on.needs)
    return chosen


def _doubt(
    shop: Instance, mode: Mode, plan: _Planned | None, taken: Counter[str]
) -> tuple[bool, bool, bool]:
    is_overtaken = any(
        taken[name] + amount > _most(shop, name) for name, amount in mode.needs.items()
    )
    if plan is None:
        return False, is_overtaken, False
    return mode.machine != plan.machine, is_overtaken, not plan.needs >= set(mode.needs)


def _most(shop: Instance, resource: str) -> float:
    size = shop.resources[resource]
    return sum(count for count, _ in size) if isinstance(size, tuple) else size


def _left_of(shop: Instance, mode: Mode, since: float, now: float) -> float:
    """If it has worked whenever it could. That may be since before time 0."""
    by = max(-since, 0)
    calendar = shop.calendars.get(mode.machine)
    calendar = delayed(calendar, by) if calendar else Calendar([(0, 1)], 1)
    past = [(b + by, e + by) for b, e in progress_of(shop).past_downtime.get(mode.machine, ())]
    closed = [*calendar.closed, *((round(b, DECIMALS), round(e, DECIMALS)) for b, e in past)]
    needed = {name: shop.resources[name] for name in (*mode.needs, *mode.setup_needs)}
    alone = make_instance(
        [[dataclasses.replace(mode, machine=0)]],
        calendars={0: Calendar(calendar.open, calendar.period, closed, calendar.extra)},
        resources=Resources().delayed(needed, by),
    )
    start = np.array([round(since + by, DECIMALS)], dtype=float)
    return float(work_left(ScheduleTable(alone, start), round(now + by, DECIMALS))[0])


def work_left(table: ScheduleTable, now: float) -> Floats:
    """Of each step that has a start."""
    shop, start = arrays_of(table.shop), table.start
    until, middle = np.full(len(table), float(now)), table.setup_part_end
    if timed := table.floor:
        done = work_done_in(shop, timed.setup_calendar, start, np.minimum(until, middle))
        done += work_done_in(shop, timed.run_calendar, middle, until)
    else:
        done = work_done(shop, table.machine, start, until)
    left: Floats = (table.duration - done).clip(min=0).round(DECIMALS)
    return left


def warn_of_overdue_steps(running: Running) -> None:
    if words := overdue_in_words(running):
        warnings.warn(words, stacklevel=1)


def with_every_way(shop: Instance) -> Instance:
    """The shop against which a work list is read: it may have a running step elsewhere."""
    first, changed = arrays_of(shop).first, {}
    for step in progress_of(shop).under_way:
        row = int(first[step.job])
        (own,) = modes_at(shop, [row])[row]
        is_share = _agree(own.duration, step.ways[step.possible[0]].going_on.duration)
        modes = [way.going_on for way in step.ways]
        if len(modes) > 1:
            changed[row] = [
                m if is_share else dataclasses.replace(m, duration=own.duration) for m in modes
            ]
    return with_modes(shop, changed)
