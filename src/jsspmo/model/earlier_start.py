"""A shop that begins after some steps of its kept plan goes back to that plan's start."""

from datetime import timedelta

import numpy as np

from jsspmo._support.numbers import DECIMALS
from jsspmo.model.calendar import Calendar, Span
from jsspmo.model.instance import (
    Instance,
    attach_details,
    details_of,
    finished_work_of,
    has_made_up_due_dates,
    make_instance,
    progress_of,
    routes_of,
    rules_of,
    with_progress,
)
from jsspmo.model.matching import Match
from jsspmo.model.rules import RULES
from jsspmo.model.rules.resources import Sizes
from jsspmo.model.time_units import SECONDS_PER_UNIT


def how_much_earlier(match: Match, first: float) -> float:
    """The shop must begin, for a kept step that starts at `first`."""
    if match.origin:
        return round(-min(match.origin, first), DECIMALS)
    # A work list has no start of its own, and a change of family may have begun before its steps.
    ends: dict[int | None, float] = {}
    for step in (*finished_work_of(match.shop).steps, *finished_work_of(match.old.shop).steps):
        if step.machine in match.shop.setups and step.end is not None and step.end < first:
            ends[step.machine] = max(step.end, ends.get(step.machine, step.end))
    return round(-min(ends.values(), default=first), DECIMALS)


def with_earlier_start(match: Match, by: float) -> Instance:
    """The same shop by the calendar. What it cannot know of the time before is the old shop's."""
    shop, old = match.shop, match.old
    assert shop.start and shop.time_unit

    def later(moment: float) -> float:
        return round(moment + by, DECIMALS)

    # A release before the start was read as the start.
    began = np.fmin(match.moments(old.release), np.fmin.reduceat(match.start, old.first_rows))
    released = (began + by).round(DECIMALS).clip(0, by)
    before = dict(zip(old.shop.job_names, released.tolist(), strict=True))
    releases = [
        later(release) if release else before.get(job, by)
        for job, release in zip(shop.job_names, shop.release_dates, strict=True)
    ]
    for job in shop.running:
        releases[job] = 0
    due_dates = [None if due is None else later(due) for due in shop.due_dates]
    given = rules_of(shop)
    rules = {rule.name: rule.delayed(given[rule.name], by) for rule in RULES if rule.name in given}
    rules["calendars"] = _with_old_closures(dict(rules.get("calendars", {})), match, by)
    if "resources" in rules:
        rules["resources"] = _with_old_absences(rules["resources"], match, by)
    earlier = make_instance(
        routes_of(shop),  # its steps' moments give way to those in `rules`
        due_dates=None if has_made_up_due_dates(shop) else due_dates,
        release_dates=releases,
        weights=shop.weights,
        due_factor=shop.due_factor,
        name=shop.name,
        job_names=shop.job_names,
        machine_names=shop.machine_names,
        operation_names=shop.operation_names,
        start=shop.start - timedelta(seconds=round(by * SECONDS_PER_UNIT[shop.time_unit])),
        time_unit=shop.time_unit,
        **rules,
    )
    attach_details(earlier, details_of(shop))
    return with_progress(earlier, progress_of(shop).delayed(by))


def _with_old_closures(
    calendars: dict[int, Calendar], match: Match, until: float
) -> dict[int, Calendar]:
    for old_machine, old_calendar in match.old.shop.calendars.items():
        machine = int(match.machines[old_machine])
        own = _with_old_dates(calendars.get(machine), old_calendar, match, until)
        if own and machine >= 0:
            calendars[machine] = own
    for machine, spans in progress_of(match.shop).delayed(until).past_downtime.items():
        own = calendars.get(machine) or Calendar([(0, until)], until)
        calendars[machine] = Calendar(own.open, own.period, [*spans, *own.closed], own.extra)
    return calendars


def _with_old_absences(resources: Sizes, match: Match, until: float) -> Sizes:
    """A crew's members have no names, so they are matched by their places in its list."""
    found = dict(resources)
    for name, crew in resources.items():
        was = match.old.shop.resources.get(name)
        if isinstance(crew, tuple) and isinstance(was, tuple) and len(crew) == len(was):
            found[name] = tuple(
                (count, _with_old_dates(own, old, match, until))
                for (count, own), (_, old) in zip(crew, was, strict=True)
            )
    return found


def _with_old_dates(
    own: Calendar | None, old: Calendar | None, match: Match, until: float
) -> Calendar | None:
    def past(dated: tuple[Span, ...]) -> list[Span]:
        spans = match.moments(np.array(dated, dtype=np.float64).reshape(-1, 2))
        spans = (spans + until).round(DECIMALS).clip(max=until)
        return [(begin, end) for begin, end in spans.tolist() if begin < end]

    closed, extra = (past(old.closed), past(old.extra)) if old else ([], [])
    if not (closed or extra):
        return own
    own = own or Calendar([(0, until)], until)
    return Calendar(own.open, own.period, [*closed, *own.closed], [*extra, *own.extra])
