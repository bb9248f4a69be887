"""Two modes of a step share a machine, as when either of two people can do the work.

Like `choices` it is written in the routes, and a schedule cannot break it.
"""

from collections.abc import Iterator
from typing import Any

from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class SharedMachines(Rule):
    name = "shared_machines"
    is_public = False
    is_of_floor = True
    first_version = None

    def read(self, given: Any, shop: Outline) -> None:
        return None

    def compile(self, value: None, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor) and plant.has_modes_on_one_machine

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return iter(())
