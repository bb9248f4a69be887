"""`predecessors`: an assembly does not start until its parts are complete."""

import graphlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from jsspmo._support.numbers import Integers
from jsspmo._support.text import counted, listed
from jsspmo.errors import InputError
from jsspmo.model.arguments import ReadOnly, as_list
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable
from jsspmo.model.spans import runs

Parts = Mapping[int, tuple[int, ...]]

MAX_ARCS = 5_000_000


class Predecessors(Rule):
    name = "predecessors"
    after = ("branches",)
    first_version = 2

    def read(self, given: Any, shop: Outline) -> Parts:
        graph = {}
        for job, parts in shop.by_number("predecessors", given, "job", "{2: [0, 1]}").items():
            own = as_list(f"the predecessors of job {shop.job_names[job]}", parts)
            graph[job] = tuple(sorted({shop.number("predecessors", one, "job") for one in own}))
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            circle = listed([shop.job_names[job] for job in error.args[1][:0:-1]])
            raise InputError(
                f"predecessors has a circle: the jobs {circle} wait for each other"
            ) from None
        return ReadOnly((job, parts) for job, parts in graph.items() if parts)

    def compile(self, value: Parts, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        pairs = [(part, job) for job, parts in value.items() for part in parts]
        parts, jobs = np.array(pairs, dtype=np.int64).T
        last, first = (
            np.setdiff1d(np.arange(plant.operations, dtype=np.int64), ends)
            for ends in (plant.arcs.before, plant.arcs.after)
        )
        last_edges, first_edges = (np.searchsorted(own, shop.routes.first) for own in (last, first))
        lasts, firsts = np.diff(last_edges)[parts], np.diff(first_edges)[jobs]
        if (lasts * firsts).sum() > max(MAX_ARCS, len(pairs)):
            raise InputError(
                f"the parts' last steps and the assemblies' first ones make over {MAX_ARCS:,}"
                " pairs, the limit: let each part end in one step"
            )
        pair, before = runs(last_edges[parts], lasts)
        owners, after = runs(first_edges[jobs][pair], firsts[pair])
        return {
            "before": np.append(plant.arcs.before, last[before[owners]]),
            "after": np.append(plant.arcs.after, first[after]),
        }

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return len(arcs_between_jobs(shop)[0]) > 0

    def faults(self, timetable: Timetable) -> Iterator[str]:
        before, after = arcs_between_jobs(timetable.shop)
        for arc in timetable.before(timetable.ready[before], after):
            part = timetable.job_names[timetable.shop.job[before[arc]]]
            yield (
                f"{timetable.starting(after[arc])}, before its predecessor, job {part}, is complete"
                f" at {timetable.text(timetable.ready[before[arc]])}"
            )

    def summary(self, value: Parts, job_noun: str) -> str:
        return f"{counted(len(value), job_noun)} waiting for others"

    def from_json(self, stored: Any) -> dict[int, Any]:
        return {int(job): parts for job, parts in dict(stored).items()}


def arcs_between_jobs(shop: ShopArrays) -> tuple[Integers, Integers]:
    """Each of a part's last operations, with each first one of the assembly that waits for it."""
    if shop.plant is None:
        return shop.first[:0], shop.first[:0]
    before, after = shop.plant.arcs.before, shop.plant.arcs.after
    is_between = shop.job[before] != shop.job[after]
    return before[is_between], after[is_between]


def parts_before_assemblies(shop: ShopArrays) -> list[tuple[int, int]]:
    """Each part with its assembly, after any pair in which that part is the assembly."""
    graph = defaultdict(list)
    for before, after in zip(*arcs_between_jobs(shop), strict=True):
        graph[int(shop.job[after])].append(int(shop.job[before]))
    jobs = list(graphlib.TopologicalSorter(graph).static_order())
    return [(part, job) for job in jobs for part in graph[job]]
