"""Replanning where the shop's clock, unit or finished work differs from the kept plan's."""

import pickle
import random
import warnings
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pytest

import jsspmo
from jsspmo import Calendar, Instance, Schedule
from jsspmo.model.clock import Clock
from jsspmo.model.schedule import table_of
from tests import plant_reference as plants

EXAMPLES = Path(__file__).parents[3] / "examples"


def replan(shop, keep, now, evaluations=300, objectives="makespan"):
    return jsspmo.solve(
        shop, 1, keep=keep, now=now, objectives=objectives, max_evaluations=evaluations
    )


def reopened(result, folder):
    result.save(folder / "result.json")
    return jsspmo.load_result(folder / "result.json")


def test_a_setup_that_began_at_the_last_replan_is_not_over_sooner(tmp_path):
    setups = {0: {("A", "B"): 50}}
    first = Instance([[(0, 10)]], families=["A"], job_names=["Old"])
    shop = Instance(
        [[(0, 10)], [(0, 5)]], families=["A", "B"], setups=setups, job_names=["Old", "Rush"]
    )
    plan = Schedule(first, [[0]])
    for now, start in (100.5, 150.5), (101, 150.5), (102, 150.5), (149, 150.5):
        result = replan(shop, plan, now)
        plan = reopened(result, tmp_path)[0]
        assert result[0].starts == plan.starts == ((0,), (start,))


def test_a_setup_to_another_family_begins_now():
    setups = {0: {("A", "B"): 50, ("A", "C"): 50, ("B", "C"): 1, ("C", "B"): 1}}
    old, new = (Instance([[(0, 10)], [(0, 5)]], families=["A", f], setups=setups) for f in "BC")
    assert replan(new, Schedule(old, [[0], [60]]), 30)[0].starts == ((0,), (80,))


def test_a_dropped_job_leaves_its_family_after_a_kept_step(tmp_path):
    setups = {0: {("Dark", "Light"): 90, ("Light", "Dark"): 5}}
    jobs = {"Kept": [(0, 10), (1, 500)], "Done": [(0, 10)], "Next": [(0, 10)]}
    families = {"Kept": "Light", "Done": "Dark", "Next": "Light"}

    def shop_with(*names):
        routes, own = [jobs[name] for name in names], [families[name] for name in names]
        return Instance(routes, job_names=names, families=own, setups=setups)

    plan = Schedule(shop_with(*jobs), [[0, 10], [15], [300]])
    shop = shop_with("Kept", "Next")
    result = replan(shop, plan, 25, objectives=["total_flow_time", "total_setup_time"])
    for twin in result, reopened(result, tmp_path), pickle.loads(pickle.dumps(result)):
        assert twin[0].starts == ((0, 10), (115,)) and twin.front.tolist() == [[635, 90]]
        assert twin.instance == shop


@pytest.mark.parametrize("seed", range(60))
def test_with_the_finished_jobs_dropped_the_plan_still_fits_the_whole_plant(seed, tmp_path):
    """The reference checks the new plan together with what was dropped."""
    rng, plant = random.Random(seed), plants.random_plant(seed, [2, 1, 3, 1, 2, 2], zeros=False)
    whole = plants.shop_of(plant | {"job_names": [*"ABCDEF"]})
    plan = jsspmo.solve(whole, seed, max_evaluations=200).compromise()
    starts, machines = list(plan.starts), list(plan.machines)
    ends = dict(enumerate(job[-1] for job in plan.ends))
    now = 0
    for _ in range(3):
        now = rng.randint(now, max(max(ends.values()) - 1, now))
        left = [job for job, end in ends.items() if end > now]
        if not left:
            break
        by_job = ("jobs", "release_dates", "due_dates", "weights", "families", "lags")
        rest = plant | {name: [plant[name][job] for job in left] for name in by_job}
        rest["job_names"] = ["ABCDEF"[job] for job in left]
        rest["predecessors"] = {
            left.index(job): [left.index(part) for part in parts if part in left]
            for job, parts in plant["predecessors"].items()
            if job in left
        }
        result = replan(plants.shop_of(rest), plan, now, objectives=None)
        plan = rng.choice(reopened(result, tmp_path).schedules)
        for place, job in enumerate(left):
            starts[job], machines[job] = plan.starts[place], plan.machines[place]
        ends = {job: plan.ends[place][-1] for place, job in enumerate(left)}
        assert plants.score(plant, machines, starts)


def dates_of(schedule):
    clock, shop = Clock(schedule.instance), schedule.instance
    return {
        (job, step): (clock.moment(start), shop.machine_names[machine])
        for job, *columns in zip(shop.job_names, schedule.starts, schedule.machines, strict=True)
        for step, (start, machine) in enumerate(zip(*columns, strict=True))
    }


