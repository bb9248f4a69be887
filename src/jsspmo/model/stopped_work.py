"""The rest of a step that a long breakdown stopped, as an open step that may go elsewhere."""

import dataclasses
import math
import warnings
from collections.abc import Iterable, Mapping

import numpy as np

from jsspmo._support.numbers import DECIMALS, times
from jsspmo._support.text import listed
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    describe_operation,
    finished_work_of,
    progress_of,
    resumption_of,
    step_families,
)
from jsspmo.model.matching import Match, step_keys
from jsspmo.model.progress import Way
from jsspmo.model.rules.finished import FinishedStep, begun_part_of
from jsspmo.model.rules.resumed import Rest
from jsspmo.model.running_work import work_left
from jsspmo.model.steps import Mode
from jsspmo.model.table import ScheduleTable
from jsspmo.model.time_units import SECONDS_PER_UNIT
from jsspmo.model.variants import modes_at, with_modes, with_rules, without_limits
from jsspmo.model.working_time import finished

Ways = Mapping[int, tuple[Way, ...]]  # by operation

# A stop is long if it lasts over so many days more, or in a shop with no unit, its longest steps.
_LONG_IN_DAYS, _LONG_IN_STEPS = 2, 5
_LEAST_DECIMALS = {"h": 2, "d": 3}


def with_earlier_rests(match: Match) -> tuple[Instance, Ways]:
    """The shop with only the rests that the kept plan had, and those steps' whole ways."""
    shop, own = match.shop, resumption_of(match.shop)
    if not (rests := resumption_of(match.old.shop).rests):
        return shop, {}
    keys = step_keys(match.old.shop)
    rows = {key: int(row) for key, row in zip(keys, match.rows, strict=True) if row >= 0}
    reported = {*arrays_of(shop).first[list(shop.running)].tolist(), *progress_of(shop).paused}
    found = {
        rows[rest[:2]]: rest
        for rest in rests
        if rest[:2] in rows and rows[rest[:2]] not in reported and rest not in own.rests
    }
    ways, numbers = _ways_of(shop, found), {name: n for n, name in enumerate(shop.machine_names)}
    modes = {
        row: _rest_of(shop, ways[row], numbers.get(rest.machine, -1), rest.share)
        for row, rest in found.items()
    }
    labels = step_keys(shop)
    carried = (rest._replace(step=labels[row][1]) for row, rest in found.items())
    resumed = own._replace(rests=(*own.rests, *carried))
    return with_rules(with_modes(shop, modes), resumed=resumed), ways


def with_rests_set_free(
    kept: ScheduleTable, known: Ways, match: Match | None
) -> tuple[Instance, list[int]]:
    """The shop in which the stopped steps are open, and their rows."""
    shop, now = kept.shop, kept.now or 0.0
    if not (stopped := _stopped(kept, match)):
        return shop, []
    ways, left = {**_ways_of(shop, stopped), **known}, work_left(kept, now)
    running, keys = set(kept.running_rows.tolist()), step_keys(shop)
    modes, rests = {}, []
    for row, back in stopped.items():
        machine = int(kept.machine[row])
        here = [way for way in ways[row] if way.going_on.machine == machine]
        if not here or not here[0].going_on.duration:
            continue
        share = float(left[row]) / here[0].going_on.duration
        own = _rest_of(shop, ways[row], machine, share)
        on, work = np.array([m.machine for m in own]), np.array([m.duration for m in own], float)
        if finished(arrays_of(shop), on, np.full(len(own), float(now)), work).min() < back:
            modes[row] = own
            # A running step will be reported again.
            rests += (
                [] if row in running else [Rest(*keys[row], shop.machine_names[machine], share)]
            )
    if not modes:
        return shop, []
    steps = listed([describe_operation(shop, row) for row in modes])
    warnings.warn(
        f"long downtime has stopped {steps}, so the rest is planned anew: it may go to another"
        " machine, with its setup again",
        stacklevel=1,
    )
    return _opened(kept, modes, rests), list(modes)


