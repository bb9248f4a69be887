"""Solving, saving and replanning floors."""

import pickle
import random
import warnings

import pytest

import jsspmo
from jsspmo import Calendar, InputError, Instance, Mode, NoPlanFound, Schedule, Step, solve
from jsspmo.model.details import Details
from jsspmo.model.instance import attach_details, make_instance
from jsspmo.model.nearest import no_plan_found
from jsspmo.model.problem import whole_problem
from jsspmo.model.schedule import table_of
from jsspmo.model.table import ScheduleTable
from tests import floor_reference as floors
from tests.model.example_floor import EARLY, ENDS, STARTS, example_floor, example_schedule
from tests.model.test_floor_schedules import drawn

SEEDS = range(10)
BRIEF = {"max_evaluations": 300, "threads": 1}


def assert_right(result, floor, decimals):
    for point, schedule in zip(result.front.tolist(), result, strict=True):
        values = floors.values_of(floor, floors.plan_of(schedule, decimals), decimals)
        assert point == pytest.approx([values[name] for name in result.objectives])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_floor_is_solved_replanned_saved_and_pickled(seed, tmp_path):
    (floor, shop, decimals), rng = drawn(seed), random.Random(seed)
    objectives = rng.sample(floors.OBJECTIVES, 4)
    old = Schedule(shop, **floors.arguments_of(floor.plan, decimals))
    first = solve(shop, seed, initial=jsspmo.Result([old], objectives), **BRIEF)
    assert_right(first, floor, decimals)
    assert (first.front <= [old.value(name) for name in objectives]).all(axis=1).any()

    now, seen = rng.randint(1, max(start for start, _ in floor.plan.values()) + 1), []
    again = solve(
        pickle.loads(pickle.dumps(shop)),
        seed,
        keep=old,
        now=now / 10**decimals,
        objectives=objectives,
        progress=lambda progress: seen.append(progress.front),
        **BRIEF,
    )
    assert_right(again, floor, decimals)
    assert not seen or seen[-1] == pytest.approx(again.front)  # as the core counted them
    for plan in (floors.plan_of(schedule, decimals) for schedule in again):
        for key, (start, _) in floor.plan.items():
            is_running = key[1] == 0 and key[0] in floor.running
            assert (
                plan[key] == floor.plan[key] if start < now else is_running or plan[key][0] >= now
            )

    again.save(tmp_path / "result.json")
    for twin in jsspmo.load_result(tmp_path / "result.json"), pickle.loads(pickle.dumps(again)):
        assert twin.schedules == again.schedules and twin.front.tolist() == again.front.tolist()
        assert twin.instance == shop and twin.instance.steps == shop.steps


def test_the_old_starts_are_given_in_ticks():
    schedule = example_schedule()
    ticks, modes = whole_problem(schedule.instance, ["makespan"]).starts_of(table_of(schedule))
    assert ticks.tolist() == STARTS[0] + STARTS[1] and modes.tolist() == [0, 2, 3, 4, 5, 6, 8]


def either(*names):
    return Step([Mode(0, 4, {name: 1}) for name in names])


PEOPLE = {"resources": {"Ann": 1, "Bob": 1, "Cy": 1}}


def test_a_kept_mode_is_found_by_the_names_of_its_needs():
    old = Schedule(Instance([[either("Ann", "Bob"), (1, 1)]], **PEOPLE), [[0, 4]], modes=[[1, 0]])
    shop = Instance([[either("Cy", "Ann", "Bob"), (1, 1)]], resources={"Bob": 1, "Cy": 1, "Ann": 1})
    assert solve(shop, 1, keep=old, now=1, **BRIEF)[0].modes == ((2, 0),)
    without_bob = Instance([[either("Ann"), (1, 1)]], **PEOPLE)
    with pytest.warns(UserWarning, match="1 step cannot have started"):
        assert solve(without_bob, keep=old, now=1, **BRIEF)[0].starts == ((1, 5),)
    assert solve(without_bob, keep=old, now=4, **BRIEF)[0].starts == ((0, 4),)


