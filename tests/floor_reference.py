"""Floors in plain Python, counted unit by unit. Only `shop_of` uses jsspmo.

A plan is a dict from `(job, step)` to `(start, place of the mode)`, in whole units of time.

    floor = random_floor(seed, [3, 2, 2], RULES)   any subset of RULES; `floor.plan` is feasible
    shop = shop_of(floor, decimals=1)              the Instance in which a unit is 0.1
    plan = plan_of(schedule, decimals=1)           and back: `arguments_of(plan, 1)` for Schedule
    check(floor, plan)                             its OBJECTIVES in units, or a fault as a text
    values_of(floor, plan, decimals=1)             asserts feasibility; as `Schedule.value` counts
    faults(floor, plan)                            every fault, as (rule, job, step)
    placed(floor, seed)                            a random plan that keeps all but the LIMITS
    optimum(floor, "makespan")                     by brute force, for 4 or 5 steps; None if none

With `tight=True` the LIMITS are drawn blindly, so the floor may have no plan and `shop_of` may
refuse it.
"""

import itertools
import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import jsspmo
from jsspmo.model.instance import make_instance
from jsspmo.model.rules.finished import FinishedStep, FinishedWork

LIMITS = ("deadlines", "pins", "max_waits", "pauses")
RULES = (
    *("choices", "setups", "calendars", "extra", "lags", "predecessors", "running", "finished"),
    *("tools", "crews", "dated_crews", "setup_parts", "shared_machines", "costs", "batches"),
    *("unlimited", "branches", "releases", "transfers", "zeros", *LIMITS),
)
OBJECTIVES = (
    *("makespan", "total_tardiness", "total_flow_time", "late_jobs", "max_tardiness"),
    *("total_setup_time", "total_workload", "max_workload", "total_cost"),
)
FURNACE, OUTSIDE = 3, 4  # after three plain machines
_LONGEST_PAUSE = 150  # longer than any that ends


class Hours(NamedTuple):
    open: tuple
    period: int
    closed: tuple = ()
    extra: tuple = ()

    def works(self, moment):
        if any(a <= moment < b for a, b in self.closed):
            return False
        turn = moment % self.period
        usual = any(a <= turn < b or a <= turn + self.period < b for a, b in self.open)
        return usual or any(a <= moment < b for a, b in self.extra)


@dataclass(eq=False)
class Mode:
    machine: int
    duration: int
    needs: dict = field(default_factory=dict)
    setup: int = 0
    setup_needs: dict = field(default_factory=dict)
    cost: Fraction = Fraction(0)


@dataclass
class Step:
    modes: list
    after: list
    family: str | None = None
    lag: int = 0
    release: int = 0
    start: int | None = None
    max_wait: int | None = None
    may_pause: bool = True
    transfer: Fraction = Fraction(1)
    size: Fraction = Fraction(1)


class Finished(NamedTuple):
    """A step that came before the job's first, and ended by time 0."""

    machine: int
    family: str | None
    end: int
    lag: int


@dataclass
class Floor:
    jobs: list
    releases: list
    due_dates: list
    weights: list
    deadlines: dict = field(default_factory=dict)
    calendars: dict = field(default_factory=dict)
    setups: dict = field(default_factory=dict)
    tools: dict = field(default_factory=dict)
    crews: dict = field(default_factory=dict)
    batches: dict = field(default_factory=dict)
    unlimited: list = field(default_factory=list)
    predecessors: dict = field(default_factory=dict)
    running: list = field(default_factory=list)
    finished: dict = field(default_factory=dict)  # by job
    plan: dict | None = None
    known: dict = field(default_factory=dict, repr=False)  # clear it after any change

    def every_step(self):
        return [(j, k) for j, job in enumerate(self.jobs) for k in range(len(job))]

    def step(self, key):
        return self.jobs[key[0]][key[1]]

    def awaited(self, key):
        """The steps of its job, and of its job's parts."""
        j, parts = key[0], self.predecessors.get(key[0], ())
        of_parts = [(part, k) for part in parts for k in range(len(self.jobs[part]))]
        return [(j, k) for k in self.step(key).after] + of_parts

    def size(self, name, moment):
        if name in self.tools:
            return self.tools[name]
        if (name, moment) not in self.known:
            present = (n for n, hours in self.crews[name] if hours is None or hours.works(moment))
            self.known[name, moment] = sum(present)
        return self.known[name, moment]

    def work(self, machine, needs, since, length):
        """The first `length` working moments from `since` on; None if there are not so many."""
        moments, hours = [], self.calendars.get(machine)
        for moment in itertools.count(since):
            if len(moments) == length:
                return moments
            if moment > (moments[-1] if moments else since) + _LONGEST_PAUSE:
                return None
            is_staffed = all(self.size(c, moment) >= needs[c] for c in needs if c in self.crews)
            if is_staffed and (hours is None or hours.works(moment)):
                moments.append(moment)

    def timing(self, mode, start, duration):
        if (mode, start, duration) not in self.known:
            setup = self.work(mode.machine, mode.setup_needs, start, mode.setup)
            middle = _end(setup, start)
            run = self.work(mode.machine, mode.needs, middle, duration - mode.setup)
            ends = setup is not None and run is not None
            timing = Timing(start, setup, middle, run, _end(run, middle)) if ends else None
            self.known[mode, start, duration] = timing
        return self.known[mode, start, duration]


