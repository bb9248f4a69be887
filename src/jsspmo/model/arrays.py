"""A shop as flat arrays in ticks: all that the solvers and the core know of it."""

import graphlib
from collections import defaultdict
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from jsspmo._support.numbers import Integers

Flags = NDArray[np.bool_]
_Number = TypeVar("_Number", np.int64, np.float64)


class Hours(NamedTuple):
    """A calendar in ticks. Spans are rows of begin and end, sorted and apart."""

    period: int
    open: Integers
    closed: Integers

    def scaled(self, factor: int) -> "Hours":
        return Hours(self.period * factor, self.open * factor, self.closed * factor)


@dataclass(frozen=True, eq=False)
class PlantArrays:
    """The rules that a classic shop lacks.

    An option is an operation on one of its machines. Those of operation i run from
    `first_option[i]` to `first_option[i + 1]`, and a job's predecessors are listed likewise. The
    setup between two options is `setup[row of the first + column of the second]`.
    """

    first_option: Integers
    # For each option.
    machine: Integers
    duration: Integers
    row: Integers
    column: Integers

    setup: Integers
    lag: Integers  # after each operation
    first_predecessor: Integers
    predecessor: Integers
    hours: tuple[Hours, ...]
    # For each machine.
    calendar: Integers  # its place in `hours`, or -1
    first_row: Integers  # of the setup before its first step
    # Replanning leaves it with work done, free at one time, or sooner for the setup in one column.
    load: Integers
    free: Integers
    prepared_column: Integers
    prepared_free: Integers

    @cached_property
    def operation(self) -> Integers:
        """Of each option."""
        return np.repeat(np.arange(len(self.lag)), np.diff(self.first_option))

    @property
    def has_choices(self) -> bool:
        return len(self.machine) > len(self.lag)

    def shortest(self) -> Integers:
        """Each operation's quickest option."""
        return np.lexsort((self.duration, self.operation))[self.first_option[:-1]]

    def options_on(self, machines: Integers) -> Integers:
        """Each operation's option on the given machine; -1 where it has none."""
        options = np.full(len(self.lag), -1)
        found = np.flatnonzero(self.machine == machines[self.operation])
        options[self.operation[found]] = found
        return options

    def precedences(self) -> list[tuple[int, int]]:
        """Each predecessor with its job, after any pair in which the predecessor is the job."""
        waiting = np.repeat(
            np.arange(len(self.first_predecessor) - 1), np.diff(self.first_predecessor)
        )
        graph = defaultdict(list)
        for job, part in zip(waiting.tolist(), self.predecessor.tolist(), strict=True):
            graph[job].append(part)
        jobs = list(graphlib.TopologicalSorter(graph).static_order())
        return [(part, job) for job in jobs for part in graph[job]]


@dataclass(frozen=True, eq=False)
class ShopArrays:
    """Operations are numbered job after job: job j has those from `first[j]` to `first[j + 1]`.

    Users' pickles hold these fields in order, so a new one goes last, with a default.
    """

    tick: Fraction  # the longest unit of time that divides all times but due dates
    first: Integers
    # For each operation; with a choice, of its quickest option.
    machine: Integers
    duration: Integers
    # For each job.
    release: Integers
    due: Integers
    due_unit: Fraction  # may be finer than a tick
    weight: Integers
    weight_scale: int  # a power of ten that the weights were multiplied by
    has_due: Flags | None = None  # None if every job has a due date
    plant: PlantArrays | None = None

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                _read_only(value)

    @property
    def jobs(self) -> int:
        return len(self.first) - 1

    @property
    def operations(self) -> int:
        return len(self.machine)

    @cached_property
    def job(self) -> Integers:
        """Of each operation."""
        return _read_only(np.repeat(np.arange(self.jobs), np.diff(self.first)))

    @property
    def last(self) -> Integers:
        """Each job's last operation."""
        return self.first[1:] - 1

    def ends(self, starts: Integers) -> Integers:
        """Of each job, from each operation's start, if nothing pauses or takes a slow machine."""
        return starts[self.last] + self.duration[self.last]

    def remaining(self, amounts: NDArray[_Number]) -> NDArray[_Number]:
        """For each operation, the sum of `amounts` over it and the rest of its job."""
        total = np.cumsum(amounts)
        left: NDArray[_Number] = total[self.last][self.job] - total + amounts
        return left

    @cached_property
    def memo(self) -> dict[str, Any]:
        """For what other modules of the model derive from the arrays."""
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        return ShopArrays, tuple(getattr(self, field.name) for field in fields(self))


def _read_only(array: Integers) -> Integers:
    array.flags.writeable = False
    return array
