"""Steps, modes and a floor's other rules: what they accept, refuse and compile to."""

import dataclasses
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

from jsspmo import Calendar, InputError, Instance, Mode, Schedule, Step, solve
from jsspmo._core.base.calendars import Calendars
from jsspmo.model import axes
from jsspmo.model.arrays import floor_of, is_floor
from jsspmo.model.feasibility import settled
from jsspmo.model.hours import hours_of
from jsspmo.model.instance import arrays_of, fingerprint, rules_of
from jsspmo.model.problem import whole_problem
from jsspmo.model.rules import FLOOR_RULES, RULES, binding_in
from jsspmo.model.schedule import table_of
from jsspmo.model.table import ScheduleTable, resource_size
from tests import floor_reference as floors
from tests.model.example_floor import (
    EARLY,
    ENDS,
    JOBS,
    LATE,
    MODES,
    STARTS,
    example_floor,
    example_schedule,
)
from tests.model.test_rules import arrays_in, numbers

ANN = {"resources": {"Ann": [(1, EARLY)]}}
GUEST = {"resources": {"guest": [(1, Calendar([], 24, extra=[(2, 4), (6, 9)]))]}}


def test_a_step_takes_a_pair_a_choice_a_mode_or_a_list():
    assert Step((0, 2)) == Step([0, 2.0]) == Step({0: 2}) == Step(Mode(0, 2)) == Step([(0, 2)])
    assert Step({1: 3, 0: 2}).modes == (Mode(0, 2), Mode(1, 3))
    step = JOBS[1][1]
    assert eval(repr(step)) == step == pickle.loads(pickle.dumps(step))
    assert len({step, dataclasses.replace(step), dataclasses.replace(step, size=2)}) == 2
    with pytest.raises(AttributeError):
        step.max_wait = 1
    with pytest.raises(TypeError):
        step.modes[0].needs["Ann"] = 2


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Mode(-1, 1), "machine is -1"),
        (lambda: Mode(0, float("nan")), "duration is nan"),
        (lambda: Mode(0, 1, setup=2), "includes the setup"),
        (lambda: Mode(0, 1, ["jig"]), "give a mapping"),
        (lambda: Mode(0, 1, {3: 1}), "as text"),
        (lambda: Mode(0, 1, {"jig": True}), "need of jig is True"),
        (lambda: Mode(0, 1, cost=-1), "cannot be negative"),
        (lambda: Step([]), "no mode"),
        (lambda: Step(5), "must be a list"),
        (lambda: Step((0, 1, 2)), "where a Mode"),
        (lambda: Step((0, 1), after=0), "must be a list"),
        (lambda: Step((0, 1), after=[-1]), "whole number"),
        (lambda: Step((0, 1), start=1, release=2), "before its release"),
        (lambda: Step((0, 1), transfer=0), "share of its run"),
        (lambda: Step((0, 1), transfer=25), "share of its run"),
        (lambda: Step((0, 1), may_pause="no"), "True or False"),
        (lambda: Calendar([], 24), "never opens"),
        (lambda: Calendar([(0, 1)], 24, extra=[(5, 4)]), "extra from 5 to 4"),
    ],
)
def test_they_check_themselves(make, words):
    with pytest.raises(InputError, match=words):
        make()


def crew_of(*calendars):
    return {"resources": {"Ann": [(1, calendar) for calendar in calendars]}}


def by_ann(duration, **rules):
    return [[Step(Mode(0, duration, {"Ann": 1}), **rules)]]