class Timing(NamedTuple):
    start: int
    setup: list  # the moments in which it is set up
    middle: int
    run: list
    end: int


def _end(moments, otherwise):
    return moments[-1] + 1 if moments else otherwise


# Checking


def mode_in(floor, plan, key):
    return floor.step(key).modes[plan[key][1]]


def loads_in(floor, plan):
    """The steps that start together on a batch machine, and each other step alone."""
    loads = defaultdict(list)
    for key in sorted(plan):
        machine = mode_in(floor, plan, key).machine
        loads[(machine, plan[key][0]) if machine in floor.batches else (None, key)].append(key)
    return list(loads.values())


def timings_in(floor, plan):
    """Of each step; None for one that would never end."""
    timings = {}
    for load in loads_in(floor, plan):
        longest = max(mode_in(floor, plan, key).duration for key in load)
        for key in load:
            timings[key] = floor.timing(mode_in(floor, plan, key), plan[key][0], longest)
    return timings


def taken_in(floor, plan, timings):
    """How much of each resource is taken in each unit of time."""
    taken = Counter()
    for key, timing in timings.items():
        mode = mode_in(floor, plan, key)
        for needs, worked, held in (
            (mode.setup_needs, timing.setup, range(timing.start, timing.middle)),
            (mode.needs, timing.run, range(timing.middle, timing.end)),
        ):
            for name, amount in needs.items():
                for moment in held if name in floor.tools else worked:
                    taken[name, moment] += amount
    return taken


def _turns(floor, plan, timings):
    """Each load's first step, with the end of the one before and the change of family between."""
    queues = defaultdict(list)
    for key, *_ in loads_in(floor, plan):
        queues[mode_in(floor, plan, key).machine].append((plan[key][0], timings[key].end, key))
    busy = {floor.jobs[j][0].modes[0].machine for j in floor.running}
    for machine in queues.keys() - set(floor.unlimited):
        left = [step.family for step in floor.finished.values() if step.machine == machine]
        free, before = 0, "itself" if machine in busy else left[0] if left else None
        for _, end, key in sorted(queues[machine]):
            family = floor.step(key).family
            yield key, machine, free, floor.setups.get(machine, {}).get((before, family), 0)
            free, before = end, family


def faults(floor, plan):
    """Of the steps that the plan has."""
    timings = timings_in(floor, plan)
    if endless := [("crews", *key) for key, timing in timings.items() if timing is None]:
        return endless
    found = [(rule, *key) for key in plan for rule in _own_faults(floor, plan, timings, key)]
    for load in loads_in(floor, plan):
        capacity = floor.batches.get(mode_in(floor, plan, load[0]).machine, math.inf)
        steps = [floor.step(key) for key in load]
        if len({one.family for one in steps}) > 1 or sum(one.size for one in steps) > capacity:
            found.append(("batches", *load[0]))
    first_start = {}
    for key, machine, free, change in _turns(floor, plan, timings):
        first_start.setdefault(machine, plan[key][0])
        if plan[key][0] < free:
            found.append(("overlap", *key))
        elif plan[key][0] < _end(floor.work(machine, {}, free, change), free):
            found.append(("setups", *key))
    for j in (j for j in floor.running if (j, 0) in plan):
        if first_start.get(mode_in(floor, plan, (j, 0)).machine, math.inf) < plan[j, 0][0]:
            found.append(("running", j, 0))
    for (name, moment), amount in taken_in(floor, plan, timings).items():
        if amount > floor.size(name, moment):
            found.append(("resources", name, moment))
    return found


