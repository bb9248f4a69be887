"""One feasible schedule of a shop."""

import dataclasses
import itertools
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from jsspmo._support.numbers import (
    Floats,
    Integers,
    as_exact,
    as_floats,
    format_number,
    plain_numbers,
    shown,
    times,
)
from jsspmo.errors import InputError
from jsspmo.model.arguments import as_list
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.feasibility import find_faults
from jsspmo.model.former_plan import FormerPlan
from jsspmo.model.instance import Instance, arrays_of, describe_operation, split_by_job
from jsspmo.model.objectives import (
    DEFAULT_OBJECTIVES,
    NEEDS_A_KEPT_PLAN,
    Measure,
    Objective,
    ObjectiveSpelling,
    check_objectives,
    terms_of,
)
from jsspmo.model.table import ScheduleTable

if TYPE_CHECKING:
    from pandas import DataFrame


class Schedule:
    """A schedule says when and where each step of a shop runs, and is always feasible.

    Args:
        instance: It is the shop.
        starts: `starts[j][k]` is when step k of job j starts.
        machines: `machines[j][k]` is where it runs. They may be left out where there is no choice.
        modes: `modes[j][k]` is the place of its mode in `instance.steps[j][k].modes`. They are
            needed only where the machines do not settle them.

    Raises:
        InputError: The lists do not fit the shop, or the schedule breaks one of its rules.
    """

    _modes: Integers | None = None
    _now: float | None = None
    _former: FormerPlan | None = None

    def __init__(
        self,
        instance: Instance,
        starts: Iterable[Iterable[float]],
        machines: Iterable[Iterable[int]] | None = None,
        modes: Iterable[Iterable[int]] | None = None,
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError(f"a schedule needs an Instance, not {shown(instance)}")
        flat = _per_operation(instance, "starts", starts, "time")
        self.instance = instance
        self._starts = as_exact(flat, partial(describe_start, instance)).floats()
        self._modes = read_modes(instance, machines, modes)
        if fault := next(find_faults(table_of(self)), None):
            raise InputError(f"the schedule is infeasible: {fault}")

    @cached_property
    def starts(self) -> tuple[tuple[float, ...], ...]:
        """`starts[j][k]` is when step k of job j starts."""
        return split_by_job(self.instance, plain_numbers(self._starts))

    @cached_property
    def machines(self) -> tuple[tuple[int, ...], ...]:
        """`machines[j][k]` is where step k of job j runs."""
        return split_by_job(self.instance, table_of(self).machine.tolist())

    @cached_property
    def modes(self) -> tuple[tuple[int, ...], ...]:
        """`modes[j][k]` is the place of its mode in `instance.steps[j][k].modes`."""
        return split_by_job(self.instance, table_of(self).mode_in_step.tolist())

    @cached_property
    def ends(self) -> tuple[tuple[float, ...], ...]:
        """`ends[j][k]` is when step k of job j ends, after any pauses and before its lag."""
        return split_by_job(self.instance, plain_numbers(table_of(self).end))

    @cached_property
    def sequence(self) -> tuple[int, ...]:
        """It has each step's job, in the order of their starts, as `jsspmo.decode` takes them."""
        table = table_of(self)
        return tuple(table.job[np.lexsort((table.end, table.start))].tolist())

    @property
    def objectives(self) -> dict[Objective, float]:
        """It has the makespan, total tardiness and total flow time, searched for or not."""
        return dict(zip(DEFAULT_OBJECTIVES, values_of(self, DEFAULT_OBJECTIVES), strict=True))

    def value(self, objective: ObjectiveSpelling) -> float:
        """Returns the schedule's value in the shop's unit of time, or as a count or a cost.

        Args:
            objective: It may be any objective, also one that was not searched for.

        Raises:
            InputError: There is no such objective, or it is "moved_steps" and the schedule did
                not come from replanning.
        """
        return values_of(self, check_objectives([objective]))[0]

    def to_frame(self, by: str = "operation") -> "DataFrame":
        """Returns one of the export's tables as a pandas table.

        Args:
            by: It has a row for each "operation", each turn of a "machine" or a "person",
                each "job", each cause of a job's "delay", or each "change" since the kept plan.

        Raises:
            InputError: There is no such table, or pandas is not installed.
        """
        from jsspmo.views._frames import schedule_frame

        return schedule_frame(self, by)

    @cached_property
    def _values(self) -> dict[str, float]:
        """Those that have been asked for."""
        return {}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_options" in state:  # as the second release called them
            self._modes = vars(self).pop("_options")

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and self.instance == other.instance
            and np.array_equal(self._starts, other._starts)
            and (self._modes is None or self.modes == other.modes)
        )

    def __hash__(self) -> int:
        return hash((self.instance, *self.objectives.values()))

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {format_number(v)}" for name, v in self.objectives.items())
        return f"<Schedule: {values}>"


def table_of(schedule: Schedule) -> ScheduleTable:
    return ScheduleTable(
        schedule.instance, schedule._starts, schedule._modes, schedule._now, schedule._former
    )


def trusted_schedule(table: ScheduleTable) -> Schedule:
    """From a table that is known to be feasible."""
    schedule = Schedule.__new__(Schedule)
    schedule.instance, schedule._starts = table.shop, table.start
    schedule._modes, schedule._now, schedule._former = table.mode, table.now, table.former
    return schedule


