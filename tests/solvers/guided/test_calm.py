"""`replan`: moved steps and the freeze."""

import dataclasses
import json
import pickle
import random
from datetime import timedelta

import pytest

import jsspmo
from jsspmo import Calendar, InputError, Instance, Mode, Schedule, Step, replan
from tests import floor_reference as floors
from tests import plant_reference as plants
from tests.moves_reference import keeps_freeze, moved_steps, places_of
from tests.reference import nondominated

BRIEF = {"max_evaluations": 2000, "threads": 1}


def with_a_rush_order(plant):
    """A copy of its first job, due at once."""
    lists = plant.keys() & {"jobs", "release_dates", "due_dates", "weights", "families", "lags"}
    changed = plant | {name: [*plant[name], plant[name][0]] for name in lists}
    changed["due_dates"][-1], changed["weights"][-1] = 0, 5
    return changed


def some_plan(plant, seed, minute=1):
    machines, starts = plants.build(plant, plants.random_order(plant, random.Random(seed)))
    starts = [[round(start * minute, 6) for start in job] for job in starts]
    return Schedule(plants.shop_of(plant, minute), starts, machines)


def assert_counted_right(result, old, now, seen, started=()):
    for schedule in result:
        moved = moved_steps(places_of(old), places_of(schedule), now, started)
        assert schedule.value("moved_steps") == moved
    assert seen[-1].front == pytest.approx(result.front)  # as the core counted them


@pytest.mark.parametrize("seed", range(30))
def test_a_random_plant_with_a_rush_order(seed):
    rng, seen = random.Random(seed), []
    plant, minute = plants.random_plant(seed, [3, 2, 4, 1, 3]), rng.choice((1, 0.1))
    old, changed = some_plan(plant, seed, minute), with_a_rush_order(plant)
    now, freeze = (round(rng.choice(among) * minute, 6) for among in (range(20), (0, 5, 20)))
    shop = plants.shop_of(changed, minute)
    result = replan(shop, old, now, seed, freeze=freeze, progress=seen.append, **BRIEF)
    assert_counted_right(result, old, now, seen)
    assert result.front[0, 0] == 0
    for schedule in result:
        values = plants.score(changed, *plants.in_minutes(schedule, minute))
        assert schedule.value("total_tardiness") == pytest.approx(
            values["total_tardiness"] * minute
        )
        assert keeps_freeze(places_of(old), places_of(schedule), now, round(freeze - 1e-9, 9))


@pytest.mark.parametrize("seed", range(30))
def test_a_random_floor_with_a_rush_order(seed):
    rng, seen = random.Random(seed), []
    rules = [rule for rule in floors.RULES if seed % 2 or rng.random() < 0.5]
    floor = floors.random_floor(seed, (3, 2, 3), rules)
    old = Schedule(floors.shop_of(floor), **floors.arguments_of(floor.plan))
    rush = [floors.Step([floors.Mode(rng.randrange(3), 2)], [0] * k) for k in range(2)]
    lists = {"jobs": rush, "releases": 0, "due_dates": 0, "weights": 5}
    changes = {name: [*getattr(floor, name), value] for name, value in lists.items()}
    floor = dataclasses.replace(floor, known={}, **changes)
    now, freeze = rng.randint(1, 12), rng.choice((0, 5, 20))
    result = replan(
        floors.shop_of(floor), old, now, 1, freeze=freeze, progress=seen.append, **BRIEF
    )
    running = [(str(job), 0) for job in floor.running]
    pinned = [(str(j), k) for j, k in floor.every_step() if floor.jobs[j][k].start is not None]
    assert_counted_right(result, old, now, seen, running)
    assert result.front[0, 0] == 0
    for schedule in result:
        values = floors.values_of(floor, floors.plan_of(schedule))
        assert schedule.value("total_tardiness") == values["total_tardiness"]
        assert keeps_freeze(places_of(old), places_of(schedule), now, freeze, running + pinned)


