"""Plants that are searched as classic shops, and classic shops as plants or by whole jobs."""

import random

import numpy as np
import pytest

import jsspmo
from jsspmo import Calendar, Instance, solve
from jsspmo._core.base.builder import Builder
from jsspmo._core.base.shop import Shop
from jsspmo.model.stand_in import StandIn
from jsspmo.solvers.guided import large_shop
from jsspmo.solvers.guided.nearly_classic import NearlyClassicSearch
from jsspmo.solvers.guided.solve import search_for
from jsspmo.solvers.guided.whole_jobs import suits_whole_jobs
from jsspmo.solvers.run import Run
from tests import plant_reference as plants
from tests import reference

LA01 = jsspmo.load("la01").jobs  # 50 operations, and a least makespan of 666
REPAIR = {"calendars": {0: Calendar([(0, 24)], 24, [(100, 101)])}}
SHIFTS = {"calendars": {0: Calendar([(0, 80)], 240)}}
LAGS = {"lags": [[(7 * job + 3 * step) % 20 for step in range(5)] for job in range(10)]}
A_SLOW_CHOICE = [[dict([LA01[0][0], (LA01[0][1][0], 400)]), *LA01[0][1:]], *LA01[1:]]
TWINS = [[{machine: time, machine + 5: time} for machine, time in job] for job in LA01]


@pytest.mark.parametrize("seed", range(20))
def test_a_stand_in_with_lags_alone_has_the_plants_own_times(seed):
    plant = plants.random_plant(seed, rules=["lags"])
    run = Run(plants.shop_of(plant), objectives=["makespan", "total_flow_time", "late_jobs"])
    stand_in, order = StandIn(run.arrays), plants.random_order(plant, random.Random(seed))
    machines, starts = plants.build(plant, order)
    sequence = stand_in.sequence(Builder(run.shop).arranged([job for job, _ in order]))
    builder = Builder(Shop(stand_in.arrays, run.terms[:2]))
    found = builder.starts(sequence)[stand_in.operations] * run.arrays.tick
    assert found.tolist() == [start for job in starts for start in job]
    makespan = builder.evaluate([sequence])[0, 0] * run.terms[0].unit
    assert makespan == plants.score(plant, machines, starts)["makespan"]
    assert stand_in.job_order(sequence).tolist() == [job for job, _ in order]


@pytest.mark.parametrize(
    ("jobs", "rules", "objectives", "has_stand_in"),
    [
        (LA01, LAGS, None, True),
        (LA01, REPAIR, None, True),
        (A_SLOW_CHOICE, {}, None, True),
        (LA01, SHIFTS, None, False),
        (TWINS, {}, None, False),
        (LA01, LAGS, "late_jobs", False),
    ],
)
def test_only_rules_that_hardly_bind_get_a_stand_in(jobs, rules, objectives, has_stand_in):
    run = Run(Instance(jobs, **rules), objectives=objectives, max_evaluations=100)
    assert isinstance(search_for(run), NearlyClassicSearch) == has_stand_in


@pytest.mark.parametrize("rules", [LAGS, REPAIR])
def test_a_stand_in_keeps_the_promises_of_a_run(rules, many_cores):
    shop, seen = Instance(LA01, **rules), []
    first = solve(shop, 1, max_evaluations=30_000, threads=1, progress=seen.append)
    assert (first.evaluations, first.stop_reason) == (30_000, "max_evaluations")
    assert seen[-1].front.tolist() == first.front.tolist()
    for plan in first:
        assert jsspmo.Schedule(shop, plan.starts).objectives == plan.objectives
    assert solve(shop, 1, max_evaluations=30_000, threads=3).front.tolist() == first.front.tolist()
    later = solve(shop, 2, initial=first, max_evaluations=1)
    assert all((later.front <= point).all(axis=1).any() for point in first.front)
    assert solve(shop, 1, stop=lambda _: True).stop_reason == "stopped"


def test_a_choice_that_never_pays_leaves_the_known_optimum():
    result = solve(Instance(A_SLOW_CHOICE), 1, objectives="makespan", max_evaluations=50_000)
    assert result.front.tolist() == [[666]]


def test_a_large_shop_is_annealed_as_a_plant(monkeypatch, many_cores):
    monkeypatch.setattr(large_shop, "_FEWEST_OPERATIONS", 1)
    fronts = [solve("ft06", 1, max_evaluations=40_000, threads=count).front for count in (1, 3)]
    assert np.array_equal(*fronts)
    assert fronts[0].min(axis=0)[[0, 2]].tolist() == [55, 265]  # both are proven


def flow_shop(jobs, machines):
    rng = random.Random(1)
    return Instance([[(at, rng.randint(1, 99)) for at in range(machines)] for _ in range(jobs)])


def test_whole_jobs_suit_routes_that_are_much_alike():
    alike = flow_shop(30, 6).jobs
    skipping = [job[1:] if number % 5 else job for number, job in enumerate(alike)]
    shops = Instance(alike), Instance(skipping), "ft20", "la31"
    assert [suits_whole_jobs(Run(shop)) for shop in shops] == [True, True, False, False]


@pytest.mark.parametrize("objectives", [None, "total_flow_time"])
def test_whole_jobs_pay_on_a_flow_shop_and_keep_the_promises_of_a_run(objectives, many_cores):
    shop, limits = flow_shop(60, 10), {"objectives": objectives, "max_evaluations": 200_000}
    one, three = (solve(shop, 1, threads=count, **limits) for count in (1, 3))
    assert one.schedules == three.schedules
    assert (one.evaluations, one.stop_reason) == (200_000, "max_evaluations")
    reference.check_result(one)
    without = Run(shop, 1, **limits)
    search_for(without, whole_jobs_share=0).search()
    assert one.front[:, -1].min() < 0.99 * without.result("solve").front[:, -1].min()