def test_a_started_step_keeps_its_tool_but_no_unlimited_machine():
    jobs = [[Mode(0, 9, {"jig": 1})], [Mode(1, 1, {"jig": 1})], [(0, 1)]]
    shop = Instance(jobs, resources={"jig": 1}, unlimited=[0])
    old = Schedule(shop, [[0], [20], [20]])
    assert solve(shop, 1, keep=old, now=2, **BRIEF).best("flow_time").starts == ((0,), (9,), (2,))


@pytest.mark.parametrize(
    ("steps", "deadline", "words"),
    [
        ([(0, 2), (1, 2)], 6, "job 0 runs until 7, 1 past its deadline at 6"),
        ([Step((0, 2), start=0), (1, 2)], None, "1 after its pin at 0"),
        ([(0, 2), Step((1, 2), max_wait=0)], None, "2 too late"),
    ],
)
def test_a_limit_that_started_work_has_broken_is_given_up(steps, deadline, words, tmp_path):
    old = Schedule(Instance([[(0, 2), (1, 2)], [(1, 1)]]), [[1, 5], [9]])
    shop = Instance([steps, [(1, 1)]], deadlines=[deadline, 8])
    with pytest.warns(UserWarning, match=f"cannot be changed: .*{words}.* without the"):
        result = solve(shop, 1, keep=old, now=6, **BRIEF)
    assert result[0].starts == ((1, 5), (7,)) and result.instance.deadlines == (None, 8)
    result.save(tmp_path / "result.json")
    assert jsspmo.load_result(tmp_path / "result.json").schedules == result.schedules


def test_a_finished_step_leaves_its_longest_wait_behind():
    paint, other = Step((1, 1), max_wait=3), [(1, 5)]
    monday = Instance([[(0, 2), paint], other], operation_names=[["wash", "paint"], ["paint"]])
    old = Schedule(monday, [[0, 4], [5]])
    tuesday = Instance([[paint], other], weights=[1, 100], operation_names=[["paint"], ["paint"]])
    attach_details(tuesday, Details(has_status=True))
    result = solve(tuesday, 1, keep=old, now=3, objectives="flow_time", **BRIEF)
    assert result[0].starts == ((3,), (4,))
    with pytest.raises(InputError, match="longest wait after a finished step ends at 5"):
        Schedule(result.instance, [[8], [3]])


def test_a_wait_that_has_run_out_by_now_is_given_up():
    old = Schedule(Instance([[(0, 2), (1, 1)]]), [[0, 9]])
    with pytest.warns(UserWarning, match="too late to keep the longest wait of job 0 step 2"):
        result = solve(Instance([[(0, 2), Step((1, 1), max_wait=1)]]), keep=old, now=6, **BRIEF)
    assert result[0].starts == ((0, 6),)


def test_a_step_that_began_on_a_finished_steps_first_pieces_stays():
    names = [["saw", "mill", "pack"]]
    monday = Instance(
        [[Step((0, 4), transfer=0.25), (1, 8), (2, 1)]], lags=[[1, 0, 0]], operation_names=names
    )
    tuesday = Instance([[(1, 8), (2, 1)]], operation_names=[names[0][1:]])
    attach_details(tuesday, Details(has_status=True))
    with warnings.catch_warnings(action="error"):
        result = solve(tuesday, 1, keep=Schedule(monday, [[0, 2, 12]]), now=6, **BRIEF)
    assert result[0].starts == ((2, 10),)


def test_the_granule_outlives_a_finer_now_and_the_loss_of_the_job_with_decimals(tmp_path):
    job = [Step((0, 3), transfer=0.5), (1, 9), (2, 1)]
    whole = Instance([job])
    result = solve(whole, 1, keep=Schedule(whole, [[0, 5, 14]]), now=0.25, **BRIEF)
    result.save(tmp_path / "result.json")
    assert jsspmo.load_result(tmp_path / "result.json")[0].starts == ((0, 2, 11),)
    for finer in Instance([job, [(2, 0.5)]]), make_instance([job, [(2, 1)]], decimals=1):
        old = Schedule(finer, [[0, 1.5, 14], [0]])
        assert solve(whole, 1, keep=old, now=3, **BRIEF)[0].starts == ((0, 1.5, 10.5),)


