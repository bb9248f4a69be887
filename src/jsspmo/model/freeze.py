"""Which steps a freeze holds: those that the kept plan starts soon, unless something changed."""

import warnings
from collections.abc import Iterator

import numpy as np

from jsspmo._support.numbers import Flags
from jsspmo._support.text import listed
from jsspmo.model.arrays import plant_of
from jsspmo.model.calendar import Span
from jsspmo.model.instance import arrays_of, describe_operation
from jsspmo.model.kept_order import Window
from jsspmo.model.matching import Match
from jsspmo.model.table import ScheduleTable

_NOISE = 1e-5  # of times that were turned into another unit


def frozen_window(kept: ScheduleTable, match: Match, length: float) -> Window:
    """`kept` has the started steps, and the former plan. It warns of each lapse."""
    assert kept.former is not None and kept.now is not None
    shop, former, until = kept.shop, kept.former, kept.now + length
    is_open = np.isnan(kept.start)
    is_due = is_open & (former.start < until) & (length > 0)
    is_early = _with_their_inputs(kept, is_due & (_modes_there(kept) >= 0))
    if len(lapsed := np.flatnonzero(is_due & ~is_early)):
        steps = listed([describe_operation(shop, row) for row in lapsed.tolist()])
        warnings.warn(
            f"the freeze lapses for {steps}: each has lost its machine, or waits for a step that"
            " is not frozen",
            stacklevel=1,
        )
    in_use = np.unique(former.machine[is_early]).tolist()
    broken = [one for one in in_use if _has_new_downtime(kept, match, one, (kept.now, until))]
    if broken:
        names = listed([shop.machine_names[machine] for machine in broken])
        warnings.warn(
            f"the freeze lapses on {names}, where there is new downtime in it", stacklevel=1
        )
    return Window(is_early & ~np.isin(former.machine, broken), is_early)


def _modes_there(kept: ScheduleTable) -> np.ndarray:
    assert kept.former is not None
    return plant_of(arrays_of(kept.shop)).modes_on(kept.former.machine)


def _with_their_inputs(kept: ScheduleTable, steps: Flags) -> Flags:
    """Those of `steps` that wait only for started steps, and for earlier ones among themselves."""
    assert kept.former is not None
    arcs, start, steps = plant_of(arrays_of(kept.shop)).arcs, kept.former.start, steps.copy()
    matters = steps[arcs.after] & np.isnan(kept.start[arcs.before])
    before, after = arcs.before[matters], arcs.after[matters]
    steps[after[start[before] > start[after]]] = False
    while (is_stranded := steps[after] & ~steps[before]).any():
        steps[after[is_stranded]] = False
    return steps


def _has_new_downtime(kept: ScheduleTable, match: Match, machine: int, window: Span) -> bool:
    if machine not in kept.shop.calendars:
        return False
    known = list(_former_downtime(match, machine))
    for begin, end in kept.shop.calendars[machine].closed:
        begin, end = max(begin, window[0]), min(end, window[1])
        is_known = any(was <= begin + _NOISE and end <= until + _NOISE for was, until in known)
        if begin < end and (not is_known or _is_overlooked(kept, machine, (begin, end))):
            return True
    return False


def _former_downtime(match: Match, machine: int) -> Iterator[Span]:
    for old in np.flatnonzero(match.machines == machine).tolist():
        if calendar := match.old.shop.calendars.get(old):
            spans = match.moments(np.array(calendar.closed, dtype=float).reshape(-1, 2))
            yield from map(tuple, spans.tolist())


def _is_overlooked(kept: ScheduleTable, machine: int, downtime: Span) -> bool:
    """A work list is read with today's calendars, so only its own times tell what it knew."""
    assert kept.former is not None
    former, (begin, end) = kept.former, downtime
    rows = np.flatnonzero(former.machine == machine)
    starts, ends = former.start[rows], former.end[rows]
    if ((starts > begin - _NOISE) & (starts < end - _NOISE) & (ends > starts)).any():
        return True
    if machine in kept.shop.unlimited:
        return False
    paused_until = ends[starts < begin].max(initial=0)
    return bool(((starts >= begin) & (starts < paused_until - _NOISE)).any())
