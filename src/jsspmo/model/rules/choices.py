"""A step may have several modes.

It is written in the routes, and so is read, compiled and stored with them. A schedule holds a mode
for each step, and so cannot break it.
"""

from collections.abc import Iterator
from typing import Any

from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class Choices(Rule):
    name = "choices"
    is_public = False
    first_version = None

    def read(self, given: Any, shop: Outline) -> None:
        return None

    def compile(self, value: None, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return plant.activities.have_choices

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return iter(())
