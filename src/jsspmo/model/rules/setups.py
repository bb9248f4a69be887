"""`setups`: a machine needs time to change from one family to another."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from jsspmo._support.numbers import Integers, shown
from jsspmo._support.text import counted, listed
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.families import Family, families_of_steps
from jsspmo.model.rules.finished import FinishedWork
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable
from jsspmo.model.rules.running import busy_machines
from jsspmo.model.rules.setup_tables import (
    SetupTables,
    SetupTimes,
    distinct_tables,
    read_tables,
    tables_from_json,
    tables_to_json,
    times_in,
)
from jsspmo.model.working_time import finished

MAX_SETUP_CELLS = 20_000_000


class Setups(Rule):
    name = "setups"
    after = ("families", "finished", "running", "unlimited")
    first_version = 2

    def read(self, given: Any, shop: Outline) -> SetupTables:
        tables = read_tables(given, shop)
        used = families_of_steps(shop.values.get("families"), shop.lengths)
        _check_families({pair for table in distinct_tables(tables) for pair in table}, set(used))
        return tables

    def times(self, value: SetupTables) -> Iterable[float]:
        return times_in(value)

    def compile(
        self, value: SetupTables, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        unlimited = set(shop.values.get("unlimited", ()))
        value = {machine: table for machine, table in value.items() if machine not in unlimited}
        labels = families_of_steps(shop.values.get("families"), shop.lengths)
        done, busy = shop.values.get("finished", FinishedWork()), busy_machines(shop)
        left = done.left_on(value.keys() - busy)
        squares = _Squares([*labels, *(step.family for step in left)], ticks)
        family = squares.numbers_of(labels)[plant.activities.operation]
        left_family = squares.numbers_of(step.family for step in left)
        left_machine = np.array([step.machine for step in left], dtype=np.int64)

        demands = plant.demands
        order = np.argsort(demands.machine, kind="stable")
        edges = np.searchsorted(demands.machine[order], np.arange(plant.machines + 1))
        row, column, first_row = demands.row.copy(), demands.column.copy(), demands.first_row.copy()
        left_row = np.zeros(len(left), dtype=np.int64)
        for machine, table in value.items():
            square = squares.of(table, done.setups.get(machine))
            own, own_left = order[edges[machine] : edges[machine + 1]], left_machine == machine
            row[own], column[own] = square.rows(family[own]), square.columns(family[own])
            left_row[own_left] = square.rows(left_family[own_left])
            is_cold = machine not in busy
            first_row[machine] = (
                square.rows(squares.numbers_of([None]))[0] if is_cold else square.at
            )
        arrays = {"row": row, "column": column, "first_row": first_row, "setup": squares.cells()}
        matters = np.isin(left_machine, demands.machine[row > 0])
        return arrays | {
            "finished_machine": left_machine[matters],
            "finished_end": ticks([max(step.end or 0, 0) for step in left])[matters],
            "finished_row": left_row[matters],
        }

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.demands.setup.any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        free, start = timetable.machine_free, timetable.start + timetable.slack
        ready = finished(timetable.shop, timetable.machine, free, timetable.setup)
        for operation in np.flatnonzero((free <= start) & (start < ready)).tolist():
            before = timetable.machine_predecessor[operation]
            follows = before >= 0 and timetable.end[before] == free[operation]
            setup = f"its setup after {timetable.name_of(before)}" if follows else "its setup"
            ends = timetable.text(ready[operation])
            yield f"{timetable.starting(operation)}, before {setup} ends at {ends}"

    def summary(self, value: SetupTables, job_noun: str) -> str:
        families = {family for table in distinct_tables(value) for pair in table for family in pair}
        if not families:
            return ""
        machines = counted(len(value), "machine")
        return f"setups between {len(families - {None}):,} families on {machines}"

    def to_json(self, value: SetupTables) -> Any:
        return tables_to_json(value)

    def from_json(self, stored: Any) -> SetupTables:
        return tables_from_json(stored)


class _Square:
    """One table in the plant's cells, from `at` on.

    It has a row and a column for each family that it names, after one that stands for the rest.
    """

    def __init__(self, named: Integers, at: int) -> None:
        self._named, self.at = named, at

    def columns(self, families: Integers) -> Integers:
        if not len(self._named):
            return np.zeros_like(families)
        places = np.searchsorted(self._named, families).clip(max=len(self._named) - 1)
        return np.where(self._named[places] == families, places + 1, 0)

    def rows(self, families: Integers) -> Integers:
        return self.at + self.columns(families) * (len(self._named) + 1)


class _Squares:
    """Lays the tables out, equal ones once. Cell 0 is that of the machines that have none."""

    def __init__(self, families: Iterable[Family], ticks: InTicks) -> None:
        self._numbers = {family: n for n, family in enumerate(dict.fromkeys([None, *families]))}
        self._ticks, self._size = ticks, 1
        self._cells = [np.zeros(1, dtype=np.int64)]
        self._places: dict[bytes, int] = {}
        self._known: dict[tuple[int, int], _Square] = {}

    def numbers_of(self, families: Iterable[Family]) -> Integers:
        return np.array([self._numbers[family] for family in families], dtype=np.int64)

    def cells(self) -> Integers:
        return np.concatenate(self._cells)

    def of(self, table: SetupTimes, further: SetupTimes | None) -> _Square:
        key = id(table), id(further)
        if key not in self._known:
            self._known[key] = self._lay_out({**further, **table} if further else table)
        return self._known[key]

    def _lay_out(self, table: SetupTimes) -> _Square:
        numbers = self._numbers
        used = {
            (numbers[before], numbers[after]): time
            for (before, after), time in table.items()
            if time and before in numbers and after in numbers
        }
        named, places = np.unique(np.array(list(used), dtype=np.int64), return_inverse=True)
        if not used:
            return _Square(named, 0)
        if self._size + (len(named) + 1) ** 2 > MAX_SETUP_CELLS:
            raise InputError(
                f"the setups' matrices have over {MAX_SETUP_CELLS:,} cells, the limit: use fewer"
                " families, or one table for several machines"
            )
        cells = np.zeros((len(named) + 1,) * 2, dtype=np.int64)
        rows, columns = places.reshape(-1, 2).T + 1
        cells[rows, columns] = self._ticks(list(used.values()))
        at = self._places.setdefault(cells.tobytes(), self._size)
        if at == self._size:
            self._cells.append(cells.ravel())
            self._size += cells.size
        return _Square(named, at)


def _check_families(pairs: set[tuple[Family, Family]], used: set[Family]) -> None:
    """A plant's whole matrix may have families that no order has this week. A slip looks unlike
    that: it stands on one side only, or leaves a family of the orders out.
    """
    before, after = {pair[0] for pair in pairs}, {pair[1] for pair in pairs}
    unused = (before - {None} | after) - used
    if used - {None} and used - {None} <= before | after:
        unused -= before & after - {None}
    if unused:
        known = listed(sorted(map(str, used - {None})))
        remedy = f"the steps have {known}" if known else "give the jobs their families"
        raise InputError(f"setups names the family {shown(min(unused, key=str))}, but {remedy}")
