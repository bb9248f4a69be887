"""Who stays in a population and what its children are like, on cases worked by hand."""

from random import Random

import numpy as np
import pytest

import jsspmo
from jsspmo.solvers.guided.budget import Budget
from jsspmo.solvers.guided.niches import Niches
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.population import Population, traits_of
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.run import Run

FOUNDERS = {0: 5, 100: 7, 300: 9}  # a start, and its cost; they are 200 apart on average
ALONE = Scalarization(np.ones(1), np.ones(1))


def couples_after(newcomer, cost, radius):
    niches, random, starts = Niches(3), Random(0), {}
    for start, value in [*FOUNDERS.items(), (newcomer, cost)]:
        starts[niches.admit([np.array([start])], value, radius)] = start
    return {tuple(starts[place] for place in niches.couple(random)) for _ in range(50)}


@pytest.mark.parametrize(
    ("newcomer", "cost", "radius", "members"),
    [
        (40, 4, 0.25, {40, 100, 300}),  # within 50 of the best, which it beats
        (40, 6, 0.25, {0, 100, 300}),  # better than two members, but not than its niche's
        (40, 6, 0.125, {0, 40, 100}),  # the radius is now 25, so the worst leaves
        (180, 8, 0.25, {0, 100, 180}),
        (180, 10, 0.25, {0, 100, 300}),
    ],
)
def test_a_newcomer_competes_within_its_niche(newcomer, cost, radius, members):
    assert {own for own, _ in couples_after(newcomer, cost, radius)} == members


def test_a_member_mates_with_a_near_one():
    assert couples_after(180, 10, 0.25) == {(0, 100), (100, 0), (300, 100)}


def test_founders_come_first_and_a_child_keeps_what_its_parents_agree_on():
    run = Run(jsspmo.Instance([[(0, 1)]] * 6), objectives="flow_time", max_evaluations=1000)
    budget, random = Budget(run, 1, Parameters()), Random(0)
    population = Population(run, budget, ALONE, 2, 0.5)
    parents = [0, 1, 2, 3, 4, 5], [0, 4, 1, 2, 3, 5]
    for parent in parents:
        assert population.child(random) is None
        population.offer(np.array(parent))
    children = [population.child(random) for _ in range(40)]
    assert {tuple(child.parent) for child in children} == set(map(tuple, parents))
    orders = [child.sequence.tolist() for child in children]
    assert all([job for job in order if job != 4] == [0, 1, 2, 3, 5] for order in orders)
    assert {2, 3} <= {order.index(4) for order in orders} <= {1, 2, 3, 4}


@pytest.mark.parametrize(("spent", "survivor"), [(0, "far"), (990, "near")])
def test_niches_narrow_as_the_budget_runs_out(spent, survivor):
    shop = jsspmo.Instance([[(0, duration)] for duration in range(1, 7)])
    run = Run(shop, objectives="flow_time", max_evaluations=1000)
    budget, random = Budget(run, 1, Parameters()), Random(0)
    budget.spent = spent
    population = Population(run, budget, ALONE, 2, 0.5)
    orders = {"best": (0, 1, 2, 3, 4, 5), "far": (5, 4, 3, 2, 1, 0), "near": (1, 0, 2, 3, 4, 5)}
    for order in orders.values():
        population.child(random)
        population.offer(np.array(order))
    members = {tuple(population.child(random).parent) for _ in range(20)}
    assert members == {orders["best"], orders[survivor]}


def test_the_jobs_costs_tell_schedules_apart():
    shop = jsspmo.Instance([[(0, 2)], [(0, 3)]], due_dates=[2, 3], weights=[3, 1])
    tardiness, makespan = (Run(shop, objectives=name) for name in ("tardiness", "makespan"))
    starts = np.array([3, 0])
    assert [trait.tolist() for trait in traits_of(tardiness, starts)] == [[3, 0], [9, 0]]
    assert len(traits_of(makespan, starts)) == 1
