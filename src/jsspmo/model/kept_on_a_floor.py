"""Started steps are facts. Where a floor's rules would forbid them, the rules give way."""

import dataclasses
import warnings

import numpy as np

from jsspmo._support.numbers import DECIMALS, Integers, as_exact
from jsspmo.model.feasibility import Broken, broken_limits, find_faults
from jsspmo.model.instance import arrays_of, rules_of
from jsspmo.model.matching import Match
from jsspmo.model.nearest import few_of, giving_up
from jsspmo.model.resource_use import overuses
from jsspmo.model.table import ScheduleTable
from jsspmo.model.variants import with_granule


def going_on(kept: ScheduleTable, running: Integers) -> ScheduleTable:
    """With these running steps put off until their crews are in, and their resources free."""
    while True:
        assert kept.floor
        start = kept.start.copy()
        start[running] = kept.floor.opening(start)[running]
        kept = dataclasses.replace(kept, start=start)
        waits = (
            (row, overuse.end - overuse.begin)
            for overuse in overuses(arrays_of(kept.shop), kept.uses)
            for row in overuse.operations[::-1]
            if row in running
        )
        row, wait = next(waits, (-1, 0.0))
        if row < 0:
            return kept
        start = start.copy()
        start[row] = round(start[row] + wait, DECIMALS)
        kept = dataclasses.replace(kept, start=start)


def without_broken_limits(kept: ScheduleTable) -> ScheduleTable:
    """In the shop without the deadlines, pins and the like that these steps have broken."""
    if not (kept.floor and (broken := broken_limits(kept))):
        return kept
    return dataclasses.replace(kept, shop=giving_up(kept.shop, broken))


def within_limits(kept: ScheduleTable) -> ScheduleTable:
    """As `without_broken_limits`, and without those that have run out by now. It warns of both."""
    if not kept.floor:
        return kept
    broken, lapsed = broken_limits(kept), _lapsed_limits(kept)
    if broken:
        sentences = few_of((breach.sentence for _, breach in broken), "; ")
        limits = few_of((breach.limit for _, breach in broken), " and ")
        warnings.warn(
            f"work that has started cannot be changed: {sentences}. The plans are for the shop"
            f" without {limits}",
            stacklevel=1,
        )
    if lapsed := [one for one in lapsed if one[1].limit not in {b.limit for _, b in broken}]:
        limits = few_of((breach.limit for _, breach in lapsed), " and ")
        warnings.warn(
            f"it is too late to keep {limits}, so the plans are for the shop without that",
            stacklevel=1,
        )
    given_up = broken + lapsed
    return dataclasses.replace(kept, shop=giving_up(kept.shop, given_up)) if given_up else kept


def _lapsed_limits(kept: ScheduleTable) -> list[Broken]:
    """Those of open steps that lie before now."""
    if not (now := kept.now):
        return []
    at_once = dataclasses.replace(kept, start=np.where(np.isnan(kept.start), now, kept.start))
    moments = rules_of(kept.shop)
    return [
        (rule, breach)
        for rule, breach in broken_limits(at_once)
        if rule == "max_waits"
        or (rule in ("pins", "deadlines") and moments[rule][breach.place] < now)
    ]


def with_old_granule(kept: ScheduleTable, match: Match) -> ScheduleTable:
    """Where the old shop had more decimals, a step may have begun on a smaller share."""
    new, old = (rules_of(shop).get("granule") for shop in (kept.shop, match.old.shop))
    if not (new and old):
        return kept
    granule = 1 / as_exact([round(old * match.unit, DECIMALS) or 10**-DECIMALS], str).scale
    if granule >= new or not any(find_faults(without_broken_limits(kept))):
        return kept
    return dataclasses.replace(kept, shop=with_granule(kept.shop, granule))
