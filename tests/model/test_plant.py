"""A plant's rules: what a shop takes, and what a schedule must keep to."""

import copy
import pickle
import random

import pytest

from jsspmo.errors import InputError
from jsspmo.model.calendar import Calendar
from jsspmo.model.instance import Instance
from jsspmo.model.schedule import Schedule
from tests import plant_reference as plants

RULES = {
    "jobs": [[(0, 3), {1: 2, 2: 2.5}], [{1: 4, 2: 4}], [(0, 1)]],
    "job_names": ["Frame", "Axle", "Cart"],
    "machine_names": ["Saw", "Mill", "Lathe"],
    "due_dates": [12, None, 20],
    "families": ["red", "blue", ["red"]],
    "setups": {1: {("red", "blue"): 1.5, (None, "red"): 0.5}},
    "calendars": {0: Calendar([(6, 22)], 24, [(8, 9)])},
    "lags": [[4, 0], [0], [1]],
    "predecessors": {2: [0, 1]},
}
SHOP = Instance(**RULES)
STARTS, MACHINES = [[6, 14], [17.5], [21.5]], [[0, 1], [1], [0]]


def test_a_schedule_worked_by_hand():
    schedule = Schedule(SHOP, STARTS, MACHINES)
    # The saw is repaired from 8 to 9, and closed from 22 to 30.
    assert schedule.ends == ((10, 16), (21.5,), (30.5,))
    assert schedule.objectives == {"makespan": 31.5, "total_tardiness": 15.5, "total_flow_time": 69}
    assert [schedule.value(name) for name in plants.OBJECTIVES[3:]] == [2, 11.5, 2, 10, 6]
    assert schedule != Schedule(SHOP, STARTS, [[0, 1], [2], [0]])


@pytest.mark.parametrize(
    ("starts", "machines", "words"),
    [
        (
            [[5, 14], [17.5], [30]],
            MACHINES,
            "job Frame step 1 starts at 5 on machine Saw, whose calendar is closed until 6",
        ),
        ([[8, 16], [20], [30]], MACHINES, "closed until 9"),
        (
            [[6, 13], [17.5], [30]],
            MACHINES,
            "Frame step 2 starts at 13 on machine Mill, before the lag after job Frame step 1 ends",
        ),
        (
            [[6, 14], [17], [30]],
            MACHINES,
            "Axle step 1 starts at 17 on machine Mill, before its setup after job Frame .* 17.5",
        ),
        (
            [[6, 14], [17.5], [21]],
            MACHINES,
            "Cart step 1 starts at 21 on machine Saw, before its predecessor, job Axle, .* 21.5",
        ),
        ([[6, 14], [15], [30]], MACHINES, "overlap on machine Mill"),
        (STARTS, [[0, 0], [1], [0]], "job Frame step 2 is on machine Mill or Lathe, not Saw"),
        (STARTS, [[0, 1], [7], [0]], "job Axle step 1 is on machine Mill or Lathe, not 7"),
        (STARTS, None, "job Frame step 2 has a choice of machines"),
        (STARTS, [[0], [1], [0]], "one machine for each step"),
    ],
)
def test_each_fault_names_its_job_step_machine_and_rule(starts, machines, words):
    with pytest.raises(InputError, match=words):
        Schedule(SHOP, starts, machines)