def _own_faults(floor, plan, timings, key):
    (j, k), step, timing = key, floor.step(key), timings[key]
    moments, is_running = timing.setup + timing.run, k == 0 and j in floor.running
    if timing.start < max(floor.releases[j], step.release):
        yield "releases"
    if moments and moments[0] != timing.start:
        yield "calendars"
    if not step.may_pause and timing.end - timing.start > len(moments):
        yield "pauses"
    if step.start not in (None, timing.start) and not is_running:
        yield "pins"
    if timing.end + step.lag > floor.deadlines.get(j, math.inf):
        yield "deadlines"
    most = math.inf if step.max_wait is None else step.max_wait
    if k == 0 and (done := floor.finished.get(j)) and not is_running:
        if timing.start < done.end + done.lag:
            yield "finished"
        if 0 <= done.end + most < timing.start:
            yield "max_waits"
    for other in (other for other in floor.awaited(key) if other in plan):
        earlier, before = floor.step(other), timings[other]
        ready = before.end + earlier.lag
        if other[0] == j and timing.start - before.end > most:
            yield "max_waits"
        if other[0] == j and earlier.transfer < 1 and before.run:
            first = before.run[: math.ceil(earlier.transfer * len(before.run))]
            last = timing.run[len(timing.run) - math.ceil(earlier.transfer * len(timing.run)) :]
            if timing.start < first[-1] + 1 + earlier.lag or min([*last, timing.end]) < ready:
                yield "transfers"
        elif timing.start < ready:
            yield "routes"


def objectives(floor, plan):
    done = list(floor.releases)
    for key, timing in (timings := timings_in(floor, plan)).items():
        done[key[0]] = max(done[key[0]], timing.end + floor.step(key).lag)
    return {
        **_of_jobs(floor, done),
        "total_setup_time": sum(change for *_, change in _turns(floor, plan, timings)),
        **_of_modes([mode_in(floor, plan, key) for key in plan]),
    }


def _of_modes(modes):
    work = Counter()
    for mode in modes:
        work[mode.machine] += mode.duration
    return {
        "total_workload": sum(work.values()),
        "max_workload": max(work.values()),
        "total_cost": sum(mode.cost for mode in modes),
    }


def _of_jobs(floor, done):
    late = [max(0, end - due) for end, due in zip(done, floor.due_dates, strict=True)]
    flow = [end - release for end, release in zip(done, floor.releases, strict=True)]
    return {
        "makespan": max(done),
        "total_tardiness": sum(w * time for w, time in zip(floor.weights, late, strict=True)),
        "total_flow_time": sum(w * time for w, time in zip(floor.weights, flow, strict=True)),
        "late_jobs": sum(time > 0 for time in late),
        "max_tardiness": max(late),
    }


def check(floor, plan):
    assert sorted(plan) == floor.every_step()
    found = faults(floor, plan)
    return "breaks {} at {} {}".format(*found[0]) if found else objectives(floor, plan)


def values_of(floor, plan, decimals=0):
    values = check(floor, plan)
    assert not isinstance(values, str), values
    counts = "late_jobs", "total_cost"
    return {name: float(v if name in counts else v / 10**decimals) for name, v in values.items()}


# Planning


def _held(floor):
    """A running step goes on at its first working moment."""
    plan = {}
    for j in floor.running:
        mode = floor.jobs[j][0].modes[0]
        timing = floor.timing(mode, 0, mode.duration)
        plan[j, 0] = (timing.setup + timing.run)[0], 0
    return plan


def placed(floor, seed):
    """Each step in turn goes to the first start at which it fits, in a mode that was drawn."""
    rng, plan = random.Random(seed), _held(floor)
    while open_keys := [key for key in floor.every_step() if key not in plan]:
        key = rng.choice([key for key in open_keys if set(floor.awaited(key)) <= plan.keys()])
        since = max((plan[other][0] for other in floor.awaited(key)), default=0)
        modes = range(len(floor.step(key).modes))
        for mode in rng.sample(modes, len(modes)):
            last = max((timing.end for timing in timings_in(floor, plan).values()), default=0)
            tries = (plan | {key: (start, mode)} for start in range(since, last + 80))
            fits = (one for one in tries if all(f[0] in LIMITS for f in faults(floor, one)))
            if found := next(fits, None):
                plan = found
                break
        assert key in plan
    return plan


