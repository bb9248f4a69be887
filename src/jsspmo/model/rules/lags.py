"""`lags`: a job waits after a step, off its machine."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from jsspmo._support.numbers import as_exact, plain_numbers
from jsspmo._support.text import counted
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable, split

StepLags = tuple[tuple[float, ...], ...]


class Lags(Rule):
    name = "lags"
    first_version = 2

    def read(self, given: Any, shop: Outline) -> StepLags:
        rows = enumerate(shop.per_job("lags", given))
        flat = [lag for job, row in rows for lag in shop.per_step("lags", row, job)]
        exact = as_exact(flat, lambda operation: f"the lag after {shop.name_of(operation)}")
        return split(shop.routes.first, plain_numbers(exact.floats()))

    def times(self, value: StepLags) -> Iterable[float]:
        return itertools.chain.from_iterable(value)

    def compile(
        self, value: StepLags, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        return {"lag": ticks(list(self.times(value)))}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.arcs.lag.any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        arcs, job = timetable.plant.arcs, timetable.shop.job
        # A start before the very end breaks the route, and another job's breaks `predecessors`.
        is_own = timetable.start[arcs.after] + timetable.slack >= timetable.end[arcs.before]
        is_own &= job[arcs.before] == job[arcs.after]
        if timetable.floor:
            is_own &= ~timetable.floor.is_transfer
        before, after = arcs.before[is_own], arcs.after[is_own]
        for arc in timetable.before(timetable.ready[before], after):
            yield (
                f"{timetable.starting(after[arc])}, before the lag after"
                f" {timetable.name_of(before[arc])} ends at"
                f" {timetable.text(timetable.ready[before[arc]])}"
            )

    def summary(self, value: StepLags, job_noun: str) -> str:
        waits = sum(lag > 0 for lag in self.times(value))
        return f"a wait after {counted(waits, 'step')}" if waits else ""