@pytest.mark.parametrize("seed", range(60))
def test_a_schedule_is_refused_exactly_when_counting_finds_a_fault(seed):
    plant, rng = plants.random_plant(seed), random.Random(seed)
    minute = rng.choice((1, 0.1))
    shop = plants.shop_of(plant, minute)
    for _ in range(8):
        machines, starts = plants.build(plant, plants.random_order(plant, rng))
        job = rng.choice(starts)
        job[-1] = max(0, job[-1] + rng.choice((-3, -1, 0, 1, 30)))
        given = [[round(start * minute, 6) for start in job] for job in starts]
        try:
            expected = plants.score(plant, machines, starts)
        except AssertionError:
            with pytest.raises(InputError, match="infeasible"):
                Schedule(shop, given, machines)
            continue
        schedule = Schedule(shop, given, machines)
        for name, value in expected.items():
            assert schedule.value(name) == pytest.approx(value * (name == "late_jobs" or minute))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            {"predecessors": {2: [0], 0: [1], 1: [2]}},
            "circle: the jobs (Frame|Axle|Cart), .*, .* wait",
        ),
        ({"predecessors": {1: [1]}}, "circle: the jobs Axle"),
        ({"predecessors": {1: [3]}}, "names the job 3"),
        ({"predecessors": [[0]]}, "give a mapping"),
        ({"calendars": {3: Calendar([(0, 1)], 2)}}, "calendars names the machine 3"),
        ({"calendars": {0: ([(6, 22)], 24)}}, "give a Calendar"),
        ({"setups": {"Mill": {}}}, "setups names the machine 'Mill'"),
        (
            {"setups": {1: {("red", "bleu"): 1, ("bleu", "red"): 1}}},
            "family 'bleu', but the steps have blue, red",
        ),
        ({"setups": {1: {("red", "blue"): 1, ("red", "green"): 1}}}, "family 'green'"),
        ({"setups": {1: {"red": 1}}}, "where two families belong"),
        ({"setups": {1: {("red", "blue"): -1}}}, "cannot be negative"),
        ({"families": None}, "give the jobs their families"),
        ({"families": ["red", "blue"]}, "2 entries for 3 jobs"),
        ({"families": [["red"], "blue", "red"]}, "job Frame has 1 families for 2 steps"),
        ({"families": ["red", "blue", 1.5]}, "a family of job Cart is 1.5"),
        ({"lags": [[4], [0], [0]]}, "job Frame has 1 lags for 2 steps"),
        ({"lags": [[4, -1], [0], [0]]}, "the lag after job Frame step 2"),
        ({"jobs": [[(0, 3), {}], [(1, 4)], [(0, 1)]]}, "empty choice"),
        ({"jobs": [[(0, 3), {1: 1, 5: 2}], [(1, 4)], [(0, 1)]]}, "job Frame step 2 is 5"),
        ({"jobs": [[(0, 3), {1: 1, 2: None}], [(1, 4)], [(0, 1)]]}, "duration of job Frame step 2"),
        ({"calendars": {0: Calendar([(0, 1)], 10**12)}}, "too late to hold exactly"),
    ],
)
def test_a_bad_model(change, words):
    with pytest.raises(InputError, match=words):
        Instance(**RULES | change)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([], 24), "never opens"),
        (([(6, 6)], 24), "never opens"),
        (([(6, 22)], 0), "period is 0"),
        (([(22, 6)], 24), "night shift"),
        (([(30, 40)], 24), "does not fit its period"),
        (((6, 22), 24), "give .begin, end."),
        (([(6, 22)], 24, [(0, float("inf"))]), "finite"),
    ],
)
def test_a_bad_calendar(arguments, words):
    with pytest.raises(InputError, match=words):
        Calendar(*arguments)


def test_a_calendar_is_sorted_merged_and_wrapped():
    calendar = Calendar([(22, 30), (4, 8)], 24, [(50, 60), (-5, 2), (55, 70)])
    assert (calendar.open, calendar.closed) == (((0, 8), (22, 24)), ((0, 2), (50, 70)))


def test_a_whole_matrix_may_have_a_family_that_no_order_has():
    table = {(a, b): 1 for a in "AB" for b in "AB"}
    shop = Instance([[(0, 1)], [(0, 1)]], families=["A", "A"], setups={0: table})
    assert Schedule(shop, [[0], [2]]).value("total_setup_time") == 1


def test_too_many_families_are_refused():
    chain = {(family, family + 1): 1 for family in range(4999)}
    with pytest.raises(InputError, match="20,000,000 cells"):
        Instance([[(0, 1)]] * 5000, families=range(5000), setups={0: chain})


def test_the_arguments_are_attributes_that_cannot_be_changed():
    assert SHOP.jobs[0] == ((0, 3), {1: 2, 2: 2.5}) and SHOP.due_dates == (12, None, 20)
    assert Instance([[{1: 2}]]).jobs == (((1, 2),),)
    assert Instance(**{name: getattr(SHOP, name) for name in RULES}) == SHOP
    assert pickle.loads(pickle.dumps(SHOP)) == copy.deepcopy(SHOP) == SHOP
    for mapping in SHOP.jobs[0][1], SHOP.setups, SHOP.setups[1], SHOP.calendars, SHOP.predecessors:
        with pytest.raises(TypeError):
            mapping[1] = 0


@pytest.mark.parametrize(
    "change",
    [
        {"jobs": [[(0, 3), {1: 2, 2: 3}], [{1: 4, 2: 4}], [(0, 1)]]},
        {"due_dates": [12, 0, 20]},
        {"families": ["blue", "red", "red"]},
        {"setups": {2: RULES["setups"][1]}},
        {"calendars": {0: Calendar([(6, 22)], 24)}},
        {"lags": [[4, 0], [1], [0]]},
        {"predecessors": {2: [0]}},
    ],
)
def test_each_rule_tells_shops_apart(change):
    assert Instance(**RULES | change) != SHOP


def test_rules_that_say_nothing_leave_a_classic_shop():
    idle = {
        "lags": [[0, 0]],
        "calendars": {0: Calendar([(0, 24)], 24)},
        "families": ["A"],
        "predecessors": {0: []},
    }
    assert Instance([[(0, 1), {1: 2}]], **idle) == Instance([[(0, 1), (1, 2)]])


def test_a_made_up_due_date_is_the_release_and_a_multiple_of_the_quickest_work():
    shop = Instance([[{0: 4, 1: 2}, (0, 1)], [(1, 0.5)]], release_dates=[10, 0], due_factor=1.3)
    assert shop.due_dates == (13.9, 0.65)
