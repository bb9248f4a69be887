"""Small shops whose schedules were worked out by hand, and large ones built by a simple rule."""

import functools
import random

from jsspmo.model.calendar import Calendar
from jsspmo.model.details import Details
from jsspmo.model.instance import Instance, attach_details
from jsspmo.model.matching import Match
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule, replanned_at, table_of
from jsspmo.model.steps import Mode, Step
from tests import floor_reference

AWKWARD_NAMES = [
    "=1+1",
    "+SUM(A1)",
    "-2",
    "@cell",
    "'quoted",
    "a;=1+1",
    "#N/A",
    "007",
    'a,"b";c',
    "<img src=x onerror=alert(1)>",
    "</script><!--",
    "$\\nonsense$",
    "_Säge",
    "${title}",
]


def workshop(**keywords):
    return Instance(
        [[(0, 2), (1, 3)], [(1, 1), (0, 4)], [(0, 1.5)]],
        due_dates=[4, 10, 3],
        release_dates=[0, 1, 0],
        weights=[2, 1, 1],
        name="workshop",
        job_names=["007", "Rush", "Müller"],
        machine_names=["Saw", "Lathe"],
        **keywords,
    )


def by_hand(**keywords):
    """Jobs end at 5, 7.5 and 3.5: makespan 7.5, tardiness 2 × 1 + 0.5, flow time 10 + 6.5 + 3.5."""
    return Schedule(workshop(**keywords), [[0, 2], [1, 3.5], [2]])


def dated():
    return by_hand(start="2027-01-18T06:00", time_unit="h")


def four_ways():
    """One machine, and four orders of its jobs that trade tardiness against flow time.

    row  order    tardiness  flow time  late jobs
    0    C B A     0         17         0
    1    C A B     1         16         1
    2    A C B     2         13         2
    3    A B C     3         11         1
    """
    shop = Instance(
        [[(0, 1)], [(0, 2)], [(0, 4)]], due_dates=[7, 6, 4], name="press", job_names=["A", "B", "C"]
    )
    starts = [(6, 4, 0), (4, 5, 0), (0, 5, 1), (0, 1, 3)]
    schedules = [Schedule(shop, [[start] for start in row]) for row in starts]
    return Result(schedules, ["total_tardiness", "total_flow_time"])


def awkward():
    """Each name is a job, its only step and its machine."""
    names = AWKWARD_NAMES
    shop = Instance(
        [[(machine, 5)] for machine in range(len(names))],
        due_dates=[1] * len(names),
        name="</title><i>$shop$",
        job_names=names,
        machine_names=names,
        operation_names=[[name] for name in names],
    )
    return Schedule(shop, [[0]] * len(names))


def random_shop(jobs, machines, seed=0, unit=1, **keywords):
    draw = random.Random(seed)
    routes = [
        [(m, round(draw.randint(1, 99) * unit, 6)) for m in draw.sample(range(machines), machines)]
        for _ in range(jobs)
    ]
    return Instance(routes, **keywords)


def dispatched(shop, seed=0):
    """Every job's first step in a random order, then every second step, and so on."""
    order = random.Random(seed).sample(range(len(shop.jobs)), len(shop.jobs))
    job_free, machine_free = list(shop.release_dates), [0] * len(shop.machine_names)
    starts = [[] for _ in shop.jobs]
    for step in range(len(shop.machine_names)):
        for job in order:
            machine, duration = shop.jobs[job][step]
            starts[job].append(max(job_free[job], machine_free[machine]))
            job_free[job] = machine_free[machine] = round(starts[job][-1] + duration, 6)
    return Schedule(shop, starts)