def test_running_steps_go_on_when_their_crews_can_take_them():
    jobs = [[Mode(machine, 2, {"Ann": 1}), (2, 1)] for machine in (0, 1)]
    shop = Instance(jobs, resources={"Ann": [(1, EARLY)]}, running=[0, 1])
    assert solve(shop, 1, **BRIEF).best("flow_time").starts == ((6, 8), (8, 10))


def test_a_shop_that_starts_later_keeps_its_floor_and_the_old_overtime():
    def shop(start, hour, extra):
        jobs = [
            [Mode(0, 12, {"Ann": 1}), Step((1, 1), start=60 - hour)],
            [Step((1, 1), release=35 - hour)],
        ]
        crew = [(1, Calendar([(6, 14)], 24, extra=extra))]
        dates = {"start": start, "time_unit": "h", "deadlines": [61 - hour, None]}
        return Instance(jobs, resources={"Ann": crew}, **dates)

    old = Schedule(shop("2027-03-01", 0, [(14, 16)]), [[6, 60], [50]])
    result = solve(shop("2027-03-02", 24, []), 1, keep=old, now=1, **BRIEF)
    assert result.best("flow_time").ends == ((32, 61), (36,))
    assert result.instance.deadlines == (61, None)


def test_a_floor_is_kept_in_another_unit():
    def shop(unit, hour):
        turning = Mode(0, round(hour * 2 / 3, 6), {"Ann": 1}, round(hour / 3, 6), {"Ann": 1})
        crew = [(1, Calendar([(0, 2 * hour)], 24 * hour))]
        return Instance(
            [[turning]] * 4, resources={"Ann": crew}, start="2027-03-01", time_unit=unit
        )

    old = Schedule(shop("min", 60), [[0], [40], [80], [1500]])
    with warnings.catch_warnings(action="error"):
        result = solve(shop("h", 1), 1, keep=old, now=3, **BRIEF)
    assert [end for (end,) in result[0].ends] == pytest.approx(
        [2 / 3, 4 / 3, 2, 24 + 2 / 3], abs=1e-5
    )


def test_no_plan_found_names_the_deadline_to_give_up(tmp_path):
    dates = {"start": "2027-03-01", "time_unit": "h", "job_names": ["A", "B", "C"]}
    shop = Instance([[(0, 4)], [(0, 4)], [(1, 1)]], deadlines=[4, 6, 9], **dates)
    with pytest.raises(NoPlanFound) as caught:
        solve(shop, 1, **BRIEF)
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        sentence = "job B runs until 2027-03-01 08:00, 2 h past its deadline at 2027-03-01 06:00"
        assert sentence in str(error) and "Give up or relax the deadline of job B," in str(error)
        assert error.result.options["given_up"] == [sentence] and error.result.seed == 1
        assert error.result.instance.deadlines == (4, None, 9)
        error.result.save(tmp_path / "nearest.json")
        assert jsspmo.load_result(tmp_path / "nearest.json")[0].starts == ((0,), (4,), (0,))


def test_only_the_plans_that_break_no_more_than_the_nearest_are_kept():
    table = table_of(example_schedule())

    def moved(row, start):
        starts = table.start.copy()
        starts[row] = start
        return ScheduleTable(example_floor(), starts, table.mode)

    error = no_plan_found([moved(6, 40), moved(4, 3)], ["makespan"], algorithm="mine")
    assert "job Cover step 1 starts at 3 on machine 2, 1 after its pin at 2" in str(error)
    assert error.result[0].ends == (ENDS[0], (4, 8, 18)) and error.result.algorithm == "mine"
    shop = error.result.instance
    assert shop.steps[1][0].start is None and shop.deadlines == (None, 30)
