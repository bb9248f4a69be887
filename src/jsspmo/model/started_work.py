"""Which steps have started by now, and which setups are under way."""

import dataclasses
import itertools
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers, times
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.model.arrays import plant_of
from jsspmo.model.clock import Clock
from jsspmo.model.earlier_start import with_earlier_start
from jsspmo.model.feasibility import find_faults
from jsspmo.model.finished_work import with_what_was_finished
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    describe_operation,
    details_of,
    finished_work_of,
    step_families,
    with_finished_work,
)
from jsspmo.model.kept_on_a_floor import (
    going_on,
    warn_of_broken_limits,
    with_old_granule,
    without_broken_limits,
)
from jsspmo.model.matching import Match
from jsspmo.model.rounding import is_rounded, off_closing_time, without_rounding_faults
from jsspmo.model.rules.finished import FinishedWork
from jsspmo.model.table import ScheduleTable
from jsspmo.model.working_time import opening

_MOST_FAULTS_NAMED = 5


class Started(NamedTuple):
    """The shop of `kept` is the one to plan: it knows what was finished, and may begin earlier."""

    kept: ScheduleTable  # with no start for a step that is still to plan
    planned: ScheduleTable  # as the old plan has it, with no start for a new step
    old_modes: Integers  # of each step, or -1
    # The steps whose setup is under way or done, and when each setup began.
    prepared: Integers
    prepared_since: Floats


def started_without_a_plan(shop: Instance, now: float | None) -> Started:
    """Only the running steps."""
    modes = np.full(arrays_of(shop).operations, -1, dtype=np.int64)
    blank = _table(shop, np.full(len(modes), np.nan), modes, now)
    return _checked(Started(_kept(blank, blank.start), blank, modes, modes[:0], np.zeros(0)))


def started_by(shop: Instance, old: ScheduleTable, now: float) -> Started:
    """Raises InputError if the steps that `old` began before `now` do not fit `shop`."""
    match = Match(shop, old)
    is_outdated = _has_newer_statuses(match)
    first = float(match.start[match.is_found].min(initial=0))
    if first < 0 and shop.start and not is_outdated:
        by = round(-min(match.origin, first), DECIMALS)
        now, match = round(now + by, DECIMALS), Match(with_earlier_start(match, by), old)
    shop = with_what_was_finished(match, now)
    planned = _table(shop, match.by_new_row(match.start, np.nan), match.modes, now)
    if match.unit != 1:
        planned = _table(shop, off_closing_time(planned), match.modes, now)
    kept = _kept(planned, np.where(planned.start < now, planned.start, np.nan))
    kept = with_old_granule(kept, match)
    if is_rounded(shop) or is_rounded(old.shop) or match.origin:
        setup_ends = match.by_new_row(match.moments(old.setup_part_end), np.nan)
        ends = match.by_new_row(match.moments(old.end), np.nan)
        kept = without_rounding_faults(kept, setup_ends, ends, match.unit)
    if is_outdated or _began_too_soon_after_finished_steps(kept):
        return _from_statuses(planned, match)
    started = Started(kept, planned, match.modes, *_prepared(match, now))
    return _checked(started, _lost_steps(match, now))


def _table(shop: Instance, start: Floats, modes: Integers, now: float | None) -> ScheduleTable:
    """A step whose mode is -1 gets its quickest."""
    activities = plant_of(arrays_of(shop)).activities
    if not activities.have_choices:
        return ScheduleTable(shop, start, None, now)
    return ScheduleTable(shop, start, np.where(modes >= 0, modes, activities.quickest_modes()), now)


def _kept(planned: ScheduleTable, starts: Floats) -> ScheduleTable:
    """With these starts. A running step that has none goes on from now."""
    starts, running = starts.copy(), planned.running_rows
    rows = running[np.isnan(starts[running])]
    now = np.full(len(rows), planned.now or 0.0, dtype=np.float64)
    starts[rows] = opening(arrays_of(planned.shop), planned.machine[rows], now)
    kept = ScheduleTable(planned.shop, starts, planned.mode, planned.now)
    return going_on(kept, rows) if kept.floor and len(rows) else kept