def _stopped(kept: ScheduleTable, match: Match | None) -> dict[int, float]:
    """With when each one's machine is back. Its step must be able to leave it."""
    shop, now, long = kept.shop, kept.now or 0.0, _long_stop(kept.shop)
    back = {
        machine: end
        for machine, calendar in shop.calendars.items()
        for begin, end in calendar.closed
        if begin <= now and end - now > long and machine not in shop.batches
    }
    if not back:
        return {}
    is_stopped = np.isin(kept.machine, list(back)) & (kept.end > now)
    if match:  # A plan that knew of the downtime has chosen to wait.
        is_delayed = kept.end > match.by_new_row(match.moments(match.old.end), np.nan) + 1e-3
        is_delayed[match.rows[list(progress_of(match.old.shop).listed_ends)]] = True
        is_delayed[kept.running_rows] = True
        is_stopped &= is_delayed
    arcs = plant_of(arrays_of(shop)).arcs
    is_stopped[arcs.before[~np.isnan(kept.start[arcs.after])]] = False
    return {row: back[kept.machine[row]] for row in np.flatnonzero(is_stopped).tolist()}


def _long_stop(shop: Instance) -> float:
    if shop.time_unit:
        return _LONG_IN_DAYS * SECONDS_PER_UNIT["d"] / SECONDS_PER_UNIT[shop.time_unit]
    arrays = arrays_of(shop)
    longest = times(plant_of(arrays).activities.duration.max(), arrays.tick)
    return _LONG_IN_STEPS * float(longest)


def _ways_of(shop: Instance, rows: Iterable[int]) -> Ways:
    """A file's Setup is in the duration, and a part of its own only where a setter does it."""
    setups = progress_of(shop).setups

    def way(row: int, mode: Mode) -> Way:
        setup = mode.setup or min(setups.get((row, mode.machine), 0), mode.duration)
        run = round(mode.duration - setup, DECIMALS)
        return Way(mode, Mode(mode.machine, run, mode.needs, cost=mode.cost))

    return {
        row: tuple(way(row, mode) for mode in modes)
        for row, modes in modes_at(shop, list(rows)).items()
    }


def _rest_of(shop: Instance, ways: Iterable[Way], machine: int, share: float) -> list[Mode]:
    """Where it stopped it goes on. Elsewhere it is set up again, but cannot join a load."""
    tick = arrays_of(shop).tick
    decimals = next(n for n in range(DECIMALS + 1) if 10**n % tick.denominator == 0)
    scale = 10 ** max(decimals, _LEAST_DECIMALS.get(shop.time_unit or "", 0))

    def part(run: float, share: float) -> float:
        return float(math.ceil(round(run * share * scale, 3)) / scale)

    modes = []
    for afresh, going_on in ways:
        run, setup = going_on.duration, round(afresh.duration - going_on.duration, DECIMALS)
        if afresh.machine == machine and share <= 1:
            modes.append(dataclasses.replace(going_on, duration=part(run, share)))
        elif afresh.machine == machine:
            left = part(run, share)
            setup_left = min(round(left - run, DECIMALS), afresh.setup)
            modes.append(dataclasses.replace(afresh, duration=left, setup=setup_left))
        elif afresh.machine not in shop.batches:
            # Over a whole run is left if it stopped in its setup, or is taking longer.
            duration = round(max(setup + part(run, min(share, 1)), part(run, share)), DECIMALS)
            modes.append(dataclasses.replace(afresh, duration=duration))
    return list(dict.fromkeys(modes))


def _opened(kept: ScheduleTable, modes: Mapping[int, list[Mode]], rests: list[Rest]) -> Instance:
    """Each has done its waiting, and leaves its family on its machine."""
    shop = without_limits(with_modes(kept.shop, modes), {"pins": modes, "max_waits": modes})
    keys, families, finished_work = step_keys(shop), step_families(shop), finished_work_of(shop)
    steps = [
        step._replace(followers=tuple(row for row in step.followers if row not in modes))
        for step in finished_work.steps
    ]
    steps += [
        FinishedStep(
            keys[row][0], begun_part_of(keys[row][1]), machine, families[row], kept.now or 0
        )
        for row in modes
        if (machine := int(kept.machine[row])) in shop.setups
    ]
    resumed, again = resumption_of(shop), {keys[row] for row in modes}
    earlier = (rest for rest in resumed.rests if rest[:2] not in again)
    return with_rules(
        shop,
        running=tuple(job for job in shop.running if kept.first_rows[job] not in modes),
        finished=finished_work._replace(steps=tuple(steps)),
        resumed=resumed._replace(rests=(*earlier, *rests)),
    )
