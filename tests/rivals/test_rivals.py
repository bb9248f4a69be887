import copy
import itertools
import pickle
from collections import defaultdict

import numpy as np
import pytest

import jsspmo
from jsspmo import metrics
from jsspmo.errors import InputError
from jsspmo.experiments import run_experiment

pytest.importorskip("pymoo")

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

from jsspmo import rivals
from jsspmo.rivals._dispatcher import RULES, Dispatcher
from jsspmo.solvers.decoding import Decoder

SHOP = jsspmo.Instance(
    [[(0, 3), (1, 2.5), (0, 1)], [(1, 4), (0, 2)], [(1, 1), (0, 5)]],
    due_dates=[7, 9, 6],
    release_dates=[0, 1, 0.5],
    weights=[1, 3, 2],
)
OWNERS = [0, 0, 0, 1, 1, 2, 2]
each_rival = pytest.mark.parametrize(
    "run", [rivals.run_nsga2, rivals.run_moead, rivals.run_spea2, rivals.run_spea, rivals.run_mopso]
)


def objectives_of(jobs):
    ready, free, routes = list(SHOP.release_dates), defaultdict(int), list(map(iter, SHOP.jobs))
    for job in jobs:
        machine, duration = next(routes[job])
        ready[job] = free[machine] = max(ready[job], free[machine]) + duration
    late, flow = np.subtract(ready, SHOP.due_dates).clip(0), np.subtract(ready, SHOP.release_dates)
    return max(ready), late @ SHOP.weights, flow @ SHOP.weights


def permutations(count, size, seed=0):
    return np.random.default_rng(seed).permuted(np.tile(np.arange(size), (count, 1)), axis=1)


def test_the_problem_scores_a_permutation_as_plain_python_does():
    rows, problem = permutations(50, 7), rivals.ShopProblem(SHOP)
    expected = [objectives_of(OWNERS[entry] for entry in row) for row in rows]
    for one in (problem, copy.deepcopy(problem), pickle.loads(pickle.dumps(problem))):
        assert np.array_equal(one.evaluate(rows), expected)


@pytest.mark.parametrize("rows", [[0] * 7, range(6), np.arange(7) + 0.5, None, [[0], [0, 1]]])
def test_what_is_not_a_permutation_is_refused(rows):
    with pytest.raises(InputError, match="permutation of 0 to 6"):
        rivals.ShopProblem(SHOP).result(rows)


def test_pymoos_own_operators_work_on_the_problem():
    problem = rivals.ShopProblem("ft06", ["total_flow_time", "makespan"])
    operators = {"crossover": OrderCrossover(), "mutation": InversionMutation()}
    algorithm = NSGA2(10, sampling=PermutationRandomSampling(), **operators)
    found = minimize(problem, algorithm, ("n_gen", 3), seed=1, save_history=True)
    assert np.array_equal(problem.result(found.X).front, np.unique(found.F, axis=0))


