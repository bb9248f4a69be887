"""Every solver on plants, against enumeration and counting minutes."""

import itertools
import random

import pytest

import jsspmo
from jsspmo.model.problem import whole_problem
from jsspmo.solvers.guided.bounds import lower_bound, makespan_bound
from tests import plant_reference as plants
from tests.solvers.support import each_annealer, each_solver, outcome


def selection(seed, sizes=(1, 2, 3, 5, 8)):
    return random.Random(seed).sample(plants.OBJECTIVES, sizes[seed % len(sizes)])


@pytest.mark.parametrize("seed", range(30))
def test_solve_finds_the_whole_front_of_a_tiny_plant(seed):
    plant, names = plants.random_plant(seed, [2, 2, 1, 1], zeros=False), selection(seed)
    result = jsspmo.solve(plants.shop_of(plant), seed, objectives=names, max_evaluations=200_000)
    assert plants.check_result(plant, result) == plants.enumerated_front(plant, names)


@pytest.mark.parametrize(
    "rules", [r for n in range(3) for r in itertools.combinations(plants.RULES, n)], ids="+".join
)
def test_solve_keeps_the_rules_in_any_combination(rules):
    for seed in range(5):
        plant, minute = plants.random_plant(seed, rules=rules), (1, 0.1, 10**5)[seed % 3]
        result = jsspmo.solve(
            plants.shop_of(plant, minute), seed, objectives=selection(seed), max_evaluations=3000
        )
        plants.check_result(plant, result, minute)


@each_annealer()
def test_the_annealers_keep_every_rule(anneal):
    for seed in range(10):
        plant, names = (
            plants.random_plant(seed),
            selection(seed, [1] if anneal is jsspmo.run_sa else [2, 3, 8]),
        )
        cooling = jsspmo.Cooling(5, 0.05, 0.9, 1, 30) if seed else None
        result = anneal(
            plants.shop_of(plant),
            seed,
            objectives=names,
            cooling=cooling,
            starts=2,
            max_evaluations=20_000,
        )
        plants.check_result(plant, result)


@each_annealer("cmosa", "cmota", "amosa", "sa")
def test_the_annealers_change_machines(anneal):
    shop = jsspmo.Instance([[{0: 9, 1: 1, 2: 9}] * 8])
    assert anneal(shop, 1, objectives="makespan", max_evaluations=20_000).front.tolist() == [[8]]


@pytest.mark.parametrize("name", ["nsga2", "moead", "spea2"])
def test_the_rivals_keep_every_rule(name):
    pytest.importorskip("pymoo")
    run = getattr(jsspmo.rivals, f"run_{name}")
    plant = plants.random_plant(3)
    result = run(
        plants.shop_of(plant),
        1,
        objectives=plants.OBJECTIVES[2:5],
        population=10,
        max_evaluations=100,
    )
    plants.check_result(plant, result)


@each_solver
@pytest.mark.parametrize("rules", [plants.RULES, ["choices"]], ids=["all", "choices"])
def test_one_seed_gives_one_answer_on_any_threads(solver, rules, many_cores):
    shop = plants.shop_of(plants.random_plant(1, [4] * 10, rules))
    alone, several = (outcome(solver(shop, 1, max_evaluations=60_000, threads=n)) for n in (1, 5))
    assert alone == several and alone[2] == 60_000


def test_no_schedule_beats_a_lower_bound():
    reached = dict.fromkeys(plants.OBJECTIVES, 0)
    for seed in range(40):
        plant = plants.random_plant(
            seed, [2, 1, 1], random.Random(seed).sample(plants.RULES, seed % 6), zeros=False
        )
        problem = whole_problem(plants.shop_of(plant), plants.OBJECTIVES)
        outcomes = [
            plants.score(plant, *plants.build(plant, one)) for one in plants.all_orders(plant)
        ]
        for name, terms in zip(plants.OBJECTIVES, problem.terms, strict=True):
            bound = (
                int(lower_bound(problem.arrays, terms, makespan_bound(problem.arrays))) * terms.unit
            )
            best = min(values[name] for values in outcomes)
            assert bound <= best
            reached[name] += bound == best
    assert min(reached.values()) >= 3


def test_going_on_from_a_result_keeps_its_points():
    plant = plants.random_plant(2, [4] * 10)
    first = jsspmo.solve(
        plants.shop_of(plant), 1, objectives=plants.OBJECTIVES[3:], max_evaluations=20_000
    )
    again = jsspmo.solve(first.instance, 2, initial=first, max_evaluations=1)
    plants.check_result(plant, again)
    assert all((again.front <= point).all(axis=1).any() for point in first.front)


def test_an_experiment_on_a_plant(tmp_path):
    from jsspmo.experiments import run_experiment

    plant = plants.random_plant(4, [3] * 6)
    spec = {"instances": [plants.shop_of(plant)], "algorithms": ["solve", "cmosa"], "runs": 1}
    spec |= {"objectives": ["late_jobs", "total_setup_time", "makespan"], "max_evaluations": 5000}
    report = run_experiment(spec, tmp_path, workers=1)
    assert len(report.runs) == 2 and all(row["hypervolume"] > 0 for row in report.runs)
    for path in tmp_path.glob("runs/*.json"):
        plants.check_result(plant, jsspmo.load_result(path))


@each_solver
def test_a_running_step_goes_first_and_needs_no_setup(solver):
    rules = {
        "families": ["a", "b"],
        "setups": {0: {(None, "b"): 9, ("b", "a"): 1}},
        "calendars": {0: jsspmo.Calendar([(2, 24)], 24)},
        "running": [1],
    }
    shop = jsspmo.Instance([[(0, 1), (1, 6)], [(0, 3)]], **rules)
    assert solver(shop, 1, max_evaluations=300).best("makespan").starts == ((6, 7), (2,))
    with pytest.raises(jsspmo.InputError, match="job 1 step 1, which is running"):
        jsspmo.Schedule(shop, [[2, 3], [3]])
    all_running = jsspmo.Instance([[(0, 1)], [(1, 2)]], running=[0, 1])
    assert solver(all_running, 1, max_evaluations=300).compromise().starts == ((0,), (0,))


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"running": [0, 1]}, "same machine"),
        ({"running": [2]}, "has a choice"),
        ({"running": [3]}, "does not have"),
        ({"running": [0], "release_dates": [1, 0, 0]}, "release"),
        ({"running": [0], "predecessors": {0: [1]}}, "waits for"),
    ],
)
def test_steps_that_cannot_be_running(rules, words):
    with pytest.raises(jsspmo.InputError, match=words):
        jsspmo.Instance([[(0, 1)], [(0, 1)], [{0: 1, 1: 1}]], **rules)
