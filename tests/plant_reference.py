"""A plant's rules in plain Python, which counts working minutes one by one.

A plant here is a dict of Instance's keywords, in whole minutes, with each step a dict and each
calendar a tuple. An order lists (job, machine): a job's k-th appearance is its k-th step.
"""

import itertools
import random
from collections import Counter

import jsspmo
from tests.reference import nondominated

OBJECTIVES = (
    *("makespan", "total_tardiness", "total_flow_time", "late_jobs", "max_tardiness"),
    *("total_setup_time", "total_workload", "max_workload"),
)
RULES = ("choices", "setups", "calendars", "lags", "predecessors")


def works(plant, machine, minute):
    if machine not in plant.get("calendars", {}):
        return True
    spans, period, closed = plant["calendars"][machine]
    is_open = any((minute - begin) % period < end - begin for begin, end in spans)
    return is_open and not any(begin <= minute < end for begin, end in closed)


def after_work(plant, machine, minute, work):
    while work:
        work -= works(plant, machine, minute)
        minute += 1
    return minute


def family(plant, job, step):
    label = plant["families"][job] if "families" in plant else None
    return label[step] if isinstance(label, list) else label


def setup(plant, machine, before, after):
    return plant.get("setups", {}).get(machine, {}).get((before, after), 0)


def lag(plant, job, step):
    return plant["lags"][job][step] if "lags" in plant else 0


def build(plant, order):
    """Machines and starts, with each step as early as its turn allows."""
    machines, starts = ([[] for _ in plant["jobs"]] for _ in range(2))
    ready, free, last = list(plant["release_dates"]), Counter(), {}
    for job, machine in order:
        step = len(starts[job])
        work, label = plant["jobs"][job][step][machine], family(plant, job, step)
        parts = [ready[part] for part in plant.get("predecessors", {}).get(job, ())]
        change = setup(plant, machine, last.get(machine), label)
        start = max(ready[job], *parts, after_work(plant, machine, free[machine], change))
        while work and not works(plant, machine, start):
            start += 1
        free[machine], last[machine] = after_work(plant, machine, start, work), label
        ready[job] = free[machine] + lag(plant, job, step)
        machines[job].append(machine)
        starts[job].append(start)
    return machines, starts


def score(plant, machines, starts):
    """Every objective. It asserts every rule."""
    done, busy, loads, setups = [], {}, Counter(), 0
    for job, route in enumerate(plant["jobs"]):
        ready = plant["release_dates"][job]
        for step, (choice, machine, start) in enumerate(
            zip(route, machines[job], starts[job], strict=True)
        ):
            assert machine in choice and start >= ready
            assert not choice[machine] or works(plant, machine, start)
            end = after_work(plant, machine, start, choice[machine])
            busy.setdefault(machine, []).append((start, end, job, step))
            loads[machine] += choice[machine]
            ready = end + lag(plant, job, step)
        done.append(ready)
    for job, parts in plant.get("predecessors", {}).items():
        assert all(starts[job][0] >= done[part] for part in parts)
    for machine, steps in busy.items():
        free, last = 0, None
        for start, end, job, step in sorted(steps):
            change = setup(plant, machine, last, family(plant, job, step))
            assert start >= after_work(plant, machine, free, change)
            free, last, setups = end, family(plant, job, step), setups + change
    dates = zip(done, plant["due_dates"], strict=True)
    late = [0 if due is None else max(0, end - due) for end, due in dates]
    flow = [end - release for end, release in zip(done, plant["release_dates"], strict=True)]
    tardiness, flow_time = (
        sum(map(int.__mul__, plant["weights"], times)) for times in (late, flow)
    )
    values = max(done), tardiness, flow_time, sum(map(bool, late)), max(late), setups
    return dict(zip(OBJECTIVES, (*values, loads.total(), max(loads.values())), strict=True))


def next_turns(plant, order):
    left = [
        len(route) - sum(job == one for one, _ in order) for job, route in enumerate(plant["jobs"])
    ]
    for job, route in enumerate(plant["jobs"]):
        if left[job] and not any(left[part] for part in plant.get("predecessors", {}).get(job, ())):
            yield from ((job, machine) for machine in route[-left[job]])


