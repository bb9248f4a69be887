"""Slow, obvious answers in plain Python, which share no code with the package.

Numbers are exact fractions. A job_order lists jobs: a job's k-th appearance is its k-th operation.
"""

import itertools
import random
from fractions import Fraction

from jsspmo.model.instance import Instance

OBJECTIVES = ("makespan", "total_tardiness", "total_flow_time")
SELECTIONS = [names for size in (1, 2, 3) for names in itertools.combinations(OBJECTIVES, size)]

# The longest duration of each kind of random shop, and the lanes that its times need.
LONGEST_DURATION = {
    "small": 9,  # many ties
    "16-bit": 99,
    "16-bit-edge": None,  # some schedules fit 16 bits and others do not
    "32-bit": 10**5,
    "32-bit-wide-sums": 10**7,  # times fit 32 bits, their weighted sums do not
    "64-bit": 10**10,
    "decimal": 999,
}
KINDS = tuple(LONGEST_DURATION)


def exact(number):
    """The decimal that a float was written as."""
    return number if isinstance(number, int) else Fraction(str(number))


def build(shop, job_order):
    """`starts[j][k]` of the semi-active schedule."""
    job_ready = [exact(release) for release in shop.release_dates]
    machine_ready = {}
    starts = [[] for _ in shop.jobs]
    for job in job_order:
        machine, duration = shop.jobs[job][len(starts[job])]
        start = max(job_ready[job], machine_ready.get(machine, 0))
        starts[job].append(start)
        job_ready[job] = machine_ready[machine] = start + exact(duration)
    return starts


def objectives(shop, starts, names=OBJECTIVES):
    """The exact values of a schedule, as a tuple."""
    values = dict.fromkeys(OBJECTIVES, 0)
    for job, route in enumerate(shop.jobs):
        end = exact(starts[job][-1]) + exact(route[-1][1])
        weight = exact(shop.weights[job])
        values["makespan"] = max(values["makespan"], end)
        if shop.due_dates[job] is not None:
            values["total_tardiness"] += weight * max(0, end - exact(shop.due_dates[job]))
        values["total_flow_time"] += weight * (end - exact(shop.release_dates[job]))
    return tuple(values[name] for name in names)


def evaluate(shop, job_order, names=OBJECTIVES):
    return objectives(shop, build(shop, job_order), names)


def faults(shop, starts):
    """Why a schedule is infeasible; empty if it is feasible."""
    if list(map(len, starts)) != list(map(len, shop.jobs)):
        return ["it does not have one start for each operation"]
    found, spans = [], {}
    for job, route in enumerate(shop.jobs):
        ready = exact(shop.release_dates[job])
        for step, (machine, duration) in enumerate(route):
            start = exact(starts[job][step])
            if start < ready:
                found.append(f"job {job} step {step} starts before it is ready")
            ready = start + exact(duration)
            spans.setdefault(machine, []).append((start, ready))
    for machine, busy in spans.items():
        for (_, end), (start, _) in itertools.pairwise(sorted(busy)):
            if start < end:
                found.append(f"machine {machine} has two operations at {float(start)}")
    return found


def covers(a, b):
    return all(x <= y for x, y in zip(a, b, strict=True))


def nondominated(points):
    """Sorted, and each once."""
    front = []
    for point in sorted(set(map(tuple, points))):
        if not any(covers(member, point) for member in front):
            front.append(point)
    return front


def all_job_orders(shop):
    def orders(left):
        if not any(left):
            yield ()
        for job, count in enumerate(left):
            if count:
                for rest in orders((*left[:job], count - 1, *left[job + 1 :])):
                    yield (job, *rest)

    return orders(tuple(map(len, shop.jobs)))


def enumerated_front(shop, names=OBJECTIVES):
    """The whole Pareto front as sorted rows of floats. For shops of up to about ten operations."""
    points = (evaluate(shop, job_order, names) for job_order in all_job_orders(shop))
    return [list(map(float, point)) for point in nondominated(points)]


def can_swap(job_order, early, late, least_gap=1):
    """Whether the operations at two positions can trade places and keep every route's order."""
    return (
        late - early >= least_gap
        and job_order[early] not in job_order[early + 1 : late + 1]
        and job_order[late] not in job_order[early:late]
    )


def feasible_swaps(job_order, least_gap=1):
    pairs = itertools.combinations(range(len(job_order)), 2)
    return [pair for pair in pairs if can_swap(job_order, *pair, least_gap)]


def random_job_order(shop, rng):
    job_order = [job for job, route in enumerate(shop.jobs) for _ in route]
    rng.shuffle(job_order)
    return job_order


def random_shop(seed, kind=None, jobs=None, machines=None, longest_job=None):
    """A shop with zero durations, revisited and idle machines, and jobs of unequal length.

    Release dates, weights and due dates, negative ones too, each appear in about half the shops.
    Seeds take the KINDS in turn unless one is named.
    """
    rng = random.Random(seed)
    kind = kind or KINDS[seed % len(KINDS)]
    jobs, machines = jobs or rng.randint(2, 8), machines or rng.randint(1, 6)
    lengths = [rng.randint(1, longest_job or machines + 2) for _ in range(jobs)]
    longest = LONGEST_DURATION[kind] or 2 * 2**15 // (max(lengths) + sum(lengths) // machines)

    def number(least, most):
        return rng.randint(least, most) / 100 if kind == "decimal" else rng.randint(least, most)

    def per_job(least, most):
        return [number(least, most) for _ in range(jobs)] if rng.random() < 0.5 else None

    routes = [
        [
            (rng.randrange(machines), number(1, longest) * (rng.random() > 0.1))
            for _ in range(length)
        ]
        for length in lengths
    ]
    return Instance(
        routes,
        due_dates=per_job(-longest, longest * max(lengths)),
        release_dates=per_job(0, longest),
        weights=per_job(0, 300 if kind in ("decimal", "32-bit-wide-sums") else 5),
        name=f"{kind}-{seed}",
    )


def tiny_shop(seed, kind=None):
    """A random shop that `enumerated_front` solves at once."""
    jobs, longest_job = (3, 3) if seed % 2 else (4, 2)
    return random_shop(seed, kind, jobs, machines=2, longest_job=longest_job)


def classic_shop(seed, jobs, machines, **keywords):
    """As in the benchmarks: every job visits every machine once, for 1 to 99 units."""
    rng = random.Random(seed)
    routes = [rng.sample(range(machines), machines) for _ in range(jobs)]
    return Instance([[(at, rng.randint(1, 99)) for at in route] for route in routes], **keywords)


def check_result(result):
    """Asserts that each schedule is feasible, has its row's values, and is not dominated."""
    shop, rows = result.instance, result.front.tolist()
    assert len(rows) == len(result.schedules) > 0
    for row, schedule in zip(rows, result.schedules, strict=True):
        assert faults(shop, schedule.starts) == []
        values = objectives(shop, schedule.starts, result.objectives)
        assert all(abs(a - b) <= 1e-14 * b for a, b in zip(row, values, strict=True)), (row, values)
    assert list(map(tuple, rows)) == nondominated(rows)
