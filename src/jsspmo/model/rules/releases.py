"""`Step(release=)`: one step starts no earlier, as when its material comes late."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from jsspmo._support.text import counted
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Timetable
from jsspmo.model.rules.step_rule import Numbers, StepRule, filled, later, places_of, read_exactly


class Releases(StepRule):
    name = "releases"
    keyword = "release"
    after = ("branches",)
    is_of_floor = False

    def read(self, given: Numbers, shop: Outline) -> Numbers:
        return read_exactly(given, lambda operation: f"the release of {shop.name_of(operation)}")

    def times(self, value: Numbers) -> Iterable[float]:
        return value.values()

    def compile(
        self, value: Numbers, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        release = plant.windows.release
        return {"release": np.maximum(release, filled(release, value, ticks))}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        """A search cannot tell it from a finished step's wait, so `finished` binds for both."""
        return False

    def faults(self, timetable: Timetable) -> Iterator[str]:
        value = timetable.values[self.name]
        operations, releases = places_of(value), np.array(list(value.values()), dtype=float)
        for at in timetable.before(releases, operations):
            release = timetable.text(releases[at])
            yield f"{timetable.starting(operations[at])}, before its own release at {release}"

    def delayed(self, value: Numbers, by: float) -> Numbers:
        return later(value, by)

    def summary(self, value: Numbers, job_noun: str) -> str:
        return f"a release of its own for {counted(len(value), 'step')}"
