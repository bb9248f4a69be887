"""Telling the planner where what has happened differs from the kept plan."""

import warnings

import numpy as np

from jsspmo._support.numbers import Flags, Floats
from jsspmo._support.text import counted, listed
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance, describe_operation, finished_work_of, progress_of
from jsspmo.model.matching import Match, step_keys
from jsspmo.model.table import ScheduleTable

_MOST_NAMED = 4
_NOISE = 1e-3


def warn_of_departures(match: Match, kept: ScheduleTable, is_unreported: Flags) -> None:
    """`match` is of the shop as its file has it."""
    old, now, shop = match.old, kept.now or 0, kept.shop
    planned = match.by_new_row(match.start, np.nan)
    is_running = np.isin(np.arange(len(kept)), kept.running_rows)
    is_elsewhere = kept.machine != match.by_new_row(match.machines[old.machine], -1)
    cancelled = {one[:2] for one in finished_work_of(match.shop).steps if one.is_cancelled}
    keys, jobs = step_keys(old.shop), progress_of(match.shop).finished_jobs
    is_early = (match.rows < 0) & (match.moments(old.end) > now)
    for row in np.flatnonzero(is_early).tolist():
        is_early[row] = keys[row][0] in jobs and keys[row] not in cancelled
    kinds = {
        "finished early": _named(old.shop, is_early),
        "started early": _named(shop, is_running & (planned > now) & ~_was_running(match, kept)),
        "on another machine": _named(shop, is_running & is_elsewhere & ~np.isnan(planned)),
        "still open": _named(shop, ~is_unreported & ~is_running & (planned < now)),
    }
    if said := [f"{kind}: {steps}" for kind, steps in kinds.items() if steps]:
        warnings.warn(f"the reports outrank the kept plan ({'; '.join(said)})", stacklevel=1)
    if steps := _named(shop, is_unreported & ~np.isnan(kept.start)):
        warnings.warn(
            f"nothing is reported of {steps}, so the kept plan says what has started: report a"
            " step as open if it has not",
            stacklevel=1,
        )


def _was_running(match: Match, kept: ScheduleTable) -> Flags:
    """The kept plan's start of such a step is only when it goes on, as after a break."""
    old = match.old
    was_running = match.by_new_row(np.isin(np.arange(len(old)), old.running_rows), False)
    if old.now is None:  # A work list is read with today's reports, so its times must tell.
        was_running &= match.by_new_row(match.start, np.nan) <= kept.start + _NOISE
    return was_running


def warn_of_unstarted_steps(shop: Instance, planned: Floats, is_dropped: Flags) -> None:
    if not is_dropped.any():
        return
    rows = np.flatnonzero(is_dropped)
    rows = rows[np.argsort(planned[rows], kind="stable")].tolist()
    names = [describe_operation(shop, row) for row in rows[:_MOST_NAMED]]
    names[0] += f" at {Clock(shop).text(planned[rows[0]])}"
    more = f" and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else ""
    warnings.warn(
        f"as things are now, {counted(len(rows), 'step')} cannot have started when the kept plan"
        f" says, and will be planned anew: {', '.join(names)}{more}. Report any that did start",
        stacklevel=1,
    )


def warn_of_a_later_plan(match: Match, now: float) -> None:
    if match.old.now is None:
        return
    if (then := float(match.moments(np.array(match.old.now)))) > now + _NOISE:
        text = Clock(match.shop).text
        warnings.warn(
            f"now is {text(now)}, but the kept plan was made later, at {text(then)}: correct now,"
            " or keep an earlier plan",
            stacklevel=1,
        )


def warn_of_later_reports(shop: Instance, now: float) -> None:
    if (latest := progress_of(shop).latest) > now + _NOISE:
        text = Clock(shop).text
        warnings.warn(
            f"work is reported until {text(latest)}, but the plan begins at {text(now)}: set now,"
            " or the start, to when the reports were made",
            stacklevel=1,
        )


def _named(shop: Instance, is_among: Flags) -> str:
    rows = np.flatnonzero(is_among).tolist()
    return listed([describe_operation(shop, row) for row in rows], _MOST_NAMED)
