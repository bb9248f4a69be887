"""`running`: a job's first step is under way, and so goes first on its machine.

The searches never see such a step: it is held fixed, as replanning holds what has started.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from jsspmo.errors import InputError
from jsspmo.model.arguments import as_list
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.resumed import Resumption
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class Running(Rule):
    name = "running"
    after = ("predecessors", "releases", "batches", "unlimited")
    first_version = 2

    def read(self, given: Any, shop: Outline) -> tuple[int, ...]:
        jobs = sorted({shop.number("running", one, "job") for one in as_list("running", given)})
        holders: dict[int, int] = {}
        takes_several = {*shop.values.get("batches", ()), *shop.values.get("unlimited", ())}
        for job, machines in zip(jobs, _first_machines(shop, jobs), strict=True):
            other = holders.setdefault(machines[0], job)
            if len(machines) > 1:
                fault = "its first step has a choice: give the machine that it is on"
            elif shop.releases[job] > 0 or shop.routes.first[job] in shop.values.get(
                "releases", ()
            ):
                fault = "its release is still to come: make that 0"
            elif job in shop.values.get("predecessors", ()):
                fault = "it waits for other jobs: leave out its predecessors"
            elif other != job and machines[0] not in takes_several:
                fault = f"so is job {shop.job_names[other]} on the same machine: keep one"
            else:
                continue
            raise InputError(f"job {shop.job_names[job]} is running, but {fault}")
        return tuple(jobs)

    def compile(
        self, value: tuple[int, ...], shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        is_running = plant.activities.is_running.copy()
        is_running[shop.routes.first[list(value)]] = True
        return {"is_running": is_running}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.activities.is_running.any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        reported_at = timetable.values.get("resumed", Resumption()).at
        for running in np.flatnonzero(timetable.plant.activities.is_running).tolist():
            other = timetable.machine_predecessor[running]
            if reported_at is not None and timetable.end[other] <= reported_at + timetable.slack:
                continue
            if other >= 0 and timetable.start[other] + timetable.slack < timetable.start[running]:
                name = timetable.name_of(running)
                yield f"{timetable.starting(other)}, before {name}, which is running"


def busy_machines(shop: Outline) -> set[int]:
    """Those with a running step, which are set up for it."""
    return {machines[0] for machines in _first_machines(shop, shop.values.get("running", ()))}


def _first_machines(shop: Outline, jobs: Iterable[int]) -> Iterator[list[int]]:
    routes = shop.routes
    for job in jobs:
        begin, end = np.searchsorted(routes.operation, [routes.first[job], routes.first[job] + 1])
        yield routes.machine[begin:end].tolist()
