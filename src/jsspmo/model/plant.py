"""A plant's checked rules as flat arrays."""

import dataclasses
import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from jsspmo._support.numbers import (
    DECIMALS,
    LARGEST_EXACT,
    Exact,
    Floats,
    Integers,
    as_exact,
    times,
)
from jsspmo.errors import InputError
from jsspmo.model.arrays import Hours, PlantArrays, ShopArrays
from jsspmo.model.calendar import Calendar
from jsspmo.model.plant_rules import Family, SetupTimes

MAX_SETUP_CELLS = 20_000_000
# Calendars are reckoned in millionths of the shop's unit, in 64 bits.
_LATEST_CALENDAR_TIME = 2**62 // 10**DECIMALS


class PlantRules(NamedTuple):
    families: list[Family] | None  # of each operation
    setups: Mapping[int, SetupTimes]
    calendars: Mapping[int, Calendar]
    lags: Floats | None
    predecessors: Mapping[int, tuple[int, ...]]
    busy_machines: frozenset[int] = frozenset()  # with a running step, and so set up already

    def bind(self) -> bool:
        others = self.setups, self.calendars, self.predecessors, self.busy_machines
        return self.lags is not None or any(others)

    def times(self) -> Exact:
        """Every time in them, all of which the tick must divide."""
        tables = {id(table): table for table in self.setups.values()}.values()
        numbers = {time for table in tables for time in table.values()}
        for calendar in set(self.calendars.values()):
            numbers |= {calendar.period, *(t for s in calendar.open + calendar.closed for t in s)}
        numbers.update([] if self.lags is None else self.lags.tolist())
        return as_exact(sorted(numbers), lambda _: "a setup, a lag or a calendar's time")


def classic_plant(
    first_option: Integers, machine: Integers, duration: Integers, jobs: int, machines: int
) -> PlantArrays:
    """With choices at most."""
    options, idle = np.zeros_like(machine), np.zeros(machines, dtype=np.int64)
    return PlantArrays(
        first_option,
        machine,
        duration,
        row=options,
        column=options,
        setup=idle[:1],
        lag=np.zeros(len(first_option) - 1, dtype=np.int64),
        first_predecessor=np.zeros(jobs + 1, dtype=np.int64),
        predecessor=idle[:0],
        hours=(),
        calendar=idle - 1,
        first_row=idle,
        load=idle,
        free=idle,
        prepared_column=idle - 1,
        prepared_free=idle,
    )


def plant_of(shop: ShopArrays) -> PlantArrays:
    """Its own, or one that says the same as a classic shop."""
    if shop.plant:
        return shop.plant
    if "plant" not in shop.memo:
        first, machines = np.arange(shop.operations + 1), int(shop.machine.max()) + 1
        shop.memo["plant"] = classic_plant(first, shop.machine, shop.duration, shop.jobs, machines)
    plant: PlantArrays = shop.memo["plant"]
    return plant


def with_rules(
    plant: PlantArrays, rules: PlantRules, in_ticks: Callable[[Any], Integers]
) -> PlantArrays:
    counts, calendar = np.zeros_like(plant.first_predecessor), plant.calendar.copy()
    for job, parts in rules.predecessors.items():
        counts[job + 1] = len(parts)
    distinct: dict[Calendar, int] = {}
    for machine, one in rules.calendars.items():
        if one.closed or one.open != ((0, one.period),):
            calendar[machine] = distinct.setdefault(one, len(distinct))
    plant = dataclasses.replace(
        plant,
        lag=plant.lag if rules.lags is None else in_ticks(rules.lags),
        first_predecessor=np.cumsum(counts),
        predecessor=np.array([p for parts in rules.predecessors.values() for p in parts], np.int64),
        calendar=calendar,
        hours=tuple(
            Hours(
                int(in_ticks(one.period)),
                *(in_ticks(spans).reshape(-1, 2) for spans in (one.open, one.closed)),
            )
            for one in distinct
        ),
    )
    return _with_setups(plant, rules, in_ticks) if rules.setups else plant


