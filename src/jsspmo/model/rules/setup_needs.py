"""`Mode(setup_needs=)`: what the setup part takes. `resources` compiles and checks it."""

from typing import Any

from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.needs import ModeNeeds, read_needs
from jsspmo.model.rules.rule import InTicks, Outline
from jsspmo.model.rules.step_rule import StepRule
from jsspmo.model.steps import Mode


class SetupNeeds(StepRule):
    name = "setup_needs"
    keyword = "setup_needs"
    of = Mode
    after = ("resources",)

    def read(self, given: ModeNeeds, shop: Outline) -> ModeNeeds:
        return read_needs(given, shop)

    def compile(self, value: Any, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return False