@pytest.mark.parametrize("seed", range(8))
def test_a_tiny_plant_gets_its_whole_front(seed):
    plant = plants.random_plant(seed, [1, 2, 2], plants.RULES[:4], zeros=False)
    old, changed = some_plan(plant, seed), with_a_rush_order(plant)
    freeze, points = seed % 2 * 8, []
    for order in plants.all_orders(changed):
        machines, starts = plants.build(changed, order)
        new = {
            (str(job), step): (start, machines[job][step])
            for job, own in enumerate(starts)
            for step, start in enumerate(own)
        }
        if keeps_freeze(places_of(old), new, 0, freeze):
            tardiness = plants.score(changed, machines, starts)["total_tardiness"]
            points.append((moved_steps(places_of(old), new, 0), tardiness))
    names = "moved_steps", "total_tardiness"
    result = replan(
        plants.shop_of(changed), old, 0, 1, freeze=freeze, objectives=names, max_evaluations=20_000
    )
    assert list(map(tuple, result.front.tolist())) == nondominated(points)


def queue(*names, **keywords):
    """Jobs of two hours that either of two machines can do."""
    return Instance(
        [[{0: 2, 1: 2}]] * len(names), job_names=names, machine_names=["Saw", "Twin"], **keywords
    )


def all_on_the_saw(**keywords):
    return Schedule(queue(*"ABC", **keywords), [[0], [2], [4]], [[0]] * 3)


def test_each_move_wins_what_was_worked_out_by_hand():
    result = replan(queue(*"ABC", due_dates=[2] * 3), all_on_the_saw(), 0, 1, **BRIEF)
    assert result.objectives == ("moved_steps", "total_tardiness", "total_flow_time")
    assert result.front.tolist() == [[0, 6, 12], [1, 2, 8]]
    assert (result.algorithm, result.options) == ("replan", {"now": 0})


def test_a_step_that_is_only_delayed_has_not_moved_nor_has_a_new_one():
    shop = Instance([[(0, 2)], [(0, 2)], [(0, 1)]], due_dates=[9, 9, 1], job_names=["A", "B", "R"])
    old = Schedule(Instance([[(0, 2)]] * 2, job_names=["A", "B"]), [[0], [2]])
    (plan,) = replan(shop, old, 0, 1, **BRIEF)
    assert plan.starts == ((1,), (3,), (0,)) and plan.value("moved_steps") == 0
    assert replan(shop, old, 0, 1, freeze=1, **BRIEF)[0].starts == ((0,), (3,), (2,))


@pytest.mark.parametrize("as_a_floor", [{}, {"deadlines": [None, None, 99]}])
def test_the_job_that_a_breakdown_hits_is_evicted_with_no_search(as_a_floor):
    def shop(repairs):
        hours = {0: Calendar([(0, 24)], 24, repairs)}
        dates = {"due_dates": [2, 4, 6], "weights": [1, 5, 5]}
        return Instance([[(0, 2)]] * 3, calendars=hours, **dates, **as_a_floor)

    old = Schedule(shop([]), [[0], [2], [4]])
    result = replan(shop([(0, 2)]), old, 0, 1, max_evaluations=1)
    assert result.front[:, :2].tolist() == [[0, 22], [1, 6]]
    assert result[1].starts == ((6,), (2,), (4,))


def test_a_step_whose_machine_is_gone_must_move():
    shop = Instance([[(0, 2)]] * 3, job_names=[*"ABC"], machine_names=["Twin"])
    assert replan(shop, all_on_the_saw(), 0, 1, **BRIEF).front[:, 0].tolist() == [3]
    with pytest.warns(UserWarning, match="freeze lapses for job A.*lost its machine"):
        replan(shop, all_on_the_saw(), 0, 1, freeze=1, **BRIEF)


def test_a_new_step_before_an_old_one_moves_nothing():
    old = Schedule(Instance([[(0, 2)]] * 2, operation_names=[["mill"]] * 2), [[0], [2]])
    shop = Instance([[(1, 5), (0, 2)], [(0, 2)]], operation_names=[["saw", "mill"], ["mill"]])
    assert replan(shop, old, 0, 1, max_evaluations=1)[0].starts == ((0, 5), (7,))


def test_a_longest_wait_is_mended_with_no_move():
    def shop(repairs):
        paint = [(0, 1), Step((1, 2), max_wait=0)]
        return Instance([paint, paint, [(0, 1)]], calendars={1: Calendar([(0, 24)], 24, repairs)})

    old = Schedule(shop([]), [[0, 1], [2, 3], [3]])
    plan = replan(shop([(1, 6)]), old, 0, 1, max_evaluations=1)[0]
    assert plan.starts == ((5, 6), (7, 8), (8,)) and plan.value("moved_steps") == 0