def test_each_job_comes_whole_from_one_parent():
    problem, rows = rivals.ShopProblem("ft06"), permutations(40, 36)
    pairs = np.arange(40).reshape(2, 20).T
    children = rivals.JobCrossover(prob=1).do(problem, Population.new(X=rows), pairs, seed=0)
    children = children.get("X")
    for child, keeper, donor in zip(children, rows, np.roll(rows, 20, axis=0), strict=True):
        moved = set(child[child != keeper] // 6)
        assert sorted(child) == list(range(36))
        assert [x for x in child if x // 6 in moved] == [x for x in donor if x // 6 in moved]
    assert 0.3 < (children != rows).mean() < 0.6


def test_mutation_makes_every_single_move_and_nothing_else():
    moves = set()
    for old, new in itertools.permutations(range(7), 2):
        row = list(range(7))
        row.insert(new, row.pop(old))
        moves.add(tuple(row))
    rows = Population.new(X=np.tile(np.arange(7), (500, 1)))
    mutated = rivals.InsertionMutation().do(rivals.ShopProblem(SHOP), rows, seed=0)
    assert set(map(tuple, mutated.get("X"))) == moves


@each_rival
def test_the_whole_front_of_a_small_shop_is_found(run):
    points = set(map(objectives_of, set(itertools.permutations(OWNERS))))
    best = sorted(p for p in points if sum(all(np.less_equal(q, p)) for q in points) == 1)
    assert np.array_equal(run(SHOP, 1, population=30, max_evaluations=600).front, best)


@each_rival
def test_breeding_beats_as_many_random_draws(run):
    drawn = rivals.ShopProblem("la16").evaluate(permutations(1500, 100))
    assert metrics.coverage(run("la16", 1, population=30, max_evaluations=1500), drawn) == 1


@each_rival
def test_a_seed_gives_one_result_within_an_exact_budget(run, tmp_path, capsys):
    seen, options = [], {"population": 10, "max_evaluations": 95}
    first = run("la01", 5, threads=1, progress=seen.append, **options)
    assert run("la01", 6, **options).schedules != first.schedules
    run("la01", 5, threads=2, **options).save(tmp_path / "r.json")
    assert jsspmo.load_result(tmp_path / "r.json").schedules == first.schedules
    assert (first.seed, first.evaluations, first.stop_reason) == (5, 95, "max_evaluations")
    assert np.array_equal(seen[-1].front, first.front)
    assert capsys.readouterr() == ("", "")


@each_rival
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("objectives", [None, "makespan", ["total_tardiness", "makespan"]])
def test_a_shop_of_one_operation_has_constant_objectives(run, objectives):
    shop = jsspmo.Instance([[(0, 2)]])
    result = run(shop, 0, population=4, objectives=objectives, max_evaluations=20)
    assert (len(result), result.evaluations, result.schedules[0].starts) == (1, 20, ((0,),))


def test_without_a_budget_the_clock_stops_it(monkeypatch):
    monkeypatch.setattr("jsspmo.solvers.run._DEFAULT_SECONDS", 1e-9)
    result = rivals.run_nsga2("ft06")
    assert (result.stop_reason, result.evaluations) == ("time_limit", 100)


@each_rival
def test_stop_ends_it(run):
    result = run("ft06", time_limit=3600, stop=lambda progress: progress.evaluations > 100)
    assert result.stop_reason == "stopped"


def test_ctrl_c_keeps_the_front_so_far():
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(jsspmo.Interrupted) as caught:
        rivals.run_spea2("ft06", time_limit=60, progress=interrupt)
    assert caught.value.result.stop_reason == "interrupted"


def test_an_experiment_knows_them_by_their_usual_names(tmp_path):
    spec = {"instances": ["ft06"], "runs": 1, "max_evaluations": 200}
    run_experiment(spec | {"algorithms": ["NSGA-II", "MOEA/D", "SPEA2"]}, tmp_path, workers=1)
    saved = [jsspmo.load_result(file) for file in sorted(tmp_path.glob("runs/*"))]
    assert [result.algorithm for result in saved] == ["moead", "nsga2", "spea2"]
    with pytest.raises(InputError, match="population is 1"):
        run_experiment(spec | {"algorithms": [{"name": "spea2", "population": 1}]}, tmp_path)


FLEXIBLE = jsspmo.Instance([[{0: 2, 1: 3}, (1, 1)], [{0: 1, 1: 4, 2: 6}]])


@pytest.mark.parametrize(
    ("row", "machines"),
    [
        ([0, 1, 2, 3, 4, 5, 6, 7], ((0, 1), (0,))),
        ([7, 0, 4, 1, 3, 5, 2, 6], ((1, 1), (2,))),
        ([6, 3, 2, 7, 5, 4, 1, 0], ((0, 1), (1,))),
    ],
)
@pytest.mark.parametrize("builder", ["semi-active", "non-delay"])
def test_the_mode_whose_number_comes_first_is_taken(row, machines, builder):
    problem = copy.deepcopy(rivals.ShopProblem(FLEXIBLE, builder=builder, search_modes=True))
    assert problem.result(row)[0].machines == machines
    assert rivals.ShopProblem(FLEXIBLE).n_var == 3


def test_the_non_delay_builder_lets_no_machine_wait():
    shop, row = jsspmo.Instance([[(0, 3), (1, 1)], [(1, 5)]]), [0, 1, 2]
    assert rivals.ShopProblem(shop).result(row)[0].starts == ((0, 3), (4,))
    assert rivals.ShopProblem(shop, builder="non-delay").result(row)[0].starts == ((0, 5), (0,))


@pytest.mark.parametrize("search_modes", [False, True])
def test_a_start_from_rules_begins_with_the_rules_own_schedules(search_modes):
    shop = jsspmo.random_shop(6, 4, 1, choices=3)
    problem = rivals.ShopProblem(shop, search_modes=search_modes)
    rows = rivals.RuleSampling()(problem, 9, seed=1).get("X")
    orders = Dispatcher(problem._run, 0).by_rules(np.repeat(np.array(RULES)[:, None], 24, axis=1))
    assert np.array_equal(problem.evaluate(rows[:6]), Decoder(problem._run).scores(orders).values)
    assert problem.result(rows).evaluations == 6


@each_rival
def test_the_builder_and_the_rules_make_it_far_stronger(run):
    options = {"population": 20, "max_evaluations": 300}
    strong = run("la26", 1, builder="non-delay", from_rules=True, **options)
    assert strong.front[:, 1].min() < 0.7 * run("la26", 1, **options).front[:, 1].min()
    assert strong.options["builder"] == "non-delay"


@each_rival
def test_bred_modes_reach_what_the_quickest_end_cannot(run):
    shop = jsspmo.Instance([[{0: 2, 1: 3}] * 2] * 2)
    options = {"objectives": "total_workload", "population": 40, "max_evaluations": 400}
    fronts = [run(shop, 1, search_modes=flag, **options).front for flag in (False, True)]
    assert fronts[0][0, 0] > fronts[1][0, 0] == 8


@pytest.mark.parametrize(
    "wrong", [{"builder": "active"}, {"from_rules": "no"}, {"search_modes": 1}]
)
def test_a_wrong_way_to_breed_is_refused(wrong):
    with pytest.raises(InputError, match=f"{next(iter(wrong))} is "):
        rivals.run_nsga2("ft06", max_evaluations=1, **wrong)
