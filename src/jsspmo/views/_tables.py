"""A schedule as tables: by operation, by machine and by job. _report/tables.js mirrors them."""

from collections.abc import Callable
from datetime import datetime

import numpy as np

from jsspmo._numbers import DECIMALS, Floats, plain_numbers
from jsspmo.schedule import Schedule
from jsspmo.views._clock import Clock
from jsspmo.views._jobs import job_of_operations, job_times, step_names
from jsspmo.views._words import one_line

Cell = str | float | datetime
Table = dict[str, list[Cell]]  # columns under their headings

EXACT_START = "exact start"


def by_operation(schedule: Schedule) -> Table:
    shop, clock = schedule.instance, Clock(schedule.instance)
    table: Table = {
        "job": _picked(shop.job_names, job_of_operations(shop)),
        "step": [one_line(name) for name in step_names(shop)],
        "machine": _picked(shop.machine_names, shop._machines),
        **_moments(clock, start=schedule._starts, end=schedule._ends),
        clock.titled("duration"): [*plain_numbers(shop._durations)],
    }
    if needs_exact_starts(schedule):
        table[clock.titled(EXACT_START)] = [*plain_numbers(schedule._starts)]
    return table


def by_machine(schedule: Schedule) -> Table:
    """The work list: what each machine does, in order, and where each job goes next."""
    shop, table = schedule.instance, by_operation(schedule)
    machines = table.pop("machine")
    table["next machine"] = [*machines[1:], ""]
    for last in (shop._first[1:] - 1).tolist():
        table["next machine"][last] = ""
    order = np.lexsort((schedule._ends, schedule._starts, shop._machines))
    in_order, rows = shop._machines[order], order.tolist()
    places = np.arange(len(order)) - np.searchsorted(in_order, in_order) + 1
    return {
        "machine": [machines[row] for row in rows],
        "position": places.tolist(),
        **{heading: [column[row] for row in rows] for heading, column in table.items()},
    }


def by_job(schedule: Schedule) -> Table:
    shop, clock, jobs = schedule.instance, Clock(schedule.instance), job_times(schedule)
    releases = np.array(shop.release_dates, dtype=float)
    return {
        "job": [one_line(name) for name in shop.job_names],
        **_moments(clock, release=releases, start=jobs.starts, end=jobs.ends, due=jobs.dues),
        "late": ["yes" if lateness > 0 else "no" for lateness in jobs.lateness.tolist()],
        clock.titled("lateness"): [*plain_numbers(jobs.lateness)],
        clock.titled("flow time"): [*plain_numbers((jobs.ends - releases).round(DECIMALS))],
        "weight": [*shop.weights],
    }


TABLES: dict[str, Callable[[Schedule], Table]] = {
    "operation": by_operation,
    "machine": by_machine,
    "job": by_job,
}


def needs_exact_starts(schedule: Schedule) -> bool:
    """Spreadsheets drop the seconds of a date when they save CSV, so then a number goes too."""
    clock = Clock(schedule.instance)
    if clock.origin is None:
        return False
    seconds = schedule._starts * clock.unit_seconds + clock.origin.second
    between_minutes = np.abs(seconds - 60 * np.rint(seconds / 60)) > 1e-7
    return bool(clock.origin.microsecond or between_minutes.any())


def _picked(names: tuple[str, ...], indices: np.ndarray) -> list[Cell]:
    clean = [one_line(name) for name in names]
    return [clean[index] for index in indices.tolist()]


def _moments(clock: Clock, **columns: Floats) -> Table:
    return {
        title if clock.origin else clock.titled(title): [*map(clock.moment, plain_numbers(times))]
        for title, times in columns.items()
    }
