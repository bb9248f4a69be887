"""The rivals on floors, against the plain reference."""

import numpy as np
import pytest

import jsspmo
from jsspmo import Calendar, Instance, Mode, Step
from jsspmo.solvers.run import Run
from tests import floor_reference as floors

pytest.importorskip("pymoo")
pyjobshop = pytest.importorskip("pyjobshop")

from ortools.sat.python import cp_model  # noqa: E402
from pymoo.algorithms.moo.nsga2 import NSGA2  # noqa: E402
from pymoo.operators.sampling.rnd import PermutationRandomSampling  # noqa: E402
from pymoo.optimize import minimize  # noqa: E402

from jsspmo import rivals  # noqa: E402
from jsspmo.rivals._cp_sat import WeightedSums  # noqa: E402
from jsspmo.rivals._pyjobshop_model import ShopModel  # noqa: E402

REFUSED = {"calendars", "extra", "running", "crews", "dated_crews", "batches"}
MODELLED = [rule for rule in floors.RULES if rule not in REFUSED]
WITH_SETUPS = [rule for rule in MODELLED if rule != "zeros"]
WITH_ZEROS = [rule for rule in MODELLED if rule != "setups"]
OBJECTIVES = "makespan", "total_flow_time", "total_cost", "total_tardiness"
ON_PYMOO = [rivals.run_nsga2, rivals.run_moead, rivals.run_spea, rivals.run_spea2, rivals.run_mopso]
# Each deadline is possible, but not both.
CONTESTED = Instance([[(0, 2)], [(0, 2)]], deadlines=[2, 3])


def check(floor, result, decimals):
    for schedule, point in zip(result.schedules, result.front, strict=True):
        values = floors.values_of(floor, floors.plan_of(schedule, decimals), decimals)
        assert point.tolist() == pytest.approx([values[name] for name in result.objectives])


@pytest.mark.parametrize("seed", range(8))
def test_pyjobshops_optimum_is_the_floors(seed):
    floor = floors.random_floor(seed, [2, 2], WITH_SETUPS if seed % 3 else WITH_ZEROS)
    objective, decimals = OBJECTIVES[seed % 4], seed // 4 % 2
    shop = floors.shop_of(floor, decimals)
    result = rivals.run_pyjobshop(shop, 1, objectives=objective, time_limit=60, threads=1)
    check(floor, result, decimals)
    found = floors.objectives(floor, floors.plan_of(result.schedules[0], decimals))[objective]
    assert found == floors.optimum(floor, objective, horizon=40)


@pytest.mark.parametrize("seed", range(8))
def test_pyjobshops_own_plan_is_feasible_and_is_kept_as_good(seed):
    floor = floors.random_floor(seed, [4, 3, 3], WITH_SETUPS if seed % 2 else WITH_ZEROS)
    shop = floors.shop_of(floor)
    model = ShopModel(shop, ["total_flow_time"])
    tasks = pyjobshop.solve(model.data(), num_workers=1).best.tasks[:10]
    run = Run(shop)
    modes = model.usable_modes[[task.mode for task in tasks]]
    theirs = run.problem.schedule(model.ticks([task.start for task in tasks]), modes)
    best = floors.values_of(floor, floors.plan_of(theirs))["total_flow_time"]
    result = rivals.run_pyjobshop(shop, 1, objectives="total_flow_time", time_limit=60, threads=1)
    check(floor, result, 0)
    assert result.front.tolist() == [[best]]


@pytest.mark.parametrize("seed", range(4))
def test_pyjobshops_warm_start_is_feasible(seed):
    rules = [rule for rule in WITH_SETUPS if rule not in floors.LIMITS]
    shop = floors.shop_of(floors.random_floor(seed, [3, 3, 3], rules))
    run = Run(shop, objectives=OBJECTIVES, time_limit=60, threads=1)
    run.archive.merge(run._job_after_job())
    search = WeightedSums(run, ShopModel(shop, OBJECTIVES))
    search._start_best_for(np.ones(4))
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value, solver.parameters.num_workers = True, 1
    assert solver.solve(search._built.model) == cp_model.OPTIMAL


