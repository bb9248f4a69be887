"""`Mode(setup=)`: the first part of a duration, which has needs of its own and is not handed on."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from jsspmo._support.text import counted
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline
from jsspmo.model.rules.step_rule import Numbers, StepRule, filled, read_exactly
from jsspmo.model.steps import Mode


class SetupParts(StepRule):
    name = "setup_parts"
    keyword = "setup"
    of = Mode

    def read(self, given: Numbers, shop: Outline) -> Numbers:
        return read_exactly(given, lambda mode: f"the setup of {shop.name_of_mode(mode)}")

    def times(self, value: Numbers) -> Iterable[float]:
        return value.values()

    def compile(
        self, value: Numbers, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        setup = filled(plant.floor.parts.setup_part, value, ticks)
        return {"setup_part": np.minimum(setup, plant.activities.duration)}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        """It matters only through `resources` or `transfers`, which bind then."""
        return False

    def summary(self, value: Numbers, job_noun: str) -> str:
        return f"a setup part in {counted(len(value), 'mode')}"