REFUSALS = [
    (by_ann(1), {}, "job 0 step 1 on machine 0 needs 'Ann': add it to resources"),
    (by_ann(1), {"resources": {"Ann": 0.5}}, "needs 1 of Ann, which never has more than 0.5"),
    (by_ann(1), {"resources": {"Ann": [EARLY]}}, r"where \(count, calendar\) belongs"),
    (by_ann(1), {"resources": {"Ann": "one"}}, "count of the resource Ann"),
    (by_ann(1), ANN | {"calendars": {0: LATE}}, "never has enough of Ann while it is open"),
    (by_ann(9, may_pause=False), ANN, "no stretch of working time is long enough"),
    (by_ann(1, start=5), ANN, "pinned to 5, which is not a working moment"),
    (by_ann(2, start=13, may_pause=False), ANN, "where it would pause"),
    (by_ann(1), ANN | {"batches": {0: 2}}, "has needs, but that machine works in batches"),
    (by_ann(9), ANN | {"deadlines": [30]}, "not complete before 31"),
    ([*by_ann(2, start=6), [Step(Mode(1, 1, {"Ann": 1}), start=7)]], ANN, "Ann has 1 at 7, but 2"),
    ([[Mode(0, 1, {"guest": 1})]], GUEST, "single dates only, and need some hours that repeat"),
    ([[Mode(0, 6, {"guest": 1})]], GUEST, "single dates only, which do not suffice"),
    ([[(0, 1)]], {"calendars": {0: Calendar([], 9, extra=[(1, 2)])}}, "has only extra spans"),
    ([[Mode(0, 2, setup=1)]], {"batches": {0: 2}}, "has a setup part"),
    ([[Step((0, 2), transfer=0.5), (1, 1)]], {"batches": {0: 2}}, "step 1 on .* has a transfer"),
    ([[Step((0, 2), transfer=0.5), (1, 1)]], {"batches": {1: 2}}, "step 2 .* with a transfer"),
    ([[Step((0, 2), size=3)]], {"batches": {0: 2}}, "size is 3, but a load holds only 2"),
    ([[(0, 2)]], {"batches": {0: 0}}, "capacity of machine 0 is 0"),
    ([[(0, 2)]], {"batches": {0: 2}, "unlimited": [0]}, "both batches and unlimited"),
    ([[(0, 2)]], {"unlimited": [1]}, "which the shop does not have"),
    ([[(0, 2)]], {"deadlines": [-1]}, "before the shop's start"),
    ([[(0, 2)], [(1, 2)]], {"deadlines": [None, 3], "predecessors": {1: [0]}}, "before 4"),
    ([[Step((0, 2), after=[0])]], {}, "list only earlier steps"),
    ([[(0, 2), Step((1, 1), max_wait=1)]], {"lags": [[2, 0]]}, "may wait 1 at most, .* is 2"),
    ([[Step((0, 2), start=1)]], {"release_dates": [2]}, "pinned to 1, before its release at 2"),
    ([[(0, 2), Step((1, 1), start=1)]], {}, "before what it waits for can be done at 2"),
    ([[Step((0, 2), start=0), Step((1, 1), release=9, max_wait=1)]], {}, "max_wait .* ends at 3"),
    ([[Step((0, 2), start=0)], [Step((0, 2), start=1)]], {}, "pinned job 0 step 1 runs until 2"),
    ([[Step((0, 2), start=0)]] * 2, {"batches": {0: 1}}, "size of 2, but only 1 fits"),
    ([[Step((0, 2), release=1)]], {"running": [0]}, "its release is still to come"),
    # What would take too long or too much memory.
    (by_ann(1), crew_of(*(Calendar([(0, 1)], p) for p in (2003, 2011, 2017))), "Ann, .* limit"),
    (by_ann(1), crew_of(*(Calendar([(0, 1)], 10**6 + p) for p in (3, 33, 37))), "hardly ever"),
    (by_ann(1), crew_of(Calendar([(0, 1)], 2, [(1e9, 2e9)])), "dates that lie far ahead"),
    (by_ann(1e8), ANN, "run through over 2,000,000 of its shifts"),
    (by_ann(1, release=1e9), ANN, "change shift over 2,000,000 times"),
    ([[Step((0, 1), start=5e12)]], {"calendars": {0: Calendar([(0, 1)], 2)}}, "too late to hold"),
]


@pytest.mark.parametrize(("jobs", "rules", "words"), REFUSALS)
def test_a_contradiction_is_refused_by_name(jobs, rules, words):
    with pytest.raises(InputError, match=words):
        Instance(jobs, **rules)


@pytest.mark.parametrize(
    ("job", "step", "start", "words"),
    [
        (0, 0, 5, "its machine and its crews do not work together until 6"),
        (0, 1, 7, "before the first pieces of job Shaft step 1 arrive at 8"),
        (0, 1, 8, "runs out of pieces at 10, before the last of job Shaft step 1 arrive at 11"),
        (1, 0, 1, "1 before its pin at 2"),
        (1, 1, 8, "1 too late, since its longest wait after job Cover step 1 ends at 7"),
        (1, 2, 13, "overlap on machine 3"),
        (1, 2, 4, "before its own release at 10"),
        (1, 2, 27, "job Cover runs until 31, 1 past its deadline at 30"),
    ],
)
def test_a_fault_is_named(job, step, start, words):
    starts = [list(own) for own in STARTS]
    starts[job][step] = start
    with pytest.raises(InputError, match=words):
        Schedule(example_floor(), starts, modes=MODES)