def optimum(floor, objective, horizon=80):
    """The best value of the plans that start no step after `horizon`, or None if there is none.

    Steps are added in the order of their starts, at every start and in every mode. That takes
    under a second for most floors of 4 steps, but far longer for `total_setup_time`, or where
    there is no plan: give a short horizon then.
    """
    best = objectives(floor, floor.plan)[objective] if floor.plan else math.inf
    held, keys = _held(floor), floor.every_step()

    def extend(plan, since, last_key):
        nonlocal best
        open_keys = [key for key in keys if key not in plan]
        if not open_keys:
            if not faults(floor, plan):
                best = min(best, objectives(floor, plan)[objective])
            return
        for start in range(since, horizon + 1):
            if _bound(floor, plan, open_keys, start, objective) >= best:
                return
            for key in (key for key in open_keys if set(floor.awaited(key)) <= plan.keys()):
                for mode in range(len(floor.step(key).modes) * ((start, key) > (since, last_key))):
                    longer = plan | {key: (start, mode)}
                    if any(key in load and held.keys() & load for load in loads_in(floor, longer)):
                        continue  # a running load is closed
                    # A step that starts at the same moment may yet come between two others.
                    found = faults(floor, longer)
                    if all(f[0] == "setups" and longer[f[1:]][0] >= start for f in found):
                        extend(longer, start, key)

    extend(held, 0, (-1, -1))
    return None if best == math.inf else best


def _bound(floor, plan, open_keys, start, objective):
    """Of the plans in which the open steps begin at `start` or later. Infinite if none is left."""
    timings, ready = timings_in(floor, plan), {}
    for key in floor.every_step():
        step = floor.step(key)
        if key in plan:
            ready[key] = timings[key].end + step.lag
            continue
        whole = [one for one in floor.awaited(key) if floor.step(one).transfer == 1]
        begin = max(start, step.release, floor.releases[key[0]], *(ready[one] for one in whole))
        ready[key] = begin + min(mode.duration for mode in step.modes) + step.lag
        is_late = ready[key] > floor.deadlines.get(key[0], math.inf)
        # A load that has only just started may still grow longer.
        ends = [timings[key[0], k] for k in step.after if (key[0], k) in plan]
        waited = max((start - one.end for one in ends if one.start < start), default=0)
        if is_late or (step.start is not None and step.start < start):
            return math.inf
        if step.max_wait is not None and waited > step.max_wait:
            return math.inf
    done = [max(ready[j, k] for k in range(len(job))) for j, job in enumerate(floor.jobs)]
    if objective in (of_jobs := _of_jobs(floor, done)):
        return of_jobs[objective]
    if objective == "total_setup_time":
        return sum(
            change for key, *_, change in _turns(floor, plan, timings) if plan[key][0] < start
        )
    return _least_by_modes(floor, tuple(sorted((key, plan[key][1]) for key in plan)), objective)


def _least_by_modes(floor, chosen, objective):
    """Of an objective that the modes settle, over all modes of the steps that have none yet."""
    if (chosen, objective) not in floor.known:
        keys, fixed = floor.every_step(), dict(chosen)
        ways = ([fixed[k]] if k in fixed else range(len(floor.step(k).modes)) for k in keys)
        floor.known[chosen, objective] = min(
            _of_modes([floor.step(k).modes[at] for k, at in zip(keys, way, strict=True)])[objective]
            for way in itertools.product(*ways)
        )
    return floor.known[chosen, objective]


# Random floors


def random_floor(seed, lengths=(3, 2, 2), rules=RULES, tight=False):
    """Jobs of these lengths. Each of `rules` is likely to occur, but need not."""
    assert set(rules) <= set(RULES)
    rng = random.Random(seed)

    def has(rule, chance=1.0):
        return rng.random() < chance and rule in rules

    floor = Floor(
        jobs=[],
        releases=[rng.choice((0, 0, 1, 4)) for _ in lengths],
        due_dates=[rng.randint(4, 8 + 3 * sum(lengths)) for _ in lengths],
        weights=[rng.randint(1, 3) for _ in lengths],
    )
    _equip(floor, rng, has)
    for length in lengths:
        floor.jobs.append([_random_step(floor, k, rng, has) for k in range(length)])
    _tie(floor, rng, has)
    if not tight:
        floor.plan = placed(floor, seed)
    _limit(floor, rng, has)
    return floor


