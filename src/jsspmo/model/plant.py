"""A plant as the searches see it: activities, arcs, demands and windows, in ticks.

Each rule compiles into these arrays. A classic shop is the plant in which all of them are neutral.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Integers
from jsspmo.model.axes import Array, Axis, neutral, replaced
from jsspmo.model.floor import Floor
from jsspmo.model.hours import Hours as Hours
from jsspmo.model.spans import runs

# Calendars are reckoned in millionths of the shop's unit, in 64 bits.
LATEST_CALENDAR_TIME = 2**62 // 10**DECIMALS


@dataclass(frozen=True, eq=False)
class Activities:
    """What there is to do: each operation, in one of its modes. Modes are sorted by operation."""

    operation: Annotated[Integers, Array(Axis.MODE, refers_to=Axis.OPERATION)]
    duration: Annotated[Integers, Array(Axis.MODE, is_time=True)]
    is_running: Annotated[Integers, Array(Axis.OPERATION)]

    @cached_property
    def first_mode(self) -> Integers:
        """The modes of operation i run from `first_mode[i]` to `first_mode[i + 1]`."""
        return np.flatnonzero(np.diff(self.operation, prepend=-1, append=-1))

    @property
    def have_choices(self) -> bool:
        return len(self.operation) > len(self.is_running)

    def modes_of(self, operations: Integers) -> Integers:
        first = self.first_mode[operations]
        return runs(first, self.first_mode[operations + 1] - first)[1]

    def quickest_modes(self) -> Integers:
        return np.lexsort((self.duration, self.operation))[self.first_mode[:-1]]


@dataclass(frozen=True, eq=False)
class Arcs:
    """What waits for what: `after` starts no sooner than the end of `before` plus its lag."""

    before: Annotated[Integers, Array(Axis.ARC, refers_to=Axis.OPERATION)]
    after: Annotated[Integers, Array(Axis.ARC, refers_to=Axis.OPERATION)]
    # That of a job's last operation counts towards the job's completion.
    lag: Annotated[Integers, Array(Axis.OPERATION, is_time=True)]


@dataclass(frozen=True, eq=False)
class Demands:
    """What each mode takes: a machine, and a setup on it.

    The setup between two modes is `setup[row of the first + column of the second]`.
    """

    machine: Annotated[Integers, Array(Axis.MODE, refers_to=Axis.MACHINE)]
    row: Annotated[Integers, Array(Axis.MODE)]
    column: Annotated[Integers, Array(Axis.MODE)]
    setup: Annotated[Integers, Array(None, is_time=True, neutral=np.zeros(1, dtype=np.int64))]
    first_row: Annotated[Integers, Array(Axis.MACHINE)]  # before its first operation
    load: Annotated[Integers, Array(Axis.MACHINE, is_time=True)]  # of what is held fixed
    # Steps that are no longer in the shop but left a machine set up, by machine and then by end.
    finished_machine: Annotated[Integers, Array(Axis.FINISHED_STEP, refers_to=Axis.MACHINE)]
    finished_end: Annotated[Integers, Array(Axis.FINISHED_STEP, is_time=True)]
    finished_row: Annotated[Integers, Array(Axis.FINISHED_STEP)]


@dataclass(frozen=True, eq=False)
class Windows:
    """When an operation may start, and when a machine may work."""

    release: Annotated[Integers, Array(Axis.OPERATION, is_time=True)]
    hours: Annotated[tuple[Hours, ...], Array(None, is_time=True, neutral=())]
    calendar: Annotated[Integers, Array(Axis.MACHINE, neutral=-1)]  # its place in `hours`
    free: Annotated[Integers, Array(Axis.MACHINE, is_time=True)]
    # A setup that is under way makes its machine free sooner for the modes in that column.
    prepared_column: Annotated[Integers, Array(Axis.MACHINE, neutral=-1)]
    prepared_free: Annotated[Integers, Array(Axis.MACHINE, is_time=True)]


@dataclass(frozen=True, eq=False)
class Plant:
    """No two of its arrays have one name."""

    activities: Activities
    arcs: Arcs
    demands: Demands
    windows: Windows
    floor: Floor | None = None

    @property
    def operations(self) -> int:
        return len(self.arcs.lag)

    @property
    def machines(self) -> int:
        return len(self.windows.calendar)

    @property
    def has_modes_by_machine(self) -> bool:
        """Whether each operation's modes are on rising machines, as those of a plain choice are."""
        return bool((np.diff(self._operation_and_machine) > 0).all())

    @property
    def has_modes_on_one_machine(self) -> bool:
        """Whether some operation has, so that its machine does not settle its mode."""
        keys = self._operation_and_machine
        return not self.has_modes_by_machine and len(np.unique(keys)) < len(keys)

    @property
    def _operation_and_machine(self) -> Integers:
        return self.activities.operation * self.machines + self.demands.machine

    def modes_on(self, machines: Integers) -> Integers:
        """Each operation's mode on the given machine, or one of them; -1 where it has none."""
        operation, modes = self.activities.operation, np.full(self.operations, -1, dtype=np.int64)
        found = np.flatnonzero(self.demands.machine == machines[operation])
        modes[operation[found]] = found
        return modes


class Routes(NamedTuple):
    """The jobs before any rule. Job j has the operations from `first[j]` to `first[j + 1]`."""

    first: Integers
    # For each mode.
    operation: Integers
    machine: Integers


def bare_plant(routes: Routes, duration: Integers, release: Integers, machines: int) -> Plant:
    """The plant that has these routes, with each mode's duration and each job's release."""
    operations = int(routes.first[-1])
    after = np.delete(np.arange(operations, dtype=np.int64), routes.first[:-1])
    releases = np.zeros(operations, dtype=np.int64)
    releases[routes.first[:-1]] = release
    sizes = {Axis.OPERATION: operations, Axis.MODE: len(duration), Axis.MACHINE: machines}
    arrays = {
        "operation": routes.operation,
        "duration": duration,
        "before": after - 1,
        "after": after,
        "machine": routes.machine,
        "release": releases,
    }
    return replaced(neutral(Plant, sizes), arrays)


def with_bare_floor(plant: Plant, jobs: int) -> Plant:
    """With a floor on which no rule binds yet."""
    modes = len(plant.activities.operation)
    sizes = {Axis.OPERATION: plant.operations, Axis.MODE: modes, Axis.MACHINE: plant.machines}
    return replace(plant, floor=neutral(Floor, sizes | {Axis.JOB: jobs}))