@pytest.mark.parametrize("as_a_floor", [{}, {"deadlines": [99] * 3}])
def test_the_freeze_lapses_only_where_downtime_is_new(as_a_floor):
    def fewest_late(old, repair):
        shop = queue(*"ABC", due_dates=[2] * 3, calendars={0: repair}, **as_a_floor)
        return replan(shop, old, 0, 1, freeze=20, **BRIEF).best("total_tardiness").machines

    repair, later = (Calendar([(0, 24)], 24, [closed]) for closed in ((3, 9), (20, 30)))
    with pytest.warns(UserWarning, match="the freeze lapses on Saw, where there is new downtime"):
        assert (1,) in fewest_late(all_on_the_saw(), repair)
    knew_it = Schedule(queue(*"ABC", calendars={0: repair}), [[0], [2], [10]], [[0]] * 3)
    assert fewest_late(knew_it, repair) == fewest_late(all_on_the_saw(), later) == ((0,),) * 3


def test_a_frozen_step_may_take_another_person():
    def shop(**crews):
        step = Step([Mode(0, 2, {name: 1}) for name in crews])
        return Instance([[step]], resources={name: [(1, hours)] for name, hours in crews.items()})

    old = Schedule(shop(Ann=None), [[1]])
    (plan,) = replan(shop(Ann=Calendar([(9, 17)], 24), Bob=None), old, 0, 1, freeze=8, **BRIEF)
    assert plan.modes == ((1,),) and plan.value("moved_steps") == 0


@pytest.mark.parametrize("freeze", ["1h", "60 min", timedelta(hours=1), 60])
def test_a_freeze_may_have_a_unit(freeze):
    old = all_on_the_saw(time_unit="min")
    assert replan(old.instance, old, 0, 1, freeze=freeze, **BRIEF).options["freeze"] == 60


def test_moves_are_known_after_saving_and_pickling_and_from_solve(tmp_path):
    shop = Instance([[{0: 2, 1: 3}]] * 4, job_names=[*"ABCD"], machine_names=["Twin", "New"])
    old = Schedule(queue(*"ABC"), [[0], [2], [4]], [[1], [0], [1]])
    first = jsspmo.solve(shop, 1, keep=old, now=1, **BRIEF)
    result = jsspmo.Result([*first, *replan(shop, old, 0, 1, **BRIEF)], ["moved_steps", "makespan"])
    result.save(tmp_path / "plan.json")
    assert first[0].value("moved_steps") >= 1  # B's machine is gone
    for twin in jsspmo.load_result(tmp_path / "plan.json"), pickle.loads(pickle.dumps(result)):
        assert [one.value("moved_steps") for one in twin] == result.front[:, 0].tolist()


@pytest.mark.parametrize(
    ("key", "value"), [("starts", [0]), ("machines", [0, 7, 0]), ("machines", [0, None, 0])]
)
def test_a_damaged_kept_plan_is_refused(key, value, tmp_path):
    replan(queue(*"ABC"), all_on_the_saw(), 0, 1, **BRIEF).save(path := tmp_path / "plan.json")
    document = json.loads(path.read_text())
    document["kept_plans"][0][key] = value
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"its kept plan's {key} do not fit"):
        jsspmo.load_result(path)


def test_one_seed_gives_one_front_on_any_threads(many_cores):
    plant = plants.random_plant(3, [5] * 12)
    old, shop = some_plan(plant, 1), plants.shop_of(with_a_rush_order(plant))
    one, many = (replan(shop, old, 9, 1, max_evaluations=20_000, threads=n) for n in (1, 5))
    assert one.schedules == many.schedules


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda old: old.value("moved_steps"), "counted against a kept plan"),
        (lambda old: jsspmo.solve("ft06", objectives="moved_steps"), "use replan"),
        (lambda old: jsspmo.solve("ft06", now=3, objectives="moved_steps"), "use replan"),
        (lambda old: jsspmo.run_cmosa("ft06", objectives="moved_steps"), "use replan"),
        (lambda old: replan(old.instance, None, 0), "keep is a NoneType: give a Schedule"),
        (lambda old: replan(old.instance, old, None), "keep needs now"),
        (lambda old: replan(old.instance, old, 0, freeze=-1), "freeze is -1"),
        (lambda old: replan(old.instance, old, 0, freeze="soon"), "a length such as 8h"),
        (lambda old: replan(old.instance, old, 0, freeze="8h"), "the shop has no time_unit"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(InputError, match=words):
        call(all_on_the_saw())