def _random_hours(rng, has):
    """All are open from 4 to 7 in every 12, so that any two have hours in common."""
    period = rng.choice((12, 12, 24))
    begin, end = rng.randint(0, 4), rng.randint(7, 11)
    second = rng.choice(((16, 19), (14, 21), (16, 24 + begin)))
    closed, extra = rng.randint(0, 30), rng.randint(0, 30)
    return Hours(
        ((begin, end), second) if period == 24 else ((begin, end),),
        period,
        ((closed, closed + rng.randint(1, 6)),) if rng.random() < 0.4 else (),
        ((extra, extra + rng.randint(1, 9)),) if has("extra", 0.5) else (),
    )


def _equip(floor, rng, has):
    families = "a", "b"
    for machine in range(5):
        if has("calendars", 0.5):
            floor.calendars[machine] = _random_hours(rng, has)
        if has("setups", 0.6):
            pairs = itertools.product((None, *families), families)
            floor.setups[machine] = {(a, b): rng.randint(0, 3) for a, b in pairs if a != b}
    if has("tools"):
        floor.tools = {"jig": 1, "pallets": rng.choice((1, 2, Fraction(3, 2)))}
    if has("crews"):
        shifts = [(rng.choice((1, Fraction(1, 2))), _random_hours(rng, has)) for _ in range(2)]
        floor.crews["operators"] = [(1, _random_hours(rng, has)), *shifts[: rng.randint(0, 2)]]
        floor.crews["Ann"] = [(1, _random_hours(rng, has) if rng.random() < 0.7 else None)]
    if has("dated_crews"):
        days = tuple((begin, begin + rng.randint(2, 8)) for begin in (rng.randint(0, 9), 20))
        floor.crews["guest"] = [(1, Hours((), 12, (), days))]
    if has("batches"):
        floor.batches[FURNACE] = rng.choice((1, 2, 3))
    if has("unlimited"):
        floor.unlimited.append(OUTSIDE)


def _random_step(floor, place, rng, has):
    def needs(names):
        amounts = 1, 1, Fraction(1, 2), Fraction(1, 3), 0
        return {name: rng.choice(amounts) for name in names if rng.random() < 0.35}

    def mode_on(machine):
        mode = Mode(machine, 0 if has("zeros", 0.15) else rng.randint(1, 6))
        mode.cost = Fraction(rng.randint(0, 8), 2) if has("costs") else 0
        if machine not in floor.batches:
            names = [*floor.tools, *(name for name in floor.crews if name != "guest")]
            mode.needs, mode.setup_needs = needs(names), needs(names)
            mode.setup = min(rng.randint(1, 2), mode.duration) if has("setup_parts", 0.6) else 0
        return mode

    machines = [0, 1, 2, *floor.batches, *floor.batches, *floor.unlimited]
    own = list(dict.fromkeys(rng.sample(machines, 2 if has("choices", 0.5) else 1)))
    step = Step([mode_on(machine) for machine in own], [place - 1] if place else [])
    if has("shared_machines", 0.3):
        step.modes.append(mode_on(own[0]))
    if has("dated_crews", 0.25):
        step.modes.append(mode := mode_on(rng.randrange(3)))
        rng.choice((mode.needs, mode.setup_needs))["guest"] = 1
    if has("branches", 0.5):
        step.after = sorted(rng.sample(range(place), rng.randint(0, min(place, 2))))
    step.family = rng.choice("aab") if floor.setups or floor.batches else None
    step.lag = rng.randint(1, 3) if has("lags", 0.3) else 0
    step.release = rng.randint(1, 15) if has("releases", 0.2) else 0
    if floor.batches:
        step.size = rng.choice((1, Fraction(1, 2), Fraction(1, 3), floor.batches[FURNACE]))
    return step


def _tie(floor, rng, has):
    """The rules that look at several steps."""
    steps = [step for job in floor.jobs for step in job]
    for machine, table in floor.setups.items():
        used = {None, *(step.family for step in steps)}
        floor.setups[machine] = {pair: time for pair, time in table.items() if set(pair) <= used}
    for j, job in enumerate(floor.jobs):
        for k, step in enumerate(job):
            both = [step, *(later for later in job if k in later.after)]
            in_loads = any(mode.machine in floor.batches for one in both for mode in one.modes)
            if has("transfers", 0.5) and not in_loads:
                step.transfer = rng.choice((Fraction(1, 2), Fraction(1, 3), Fraction(1, 4)))
        first, machine = job[0], rng.choice([0, 1, 2, *floor.batches])
        if j and has("predecessors", 0.25):
            floor.predecessors[j] = [rng.randrange(j)]
        elif has("running", 0.15) and first.modes[0].duration and not floor.running:
            floor.running.append(j)
            first.modes, first.release, floor.releases[j] = first.modes[:1], 0, 0
        if has("finished", 0.2) and all(one.machine != machine for one in floor.finished.values()):
            family, end = rng.choice(steps).family, -rng.randint(0, 2)
            floor.finished[j] = Finished(machine, family, end, rng.randint(0, 5))


