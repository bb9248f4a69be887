"""Which steps have started by now, and which setups are under way.

What is reported comes first. The kept plan fills in the rest, as far as that can have happened.
"""

import dataclasses
import itertools
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags, Floats, Integers
from jsspmo.errors import InputError
from jsspmo.model.arrays import plant_of
from jsspmo.model.clock import Clock
from jsspmo.model.departures import (
    warn_of_a_later_plan,
    warn_of_departures,
    warn_of_later_reports,
    warn_of_unstarted_steps,
)
from jsspmo.model.earlier_start import how_much_earlier, with_earlier_start
from jsspmo.model.feasibility import find_faults
from jsspmo.model.finished_work import with_first_setups_done, with_what_was_finished
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    details_of,
    progress_of,
    resumption_of,
    step_families,
    with_progress,
)
from jsspmo.model.kept_on_a_floor import (
    going_on,
    with_old_granule,
    within_limits,
    without_broken_limits,
)
from jsspmo.model.lost_modes import with_past_modes
from jsspmo.model.matching import Match
from jsspmo.model.progress import Progress
from jsspmo.model.rounding import (
    drift_of,
    is_rounded,
    off_closing_time,
    within_old_shifts,
    without_rounding_faults,
)
from jsspmo.model.running_work import Running, is_as_planned, running_at, warn_of_overdue_steps
from jsspmo.model.stopped_work import with_earlier_rests, with_rests_set_free
from jsspmo.model.table import ScheduleTable
from jsspmo.model.unstarted_work import in_the_way, without_impossible_starts
from jsspmo.model.variants import with_modes, with_rules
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
    running = running_at(shop, now or 0)
    warn_of_overdue_steps(running)
    modes = np.full(arrays_of(shop).operations, -1, dtype=np.int64)
    kept = _with_running_steps(_table(running.shop, np.full(len(modes), np.nan), modes, now), {})
    freed, rests = with_rests_set_free(kept, running.ways, None)
    if rests:
        kept = _table(freed, _blanked(kept.start, rests), modes, now)
    kept = _checked(kept)
    blank = dataclasses.replace(kept, start=np.full(len(modes), np.nan))
    return Started(kept, blank, modes, modes[:0], np.zeros(0))


def started_by(shop: Instance, old: ScheduleTable, now: float) -> Started:
    """Raises InputError only if the steps that `old` began cannot be told from the others."""
    match = Match(shop, old)
    warn_of_a_later_plan(match, now)
    is_news = _has_newer_reports(match)
    is_unreported = _unreported(match, now, is_news)
    first = float(match.start[match.is_found & is_unreported[match.rows]].min(initial=0))
    if first < 0 and shop.start:
        by = how_much_earlier(match, first)
        now, match = round(now + by, DECIMALS), Match(with_earlier_start(match, by), old)
    as_given = match
    shop, whole_ways = with_earlier_rests(match)
    match = match.again(shop)
    shop, own_modes = with_past_modes(match, now, is_unreported)
    running = running_at(shop, now, match.again(shop), is_news)
    warn_of_overdue_steps(running)
    match = match.again(with_what_was_finished(match.again(running.shop), now))

    planned = _planned(match, now)
    is_assumed = is_unreported & (planned.start < now)
    if (shop := with_first_setups_done(planned, is_assumed)) is not match.shop:
        match, planned = match.again(shop), dataclasses.replace(planned, shop=shop)
    kept = _kept(planned, is_assumed & (match.modes >= 0), running, as_given, match)
    is_dropped = is_assumed & np.isnan(kept.start)
    warn_of_unstarted_steps(kept.shop, planned.start, is_dropped)
    if is_news and progress_of(shop).has_reports:
        warn_of_departures(as_given, kept, is_unreported)

    shop, rests = with_rests_set_free(kept, {**whole_ways, **running.ways}, match)
    shop = with_modes(shop, {row: own for row, own in own_modes.items() if is_dropped[row]})
    if shop is not kept.shop:
        match = match.again(shop)
        kept = without_impossible_starts(
            _table(shop, _blanked(kept.start, rests), match.modes, now)
        )
    kept = _checked(kept)
    planned = dataclasses.replace(kept, start=planned.start)
    return Started(kept, planned, match.modes, *_prepared(match, kept))


def _has_newer_reports(match: Match) -> bool:
    """Or else the plan was made from them, and they say nothing of the time since."""
    shop, progress = match.shop, progress_of(match.shop)
    if not (details_of(shop).has_status or shop.running):
        return False
    # An export may leave finished steps out. An order that is gone without a word says nothing.
    old, known = match.old, {*shop.job_names, *progress.finished_jobs}
    has_finished = not known.isdisjoint(old.shop.job_names[j] for j in old.job[match.rows < 0])
    has_finished |= not known.isdisjoint(progress_of(old.shop).listed_jobs)
    begins_later = (match.start[match.is_found] < 0).any()
    return bool(progress.is_apart or has_finished or begins_later or not is_as_planned(match))


def _unreported(match: Match, now: float, is_news: bool) -> Flags:
    """For each step of the shop, whether it is for the kept plan to say if it has started."""
    shop, progress = arrays_of(match.shop), progress_of(match.shop)
    is_unreported = np.ones(shop.operations, dtype=bool)
    is_unreported[shop.first[list(match.shop.running)]] = False
    is_unreported[list(progress.paused)] = False
    if is_news:
        is_unreported[list(progress.open)] = False
        current = np.array(progress.current, dtype=np.int64)
        ends = match.by_new_row(match.moments(match.old.end), np.nan)
        is_unreported[current[ends[current] <= now]] = False
    return is_unreported


