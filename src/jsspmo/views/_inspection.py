"""What can be said of a shop before any search: its rules, its loads and its hopeless dates."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, format_number, readable, times
from jsspmo._support.text import counted
from jsspmo.model.arrays import floor_of, plant_of
from jsspmo.model.calendar import Calendar
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance, arrays_of, details_of, has_made_up_due_dates, rules_of
from jsspmo.model.rules import RULES
from jsspmo.model.unhindered import completions_alone
from jsspmo.model.working_time import finished, worked
from jsspmo.views._machine_kinds import are_unlimited
from jsspmo.views._resources import are_crews, resources_of, sizes_of
from jsspmo.views._spoken import day_and_hour, job_noun, span

WORDED = ("Machine", "Work centre", "At once", "Hours", "Enough until", "Crew or tool", "Size", "")
_LOAD = "Load until the last due date"
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MOST_JOBS, _MOST_SHIFTS = 100, 3


def rule_summaries(shop: Instance) -> list[str]:
    given = rules_of(shop)
    lines = [rule.summary(given[rule.name], job_noun(shop)) for rule in RULES if rule.name in given]
    if shop.start:
        lines.insert(0, f"time 0 is {day_and_hour(Clock(shop), 0)}")
    return [line for line in lines if line]


def machines_of(shop: Instance) -> list[list[str]]:
    """A table. On a batch machine, a step counts for its share of a full load."""
    arrays, clock, count = arrays_of(shop), Clock(shop), len(shop.machine_names)
    plant, machines, is_unlimited = plant_of(arrays), np.arange(count), are_unlimited(shop)
    shares = times(plant.activities.duration, arrays.tick) * _chances(shop)
    if plant.floor:
        capacity = plant.floor.loads.batch_capacity[plant.demands.machine]
        sizes = plant.floor.loads.size[plant.activities.operation]
        shares *= np.where(capacity > 0, sizes / capacity.clip(min=1), 1)
    work = np.bincount(plant.demands.machine, shares, count).astype(float).round(DECIMALS)
    queued = np.where(is_unlimited, 0, work)
    done = finished(arrays, machines, np.zeros(count), queued)
    at_once = {one: f"a load of {format_number(most)}" for one, most in shop.batches.items()}
    at_once |= dict.fromkeys(shop.unlimited, "unlimited")
    columns = {
        "Machine": list(shop.machine_names),
        "Work centre": list(details_of(shop).work_centres),
        "At once": [at_once.get(machine, "") for machine in range(count) if at_once],
        "Hours": [hours_of(shop.calendars.get(machine), clock) for machine in range(count)],
        "Work": _amounts(work, clock),
    }
    if last_due := _last_due_date(shop):
        open_time = worked(arrays, machines, np.full(count, last_due))
        columns[_LOAD] = _per_cent(work, np.where(is_unlimited, 0, open_time))
    if clock.origin:
        pairs = zip(done, is_unlimited, strict=True)
        columns["Enough until"] = ["-" if no_end else day_and_hour(clock, t) for t, no_end in pairs]
    busiest = -1 if is_unlimited[done.argmax()] else done.argmax()
    columns[""] = ["busiest" if machine == busiest else "" for machine in range(count)]
    return _as_rows(columns)


def crews_and_tools_of(shop: Instance) -> list[list[str]]:
    """A table, if the shop has any. A tool counts only while a machine that takes it is open."""
    if not (names := resources_of(shop)):
        return []
    arrays, clock = arrays_of(shop), Clock(shop)
    plant, floor = plant_of(arrays), floor_of(arrays)
    resource, mode = floor.needs.need_resource, floor.needs.need_mode
    setup = floor.parts.setup_part[mode]
    ticks = np.where(floor.needs.need_is_setup, setup, plant.activities.duration[mode] - setup)
    amounts = floor.needs.need_amount / floor.needs.amount_scale[resource] * _chances(shop)[mode]
    work = np.bincount(resource, times(ticks, arrays.tick) * amounts, len(names)).astype(float)
    columns = {
        "Crew or tool": names,
        "Size": [_size_of(size, clock) for size in shop.resources.values()],
        "Work": _amounts(work, clock),
    }
    if last_due := _last_due_date(shop):
        there = sizes_of(shop, last_due).totals(np.array([0, last_due]))[0][:, 0]
        open_time = np.zeros(len(names))
        machines = plant.demands.machine[mode]
        np.maximum.at(open_time, resource, worked(arrays, machines, np.full(len(mode), last_due)))
        there *= np.where(are_crews(shop), 1, open_time / last_due)
        columns[_LOAD] = _per_cent(work, there)
    return _as_rows(columns)


def _chances(shop: Instance) -> Floats:
    """A step with a choice counts for each of its modes in equal parts."""
    activities = plant_of(arrays_of(shop)).activities
    return 1 / np.diff(activities.first_mode)[activities.operation]


def _last_due_date(shop: Instance) -> float:
    """0 if none was given."""
    dues = [] if has_made_up_due_dates(shop) else [due for due in shop.due_dates if due]
    return float(max([0, *dues]))


def _amounts(work: Floats, clock: Clock) -> list[str]:
    if clock.origin:
        return [f"{readable(round(one * clock.unit_seconds / 3600, 1))} h" for one in work]
    return [clock.amount(round(one, 1)) for one in work]


def _per_cent(work: Floats, room: Floats) -> list[str]:
    return [f"{w / r:.0%}" if r else "-" for w, r in zip(work, room, strict=True)]


def _as_rows(columns: dict[str, list[str]]) -> list[list[str]]:
    filled = {title: cells for title, cells in columns.items() if cells}
    return [list(filled), *map(list, zip(*filled.values(), strict=True))]


def _size_of(size: float | Sequence[tuple[float, Calendar | None]], clock: Clock) -> str:
    """2 (Mon-Fri 06:00-14:00) + 1 (Mon-Fri 14:00-22:00)."""
    if not isinstance(size, Sequence):
        return format_number(size)
    shifts = [f"{format_number(count)} ({hours_of(hours, clock)})" for count, hours in size]
    if len(shifts) > _MOST_SHIFTS:
        shifts[_MOST_SHIFTS - 1 :] = [f"{len(shifts) - _MOST_SHIFTS + 1:,} more shifts"]
    return " + ".join(shifts)


def hours_of(calendar: Calendar | None, clock: Clock) -> str:
    """Mon-Fri 06:00-22:00; 1 closure."""
    if calendar is None:
        return "always"
    closures = f"; {counted(len(calendar.closed), 'closure')}" if calendar.closed else ""
    if not calendar.open:
        return counted(len(calendar.extra), "single date") + closures
    closures += f"; {counted(len(calendar.extra), 'extra shift')}" if calendar.extra else ""
    if calendar.open == ((0, calendar.period),):
        return "always" + closures
    if clock.origin and calendar.period * clock.unit_seconds == 7 * 86400:
        return _weekly(calendar, clock) + closures
    spans = ", ".join("-".join(map(format_number, one)) for one in calendar.open[:6])
    if len(calendar.open) > 6:
        spans += ", ..."
    return f"{spans} in every {clock.amount(calendar.period)}{closures}"


def _weekly(calendar: Calendar, clock: Clock) -> str:
    assert clock.origin
    spans = list(calendar.open)
    if spans[0][0] == 0 and spans[-1][1] == calendar.period:  # The start falls within a shift.
        spans = [*spans[1:-1], (spans[-1][0], calendar.period + spans[0][1])]
    days: list[list[str]] = [[] for _ in _DAYS]
    for one in spans:
        begin, end = (clock.origin + timedelta(seconds=round(t * clock.unit_seconds)) for t in one)
        until = f"{_DAYS[end.weekday()]} " if end - begin >= timedelta(days=1) else ""
        days[begin.weekday()].append(f"{begin:%H:%M}-{until}{end:%H:%M}")
    runs: list[tuple[int, int, str]] = []
    for day, text in enumerate(", ".join(sorted(own)) for own in days):
        if runs and runs[-1][1:] == (day - 1, text):
            runs[-1] = runs[-1][0], day, text
        elif text:
            runs.append((day, day, text))
    texts = (f"{_DAYS[a]}-{_DAYS[b]} {t}" if b > a else f"{_DAYS[a]} {t}" for a, b, t in runs)
    return "; ".join(texts)


def hopeless_jobs(shop: Instance) -> tuple[str, list[list[str]]]:
    """A title, and a table of the jobs that cannot be on time even with the shop to themselves."""
    clock, noun, ends = Clock(shop), job_noun(shop), completions_alone(shop)
    dues = np.array([np.inf if due is None else due for due in shop.due_dates], dtype=float)
    lateness = (ends - dues).round(DECIMALS)
    late = [job for job in np.argsort(-lateness, kind="stable").tolist() if lateness[job] > 0]
    if not late:
        return f"Alone in the shop, every {noun} would be on time.", []
    rows = [
        [
            shop.job_names[job],
            *(day_and_hour(clock, t[job]) for t in (dues, ends)),
            span(clock, lateness[job]),
        ]
        for job in late[:_MOST_JOBS]
    ]
    worst = f", and these are the worst {_MOST_JOBS}" if len(late) > _MOST_JOBS else ""
    title = f"{counted(len(late), noun)} cannot be on time even alone in the shop{worst}:"
    return title, [[noun.capitalize(), "Due", "At the earliest", "Late by"], *rows]
