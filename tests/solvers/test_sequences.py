"""`evaluate`, `decode` and `schedule.sequence`, against the plain references."""

import random

import numpy as np
import pytest

import jsspmo
from jsspmo import InputError, Instance, Mode, Step, decode, evaluate
from tests import floor_reference as floors
from tests import plant_reference as plants
from tests import reference

SHOP = Instance([[(0, 3), {0: 1, 1: 2}], [(1, 4)]], job_names=["A", "B"])


@pytest.mark.parametrize("seed", range(20))
def test_classic_shops(seed):
    shop, rng = reference.random_shop(seed), random.Random(seed)
    orders = [reference.random_job_order(shop, rng) for _ in range(6)]
    expected = np.array([reference.evaluate(shop, order) for order in orders], dtype=float)
    assert evaluate(shop, orders) == pytest.approx(expected, rel=1e-14)
    assert evaluate(shop, orders[0], ["flow_time"]).tolist() == [evaluate(shop, orders)[0, 2]]
    schedule = decode(shop, orders[0])
    assert schedule == jsspmo.Schedule(shop, reference.build(shop, orders[0]))
    assert decode(shop, schedule.sequence) == schedule


@pytest.mark.parametrize("seed", range(30))
def test_plants_with_given_modes(seed):
    plant, rng = plants.random_plant(seed, zeros=seed % 3 == 0), random.Random(seed)
    shop, orders = plants.shop_of(plant), [plants.random_order(plant, rng) for _ in range(4)]
    sequences = [[job for job, _ in order] for order in orders]
    schedules = [_placed(shop, plant, order) for order in orders]
    modes = [[place for job in modes for place in job] for modes in schedules]
    for row, sequence, places in zip(
        evaluate(shop, sequences, plants.OBJECTIVES, modes), sequences, schedules, strict=True
    ):
        schedule = decode(shop, sequence, places)
        values = plants.score(plant, *plants.in_minutes(schedule))
        assert (row.tolist(), schedule.modes) == ([*values.values()], places)
        if seed % 3:  # the reference does not order instants
            order = orders[sequences.index(sequence)]
            assert decode(shop, schedule.sequence, schedule.modes) == schedule
            if places == _placed(shop, plant, order):
                assert list(map(list, schedule.starts)) == plants.build(plant, order)[1]


def _placed(shop, plant, order):
    return tuple(
        tuple([mode.machine for mode in step.modes].index(m) for step, m in zip(*job, strict=True))
        for job in zip(shop.steps, plants.build(plant, order)[0], strict=True)
    )


@pytest.mark.parametrize("seed", range(30))
def test_floors(seed):
    floor = floors.random_floor(seed)
    shop, rng = floors.shop_of(floor), random.Random(seed)
    for order in (reference.random_job_order(shop, rng) for _ in range(3)):
        if np.isinf(row := evaluate(shop, order)).all():
            with pytest.raises(jsspmo.NoPlanFound):
                decode(shop, order)
        else:
            values = floors.values_of(floor, floors.plan_of(decode(shop, order)))
            assert row.tolist() == [values[name] for name in reference.OBJECTIVES]


def test_a_floors_given_mode_is_kept():
    step = Step([Mode(0, 1, needs={"jig": 1}, cost=5), Mode(0, 4)])
    shop = Instance([[step], [step]], resources={"jig": 1})
    values = evaluate(shop, [[0, 1]] * 3, ["makespan", "cost"], [[-1, -1], [1, 0], [1, 1]])
    assert values.tolist() == [[2, 10], [5, 5], [8, 0]]


def test_a_running_step_goes_first_wherever_it_is_listed():
    shop = Instance([[(0, 3)], [(0, 2), {0: 1, 1: 5}]], running=[1])
    assert decode(shop, [0, 1, 1]).starts == ((2,), (0, 5))
    assert evaluate(shop, [[0, 1, 1], [1, 1, 0]], "makespan", [0, 0, 1]).tolist() == [[7], [7]]


def test_equal_shops_keep_their_own_names():
    twin = Instance(SHOP.jobs, job_names=["C", "D"])
    assert [decode(one, [0, 1, 0]).instance.job_names[0] for one in (SHOP, twin)] == ["A", "C"]


def test_any_array_of_whole_numbers_will_do():
    rows = np.array([[0, 1, 0], [0, 0, 1]])
    for given in rows.astype(np.uint8), rows.astype(float), np.asfortranarray(rows):
        assert evaluate(SHOP, given, "makespan").tolist() == [[4], [4]]
    assert evaluate(SHOP, rows[:0]).shape == (0, 3)


@pytest.mark.parametrize("shop", [SHOP, Instance([[(0, 3), (1, 2)], [(1, 4)]])])
@pytest.mark.parametrize(
    ("sequences", "modes", "words"),
    [
        ([0, 1], None, "each of the shop's 3 steps, not 2"),
        ([[0, 0, 1], [0, 1, 1]], None, "sequence 1 names job 0 1 time, but it has 2 steps"),
        ([1, 1, 2], None, "names job 2: number them from 0 to 1"),
        ([0, 0, -(2**40)], None, "number them from 0 to 1"),
        ([0, 0.5, 1], None, "give whole numbers"),
        ([[0, 0, 1], [0]], None, "rows of one length"),
        (None, None, "give whole numbers"),
        ([0, 0, 1], [0, 2, 0], "step 2 is 2"),
        ([0, 0, 1], [[0, 0, 0]] * 2, "2 rows for 1 sequence"),
    ],
)
def test_a_fault_is_named(shop, sequences, modes, words):
    with pytest.raises(InputError, match=words):
        evaluate(shop, sequences, modes=modes)