def replanned_at(
    schedule: Schedule, now: float | None, former: FormerPlan | None = None
) -> Schedule:
    return trusted_schedule(dataclasses.replace(table_of(schedule), now=now, former=former))


def describe_start(instance: Instance, operation: int) -> str:
    return f"the start of {describe_operation(instance, operation)}"


def values_of(schedule: Schedule, objectives: Sequence[str]) -> list[float]:
    known, table, shop = schedule._values, table_of(schedule), arrays_of(schedule.instance)
    completions = None
    for name in (name for name in objectives if name not in known):
        terms = terms_of(shop, name)
        if terms.is_of_jobs:
            completions = in_ticks(table.completion, shop) if completions is None else completions
            each = terms.of_jobs(completions)
        elif terms.measure == Measure.SETUP:
            each = in_ticks(table.setup, shop)
        elif terms.measure == Measure.MOVE:
            if table.former is None:
                raise InputError(NEEDS_A_KEPT_PLAN)
            each = table.is_moved.astype(float)
        elif terms.measure == Measure.COST:
            each = (
                floor_of(shop).parts.cost[table.modes].astype(float) if table.floor else np.zeros(1)
            )
        else:
            each = np.bincount(table.machine, in_ticks(table.duration, shop)).astype(float)
        known[name] = float(times(terms.combined(each), terms.unit))
    return [known[name] for name in objectives]


def in_ticks(moments: Floats, shop: ShopArrays) -> Floats:
    """Whole numbers, but for the times of an edited or replanned schedule."""
    ticks = times(moments, 1 / shop.tick)
    return np.where(times(ticks.round(), shop.tick) == moments, ticks.round(), ticks)


def read_modes(
    instance: Instance,
    machines: Iterable[Iterable[int]] | None,
    modes: Iterable[Iterable[int]] | None = None,
) -> Integers | None:
    """The table's column for each step's mode, from what a user gives."""
    plant = plant_of(arrays_of(instance))
    activities = plant.activities
    found = None if machines is None else _modes_on(instance, machines)
    if modes is not None:
        on_machines, found = found, _modes_at(instance, modes)
        if on_machines is not None:
            given, own = plant.demands.machine[on_machines], plant.demands.machine[found]
            for row in np.flatnonzero(given != own).tolist():
                raise InputError(
                    f"the mode of {describe_operation(instance, row)} is on machine"
                    f" {instance.machine_names[own[row]]}, but machines says"
                    f" {instance.machine_names[given[row]]}: give only one of the two"
                )
    elif found is None and activities.have_choices:
        step = describe_operation(instance, int(np.diff(activities.first_mode).argmax()))
        if plant.has_modes_on_one_machine:
            raise InputError(f"{step} has a choice of modes: give each step's mode too")
        raise InputError(f"{step} has a choice of machines: give each step's machine too")
    elif found is not None and plant.floor:
        machine = plant.demands.machine
        counts = np.bincount(activities.operation, machine == machine[found][activities.operation])
        for row in np.flatnonzero(counts > 1).tolist():
            raise InputError(
                f"{describe_operation(instance, row)} has several modes on machine"
                f" {instance.machine_names[machine[found[row]]]}: give each step's mode"
            )
    return found if activities.have_choices else None


def _modes_on(instance: Instance, machines: Iterable[Iterable[int]]) -> Integers:
    flat = _per_operation(instance, "machines", machines, "machine")
    numbers = as_floats(flat, lambda i: f"the machine of {describe_operation(instance, i)}")
    plant = plant_of(arrays_of(instance))
    modes = plant.modes_on(np.where(numbers % 1, -1, numbers).astype(np.int64))
    if (modes < 0).any():
        row = int(modes.argmin())
        is_known = numbers[row].is_integer() and numbers[row] < len(instance.machine_names)
        given = instance.machine_names[int(numbers[row])] if is_known else shown(flat[row])
        raise InputError(f"the schedule is infeasible: {wrong_machine(instance, row, given)}")
    return modes


def _modes_at(instance: Instance, places: Iterable[Iterable[int]]) -> Integers:
    flat = _per_operation(instance, "modes", places, "mode")
    numbers = as_floats(flat, lambda i: f"the mode of {describe_operation(instance, i)}")
    first_mode = plant_of(arrays_of(instance)).activities.first_mode
    counts = np.diff(first_mode)
    for row in np.flatnonzero((numbers % 1 > 0) | (numbers >= counts)).tolist():
        raise InputError(
            f"the mode of {describe_operation(instance, row)} is {shown(flat[row])}: give a whole"
            f" number from 0 to {counts[row] - 1:,}"
        )
    return first_mode[:-1] + numbers.astype(np.int64)


def wrong_machine(instance: Instance, operation: int, given: str) -> str:
    plant = plant_of(arrays_of(instance))
    able = plant.demands.machine[slice(*plant.activities.first_mode[operation : operation + 2])]
    names = " or ".join(instance.machine_names[machine] for machine in [*dict.fromkeys(able)][:12])
    return f"{describe_operation(instance, operation)} is on machine {names}, not {given}"


def _per_operation(instance: Instance, what: str, values: Any, noun: str) -> list[Any]:
    rows = [as_list(f"a job's {what}", row) for row in as_list(what, values)]
    if list(map(len, rows)) != np.diff(arrays_of(instance).first).tolist():
        raise InputError(f"{what} must have one {noun} for each step of each job of the shop")
    return list(itertools.chain.from_iterable(rows))
