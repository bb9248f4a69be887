"""What a kept plan knows of the steps that the shop no longer has."""

import warnings
from collections.abc import Iterator

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags, times
from jsspmo._support.text import listed
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import plant_of
from jsspmo.model.departures import warn_of_later_reports
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    describe_operation,
    finished_work_of,
    rules_of,
    step_families,
    with_finished_work,
)
from jsspmo.model.matching import Match, step_keys
from jsspmo.model.rules.finished import FinishedStep, FinishedWork, begun_part_of
from jsspmo.model.rules.max_waits import left_by_finished_steps
from jsspmo.model.rules.setup_tables import SetupTables
from jsspmo.model.table import ScheduleTable
from jsspmo.model.working_time import work_done

_REMEDY = "give a column Actual end, or keep the plan that has them"


def with_what_was_finished(match: Match, now: float) -> Instance:
    """The shop, with the ends, machines and waits that its file left open filled in.

    A step that the shop has lost counts as finished if the kept plan began it before `now`.
    """
    shop, reported = match.shop, finished_work_of(match.shop)
    if not (reported or finished_work_of(match.old.shop) or (match.rows < 0).any()):
        return shop
    unmatched = {(step.job, step.step): step for step in reported.steps}
    steps = []
    for known, has_begun in (*_finished_earlier(match, now), *_finished_since(match, now)):
        if own := unmatched.pop((known.job, known.step), None):
            machine = known.machine if own.machine is None else own.machine
            family = known.family if own.family is None else own.family
            end = known.end if own.end is None else own.end
            steps.append(own._replace(machine=machine, family=family, end=end))
        elif has_begun:
            steps.append(known)
    steps += unmatched.values()
    max_waits = rules_of(shop).get("max_waits", {})
    steps = [
        step
        for step in _without_overlapping_followers(steps, match, now)
        if (step.lag and step.followers)
        or any(follower in max_waits for follower in step.followers)
        or step.machine in shop.setups
        or step.is_cancelled
    ]
    if not any(not step.is_cancelled for step in steps):
        return with_finished_work(shop, FinishedWork())
    return with_finished_work(shop, FinishedWork(tuple(steps), _setups_from(steps, match)))


def with_first_setups_done(planned: ScheduleTable, has_begun: Flags) -> Instance:
    """The shop, in which a machine is ready for a begun step that has no room for its setup.

    Nothing is known of the time before the shop's start, nor of when a finished step with no end
    was done. So neither shows that the step cannot have begun.
    """
    shop = planned.shop
    if not shop.setups:
        return shop
    finished, keys, families = finished_work_of(shop), step_keys(shop), step_families(shop)
    is_first = has_begun & (planned.machine_predecessor < 0)
    room = work_done(arrays_of(shop), planned.machine, np.zeros(len(planned)), planned.start)
    prepared = []
    for row in np.flatnonzero(is_first & (room < planned.setup)).tolist():
        machine, (job, label) = int(planned.machine[row]), keys[row]
        if not _has_a_known_past(shop, machine, float(planned.start[row])):
            prepared.append(FinishedStep(job, begun_part_of(label), machine, families[row], 0))
    if not prepared:
        return shop
    last = finished.left_on({step.machine for step in prepared if step.machine is not None})
    if machines := [step.machine for step in last if step.machine is not None and step.end is None]:
        _warn_of_unknown_families(shop, machines)
    return with_finished_work(shop, finished._replace(steps=(*finished.steps, *prepared)))


def _has_a_known_past(shop: Instance, machine: int, until: float) -> bool:
    """Whether a finished step or downtime says what the machine did before that moment."""
    ends = [step.end for step in finished_work_of(shop).left_on([machine])]
    closed = shop.calendars[machine].closed if machine in shop.calendars else ()
    has_worked = any(end is not None and end <= until for end in ends)
    return has_worked or any(begin < until and end > 0 for begin, end in closed)


def warn_of_what_is_unknown(shop: Instance) -> None:
    warn_of_later_reports(shop, 0)
    finished = finished_work_of(shop)
    if not finished:
        return
    is_running = plant_of(arrays_of(shop)).activities.is_running
    waits = [
        f"job {step.job} step {step.step}"
        for step in finished.steps
        if step.end is None and step.lag and not is_running[list(step.followers)].all()
    ]
    if waits:
        warnings.warn(
            f"the wait after {listed(waits)} is unknown, since nothing says when the finished"
            f" steps ended, so what follows may be planned too early: {_REMEDY}",
            stacklevel=1,
        )
    _warn_of_lost_max_waits(shop)
    busy = set(arrays_of(shop).machine[is_running > 0].tolist())
    with_setups = {m for m, table in shop.setups.items() if table} | finished.setups.keys()
    if machines := finished.in_doubt(with_setups - busy):
        _warn_of_unknown_families(shop, machines)


def _warn_of_unknown_families(shop: Instance, machines: list[int]) -> None:
    warnings.warn(
        f"the family that {listed([shop.machine_names[m] for m in machines])} did last is"
        " unknown, since nothing says when the finished steps ended, so the first setup may be"
        f" too short: {_REMEDY}",
        stacklevel=1,
    )


