"""`Step(size=)`: how much of a load a step takes. `batches` compiles and checks it."""

from typing import Any

from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline
from jsspmo.model.rules.step_rule import StepRule


class Sizes(StepRule):
    name = "sizes"
    keyword = "size"

    def compile(self, value: Any, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return False
