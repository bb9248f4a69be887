"""`batches`: the steps that start together on such a machine are one load, as in a furnace."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from jsspmo._support.numbers import format_number, plain_number
from jsspmo._support.text import counted, listed
from jsspmo.errors import InputError
from jsspmo.model.amounts import in_whole_units
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import ShopArrays, floor_of
from jsspmo.model.floor_times import FloorTimes
from jsspmo.model.plant import Plant
from jsspmo.model.rules.families import Family, families_of_steps
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable

Capacities = Mapping[int, float]


class Batches(Rule):
    name = "batches"
    after = ("families", "sizes", "transfers", "unlimited")
    is_of_floor = True
    first_version = 4

    def read(self, given: Any, shop: Outline) -> Capacities:
        capacities = {}
        for machine, size in shop.by_number("batches", given, "machine", "{3: 100}").items():
            name = shop.machine_names[machine]
            capacities[machine] = plain_number(f"the capacity of machine {name}", size)
            if capacities[machine] < 1e-6:
                raise InputError(f"the capacity of machine {name} is 0: give what one load holds")
            if machine in shop.values.get("unlimited", ()):
                raise InputError(f"machine {name} is in both batches and unlimited: choose one")
        return ReadOnly(capacities.items())

    def compile(
        self, value: Capacities, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        operation, machine = plant.activities.operation, plant.demands.machine
        modes = np.flatnonzero(np.isin(machine, list(value)))
        _check_plain(modes.tolist(), shop, plant)
        given = shop.values.get("sizes", {})
        sizes = {row: given.get(row, 1) for row in operation[modes].tolist()}
        numbers = sorted({*sizes.values(), *value.values()})
        units, scale = in_whole_units(numbers, "a step's size or a machine's capacity")
        capacity, size = plant.floor.loads.batch_capacity.copy(), plant.floor.loads.size.copy()
        capacity[list(value)] = [units[one] for one in value.values()]
        size[list(sizes)] = [units[one] for one in sizes.values()]
        for mode in modes[size[operation[modes]] > capacity[machine[modes]]].tolist():
            own, most = sizes[int(operation[mode])], value[int(machine[mode])]
            shop.rule_out([mode], f"its size is {own}, but a load holds only {most}")
        numbered: dict[Family, int] = {}
        labels = families_of_steps(shop.values.get("families"), shop.lengths)
        family = [numbered.setdefault(label, len(numbered)) for label in labels]
        return {
            "batch_capacity": capacity,
            "size": size,
            "size_scale": np.array([scale], dtype=np.int64),
            "family": np.array(family, dtype=np.int64),
        }

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor and plant.floor.loads.batch_capacity[plant.demands.machine].any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        if timed := timetable.floor:
            names = timetable.machine_names
            yield from faults_of_loads(timed, timetable.name_of, names, timetable.text)

    def summary(self, value: Capacities, job_noun: str) -> str:
        return f"loads on {counted(len(value), 'machine')}"

    def from_json(self, stored: Any) -> dict[int, Any]:
        return {int(machine): capacity for machine, capacity in dict(stored).items()}


def faults_of_loads(
    timed: FloorTimes,
    name_of: Callable[[int], str],
    machine_names: Sequence[str],
    text: Callable[[float], str],
) -> Iterator[str]:
    loads, rows = floor_of(timed.shop).loads, np.flatnonzero(timed.load >= 0)
    leaders, filled = timed.leader[rows], np.zeros(len(timed.start), dtype=np.int64)
    np.add.at(filled, leaders, loads.size[rows])

    def load_of(leader: int) -> str:
        steps = listed([name_of(row) for row in rows[leaders == leader].tolist()], 6)
        machine = machine_names[timed.machine[leader]]
        return f"the load of {steps} at {text(timed.start[leader])} on machine {machine}"

    for leader in np.unique(leaders[loads.family[rows] != loads.family[leaders]]).tolist():
        yield f"{load_of(leader)} mixes families"
    capacity, scale = loads.batch_capacity[timed.machine], int(loads.size_scale[0])
    for leader in np.flatnonzero(filled > capacity).tolist():
        size, most = (format_number(own[leader] / scale) for own in (filled, capacity))
        yield f"{load_of(leader)} has a size of {size}, but only {most} fits"


def _check_plain(modes: list[int], shop: Outline, plant: Plant) -> None:
    """Refuses what a mode on a batch machine cannot have."""
    arcs, values = plant.arcs, shop.values
    handing = {row for row, share in values.get("transfers", {}).items() if share < 1}
    is_transfer = np.isin(arcs.before, list(handing)) & (
        shop.job[arcs.before] == shop.job[arcs.after]
    )
    receiving = set(arcs.after[is_transfer].tolist())
    needs, setup_needs = values.get("needs", {}), values.get("setup_needs", {})
    setups = values.get("setup_parts", {})
    for mode, row in zip(modes, plant.activities.operation[modes].tolist(), strict=True):
        if any(any(own[mode].values()) for own in (needs, setup_needs) if mode in own):
            fault = "has needs"
        elif setups.get(mode):
            fault = "has a setup part"
        elif row in handing:
            fault = "has a transfer"
        elif row in receiving:
            fault = "waits for a step with a transfer"
        else:
            continue
        raise InputError(
            f"{shop.name_of_mode(mode)} {fault}, but that machine works in batches, whose steps can"
            " have no needs, no setup part and no transfer to or from them: leave it out"
        )
