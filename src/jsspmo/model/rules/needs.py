"""`Mode(needs=)`: what the run takes of each resource. `resources` compiles and checks it."""

from collections.abc import Mapping
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline
from jsspmo.model.rules.step_rule import StepRule
from jsspmo.model.steps import Amounts, Mode

ModeNeeds = Mapping[int, Amounts]


class Needs(StepRule):
    name = "needs"
    keyword = "needs"
    of = Mode
    after = ("resources",)

    def read(self, given: ModeNeeds, shop: Outline) -> ModeNeeds:
        return read_needs(given, shop)

    def compile(self, value: Any, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return False


def read_needs(given: ModeNeeds, shop: Outline) -> ModeNeeds:
    known = shop.values.get("resources", {})
    for mode in {id(amounts): mode for mode, amounts in given.items()}.values():
        for name in given[mode]:
            if name not in known:
                others = f", which has {listed(list(known))}" if known else ""
                raise InputError(
                    f"{shop.name_of_mode(mode)} needs {shown(name)}: add it to resources{others}"
                )
    return ReadOnly(given.items())
