"""The pins that a planner set in a work list. They belong to a plan, and not to the shop's file.

`pins` keeps their starts, and this rule their machines. The other modes stay in the shop, unusable,
so that modes keep their numbers and a pin can be lifted again.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, plain_number, whole_number
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class Pin(NamedTuple):
    machine: int
    start: float
    is_shops_start: bool = False  # so the start stays when the pin is lifted


Pins = Mapping[int, Pin]  # by operation


class PlannerPins(Rule):
    name = "planner_pins"
    is_public = False
    after = ("pins",)
    first_version = 4
    is_stored_always = False

    def read(self, given: Any, shop: Outline) -> Pins:
        return ReadOnly(
            (
                whole_number("a pinned step", operation, 0, len(shop.job) - 1),
                Pin(
                    shop.number("a pin", machine, "machine"),
                    plain_number("a pin", start),
                    bool(own),
                ),
            )
            for operation, (machine, start, own) in given.items()
        )

    def compile(self, value: Pins, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        for operation, machine in _in_force(value, shop.values):
            modes = plant.activities.modes_of(np.array([operation]))
            reason = f"it cannot run, since it is pinned to {shop.machine_names[machine]}"
            shop.rule_out(modes[plant.demands.machine[modes] != machine], reason)
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return False  # `pins` does

    def faults(self, timetable: Timetable) -> Iterator[str]:
        for row, machine in _in_force(timetable.values[self.name], timetable.values):
            if timetable.machine[row] != machine and not np.isnan(timetable.start[row]):
                name = timetable.machine_names[machine]
                yield f"{timetable.starting(row)}, but is pinned to machine {name}"

    def delayed(self, value: Pins, by: float) -> Pins:
        return {
            row: pin._replace(start=round(pin.start + by, DECIMALS)) for row, pin in value.items()
        }

    def to_json(self, value: Pins) -> Any:
        return [[operation, *pin] for operation, pin in value.items()]

    def from_json(self, stored: Any) -> Any:
        return {operation: Pin(*fields) for operation, *fields in stored}


def _in_force(value: Pins, rules: Mapping[str, Any]) -> list[tuple[int, int]]:
    """Each step with its machine, unless its pin was given up."""
    return [(row, pin.machine) for row, pin in value.items() if row in rules.get("pins", ())]