def _with_setups(
    plant: PlantArrays, rules: PlantRules, in_ticks: Callable[[Any], Integers]
) -> PlantArrays:
    """Each table is a square over the families that it names, after one that stands for the rest.

    Cell 0 of all is the table of the machines that have none.
    """
    labels = rules.families or [None] * len(plant.lag)
    numbers = {family: n for n, family in enumerate(dict.fromkeys([None, *labels]))}
    family = np.array([numbers[label] for label in labels])[plant.operation]
    order = np.argsort(plant.machine, kind="stable")
    edges = np.searchsorted(plant.machine[order], np.arange(len(plant.calendar) + 1))
    row, column, first_row = plant.row.copy(), plant.column.copy(), plant.first_row.copy()
    squares: dict[bytes, int] = {b"": 0}
    read: dict[int, tuple[Integers, int]] = {}
    cells, size = [plant.setup], 1
    for machine, table in rules.setups.items():
        if id(table) not in read:
            named, square = _square(table, numbers, in_ticks, MAX_SETUP_CELLS - size)
            key = square.tobytes() if len(named) else b""
            if key not in squares:
                squares[key], size = size, size + square.size
                cells.append(square.ravel())
            read[id(table)] = named, squares[key]
        named, offset = read[id(table)]
        if len(named):
            own = order[edges[machine] : edges[machine + 1]]
            at = np.searchsorted(named, family[own]).clip(max=len(named) - 1)
            column[own] = np.where(named[at] == family[own], at + 1, 0)
            row[own] = offset + column[own] * (len(named) + 1)
            is_cold = named[0] == 0 and machine not in rules.busy_machines
            first_row[machine] = offset + (len(named) + 1) * is_cold
    return dataclasses.replace(
        plant, row=row, column=column, first_row=first_row, setup=np.concatenate(cells)
    )


def _square(
    table: SetupTimes, numbers: dict[Family, int], in_ticks: Callable[[Any], Integers], room: int
) -> tuple[Integers, Integers]:
    """The numbers of the families that have a setup, and the times between them."""
    used = [
        (numbers[a], numbers[b], t)
        for (a, b), t in table.items()
        if t and a in numbers and b in numbers
    ]
    named, places = np.unique(np.array([one[:2] for one in used], np.int64), return_inverse=True)
    if (len(named) + 1) ** 2 > room:
        raise InputError(
            f"the setups' matrices have over {MAX_SETUP_CELLS:,} cells, the limit: use fewer"
            " families, or one table for several machines"
        )
    square = np.zeros((len(named) + 1,) * 2, dtype=np.int64)
    before, after = places.reshape(-1, 2).T + 1
    square[before, after] = in_ticks([one[2] for one in used])
    return named, square


def is_classic(plant: PlantArrays) -> bool:
    has_rules = plant.hours or len(plant.predecessor) or plant.setup.any() or plant.lag.any()
    return not (has_rules or plant.has_choices)


def check_horizon(plant: PlantArrays, tick: Fraction, last_release: int, finer_by: int = 1) -> None:
    """No schedule that the core can build ends later than this sum."""
    longest = np.maximum.reduceat(plant.duration, plant.first_option[:-1]).sum(dtype=float)
    work = longest + len(plant.lag) * (1 + float(plant.setup.max()))
    ticks = work + last_release + plant.lag.sum(dtype=float)
    waits = (
        one.period * (work / np.diff(one.open).sum() + 2 * len(plant.lag))
        + one.closed.max(initial=0)
        for one in plant.hours
    )
    latest = (ticks + max(waits, default=0)) * float(tick)
    most = min(
        LARGEST_EXACT // (tick / finer_by).denominator,
        _LATEST_CALENDAR_TIME if plant.hours else math.inf,
    )
    if latest >= most:
        raise InputError(
            f"with its waits and setups, a schedule could end after {most:,}, too late to hold"
            " exactly: use fewer decimals, a larger unit or a shorter period"
        )


def canonical_numbers(plant: PlantArrays, tick: Fraction) -> list[Any]:
    """All that tells one plant from another, whatever its tick."""
    counts = plant.first_option, plant.machine, plant.row, plant.column, plant.first_row
    links = plant.first_predecessor, plant.predecessor, plant.calendar
    sizes = [(len(one.open), len(one.closed)) for one in plant.hours]
    lengths = plant.duration, plant.setup, plant.lag, *(part for one in plant.hours for part in one)
    return [*counts, *links, sizes, *(times(one, tick) for one in lengths)]
