"""An earlier plan's steps, found again by name in a shop that has changed."""

import itertools
import operator
from functools import cached_property

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags, Floats, Integers
from jsspmo.model.arrays import is_floor, plant_of
from jsspmo.model.former_plan import FormerPlan
from jsspmo.model.instance import Instance, arrays_of, details_of, finished_work_of, rules_of
from jsspmo.model.rounding import is_rounded
from jsspmo.model.spans import groups
from jsspmo.model.table import ScheduleTable
from jsspmo.model.time_units import SECONDS_PER_UNIT, may_change_clocks, seconds_by_the_clock


class Match:
    """The `old` plan in the terms of the new `shop`. Arrays have an entry for each old step."""

    def __init__(self, shop: Instance, old: ScheduleTable, rows: Integers | None = None) -> None:
        self.shop, self.old = shop, old
        # It is -1 for a step that the shop has lost.
        self.rows = _rows_in(shop, old.shop) if rows is None else rows
        numbers = {name: number for number, name in enumerate(shop.machine_names)}
        # For each old machine.
        self.machines = np.array([numbers.get(name, -1) for name in old.shop.machine_names])
        self.is_found: Flags = (self.rows >= 0) & ~np.isnan(old.start)

    def again(self, shop: Instance) -> "Match":
        """For a shop with the same steps, whose modes or machines may have changed."""
        return self if shop is self.shop else Match(shop, self.old, self.rows)

    @cached_property
    def start(self) -> Floats:
        return self.moments(self.old.start)

    @cached_property
    def modes(self) -> Integers:
        """For each step of the new shop, its mode on the old plan's machine, or -1.

        On a floor it must need the same people and tools too.
        """
        shop = arrays_of(self.shop)
        plant, machines = plant_of(shop), self.by_new_row(self.machines[self.old.machine], -1)
        modes, operation = plant.modes_on(machines), plant.activities.operation
        if is_floor(shop):
            old_rows = self.by_new_row(np.arange(len(self.old)), -1).tolist()
            able = np.flatnonzero(plant.demands.machine == machines[operation])
            for (row,), own in groups(operation[able]):
                modes[row] = self._likest(old_rows[row], able[own].tolist())
        return modes

    def old_needs(self, row: int) -> set[str]:
        """The names of the resources that an old step took."""
        return self._old_ways.names(int(self._old_modes[row]))

    def _likest(self, old_row: int, modes: list[int]) -> int:
        """Among a step's modes on the old machine. One may have gained or lost needs since."""
        names, ways = self.old_needs(old_row), self._ways
        same = [mode for mode in modes if ways.names(mode) == names]
        if len(same) > 1:
            was = self._old_ways.traits(int(self._old_modes[old_row]), self.unit)
            return max(same, key=lambda mode: list(map(operator.eq, ways.traits(mode, 1), was)))
        if same:
            return same[0]
        akin = [m for m in modes if ways.names(m) >= names or ways.names(m) <= names]
        return akin[0] if len(akin) == 1 else -1

    @cached_property
    def _old_modes(self) -> Integers:
        return self.old.modes

    @cached_property
    def _ways(self) -> "_Ways":
        return _Ways(self.shop)

    @cached_property
    def _old_ways(self) -> "_Ways":
        return _Ways(self.old.shop)

    @cached_property
    def is_able(self) -> Flags:
        """Whether the shop still has the step, and can do it on the same machine."""
        is_able: Flags = self.is_found & (self.modes[self.rows] >= 0)
        return is_able

    def by_new_row(self, values: np.ndarray, missing: float) -> np.ndarray:
        found = np.full(arrays_of(self.shop).operations, missing, dtype=values.dtype)
        found[self.rows[self.is_found]] = values[self.is_found]
        return found

    def former_plan(self) -> FormerPlan:
        names, old = self.shop.machine_names, self.old
        is_lost = self.machines < 0
        machines = np.where(is_lost, len(names) + np.cumsum(is_lost) - 1, self.machines)
        completions = dict(zip(old.shop.job_names, self.moments(old.completion), strict=True))
        return FormerPlan(
            (*names, *itertools.compress(old.shop.machine_names, is_lost)),
            self.by_new_row(machines[old.machine], -1),
            self.by_new_row(self.start, np.nan),
            self.by_new_row(self.moments(old.end), np.nan),
            np.array([completions.get(job, np.nan) for job in self.shop.job_names]),
        )

    @property
    def unit(self) -> float:
        """The old shop's unit of time in the new one's, where both say theirs."""
        new, old = self.shop.time_unit, self.old.shop.time_unit
        return SECONDS_PER_UNIT[old] / SECONDS_PER_UNIT[new] if new and old else 1

    @cached_property
    def origin(self) -> float:
        """The old shop's time 0 in the new one's time, where both say their start."""
        new, old = self.shop, self.old.shop
        if not (new.start and old.start and new.time_unit):
            return 0
        seconds = seconds_by_the_clock(new.start, old.start)
        if may_change_clocks(old.start) and not may_change_clocks(new.start):
            seconds = -seconds_by_the_clock(old.start, new.start)  # the old zone knows more
        return seconds / SECONDS_PER_UNIT[new.time_unit]

    def lengths(self, old_lengths: Floats) -> Floats:
        """In the new shop's unit."""
        if self.unit == 1:
            return old_lengths
        lengths = old_lengths * self.unit
        if is_rounded(self.old.shop) and not is_rounded(self.shop):
            # Such as 0.666667 h, which stood for whole seconds.
            second = 1 / SECONDS_PER_UNIT[self.shop.time_unit or "s"]
            lengths = np.rint(lengths / second) * second
        return lengths

    def moments(self, old_moments: Floats) -> Floats:
        """From the new shop's start, and in its unit."""
        if self.unit == 1 and not self.origin:
            return old_moments
        return (self.lengths(old_moments) + self.origin).round(DECIMALS)


