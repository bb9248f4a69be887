"""Every solver on floors, against brute force and cases worked by hand."""

import numpy as np
import pytest

import jsspmo
from jsspmo import Calendar, Instance, Mode, NoPlanFound, Step, solve
from jsspmo.solvers.guided.floor.bounds import lower_bounds
from jsspmo.solvers.run import Run
from tests import floor_reference as floors

BRIEF = {"max_evaluations": 3000, "threads": 1}
PAPERS = jsspmo.run_cmosa, jsspmo.run_cmota, jsspmo.run_amosa, jsspmo.run_sa


def least(shop, objective="makespan", **keywords):
    return solve(shop, 1, objectives=objective, **BRIEF | keywords)[0]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(10))
def test_solve_reaches_the_optimum_and_its_bound_is_no_higher(seed):
    floor, name = floors.random_floor(seed, (2, 1, 1)), floors.OBJECTIVES[seed % 5]
    optimum, run = floors.optimum(floor, name), Run(floors.shop_of(floor), objectives=name)
    assert least(run.instance, name).value(name) == optimum
    if run.shop.is_floor:
        assert lower_bounds(run.arrays, run.terms)[0] * run.terms[0].unit <= optimum


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("solver", PAPERS)
@pytest.mark.parametrize("seed", range(3))
def test_the_papers_algorithms_keep_every_rule(solver, seed):
    floor = floors.random_floor(seed, (3, 2, 2))
    result = solver(floors.shop_of(floor, 1), seed, max_evaluations=20_000, threads=1)
    for point, schedule in zip(result.front.tolist(), result, strict=True):
        values = floors.values_of(floor, floors.plan_of(schedule, 1), 1)
        assert point == pytest.approx([values[name] for name in result.objectives])


@pytest.mark.parametrize("solver", PAPERS[:2])
def test_a_chaotic_escape_keeps_branches_whole(solver):
    shop = Instance([[(j % 3, 3 + j), Step(((j + 1) % 3, 9 - j), after=[])] for j in range(6)])
    # The busiest machine has 5 + 8 + 8 + 5.
    assert solver(shop, 0, max_evaluations=20_000, threads=1).front[:, 0].min() == 26


def test_a_longer_step_joins_a_pinned_load():
    shop = Instance([[Step((0, 4), start=5)], [(1, 5), (0, 6)]], batches={0: 2})
    assert least(shop).starts == ((5,), (0, 5))


def test_a_load_waits_for_its_last_member():
    shop = Instance([[(0, 10)], [(1, 2), (0, 8)], [(2, 3), (0, 9)]], batches={0: 3})
    assert least(shop).starts == ((3,), (0, 3), (0, 3))


def test_a_chain_that_cannot_wait_starts_late_enough_for_the_shift():
    paint = Step((1, 3), max_wait=0, may_pause=False)
    shop = Instance([[(0, 2), (2, 1), paint]], calendars={1: Calendar([(2, 4), (8, 12)], 24)})
    assert least(shop).starts[0][1:] == (7, 8)


def test_a_crew_is_shared_in_shifts_far_beyond_those_that_are_spelt_out():
    late, crew = 24 * 10**4, [(1, Calendar([(0, 8)], 24)), (1, Calendar([(4, 12)], 24))]
    jobs = [[Step(Mode(machine, 14, needs={"crew": 1}), release=late)] for machine in (0, 1)]
    shop = Instance([*jobs, [(2, 1)]], resources={"crew": crew})
    # Both are in for only four hours, so the second can start when the first has two hours left.
    assert sorted(least(shop).ends[:2]) == [(late + 26,), (late + 52,)]


def test_cost_is_traded_against_time():
    modes = [Mode(0, 4, cost=1), Mode(0, 1, cost=5)]
    result = solve(Instance([[Step(modes)]] * 2), 1, objectives=["makespan", "cost"], **BRIEF)
    assert result.front.tolist() == [[2, 10], [5, 6], [8, 2]]


def test_a_run_ends_when_a_tool_can_do_no_more():
    jobs = [[Step(Mode(machine, 3, needs={"jig": 1}))] for machine in range(4)]
    result = solve(Instance(jobs, resources={"jig": 2}), objectives="makespan", time_limit=60)
    assert (result.front.tolist(), result.stop_reason) == ([[6]], "lower_bound")


@pytest.mark.parametrize("solver", [solve, *PAPERS])
def test_the_nearest_plan_gives_up_the_fewest_deadlines(solver):
    shop = Instance([[(0, 6)], [(0, 2)], [(0, 2)]], deadlines=[6, 4, 4], job_names=list("ABC"))
    fronts = []
    with pytest.raises(NoPlanFound, match="job A") as failure:
        solver(shop, 1, **BRIEF, progress=lambda progress: fronts.append(progress.front))
    assert failure.value.result.instance.deadlines == (None, 4, 4)
    assert failure.value.result[0].starts[0] == (4,)
    assert np.isinf(fronts[-1]).all()


def test_a_seed_gives_one_front_on_any_number_of_threads():
    shop = floors.shop_of(floors.random_floor(5, [3] * 8))
    one, two = (solve(shop, 3, max_evaluations=8000, threads=threads) for threads in (1, 2))
    assert one.schedules == two.schedules and one.evaluations == two.evaluations == 8000
