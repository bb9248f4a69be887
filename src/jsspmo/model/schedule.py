"""One feasible schedule of a shop."""

import itertools
from collections.abc import Iterable
from functools import cached_property, partial

import numpy as np

from jsspmo._support.numbers import (
    Integers,
    as_exact,
    format_number,
    plain_numbers,
    shown,
    times,
)
from jsspmo.errors import InputError
from jsspmo.model.feasibility import find_faults
from jsspmo.model.instance import Instance, arrays_of, as_list, describe_operation, split_by_job
from jsspmo.model.objectives import OBJECTIVES, terms_of
from jsspmo.model.table import ScheduleTable


class Schedule:
    """When each operation of `instance` starts. Infeasible `starts` raise InputError."""

    def __init__(self, instance: Instance, starts: Iterable[Iterable[float]]) -> None:
        if not isinstance(instance, Instance):
            raise InputError(f"a schedule needs an Instance, not {shown(instance)}")
        rows = [as_list("a job's starts", row) for row in as_list("starts", starts)]
        if list(map(len, rows)) != np.diff(arrays_of(instance).first).tolist():
            raise InputError("starts must have one time for each step of each job of the shop")
        flat = list(itertools.chain.from_iterable(rows))
        self.instance = instance
        self._starts = as_exact(flat, partial(describe_start, instance)).floats()
        if fault := next(find_faults(table_of(self)), None):
            raise InputError(f"the schedule is infeasible: {fault}")

    @cached_property
    def starts(self) -> tuple[tuple[float, ...], ...]:
        """`starts[j][k]` is when step k of job j starts."""
        return split_by_job(self.instance, plain_numbers(self._starts))

    @property
    def objectives(self) -> dict[str, float]:
        """The value of every objective, searched for or not."""
        return dict(self._values)

    @cached_property
    def _values(self) -> dict[str, float]:
        shop, completions = arrays_of(self.instance), table_of(self).completion
        ticks = times(completions, 1 / shop.tick)
        # Only an edited schedule ends between ticks.
        ticks = np.where(times(ticks.round(), shop.tick) == completions, ticks.round(), ticks)
        return {name: terms_of(shop, name).value(ticks) for name in OBJECTIVES}

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and self.instance == other.instance
            and np.array_equal(self._starts, other._starts)
        )

    def __hash__(self) -> int:
        return hash((self.instance, *self._values.values()))

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {format_number(v)}" for name, v in self._values.items())
        return f"<Schedule: {values}>"


def table_of(schedule: Schedule) -> ScheduleTable:
    return ScheduleTable(schedule.instance, schedule._starts)


def trusted_schedule(table: ScheduleTable) -> Schedule:
    """From a table that is known to be feasible."""
    schedule = Schedule.__new__(Schedule)
    schedule.instance, schedule._starts = table.shop, table.start
    return schedule


def schedule_from_ticks(instance: Instance, starts: Integers) -> Schedule:
    """From the start times that the core built."""
    return trusted_schedule(ScheduleTable(instance, times(starts, arrays_of(instance).tick)))


def describe_start(instance: Instance, operation: int) -> str:
    return f"the start of {describe_operation(instance, operation)}"