def tuesday():
    """Both machines work from 08:00 to 16:00, and it is Monday 09:00.

    Saw:   Axle 8-10, Frame 10-12                                  Cart 35-38
    Booth:            Axle 10-11      setup 13-14, Frame 14-16     and 32-34
    """
    shop = Instance(
        [[(0, 2), (1, 1)], [(0, 2), (1, 4)], [(0, 3)]],
        due_dates=[12, 34, 36],
        job_names=["Axle", "Frame", "Cart"],
        machine_names=["Saw", "Booth"],
        start="2027-03-01",
        time_unit="h",
        families=["red", "blue", "red"],
        setups={1: {("red", "blue"): 1}},
        calendars=dict.fromkeys((0, 1), Calendar([(8, 16)], 24)),
        lags=[[0, 0], [0, 1], [0]],
        predecessors={2: [0, 1]},
    )
    columns = {"<b>": ["=1+1"] * 5, "2027": [7] * 5, "Start": ["x"] * 5}
    attach_details(shop, Details(columns, ["Cut", "Paint"], ["operators are not modelled"]))
    return replanned_at(Schedule(shop, [[8, 10], [10, 14], [35]]), 9)


def cell(anna="Anna", jig="jig", deadline=20):
    """Anna is away from 2 to 3, and Axle and Bolt share the jig and a load.

    Lathe:    Axle 0-2 and 3-5, set up until 1        Cart 7-8, when its material has come
    Mill:     Cart 1-3, set up until 2     Bolt 5-8, set up until 6
    Furnace:                                          Axle and Bolt 8-11
    Plater:   Cart 0-6                                               Axle and Bolt 11-15
    """

    def machining(machine, duration, person, cost=0):
        return Mode(machine, duration, {person: 1, jig: 1}, 1, {"setters": 1, jig: 1}, cost)

    turning = Step([machining(0, 4, anna, 10), machining(0, 4, "Bob", 12.5)], start=0)
    milling = Mode(1, 2, {"Bob": 0.5}, 1, {"setters": 1})
    shop = Instance(
        [
            [turning, (2, 3), (3, 4)],
            [machining(1, 3, "Bob"), Step((2, 2), size=2), (3, 4)],
            [milling, Step((3, 6), after=[]), Step((0, 1), after=[0, 1], release=7)],
        ],
        due_dates=[12, 14, 5],
        deadlines=[deadline, None, None],
        name="cell",
        job_names=["Axle", "Bolt", "Cart"],
        machine_names=["Lathe", "Mill", "Furnace", "Plater"],
        start="2027-03-01",
        time_unit="h",
        resources={
            anna: [(1, Calendar([(0, 2), (3, 24)], 24))],
            "Bob": [(1, None)],
            "setters": [(1, None), (1, Calendar([(12, 24)], 24))],
            jig: 1,
        },
        batches={2: 4},
        unlimited=[3],
    )
    return Schedule(shop, [[0, 8, 11], [5, 8, 11], [1, 0, 7]], modes=[[0] * 3] * 3)


@functools.cache
def random_floor(seed, decimals=0):
    """The reference's floor with every rule, and its plan as a Schedule."""
    floor = floor_reference.random_floor(seed, (4, 3, 3, 2))
    shop = floor_reference.shop_of(floor, decimals)
    return floor, Schedule(shop, **floor_reference.arguments_of(floor.plan, decimals))


def replanned():
    """It is 1, and the machine that D was on has gone.

    Before:  Saw A 0-2, B 2-3, C 3-4, E 5-6    =Old D 4-5
    Now:     Saw A 0-2, E 2-3, B 3-4, C 4-5    Mill Rush 1-2, D 2-3
    """
    jobs = [[(0, 2)], [(0, 1)], [(0, 1)], [(1, 1)], [(0, 1)]]
    old = Instance(jobs, job_names=[*"ABCDE"], machine_names=["Saw", "=Old"])
    new = Instance([*jobs, [(1, 1)]], job_names=[*"ABCDE", "Rush"], machine_names=["Saw", "Mill"])
    former = Match(new, table_of(Schedule(old, [[0], [2], [3], [4], [5]]))).former_plan()
    return replanned_at(Schedule(new, [[0], [3], [4], [2], [2], [1]]), 1, former)