def _warn_of_lost_max_waits(shop: Instance) -> None:
    arrays, max_waits = arrays_of(shop), rules_of(shop).get("max_waits", {})
    is_running = plant_of(arrays).activities.is_running
    latest = left_by_finished_steps(
        max_waits, finished_work_of(shop), lambda row: shop.job_names[arrays.job[row]]
    )
    waiting = [
        (describe_operation(shop, row), latest[row]) for row in latest if not is_running[row]
    ]
    if unknown := [step for step, moment in waiting if moment is None]:
        warnings.warn(
            f"the longest wait of {listed(unknown)} cannot be kept, since nothing says when the"
            f" finished steps ended: {_REMEDY}",
            stacklevel=1,
        )
    if over := [step for step, moment in waiting if moment is not None and moment < 0]:
        warnings.warn(
            f"the longest wait of {listed(over)} ran out before the shop's start, so no plan keeps"
            " it",
            stacklevel=1,
        )


def _without_overlapping_followers(
    steps: list[FinishedStep], match: Match, now: float
) -> Iterator[FinishedStep]:
    """One that began on a step's first pieces has done its waiting, though not for the end."""
    transfers = rules_of(match.old.shop).get("transfers", {})
    if not transfers:
        yield from steps
        return
    keys, has_begun = step_keys(match.old.shop), match.by_new_row(match.start, np.nan) < now
    handing_on = {keys[row] for row in transfers}
    for step in steps:
        if (step.job, step.step) in handing_on:
            step = step._replace(
                followers=tuple(row for row in step.followers if not has_begun[row])
            )
        yield step


def _finished_earlier(match: Match, now: float) -> Iterator[tuple[FinishedStep, bool]]:
    """Those that the old shop had lost already, unless the new one has them again."""
    steps = finished_work_of(match.old.shop).steps
    is_back = set(step_keys(match.shop)) if steps else set()
    for step in steps:
        if (step.job, step.step) not in is_back:
            end = None if step.end is None else min(float(match.moments(np.array(step.end))), now)
            yield _in_the_new_shop(step._replace(end=end), match), True


def _finished_since(match: Match, now: float) -> Iterator[tuple[FinishedStep, bool]]:
    """Each step that the new shop has lost, and whether the plan had begun it."""
    old, shop = match.old, arrays_of(match.old.shop)
    is_lost = (match.rows < 0) & ~np.isnan(old.start)
    arcs, keys = plant_of(shop).arcs, step_keys(old.shop)
    followers: dict[int, list[int]] = {row: [] for row in np.flatnonzero(is_lost).tolist()}
    for arc in np.flatnonzero(is_lost[arcs.before]):
        followers[int(arcs.before[arc])].append(int(arcs.after[arc]))
    families = step_families(old.shop)
    ends, lags = np.minimum(match.moments(old.end), now), times(arcs.lag, shop.tick)
    for row in sorted(followers, key=old.start.__getitem__):
        step = FinishedStep(
            *keys[row],
            machine=int(old.machine[row]),
            family=families[row],
            end=float(ends[row]),
            lag=float(lags[row]),
            followers=tuple(followers[row]),
        )
        yield _in_the_new_shop(step, match), bool(match.start[row] < now)


def _in_the_new_shop(step: FinishedStep, match: Match) -> FinishedStep:
    machine = -1 if step.machine is None else int(match.machines[step.machine])
    return step._replace(
        machine=machine if machine >= 0 else None,
        lag=float(match.lengths(np.array(step.lag, dtype=np.float64)).round(DECIMALS)),
        followers=tuple(row for row in match.rows[list(step.followers)].tolist() if row >= 0),
    )


def _setups_from(steps: list[FinishedStep], match: Match) -> SetupTables:
    """For the families that the new shop's tables have dropped with their last step."""
    shop, old = match.shop, match.old.shop
    planned, then = set(step_families(shop)), set(step_families(old))
    old_machines = {int(new): was for was, new in enumerate(match.machines)}
    tables = {m: dict(table) for m, table in finished_work_of(shop).setups.items()}
    left = {(step.machine, step.family) for step in steps if step.family not in planned}
    for machine, family in left:
        if machine not in shop.setups or machine not in old_machines or family is None:
            continue
        own, table = shop.setups[machine], tables.setdefault(machine, {})
        if any(before == family for before, _ in (*own, *table)):
            continue
        was = old_machines[machine]
        earlier = {**finished_work_of(old).setups.get(was, {}), **old.setups.get(was, {})}
        for after in planned - {None}:
            if after in then:
                length = np.array(earlier.get((family, after), 0), dtype=np.float64)
                table[family, after] = float(match.lengths(length).round(DECIMALS))
            else:  # no table has this pair, so the longest change to that family stands in
                table[family, after] = max((own[p] for p in own if p[1] == after), default=0)
    return ReadOnly((m, ReadOnly(sorted(t.items(), key=repr))) for m, t in tables.items() if t)
