"""`solve` with `keep` and `now`."""

import random
from datetime import datetime

import pytest

import jsspmo
from jsspmo.errors import InputError
from jsspmo.model.calendar import Calendar
from jsspmo.model.instance import Instance
from jsspmo.model.schedule import Schedule
from tests import plant_reference as plants


def replan(shop, keep, now, objectives="makespan"):
    return jsspmo.solve(shop, 1, keep=keep, now=now, objectives=objectives, max_evaluations=2000)


def steps_of(schedule):
    return {
        (job, step): place
        for job, *columns in zip(
            schedule.instance.job_names, schedule.starts, schedule.machines, strict=True
        )
        for step, place in enumerate(zip(*columns, strict=True))
    }


def assert_keeps(result, old, now):
    started = {step: place for step, place in steps_of(old).items() if place[0] < now}
    for schedule in result.schedules:
        assert {
            step: place for step, place in steps_of(schedule).items() if place[0] < now
        } == started


@pytest.mark.parametrize("seed", range(60))
def test_on_an_unchanged_shop_the_old_plan_is_covered(seed):
    rng = random.Random(seed)
    plant, minute = plants.random_plant(seed, rules=plants.RULES[: seed % 6]), rng.choice((1, 0.1))
    shop, names = (
        plants.shop_of(plant, minute),
        rng.sample(plants.OBJECTIVES, rng.choice((1, 3, 8))),
    )
    old = rng.choice(jsspmo.solve(shop, seed, max_evaluations=200).schedules)
    now, reports = round(rng.randint(0, round(old.value("makespan") / minute) + 1) * minute, 6), []
    result = jsspmo.solve(
        shop,
        1,
        keep=old,
        now=now,
        objectives=names,
        max_evaluations=rng.choice((1, 3000)),
        progress=reports.append,
    )
    plants.check_result(plant, result, minute)
    assert_keeps(result, old, now)
    assert (result.front <= [old.value(name) for name in names]).all(axis=1).any()
    # The core's own values count the kept steps too.
    assert all(report.front.tolist() == result.front.tolist() for report in reports[-1:])


@pytest.mark.parametrize("seed", range(20))
def test_a_rush_order_and_a_lost_one(seed):
    plant = plants.random_plant(seed, [3] * 6, plants.RULES[:4]) | {"job_names": list("ABCDEF")}
    old = jsspmo.solve(plants.shop_of(plant), 1, max_evaluations=2000).compromise()
    now = min(max(job[0] for job in old.starts), 12)
    lost = max(range(6), key=lambda job: old.starts[job][0])
    order = [0, *(job for job in reversed(range(6)) if job != lost)]
    lists = "jobs", "release_dates", "due_dates", "weights", "families", "lags", "job_names"
    changed = plant | {name: [plant[name][job] for job in order] for name in lists}
    changed["job_names"][0] = "Rush"
    result = replan(plants.shop_of(changed), old, now, plants.OBJECTIVES[:3])
    plants.check_result(changed, result)
    assert_keeps(result, old, now)


def paints(*colours, **keywords):
    table = {
        (a, b): 4 for a in ("red", "blue", "green") for b in ("red", "blue", "green") if a != b
    }
    return Instance(
        [[(0, 2)]] * len(colours),
        families=colours,
        job_names=colours,
        setups={0: table},
        **keywords,
    )


def test_only_the_setup_that_was_next_may_have_begun():
    old = Schedule(paints("red", "blue"), [[0], [6]])
    assert replan(paints("red", "blue"), old, 5).schedules[0].starts == ((0,), (6,))
    assert replan(paints("red", "green"), old, 5).schedules[0].starts == ((0,), (9,))


def test_a_breakdown_pauses_the_running_step_and_machines_go_by_name():
    old = Schedule(Instance([[(0, 4), (1, 1)]], machine_names=["Saw", "Mill"]), [[0, 4]])
    broken = Instance(
        [[(1, 4), (0, 1)]],
        machine_names=["Mill", "Saw"],
        calendars={1: Calendar([(0, 24)], 24, [(2, 10)])},
    )
    (new,) = replan(broken, old, 2).schedules
    assert (new.starts, new.ends, new.machines) == (((0, 12),), ((12, 13),), ((1, 0),))


def test_now_may_fall_between_the_shops_ticks_and_stand_alone():
    result = replan(Instance([[(0, 10)], [(0, 20)]]), None, 0.25, "total_flow_time")
    assert result.schedules[0].starts == ((0.25,), (10.25,)) and result.options == {"now": 0.25}


@pytest.mark.parametrize("now", ["2027-03-01T09:30", datetime(2027, 3, 1, 9, 30), 270])
def test_a_date_and_a_shop_with_another_start_and_unit(now):
    old = Schedule(Instance([[(0, 1), (0, 1)]], start="2027-03-01T06:00", time_unit="h"), [[2, 6]])
    shop = Instance([[(0, 60), (0, 60)]], start="2027-03-01T05:00", time_unit="min")
    assert replan(shop, old, now).schedules[0].starts == ((180, 270),)


OLD = Schedule(Instance([[(0, 2), (1, 2)], [(0, 2)]]), [[0, 2], [2]])


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"keep": OLD}, "keep needs now"),
        ({"keep": jsspmo.Result([OLD]), "now": 1}, "result.compromise"),
        ({"now": -1}, "cannot be negative"),
        ({"now": "Tuesday"}, "give a number, or a date"),
        ({"now": "2027-03-02"}, "the shop has no start"),
        ({"now": 1, "initial": jsspmo.Result([OLD])}, "initial cannot go with"),
    ],
)
def test_bad_arguments(keywords, words):
    with pytest.raises(InputError, match=words):
        jsspmo.solve(OLD.instance, **keywords)