def _planned(match: Match, now: float) -> ScheduleTable:
    planned = _table(match.shop, match.by_new_row(match.start, np.nan), match.modes, now)
    if match.unit != 1:
        planned = _table(match.shop, off_closing_time(planned), match.modes, now)
    return planned


def _table(shop: Instance, start: Floats, modes: Integers, now: float | None) -> ScheduleTable:
    """A step whose mode is -1 gets its quickest."""
    activities = plant_of(arrays_of(shop)).activities
    if not activities.have_choices:
        return ScheduleTable(shop, start, None, now)
    return ScheduleTable(shop, start, np.where(modes >= 0, modes, activities.quickest_modes()), now)


def _blanked(starts: Floats, rows: list[int] | Flags) -> Floats:
    starts = starts.copy()
    starts[rows] = np.nan
    return starts


def _kept(
    planned: ScheduleTable, is_assumed: Flags, running: Running, as_given: Match, match: Match
) -> ScheduleTable:
    """The running steps, and those of the assumed ones that can have started as planned."""
    blank = dataclasses.replace(planned, start=np.full(len(planned), np.nan))
    facts = _with_running_steps(blank, running.as_planned)
    kept = dataclasses.replace(facts, start=np.where(is_assumed, planned.start, facts.start))
    is_blocked = in_the_way(kept, running.since, as_given)
    is_blocked &= ~_follow_as_planned(kept, running)
    kept = _after_earlier_work(dataclasses.replace(kept, start=_blanked(kept.start, is_blocked)))
    kept = with_old_granule(kept, match)
    if is_rounded(kept.shop) or is_rounded(match.old.shop) or match.origin:
        kept = _without_rounding(kept, match)
    return without_impossible_starts(kept)


def _follow_as_planned(kept: ScheduleTable, running: Running) -> Flags:
    """The steps that come after a running one which, by the plan, is over."""
    follows = np.zeros(len(kept), dtype=bool)
    for row in running.as_planned:
        follows |= (kept.machine == kept.machine[row]) & (kept.start >= kept.start[row])
    return follows


def _with_running_steps(blank: ScheduleTable, as_planned: dict[int, float]) -> ScheduleTable:
    """Each goes on at its first working moment from now, or from its planned start."""
    starts, rows = blank.start.copy(), blank.running_rows
    since = np.array([as_planned.get(row, blank.now or 0) for row in rows.tolist()], dtype=float)
    starts[rows] = opening(arrays_of(blank.shop), blank.machine[rows], since)
    kept = dataclasses.replace(blank, start=starts)
    return going_on(kept, rows) if kept.floor and len(rows) else kept


def _after_earlier_work(kept: ScheduleTable) -> ScheduleTable:
    """In a shop that lets what has ended by now lie before a running step."""
    if (kept.machine_predecessor[kept.running_rows] < 0).all():
        return kept
    resumed = resumption_of(kept.shop)._replace(at=kept.now)
    return dataclasses.replace(kept, shop=with_rules(kept.shop, resumed=resumed))


def _without_rounding(kept: ScheduleTable, match: Match) -> ScheduleTable:
    old_times = match.old.setup_part_end, match.old.end
    ends = [match.by_new_row(match.moments(own), np.nan) for own in old_times]
    mended = without_rounding_faults(kept, ends[0], ends[1], match.unit)
    if not any(find_faults(without_broken_limits(mended))):
        return mended
    drift = drift_of(kept, match.unit)
    possible = without_impossible_starts(within_old_shifts(kept, ends[0], ends[1], drift), drift)
    kept = dataclasses.replace(kept, start=possible.start)
    return without_rounding_faults(kept, ends[0], ends[1], match.unit)


def _prepared(match: Match, kept: ScheduleTable) -> tuple[Integers, Floats]:
    """Each machine's next step, if the old plan had begun its setup, and to the same family."""
    old, before, now = match.old, match.old.machine_predecessor, kept.now or 0
    since, is_open = (
        match.moments(old.setup_start),
        match.is_found & np.isnan(kept.start[match.rows]),
    )
    has_begun = (match.start < now) & ~is_open
    is_next = match.is_able & is_open & (match.start >= now) & ((before < 0) | has_begun[before])
    rows = np.flatnonzero(is_next & (since < now))
    was, families = step_families(old.shop), step_families(match.shop)
    rows = rows[np.array([was[row] == families[match.rows[row]] for row in rows], dtype=bool)]
    return match.rows[rows], since[rows].clip(min=0)


def _checked(kept: ScheduleTable) -> ScheduleTable:
    """In the shop to plan, which has no more use for the reports."""
    if kept.now is not None:
        warn_of_later_reports(kept.shop, kept.now)
        kept = dataclasses.replace(kept, shop=with_progress(kept.shop, Progress()))
    kept = within_limits(kept)
    named = list(itertools.islice(find_faults(kept, Clock(kept.shop).text), _MOST_FAULTS_NAMED + 1))
    if len(named) > _MOST_FAULTS_NAMED:
        named[-1] = "and more"
    if named:
        raise InputError(f"the kept steps no longer fit the shop: {'; '.join(named)}")
    return kept