def _has_newer_statuses(match: Match) -> bool:
    """Whether the shop's file says what has started by now, and says it better than the old plan.

    It does if it begins after some of that plan's steps, or has a step running that the plan does
    not open its machine with.
    """
    if not (details_of(match.shop).has_status or match.shop.running):
        return False
    shop, old = arrays_of(match.shop), match.old
    running = shop.first[list(match.shop.running)]
    durations = times(shop.duration[match.rows], shop.tick)
    is_opener = match.is_able & (old.machine_predecessor < 0)
    is_opener &= np.isclose(match.lengths(old.duration), durations)
    begins_later = (match.start[match.is_able] < 0).any()
    return bool(begins_later or not np.isin(running, match.rows[is_opener]).all())


def _began_too_soon_after_finished_steps(kept: ScheduleTable) -> bool:
    """As when a step is reported to have ended later than the plan said."""
    if not finished_work_of(kept.shop) or not any(find_faults(kept := without_broken_limits(kept))):
        return False
    bare = with_finished_work(kept.shop, FinishedWork())
    return not any(find_faults(ScheduleTable(bare, kept.start, kept.mode, kept.now)))


def _from_statuses(planned: ScheduleTable, match: Match) -> Started:
    has_started = planned.start < (planned.now or 0)
    has_started[planned.running_rows] = False
    if has_started.any():
        warnings.warn(
            "the shop's statuses are newer than the kept plan, so they say what has started:"
            " running steps go on from now, and every open step is planned anew",
            stacklevel=1,
        )
    kept = _kept(planned, np.full(len(planned), np.nan))
    return _checked(Started(kept, planned, match.modes, match.rows[:0], np.zeros(0)))


def _prepared(match: Match, now: float) -> tuple[Integers, Floats]:
    """Each machine's next step, if the old plan had begun its setup, and to the same family."""
    old, before = match.old, match.old.machine_predecessor
    since = match.moments(old.setup_start)
    is_next = match.is_able & (match.start >= now) & ((before < 0) | (match.start[before] < now))
    rows = np.flatnonzero(is_next & (since < now))
    was, families = step_families(old.shop), step_families(match.shop)
    rows = rows[np.array([was[row] == families[match.rows[row]] for row in rows], dtype=bool)]
    return match.rows[rows], since[rows].clip(min=0)


def _lost_steps(match: Match, now: float) -> Iterator[str]:
    """Of the steps that have started. In a file with statuses, one that is gone is finished."""
    old = match.old
    has_job = np.isin(old.shop.job_names, match.shop.job_names)[old.job]
    is_lost = (match.start < now) & has_job & ~match.is_able
    if details_of(match.shop).has_status:
        is_lost &= match.is_found
    for row in np.flatnonzero(is_lost).tolist():
        why = "the job has lost it"
        if match.is_found[row]:
            why = f"it can no longer run on machine {old.shop.machine_names[old.machine[row]]}"
            if needed := match.old_needs(row):
                why += f" with {listed(sorted(needed))}"
        yield f"{describe_operation(old.shop, row)} has started, but {why}"


def _checked(started: Started, lost: Iterable[str] = ()) -> Started:
    table, shop = without_broken_limits(started.kept), started.kept.shop
    arcs, is_kept = plant_of(arrays_of(shop)).arcs, ~np.isnan(table.start)
    skips = (
        f"{describe_operation(shop, arcs.after[arc])} has started, but"
        f" {describe_operation(shop, arcs.before[arc])} has not"
        for arc in np.flatnonzero(is_kept[arcs.after] & ~is_kept[arcs.before])
    )
    faults = itertools.chain(lost, skips, find_faults(table, Clock(shop).text))
    named = list(itertools.islice(faults, _MOST_FAULTS_NAMED + 1))
    if len(named) > _MOST_FAULTS_NAMED:
        named[-1] = "and more"
    if named:
        raise InputError(f"the kept steps no longer fit the shop: {'; '.join(named)}")
    if table is started.kept:
        return started
    warn_of_broken_limits(started.kept)
    planned = dataclasses.replace(started.planned, shop=table.shop)
    return started._replace(kept=table, planned=planned)