class _Ways:
    """What tells a shop's modes on one machine apart."""

    def __init__(self, shop: Instance) -> None:
        rules, arrays = rules_of(shop), arrays_of(shop)
        self._activities, self._tick = plant_of(arrays).activities, float(arrays.tick)
        self._needs = [rules.get(name, {}) for name in ("setup_needs", "needs")]
        self._setups, self._costs = rules.get("setup_parts", {}), rules.get("costs", {})

    def names(self, mode: int) -> set[str]:
        needs = (own[mode] for own in self._needs if mode in own)
        return {name for amounts in needs for name, amount in amounts.items() if amount}

    def traits(self, mode: int, unit: float) -> list[object]:
        """The most telling first."""
        activities = self._activities
        lengths = activities.duration[mode] * self._tick, self._setups.get(mode, 0)
        return [
            *(own.get(mode) for own in self._needs),
            *(round(length * unit, DECIMALS - 2) for length in lengths),
            self._costs.get(mode),
            mode - activities.first_mode[activities.operation[mode]],
        ]


def step_keys(shop: Instance, by_label: bool = True) -> list[tuple[str, str]]:
    """Each step's job, and its label or else its place from 1."""
    lengths = np.diff(arrays_of(shop).first).tolist()
    places = ([str(place + 1) for place in range(length)] for length in lengths)
    labels = shop.operation_names if by_label and shop.operation_names else places
    return [(job, step) for job, own in zip(shop.job_names, labels, strict=True) for step in own]


def _rows_in(new: Instance, old: Instance) -> Integers:
    """By label if both have them, or if finished steps have moved the others up in their jobs."""
    has_moved_up = any(step.step.isdecimal() for step in finished_work_of(new).steps)
    if new.operation_names and not old.operation_names and details_of(new).has_status:
        places = set(map(str, range(1, int(np.diff(arrays_of(old).first).max()) + 1)))
        has_moved_up |= all(labels[0] in places for labels in new.operation_names)
    by_label = bool(new.operation_names and (old.operation_names or has_moved_up))
    rows = {key: row for row, key in enumerate(step_keys(new, by_label))}
    return np.array([rows.get(key, -1) for key in step_keys(old, by_label)], dtype=np.int64)