def test_pyjobshop_trades_cost_against_time_with_a_constant_crew():
    ways = [Mode(0, 2, {"crew": 1}, cost=2.5), Mode(1, 3, {"crew": 0.5}, cost=1)]
    shop = Instance([[Step(ways)], [Step(ways)]], resources={"crew": [(1, None)]})

    def has_both_ends(progress):
        return progress.front.min(axis=0).tolist() == [4, 2]

    objectives = "makespan", "total_cost"
    result = rivals.run_pyjobshop(shop, 1, objectives=objectives, threads=1, stop=has_both_ends)
    assert {(4, 5), (6, 2)} <= set(map(tuple, result.front.tolist()))


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"resources": {"crew": [(1, Calendar([(0, 8)], 24))]}}, "crews whose size changes"),
        ({"resources": {"crew": [(1, None), (1, Calendar([(0, 8)], 24))]}}, "size changes"),
        ({"resources": {"crew": 1}, "batches": {1: 2}}, "it has batches"),
    ],
)
def test_pyjobshop_refuses_by_name(rules, cause):
    with pytest.raises(jsspmo.InputError, match=cause):
        rivals.run_pyjobshop(Instance([[Step(Mode(0, 1, {"crew": 1})), (1, 2)]], **rules))


def test_pyjobshop_says_when_there_is_no_plan():
    with pytest.raises(jsspmo.InputError, match="proved that no schedule keeps"):
        rivals.run_pyjobshop(CONTESTED, threads=1)


@pytest.mark.parametrize("solver", ON_PYMOO)
def test_pymoos_plans_keep_every_rule(solver):
    floor = floors.random_floor(ON_PYMOO.index(solver), [3, 3, 2])
    shop = floors.shop_of(floor, 1)
    check(floor, solver(shop, 1, objectives=OBJECTIVES, population=10, max_evaluations=60), 1)
    with pytest.raises(jsspmo.NoPlanFound, match="deadline"):
        solver(CONTESTED, 1, population=4, max_evaluations=12)


@pytest.mark.parametrize("solver", [rivals.run_nsga2, rivals.run_moead])
def test_pymoo_is_led_to_the_one_order_that_keeps_the_deadlines(solver):
    shop = Instance([[(0, 7 - job)] for job in range(7)], deadlines=np.cumsum(range(7, 0, -1)))
    result = solver(shop, 1, population=10, max_evaluations=400)
    assert result.schedules[0].value("total_flow_time") == sum(shop.deadlines)


def test_a_step_takes_the_person_who_is_free():
    jobs = [[Step([Mode(machine, 2, {name: 1}) for name in "AB"])] for machine in (0, 1)]
    problem = rivals.ShopProblem(Instance(jobs, resources={"A": 1, "B": 1}), "makespan")
    assert problem.result([[0, 1]]).front.tolist() == [[2]]


def test_a_breach_is_a_constraint_of_the_problem():
    problem = rivals.ShopProblem(Instance([[(0, 3)], [(0, 1)]], deadlines=[3, None]), "flow_time")
    values, breaches = problem.evaluate(np.array([[0, 1], [1, 0]]))
    assert (values.tolist(), (breaches > 0).tolist()) == ([[7], [5]], [[False], [True]])
    assert problem.result([[1, 0], [0, 1]]).front.tolist() == [[7]]
    with pytest.raises(jsspmo.NoPlanFound, match="deadline"):
        problem.result([[1, 0]])
    operators = {"crossover": rivals.JobCrossover(), "mutation": rivals.InsertionMutation()}
    algorithm = NSGA2(8, PermutationRandomSampling(), eliminate_duplicates=False, **operators)
    assert minimize(problem, algorithm, ("n_gen", 2), seed=1).F.min() == 7
