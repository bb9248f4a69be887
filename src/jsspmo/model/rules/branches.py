"""`Step(after=)`: a job's steps branch and join, and need not form one chain."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Timetable
from jsspmo.model.rules.step_rule import StepRule, places_of

Earlier = Mapping[int, tuple[int, ...]]


class Branches(StepRule):
    name = "branches"
    keyword = "after"

    def read(self, given: Earlier, shop: Outline) -> Any:
        places = shop.place_in_job.tolist()
        for operation, earlier in given.items():
            if earlier and earlier[-1] >= places[operation]:
                raise InputError(
                    f"{shop.name_of(operation)} has {earlier[-1]} in after, but is itself number"
                    f" {places[operation]} of its job: list only earlier steps, counted from 0"
                )
        return super().read(given, shop)

    def compile(
        self, value: Earlier, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        arcs, places = plant.arcs, shop.place_in_job.tolist()
        pairs = [(at - places[at] + one, at) for at, earlier in value.items() for one in earlier]
        before, after = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        stays = ~np.isin(arcs.after, places_of(value))
        before, after = np.append(arcs.before[stays], before), np.append(arcs.after[stays], after)
        order = np.lexsort((before, after))
        release = plant.windows.release[shop.routes.first[shop.job]]
        release[after] = 0
        return {"before": before[order], "after": after[order], "release": release}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        if not plant.floor:
            return False
        is_within = shop.job[plant.arcs.before] == shop.job[plant.arcs.after]
        lengths = (plant.arcs.after - plant.arcs.before)[is_within]
        return len(lengths) != shop.operations - shop.jobs or bool((lengths != 1).any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        """The check of the routes follows the arcs."""
        return iter(())

    def summary(self, value: Earlier, job_noun: str) -> str:
        joins = sum(len(earlier) > 1 for earlier in value.values())
        joining = f", {joins:,} of them for several" if joins else ""
        return f"what to wait for named by {counted(len(value), 'step')}{joining}"