def _limit(floor, rng, has):
    """So that `floor.plan` keeps them, if there is one."""
    timings = timings_in(floor, floor.plan) if floor.plan else {}
    for j, k in floor.every_step():
        step, timing = floor.jobs[j][k], timings.get((j, k))
        if k == 0 and j in floor.running:
            continue
        # jsspmo refuses a step that these two would leave only with a crew on single dates.
        has_guest = "guest" in step.modes[-1].needs | step.modes[-1].setup_needs
        if has("pins", 0.12) and not has_guest:
            step.start = timing.start if timing else step.release + rng.randint(4, 16)
        if has("pauses", 0.3) and not has_guest:
            step.may_pause = bool(timing) and timing.end - timing.start > len(
                timing.setup + timing.run
            )
        if has("max_waits", 0.35):
            ends = [timings[j, earlier].end for earlier in step.after if timing]
            ends += [floor.finished[j].end] if timing and k == 0 and j in floor.finished else []
            step.max_wait = max([0, *(timing.start - end for end in ends)]) + rng.choice((0, 0, 2))
    for j, job in enumerate(floor.jobs):
        if has("deadlines", 0.3):
            ends = [timings[j, k].end + step.lag for k, step in enumerate(job) if timings]
            floor.deadlines[j] = max(ends, default=rng.randint(10, 25)) + rng.choice((0, 1, 5))


# To jsspmo and back


def shop_of(floor, decimals=0):
    def time(units):
        return None if units is None else units / 10**decimals

    def calendar(hours):
        open, closed, extra = (
            [(time(a), time(b)) for a, b in spans]
            for spans in (hours.open, hours.closed, hours.extra)
        )
        return jsspmo.Calendar(open, time(hours.period), closed, extra)

    def step_of(step):
        modes = [
            jsspmo.Mode(m.machine, time(m.duration), m.needs, time(m.setup), m.setup_needs, m.cost)
            for m in step.modes
        ]
        moments = {name: time(getattr(step, name)) for name in ("release", "start", "max_wait")}
        others = {name: getattr(step, name) for name in ("after", "may_pause", "transfer", "size")}
        return jsspmo.Step(modes, **moments, **others)

    jobs = range(len(floor.jobs))
    crews = {
        name: [(count, hours and calendar(hours)) for count, hours in members]
        for name, members in floor.crews.items()
    }
    finished = tuple(
        FinishedStep(
            str(j),
            "before",
            *one[:2],
            time(one.end),
            time(one.lag),
            (floor.every_step().index((j, 0)),),
        )
        for j, one in floor.finished.items()
    )
    return make_instance(
        [[step_of(step) for step in job] for job in floor.jobs],
        due_dates=list(map(time, floor.due_dates)),
        release_dates=list(map(time, floor.releases)),
        weights=floor.weights,
        machine_names=[f"M{machine}" for machine in range(5)],
        families=[[step.family for step in job] for job in floor.jobs],
        setups={m: {pair: time(t) for pair, t in own.items()} for m, own in floor.setups.items()},
        calendars={machine: calendar(hours) for machine, hours in floor.calendars.items()},
        lags=[[time(step.lag) for step in job] for job in floor.jobs],
        predecessors=floor.predecessors,
        running=floor.running,
        finished=FinishedWork(finished),
        resources=floor.tools | crews,
        batches=floor.batches,
        unlimited=floor.unlimited,
        deadlines=[time(floor.deadlines.get(j)) for j in jobs],
        decimals=decimals,
    )


def plan_of(schedule, decimals=0):
    plan = {}
    for j, (starts, modes) in enumerate(zip(schedule.starts, schedule.modes, strict=True)):
        for k, start in enumerate(starts):
            plan[j, k] = round(start * 10**decimals), modes[k]
            assert plan[j, k][0] / 10**decimals == start, "a start lies between two units"
    return plan


def arguments_of(plan, decimals=0):
    """As in `Schedule(shop, **arguments_of(plan))`."""
    jobs = [list(keys) for _, keys in itertools.groupby(sorted(plan), lambda key: key[0])]
    return {
        "starts": [[plan[key][0] / 10**decimals for key in keys] for keys in jobs],
        "modes": [[plan[key][1] for key in keys] for keys in jobs],
    }