def all_orders(plant, order=()):
    turns = list(next_turns(plant, order))
    if not turns:
        yield order
    for turn in turns:
        yield from all_orders(plant, (*order, turn))


def random_order(plant, rng):
    order = []
    while turns := list(next_turns(plant, order)):
        order.append(rng.choice(turns))
    return order


def enumerated_front(plant, names):
    outcomes = (score(plant, *build(plant, order)) for order in all_orders(plant))
    return nondominated([values[name] for name in names] for values in outcomes)


def random_plant(seed, lengths=None, rules=RULES, zeros=True):
    """With zero durations, a night shift, setups that break the triangle inequality, and so on."""
    rng = random.Random(seed)
    lengths = lengths or [rng.randint(1, 5) for _ in range(rng.randint(2, 8))]
    jobs, machines = range(len(lengths)), range(3)

    def step():
        able = rng.sample(machines, rng.randint(1, 2) if "choices" in rules else 1)
        return {machine: rng.randint(1, 9) * (not zeros or rng.random() > 0.15) for machine in able}

    plant = {
        "jobs": [[step() for _ in range(length)] for length in lengths],
        "machine_names": ["Saw", "Mill", "Oven"],
        "release_dates": [rng.choice((0, rng.randint(1, 9))) for _ in jobs],
        "due_dates": [rng.choice((None, *range(-2, 40, 7))) for _ in jobs],
        "weights": [rng.randint(0, 3) for _ in jobs],
    }
    if "setups" in rules:
        pairs = list(itertools.product((None, *"ABC"), "ABC"))
        plant["families"] = [rng.choice(("A", rng.choices("ABC", k=length))) for length in lengths]
        plant["setups"] = {m: {pair: rng.choice((0, 1, 2, 9)) for pair in pairs} for m in (0, 1)}
    if "calendars" in rules:
        repairs = [(begin, begin + rng.randint(1, 15)) for begin in rng.sample(range(60), 3)]
        plant["calendars"] = {
            1: ([(2, 5), (9, 13)], 12, repairs[:1]),
            2: ([(0, 7)], rng.choice((7, 9)), repairs),
        }
    if "lags" in rules:
        plant["lags"] = [[rng.choice((0, 0, 4)) for _ in range(length)] for length in lengths]
    if "predecessors" in rules:
        ranked = rng.sample(jobs, len(jobs))
        waiting = (rank for rank in jobs if rank and rng.random() < 0.4)
        plant["predecessors"] = {ranked[r]: rng.sample(ranked[:r], min(r, 2)) for r in waiting}
    return plant


def shop_of(plant, minute=1):
    """The plant as an Instance, in which a minute is so long."""

    def scaled(value):
        if isinstance(value, dict):
            return {key: scaled(one) for key, one in value.items()}
        if isinstance(value, list | tuple):
            return list(map(scaled, value))
        return value and round(value * minute, 6)

    timed = plant.keys() & {"jobs", "release_dates", "due_dates", "setups", "calendars", "lags"}
    keywords = plant | {name: scaled(plant[name]) for name in timed}
    calendars = {m: jsspmo.Calendar(*parts) for m, parts in keywords.get("calendars", {}).items()}
    return jsspmo.Instance(**keywords | {"calendars": calendars})


def in_minutes(schedule, minute=1):
    starts = [[round(start / minute) for start in job] for job in schedule.starts]
    assert [[round(start * minute, 6) for start in job] for job in starts] == list(
        map(list, schedule.starts)
    )
    return schedule.machines, starts


def check_result(plant, result, minute=1):
    """Asserts that each schedule keeps every rule and has its row's values. Returns the front."""
    front = []
    for row, schedule in zip(result.front.tolist(), result.schedules, strict=True):
        values = score(plant, *in_minutes(schedule, minute))
        front.append(tuple(values[name] for name in result.objectives))
        units = [1 if name == "late_jobs" else minute for name in result.objectives]
        assert [round(v, 6) for v in row] == [
            round(v * u, 6) for v, u in zip(front[-1], units, strict=True)
        ]
    assert front == nondominated(front) != []
    return front
