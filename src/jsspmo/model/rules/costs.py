"""`Mode(cost=)`: what the objective `total_cost` adds up. No schedule can break it."""

from typing import Any

import numpy as np

from jsspmo._support.numbers import LARGEST_EXACT, as_exact
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline
from jsspmo.model.rules.step_rule import Numbers, StepRule, places_of, read_exactly
from jsspmo.model.steps import Mode


class Costs(StepRule):
    name = "costs"
    keyword = "cost"
    of = Mode

    def read(self, given: Numbers, shop: Outline) -> Numbers:
        return read_exactly(given, lambda mode: f"the cost of {shop.name_of_mode(mode)}")

    def compile(
        self, value: Numbers, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        cost, exact = plant.floor.parts.cost.copy(), as_exact(list(value.values()), str)
        cost[places_of(value)] = exact.counts
        dearest = np.maximum.reduceat(cost, plant.activities.first_mode[:-1])
        if dearest.sum(dtype=float) >= LARGEST_EXACT:
            raise InputError(
                f"the costs could add up to over {LARGEST_EXACT // exact.scale:,}, too much to hold"
                " exactly: use fewer decimals or a larger unit"
            )
        return {"cost": cost, "cost_scale": np.array([exact.scale], dtype=np.int64)}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor and plant.floor.parts.cost.any())

    def summary(self, value: Numbers, job_noun: str) -> str:
        return f"a cost for {counted(len(value), 'mode')}"
