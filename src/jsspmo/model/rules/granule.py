"""The shop's last decimal, to which the shares of `transfers` are rounded up.

It is settled when a shop is made and then kept, since replanning may bring in finer times.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from jsspmo._support.numbers import DECIMALS, shown
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class Granule(Rule):
    name = "granule"
    is_public = False
    is_of_floor = True
    first_version = 4

    def read(self, given: Any, shop: Outline) -> float:
        if given not in [1 / 10**decimals for decimals in range(DECIMALS + 1)]:
            raise InputError(f"the granule is {shown(given)}: give one such as 1 or 0.01")
        return float(given)

    def times(self, value: float) -> Iterable[float]:
        return (value,)

    def compile(self, value: float, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        return {"granule": ticks([value])}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return False

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return iter(())
