"""Readers of public benchmarks that have a floor's rules. Each takes their folder and a name.

| Set | Files | From |
|---|---|---|
| workers | workers/NAME.txt | jrc-rodec/FJSSP-W-Benchmarking |
| operators | operators/SHOP.txt, for the name SHOP-OPERATORS | ScheduleOpt/optalcp-benchmarks |
| graphs | graphs/NAME.txt | ScheduleOpt/benchmarks |
| no_wait | flow_shops/NUMBER.txt, or else operators/NAME.txt | PyJobShop/Experiments |
| batches | batches/NAME.txt | sebastian-knopp/cjs-instances |
"""

import graphlib

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from jsspmo import Instance, Mode, Step


class Numbers:
    """A file's whole numbers in turn. It must hold no more and no fewer than are taken."""

    def __init__(self, path):
        self._path = path
        lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
        # A file of batches names its objective in a word.
        self._left = [int(word) for word in " ".join(lines).split() if not word.isalpha()][::-1]

    def __enter__(self):
        return self

    def __exit__(self, error, *_):
        if self._left and not error:
            raise ValueError(f"{self._path} has {len(self._left)} numbers too many")

    def one(self):
        if not self._left:
            raise ValueError(f"{self._path} ends too soon")
        return self._left.pop()

    def some(self, count):
        return [self.one() for _ in range(count)]

    def pairs(self, count):
        return [(self.one(), self.one()) for _ in range(count)]

    def counted_pairs(self):
        return self.pairs(self.one())


def workers(folder, name):
    """For each step, its machines; for each of those, its workers with their durations. From 1."""
    with Numbers(folder / "workers" / f"{name}.txt") as numbers:
        job_count, _, worker_count = numbers.some(3)
        jobs = [
            [_step_with_workers(numbers) for _ in range(numbers.one())] for _ in range(job_count)
        ]
    people = {f"worker {number}": 1 for number in range(1, worker_count + 1)}
    return Instance(jobs, resources=people, name=name)


def _step_with_workers(numbers):
    modes = []
    for _ in range(numbers.one()):
        machine = numbers.one() - 1
        for worker, duration in numbers.counted_pairs():
            modes.append(Mode(machine, duration, {f"worker {worker}": 1}))
    return Step(modes)


def _job_shop(folder, name):
    with Numbers(folder / "operators" / f"{name}.txt") as numbers:
        job_count, machine_count = numbers.some(2)
        return [numbers.pairs(machine_count) for _ in range(job_count)]


def _flow_shop(folder, name):
    with Numbers(folder / "flow_shops" / f"{name}.txt") as numbers:
        job_count, machine_count = numbers.some(2)
        return [list(enumerate(numbers.some(machine_count))) for _ in range(job_count)]


def operators(folder, name):
    shop, _, count = name.rpartition("-")
    routes = _job_shop(folder, shop)
    jobs = [[Step(Mode(*pair, {"operators": 1})) for pair in route] for route in routes]
    return Instance(jobs, resources={"operators": int(count)}, name=name)


def no_wait(folder, name):
    routes = _flow_shop(folder, name) if name.isdigit() else _job_shop(folder, name)
    jobs = [[first, *(Step(pair, max_wait=0) for pair in rest)] for first, *rest in routes]
    return Instance(jobs, name=name)


def graphs(folder, name):
    """The arcs between all steps, and then each step's machines. Connected steps are a job."""
    with Numbers(folder / "graphs" / f"{name}.txt") as numbers:
        step_count, arc_count, _ = numbers.some(3)
        arcs = numbers.pairs(arc_count)
        choices = [dict(numbers.counted_pairs()) for _ in range(step_count)]
    awaited = {step: [] for step in range(step_count)}
    for before, after in arcs:
        awaited[after].append(before)
    links = coo_array((np.ones(arc_count), tuple(np.transpose(arcs))), (step_count, step_count))
    job_count, job_of = connected_components(links, directed=False)
    jobs, place = [[] for _ in range(job_count)], {}
    for step in graphlib.TopologicalSorter(awaited).static_order():
        route = jobs[job_of[step]]
        place[step] = len(route)
        route.append(Step(choices[step], after=sorted(place[one] for one in awaited[step])))
    return Instance(jobs, name=name)


def batches(folder, name):
    """Jobs as lists of families; each machine's capacity; each family's machines; the setups."""
    with Numbers(folder / "batches" / f"{name}.txt") as numbers:
        job_count, machine_count, family_count = numbers.some(3)
        dates_and_weights, routes = [], []
        for _ in range(job_count):
            dates_and_weights.append(numbers.some(3))
            routes.append(numbers.some(numbers.one()))
        capacities = numbers.some(machine_count)
        choices = [dict(numbers.counted_pairs()) for _ in range(family_count)]
        setups = [numbers.some(family_count) for _ in range(family_count)]
    releases, due_dates, weights = zip(*dates_and_weights, strict=True)
    used = sorted(set().union(*routes))
    changes = {(a, b): setups[a][b] for a in used for b in used if setups[a][b]}
    return Instance(
        [[choices[family] for family in route] for route in routes],
        due_dates=due_dates,
        release_dates=releases,
        weights=weights,
        name=name,
        machine_names=range(machine_count),
        families=routes,
        setups=dict.fromkeys(range(machine_count), changes) if changes else None,
        batches=dict(enumerate(capacities)),
    )


READERS = {read.__name__: read for read in (workers, operators, graphs, no_wait, batches)}
