"""One feasible schedule of a shop."""

import itertools
from collections.abc import Iterable
from functools import cached_property
from typing import Self

import numpy as np

from jsspmo._feasibility import ends_of, find_faults
from jsspmo._numbers import Floats, as_exact, format_number, plain_numbers, shown
from jsspmo._objectives import OBJECTIVES, terms_of
from jsspmo.errors import InputError
from jsspmo.instance import Instance, _listed, times


class Schedule:
    """When each operation of `instance` starts. Infeasible `starts` raise InputError."""

    def __init__(self, instance: Instance, starts: Iterable[Iterable[float]]) -> None:
        if not isinstance(instance, Instance):
            raise InputError(f"a schedule needs an Instance, not {shown(instance)}")
        rows = [_listed("a job's starts", row) for row in _listed("starts", starts)]
        if list(map(len, rows)) != np.diff(instance._first).tolist():
            raise InputError("starts must have one time for each step of each job of the shop")
        flat = list(itertools.chain.from_iterable(rows))
        self.instance = instance
        self._starts = as_exact(flat, lambda i: f"the start of {instance._describe(i)}").floats()
        if fault := next(find_faults(instance, self._starts), None):
            raise InputError(f"the schedule is infeasible: {fault}")

    @classmethod
    def _trusted(cls, instance: Instance, starts: Floats) -> Self:
        """From start times, job after job, that are known to be feasible."""
        schedule = cls.__new__(cls)
        schedule.instance, schedule._starts = instance, starts
        return schedule

    @cached_property
    def starts(self) -> tuple[tuple[float, ...], ...]:
        """`starts[j][k]` is when step k of job j starts."""
        return self.instance._by_job(plain_numbers(self._starts))

    @property
    def _ends(self) -> Floats:
        return ends_of(self._starts, self.instance._durations)

    @property
    def _completions(self) -> Floats:
        """When each job ends. It reads only last steps, since it runs inside a time limit."""
        lasts = self.instance._first[1:] - 1
        return ends_of(self._starts[lasts], self.instance._durations[lasts])

    @property
    def objectives(self) -> dict[str, float]:
        """The value of every objective, searched for or not."""
        return dict(self._values)

    @cached_property
    def _values(self) -> dict[str, float]:
        shop, completions = self.instance, self._completions
        ticks = times(completions, 1 / shop._tick)
        # Only an edited schedule ends between ticks.
        ticks = np.where(times(ticks.round(), shop._tick) == completions, ticks.round(), ticks)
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
