"""A plant as the searches see it: activities, arcs, demands and windows, in ticks.

Each rule compiles into these arrays. A classic shop is the plant in which all of them are neutral.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Annotated, NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, LARGEST_EXACT, Integers
from jsspmo.errors import InputError
from jsspmo.model.axes import Array, Axis, neutral, replaced
from jsspmo.model.floor import Floor

# Calendars are reckoned in millionths of the shop's unit, in 64 bits.
LATEST_CALENDAR_TIME = 2**62 // 10**DECIMALS


class Hours(NamedTuple):
    """A calendar in ticks. Spans are rows of begin and end, sorted and apart."""

    period: int
    open: Integers
    closed: Integers

    def scaled(self, factor: int) -> "Hours":
        return Hours(self.period * factor, self.open * factor, self.closed * factor)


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

    def modes_on(self, machines: Integers) -> Integers:
        """Each operation's mode on the given machine; -1 where it has none."""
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


def check_horizon(plant: Plant, tick: Fraction, finer_by: int = 1) -> None:
    """Refuses a plant for which the core could build a schedule that ends too late to hold."""
    activities, windows, count = plant.activities, plant.windows, plant.operations
    longest = np.maximum.reduceat(activities.duration, activities.first_mode[:-1]).sum(dtype=float)
    work = longest + count * (1 + float(plant.demands.setup.max()))
    begin = max(windows.release.max(), windows.free.max())
    ticks = work + float(begin) + plant.arcs.lag.sum(dtype=float)
    waits = (
        one.period * (work / np.diff(one.open).sum() + 2 * count) + one.closed.max(initial=0)
        for one in windows.hours
    )
    latest = (ticks + max(waits, default=0)) * float(tick)
    most = min(
        LARGEST_EXACT // (tick / finer_by).denominator,
        LATEST_CALENDAR_TIME if windows.hours else math.inf,
    )
    if latest >= most:
        raise InputError(
            f"with its waits and setups, a schedule could end after {most:,}, too late to hold"
            " exactly: use fewer decimals, a larger unit or a shorter period"
        )