def test_the_examples_table():
    schedule = example_schedule()
    table = table_of(schedule)
    assert schedule.ends == ENDS and schedule.value("cost") == 2.5
    assert schedule.machines == ((1, 2, 3, 4), (2, 5, 3))
    assert table.load.tolist() == [-1, -1, 0, -1, -1, -1, 0]
    assert table.arrival.tolist() == [0, 8, 12, 18, 0, 3, 10]
    moments, sizes = resource_size(schedule.instance, 2, 7, 47)
    assert (moments.tolist(), sizes.tolist()) == ([7, 14, 23, 30, 38, 46], [3, 2, 0, 3, 2, 0])


def test_machines_will_do_only_where_they_settle_the_modes():
    shop = Instance([[Step([Mode(1, 3), Mode(0, 4), Mode(1, 2, cost=1)])]])
    assert shop.jobs == (({0: 4, 1: 2},),) and Schedule(shop, [[0]], [[0]]).modes == ((1,),)
    assert Schedule(shop, [[0]], [[1]], [[0]]) != Schedule(shop, [[0]], modes=[[2]])
    for machines, modes, words in (
        (None, None, "give each step's mode too"),
        ([[1]], None, "several modes on machine 1"),
        ([[0]], [[2]], "is on machine 1, but machines says 0"),
        (None, [[3]], "from 0 to 2"),
    ):
        with pytest.raises(InputError, match=words):
            Schedule(shop, [[0]], machines, modes)


def test_a_plant_keeps_the_order_of_its_modes():
    shop = Instance([[Step([(1, 5), (0, 2)])], [Step([(1, 1), (0, 9)])]])
    assert not is_floor(arrays_of(shop))
    assert solve(shop, 1, max_evaluations=200, threads=1).best("makespan").modes == ((1,), (0,))


def test_rules_that_cannot_matter_leave_the_shop_classic():
    plain = Instance([[(0, 2), (1, 3)]])
    steps = [
        Step(Mode(0, 2, {"jig": 0}, 1), max_wait=1, may_pause=False, size=4),
        Step(Mode(1, 3, setup_needs={"jig": 1}), after=[0], transfer=0.5),
    ]
    shop = Instance([steps], resources={"jig": 1}, deadlines=[None])
    assert arrays_of(shop).plant is None and fingerprint(shop) == fingerprint(plain)
    assert shop == plain == Instance(plain.steps) and shop.steps == (tuple(steps),)
    assert table_of(Schedule(shop, [[0, 2]])).setup_part_end.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("rule", "binding"),
    [
        *((rule, {rule}) for rule in ("shared_machines", "costs", "batches", "unlimited")),
        *((rule, {rule}) for rule in ("branches", "transfers", "deadlines", "pins", "max_waits")),
        *((rule, {"resources"}) for rule in ("tools", "crews")),
        *((rule, set()) for rule in ("releases", "setup_parts", "pauses")),
    ],
)
def test_only_the_rules_that_bind_make_a_floor(rule, binding):
    shop = arrays_of(floors.shop_of(floors.random_floor(0, [3] * 10, [rule])))
    assert binding_in(shop) & FLOOR_RULES == binding and is_floor(shop) == bool(binding)


def test_costs_make_a_floor_only_for_a_search_that_counts_them():
    shop = Instance([[Step([Mode(0, 1, cost=0.75), Mode(1, 2, cost=0.5)])]])
    assert not is_floor(whole_problem(shop, ["makespan"]).arrays)
    objectives, brief = ["makespan", "cost"], {"max_evaluations": 200, "threads": 1}
    assert solve(shop, 1, objectives=objectives, **brief).front.tolist() == [[1, 0.75], [2, 0.5]]
    assert solve(shop, 1, **brief)[0].value("cost") == 0.75
    assert solve(Instance([[(0, 1)]]), 1, objectives=objectives, **brief).front.tolist() == [[1, 0]]


def test_a_search_on_all_nine_objectives_is_refused():
    with pytest.raises(InputError, match="at most 8 objectives, not 9"):
        solve(example_floor(), objectives=floors.OBJECTIVES)


def test_each_array_of_a_floor_counts_for_equality():
    shop = arrays_of(example_floor(calendars={0: EARLY, 1: Calendar([(0, 20)], 24)}))
    arrays = arrays_in(shop.plant)
    assert len(dict(arrays)) == len(arrays)
    for name, values in arrays:
        other = values[:1] if isinstance(values, tuple) else np.append(values, 1)
        changed = axes.replaced(shop.plant, {name: other})
        assert numbers(changed, shop.tick) != numbers(shop.plant, shop.tick), name
    finer = axes.rescaled(shop.plant, 10)
    assert numbers(finer, shop.tick / 10) == numbers(shop.plant, shop.tick)


