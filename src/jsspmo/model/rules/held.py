"""Started steps that stay in a floor while the rest is planned anew. Only `restrict` holds any."""

from collections.abc import Iterator
from typing import Any

from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class HeldSteps(Rule):
    name = "held"
    is_public = False
    is_of_floor = True
    first_version = None

    def read(self, given: Any, shop: Outline) -> None:
        return None

    def compile(self, value: None, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor and (plant.floor.limits.held_start >= 0).any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return iter(())
