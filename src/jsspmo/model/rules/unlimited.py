"""`unlimited`: a machine does any number of steps at once, as a subcontractor does."""

from collections.abc import Iterator
from typing import Any

from jsspmo._support.text import counted
from jsspmo.model.arguments import as_list
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class Unlimited(Rule):
    """`setups` leaves such a machine out. The rule only allows, so nothing breaks it."""

    name = "unlimited"
    is_of_floor = True
    first_version = 4

    def read(self, given: Any, shop: Outline) -> tuple[int, ...]:
        machines = as_list("unlimited", given)
        return tuple(sorted({shop.number("unlimited", one, "machine") for one in machines}))

    def compile(
        self, value: tuple[int, ...], shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        is_unlimited = plant.floor.loads.is_unlimited.copy()
        is_unlimited[list(value)] = True
        return {"is_unlimited": is_unlimited}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor and plant.floor.loads.is_unlimited[plant.demands.machine].any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return iter(())

    def summary(self, value: tuple[int, ...], job_noun: str) -> str:
        return counted(len(value), "unlimited machine")