def example(name, **options):
    with warnings.catch_warnings(action="ignore"):
        return jsspmo.load(EXAMPLES / name, **options)


def assert_keeps_the_dates(new, old, now):
    """To the second: a unit's sixth decimal is finer than that."""
    before, after = dates_of(old), dates_of(new)
    for step, (moment, machine) in after.items():
        if step in before and before[step][0] < now:
            # Rounding may have left a step a split second before closing time to begin in.
            is_at_closing = f"{before[step][0]:%H:%M}" in ("12:00", "17:00", "22:00")
            assert moment == before[step][0] or (is_at_closing and moment > before[step][0]), step
            assert machine == before[step][1], step
        else:
            assert moment >= now, step


@pytest.mark.parametrize("seed", range(4))
def test_a_later_start_changes_nothing(seed, tmp_path):
    monday = jsspmo.solve(example("plant.xlsx"), seed, max_evaluations=500).compromise()
    now = datetime(2027, 3, 2, 12)
    book, tuesday = openpyxl.load_workbook(EXAMPLES / "tuesday.xlsx"), tmp_path / "tuesday.xlsx"
    del book["Progress"]  # which is that of another plan
    book.save(tuesday)
    result = replan(example(tuesday, start="2027-03-02T06:00"), monday, now)
    plan = reopened(result, tmp_path)[0]
    assert_keeps_the_dates(plan, monday, now)
    # The shop as it reads from Monday's start allows it too.
    assert Schedule(example(tuesday), plan.starts, plan.machines).ends == plan.ends


def test_a_later_start_keeps_the_closures_that_have_passed():
    def shop(day, closed):
        calendars = {0: Calendar([(0, 24)], 24, closed)}
        start = datetime(2027, 3, day)
        return Instance([[(0, 20)], [(0, 1)]], start=start, time_unit="h", calendars=calendars)

    plan = Schedule(shop(1, [(2, 12)]), [[0], [40]])
    result = replan(shop(2, []), plan, 0)
    assert result.instance.start == datetime(2027, 3, 1) and result.options["now"] == 24
    assert result[0].ends == ((30,), (31,))


def test_three_steps_of_40_minutes_are_kept_in_hours():
    plan = Schedule(Instance([[(0, 40)] * 3, [(0, 40)]], time_unit="min"), [[0, 40, 80], [120]])
    shop = Instance([[(0, 0.666667)] * 3, [(0, 0.666667)]], time_unit="h")
    result = replan(shop, plan, 1.5)
    assert result.instance is shop
    assert result[0].starts == ((0, 0.666667, 1.333334), (2.000001,))


def test_a_step_that_ended_with_its_shift_still_does_in_hours():
    def shop(minute, unit):
        step = round(40 * minute, 6)
        calendars = {0: Calendar([(0, 120 * minute)], 1440 * minute)}
        routes = [[(0, step)] * 3 + [(1, step)] * 2]
        return Instance(routes, calendars=calendars, time_unit=unit)

    plan = Schedule(shop(1, "min"), [[0, 40, 80, 120, 160]])
    for now in 1.5, 2.1, 2.2:
        plan = replan(shop(1 / 60, "h"), plan, now)[0]
        assert plan.ends[0] == pytest.approx([2 / 3, 4 / 3, 2, 8 / 3, 10 / 3], abs=1e-5)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("units", [("min", "h"), ("h", "min"), ("min", "d"), ("h", "s")], ids=str)
def test_another_unit_keeps_the_dates(units, seed, tmp_path):
    old, new = (example("plant.xlsx", time_unit=unit) for unit in units)
    monday = jsspmo.solve(old, seed, max_evaluations=500).compromise()
    now = datetime(2027, 3, 2, 12, 2) + timedelta(days=3 * seed)
    plan = reopened(replan(new, monday, now), tmp_path)[0]
    assert_keeps_the_dates(plan, monday, now)
    assert table_of(plan).has_started.sum() > 20


def test_a_rounded_setup_does_not_spill_into_the_setters_next_shift():
    def shop(minute, unit):
        lathes = [
            [jsspmo.Mode(lathe, round(100 * minute, 6), {}, round(40 * minute, 6), {"setter": 1})]
            for lathe in range(4)
        ]
        shift = Calendar([(0, 120 * minute)], 1440 * minute)
        return Instance(lathes, resources={"setter": [(1, shift)]}, time_unit=unit)

    plan = Schedule(shop(1, "min"), [[0], [40], [80], [1440]])
    kept = replan(shop(1 / 60, "h"), plan, 25)[0]
    assert [end for (end,) in kept.ends] == pytest.approx([5 / 3, 7 / 3, 3, 77 / 3], abs=1e-5)
