"""A plant's steps as PyJobShop's tasks, modes and constraints."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from pyjobshop import MAX_VALUE, Machine, Model, ScheduledTask, Solution

from jsspmo._support.numbers import Flags, Integers
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant

Takes = dict[int, int]  # how much of each of the floor's resources


class _Tied(NamedTuple):
    """A further task, whose times follow from an operation's."""

    operation: int
    tie: str  # it "starts with" the operation, "ends with" it, or "follows" it
    modes: dict[int, int]  # PyJobShop's mode, for each of the operation's


def arcs_within_jobs(shop: ShopArrays, plant: Plant) -> Flags:
    return np.asarray(shop.job[plant.arcs.before] == shop.job[plant.arcs.after])


def ending_in_a_lag(shop: ShopArrays, plant: Plant) -> Integers:
    """The operations whose lag counts towards their job's completion."""
    has_lag = plant.arcs.lag > 0
    has_lag[plant.arcs.before[arcs_within_jobs(shop, plant)]] = False
    return np.flatnonzero(has_lag)


class Tasks:
    """Adds the plant to `model`, whose times are ticks times `scale`, plus `offset`.

    Task i is operation i, and mode i is the plant's mode `usable[i]`. The plant has a floor.
    """

    def __init__(
        self, model: Model, shop: ShopArrays, plant: Plant, scale: int, offset: int
    ) -> None:
        assert plant.floor
        self._model, self._shop, self._plant, self._floor = model, shop, plant, plant.floor
        self._scale, self._offset = scale, offset
        self.usable = np.flatnonzero(plant.floor.parts.is_usable)
        self._modes_of: dict[int, list[int]] = defaultdict(list)
        for mode in self.usable.tolist():
            self._modes_of[int(plant.activities.operation[mode])].append(mode)
        self._run = plant.activities.duration - plant.floor.parts.setup_part
        self._machines = [model.add_machine() for _ in range(plant.machines)]
        self._resources = self._add_resources()
        self._tasks = [self._add_task(operation) for operation in range(shop.operations)]
        self._modes: dict[int, Any] = {}
        self._tied: dict[int, _Tied] = {}  # by task
        self._add_modes()
        self._add_arcs()
        if plant.demands.setup.any():
            for machine in np.flatnonzero(plant.floor.loads.is_unlimited == 0).tolist():
                self._add_setups(machine)

    def _moment(self, ticks: int) -> int:
        return min(int(ticks) * self._scale + self._offset, MAX_VALUE)

    def _add_resources(self) -> list[Any]:
        """One that no two steps can share is a machine, of which CP-SAT can prove more."""
        needs = self._floor.needs
        sizes = np.array([one.levels[0] for one in needs.staffing], dtype=np.int64)
        is_shared = np.zeros(len(sizes), dtype=bool)
        is_shared[needs.need_resource[2 * needs.need_amount <= sizes[needs.need_resource]]] = True
        return [
            self._model.add_renewable(size) if shared else self._model.add_machine()
            for size, shared in zip(sizes.tolist(), is_shared, strict=True)
        ]

    def _add_task(self, operation: int) -> Any:
        limits = self._floor.limits
        earliest = max(self._plant.windows.release[operation], limits.pin[operation])
        job = self._model.jobs[self._shop.job[operation]]
        latest = (limits.pin[operation], limits.latest_start[operation])
        return self._model.add_task(
            job,
            earliest_start=self._moment(earliest),
            latest_start=min((self._moment(at) for at in latest if at >= 0), default=MAX_VALUE),
        )

    def _add_mode(self, task: Any, ticks: int, takes: Takes, machines: Sequence[Any] = ()) -> Any:
        resources = [*machines, *(self._resources[resource] for resource in takes)]
        amounts = zip(resources, [*(0 for _ in machines), *takes.values()], strict=True)
        demands = [0 if isinstance(one, Machine) else amount for one, amount in amounts]
        return self._model.add_mode(task, resources, int(ticks) * self._scale, demands)

    def _add_modes(self) -> None:
        """Where a setup and a run take different things, each part gets a task of its own."""
        plant, setup_part = self._plant, self._floor.parts.setup_part
        in_setup, in_run = self._takes(is_setup=True), self._takes(is_setup=False)
        in_two_parts = []
        for operation, modes in self._modes_of.items():
            differs = any(
                setup_part[mode] and self._run[mode] and in_setup[mode] != in_run[mode]
                for mode in modes
            )
            if differs:
                in_two_parts.append(operation)
            for mode in modes:
                machine = plant.demands.machine[mode]
                self._modes[mode] = self._add_mode(
                    self._tasks[operation],
                    plant.activities.duration[mode],
                    {} if differs else in_setup[mode] | in_run[mode],
                    [] if self._floor.loads.is_unlimited[machine] else [self._machines[machine]],
                )
        for operation in in_two_parts:
            modes = self._modes_of[operation]
            self._tie(operation, "starts with", [(setup_part[m], in_setup[m]) for m in modes])
            self._tie(operation, "ends with", [(self._run[m], in_run[m]) for m in modes])

    def _takes(self, is_setup: bool) -> dict[int, Takes]:
        """For that part of each mode. A part of no length takes nothing."""
        needs = self._floor.needs
        length = self._floor.parts.setup_part if is_setup else self._run
        rows = np.column_stack([needs.need_mode, needs.need_resource, needs.need_amount])
        counts = (needs.need_is_setup == is_setup) & (length[needs.need_mode] > 0)
        takes: dict[int, Takes] = defaultdict(dict)
        for mode, resource, amount in rows[counts].tolist():
            takes[mode][resource] = amount
        return takes

    def _tie(self, operation: int, tie: str, ways: Sequence[tuple[int, Takes]]) -> Any:
        """Adds a task with a length and needs for each of the operation's modes."""
        model, own = self._model, self._tasks[operation]
        task, modes = model.add_task(model.jobs[self._shop.job[operation]]), {}
        for mode, (ticks, takes) in zip(self._modes_of[operation], ways, strict=True):
            modes[mode] = len(model.modes)
            model.add_mode_dependency(self._modes[mode], [self._add_mode(task, ticks, takes)])
        constrain = {
            "starts with": model.add_start_at_start,
            "ends with": model.add_end_at_end,
            "follows": model.add_end_at_start,
        }
        constrain[tie](own, task)
        self._tied[len(model.tasks) - 1] = _Tied(operation, tie, modes)
        return task

    def _add_arcs(self) -> None:
        model, arcs, limits = self._model, self._plant.arcs, self._floor.limits
        is_within = arcs_within_jobs(self._shop, self._plant)
        for before, after, in_one_job in zip(
            arcs.before.tolist(), arcs.after.tolist(), is_within, strict=True
        ):
            first, second = self._tasks[before], self._tasks[after]
            lag = int(arcs.lag[before]) * self._scale
            transfers = limits.transfer_numerator[before] < limits.transfer_denominator[before]
            if in_one_job and transfers:
                self._add_transfer(before, after, lag)
            else:
                model.add_end_before_start(first, second, lag)
            if in_one_job and limits.max_wait[after] >= 0:
                longest = min(int(limits.max_wait[after]) * self._scale, MAX_VALUE)
                model.add_start_before_end(second, first, -longest)
        for operation in ending_in_a_lag(self._shop, self._plant).tolist():
            ways = [(arcs.lag[operation], Takes()) for _ in self._modes_of[operation]]
            self._tie(operation, "follows", ways)

    def _add_transfer(self, giver: int, taker: int, lag: int) -> None:
        """One task lasts until the giver's first pallet is done, and one is the taker's last."""
        limits, setup_part = self._floor.limits, self._floor.parts.setup_part
        granule = int(limits.granule[0])
        numerator = int(limits.transfer_numerator[giver])
        denominator = int(limits.transfer_denominator[giver])

        def pallet(mode: int) -> int:
            run = int(self._run[mode])
            return min(-(-run * numerator // (denominator * granule)) * granule, run)

        firsts = [(setup_part[mode] + pallet(mode), Takes()) for mode in self._modes_of[giver]]
        lasts = [(pallet(mode), Takes()) for mode in self._modes_of[taker]]
        first, last = self._tie(giver, "starts with", firsts), self._tie(taker, "ends with", lasts)
        self._model.add_end_before_start(first, self._tasks[taker], lag)
        self._model.add_end_before_start(self._tasks[giver], last, lag)

    def _add_setups(self, machine: int) -> None:
        """A task that ends when the machine is free stands for its first state."""
        model, plant, resource = self._model, self._plant, self._machines[machine]
        modes = self.usable[plant.demands.machine[self.usable] == machine]
        # An operation's modes on one machine have one family.
        operations, places = np.unique(plant.activities.operation[modes], return_index=True)
        modes = modes[places]
        free = self._moment(plant.windows.free[machine])
        first = model.add_task(earliest_start=free - 1, latest_end=free)
        model.add_mode(first, resource, 1)
        own = [self._tasks[operation] for operation in operations]
        rows = [*plant.demands.row[modes], plant.demands.first_row[machine]]
        for before, row in zip([*own, first], rows, strict=True):
            setups = (plant.demands.setup[row + plant.demands.column[modes]] * self._scale).tolist()
            for after, setup in zip(own, setups, strict=True):
                if setup and before is not after:
                    model.add_setup_time(resource, before, after, setup)

    def solution(self, data: Any, starts: Integers, chosen: Integers) -> Solution:
        """From each operation's start in ticks, and its mode in the plant."""
        tasks: list[ScheduledTask] = []
        for number, task in enumerate(data.tasks):
            if number < len(starts):
                mode = int(np.searchsorted(self.usable, chosen[number]))
                begin = self._moment(starts[number])
            elif tied := self._tied.get(number):
                mode, whole = tied.modes[int(chosen[tied.operation])], tasks[tied.operation]
                begins = {
                    "starts with": whole.start,
                    "ends with": whole.end - data.modes[mode].duration,
                    "follows": whole.end,
                }
                begin = begins[tied.tie]
            else:  # a machine's first state
                mode, begin = data.task2modes(number)[0], task.earliest_start
            own = data.modes[mode]
            tasks.append(ScheduledTask(mode, own.resources, begin, begin + own.duration))
        return Solution(data, tasks)
