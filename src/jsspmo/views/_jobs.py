"""How each job fares in a schedule."""

from typing import NamedTuple

import numpy as np

from jsspmo._numbers import DECIMALS, Floats, Integers
from jsspmo.instance import Instance
from jsspmo.schedule import Schedule


class JobTimes(NamedTuple):
    starts: Floats
    ends: Floats
    dues: Floats
    lateness: Floats  # negative for a job that ends early

    @property
    def late_count(self) -> int:
        return int((self.lateness > 0).sum())


def job_times(schedule: Schedule) -> JobTimes:
    first = schedule.instance._first
    ends, dues = schedule._completions, np.array(schedule.instance.due_dates, dtype=float)
    return JobTimes(schedule._starts[first[:-1]], ends, dues, (ends - dues).round(DECIMALS))


def job_of_operations(shop: Instance) -> Integers:
    return np.repeat(np.arange(len(shop.job_names)), np.diff(shop._first))


def step_names(shop: Instance) -> list[str]:
    """Each operation's own label, or its place in its job from 1."""
    if shop.operation_names:
        return [name for job in shop.operation_names for name in job]
    places = np.arange(len(shop._machines)) - shop._first[job_of_operations(shop)] + 1
    return list(map(str, places.tolist()))