def test_overtime_tells_two_plants_apart():
    calendars = [Calendar([(6, 14)], 24, extra=extra) for extra in ([], [(14, 15)], [(14, 16)])]
    shops = [Instance([[(0, 9)]], calendars={0: calendar}) for calendar in calendars]
    assert len(set(shops)) == len(set(map(fingerprint, shops))) == 3
    assert [Schedule(shop, [[6]]).ends[0][0] for shop in shops] == [31, 15, 15]


@pytest.mark.parametrize("seed", range(9))
def test_the_core_counts_overtime_inside_and_beyond_its_index(seed):
    rng = random.Random(seed)
    closed, extra = (
        np.reshape(sorted(rng.sample(range(2600), 2 * count)), (-1, 2)).tolist() for count in (4, 9)
    )
    period = rng.choice((2, 5))
    plain = floors.Hours([(rng.randrange(period - 1), period - 1)], period, closed, extra)
    hours = hours_of(Calendar(*plain), lambda times: np.array(times, dtype=np.int64))
    calendars = Calendars([hours], (None, 0, 37)[seed % 3])
    ends = [moment + 1 for moment in range(3000) if plain.works(moment)]
    moments, amounts = np.arange(3000), np.arange(1, len(ends) + 1)
    assert calendars.moments_of(0 * amounts, amounts).tolist() == ends
    worked = np.searchsorted(ends, moments, "right")
    assert calendars.worked_by(0 * moments, moments).tolist() == worked.tolist()


@pytest.mark.parametrize("seed", range(12))
def test_the_last_starts_are_the_last_that_the_reference_finds(seed):
    floor = floors.random_floor(
        seed, [1] * 6, ("calendars", "extra", "crews", "dated_crews", "setup_parts")
    )
    for (step,) in floor.jobs:
        step.modes[0].duration += 4
        step.modes.append(floors.Mode(4, 1))
        step.may_pause = False
    floor.known.clear()
    parts = floor_of(arrays_of(floors.shop_of(floor))).parts
    for at, mode in enumerate(mode for (step,) in floor.jobs for mode in step.modes):
        if parts.last_start[at] >= 0 and parts.is_usable[at]:
            last = int(parts.last_start[at])
            assert floor.timing(mode, last, mode.duration)
            assert not floor.timing(mode, last + 1, mode.duration)
        elif parts.last_start[at] < 0:
            timings = (floor.timing(mode, start, mode.duration) for start in range(70))
            whole = [one.start for one in timings if one and one.end - one.start == mode.duration]
            assert parts.is_usable[at] == bool(whole)
            assert parts.last_unbroken_start[at] == (whole[-1] if whole and whole[-1] < 45 else -1)


@pytest.mark.parametrize("sixth", [1 / 6, 0.166667, Fraction(1, 6)])
def test_six_sixths_fit_in_one_and_seven_do_not(sixth):
    for step, rules in (
        (Step((0, 1), size=sixth), {"batches": {0: 1}}),
        (Mode(0, 1, {"Ann": sixth}), {"resources": {"Ann": 1}, "unlimited": [0]}),
    ):
        assert Schedule(Instance([[step]] * 6, **rules), [[0]] * 6).value("makespan") == 1
        with pytest.raises(InputError, match=r"1\.166667"):
            Schedule(Instance([[step]] * 7, **rules), [[0]] * 7)


def test_equal_hours_are_shared():
    people = {f"P{number}": [(1, (EARLY, LATE)[number % 2])] for number in range(50)}
    step = Step([Mode(machine, 1, {name: 1}) for machine in range(4) for name in people])
    shop = Instance([[step]] * 10, resources=people, calendars={0: Calendar([(0, 20)], 24)})
    assert len(arrays_of(shop).plant.windows.hours) == 4


def test_rounded_starts_are_mended_for_tools_pins_and_waits():
    jobs = [
        [Step(Mode(0, 1.0001, {"jig": 1}), start=0.0003)],
        [(2, 1), Step(Mode(1, 1, {"jig": 1}), max_wait=0)],
    ]
    table = ScheduleTable(Instance(jobs, resources={"jig": 1}), np.array([0.0, 0.0, 1.0]))
    assert settled(table).start.tolist() == [0.0003, 0.0004, 1.0004]


def test_each_rule_of_a_floor_has_its_line():
    given = rules_of(example_floor())
    lines = {rule.summary(given[rule.name], "order") for rule in RULES if rule.name in given}
    assert {"3 crews and 1 tool", "loads on 1 machine", "a hard deadline for 1 order"} < lines


def test_a_bare_list_of_modes_is_refused_with_the_remedy():
    with pytest.raises(InputError, match=r"job 0 has a list of modes: write Step"):
        Instance([[[Mode(0, 3), Mode(1, 2)]]])
