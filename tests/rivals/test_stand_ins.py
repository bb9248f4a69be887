"""The non-delay builder against plain Python, and each stand-in's selection by hand."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

import jsspmo
from jsspmo import Instance, metrics, rivals
from jsspmo.rivals import _cmoea, _imoead, _momarla, _variation
from jsspmo.rivals._dispatcher import RULES, Dispatcher, founding_genes, random_genes
from jsspmo.rivals._selection import even_weights
from jsspmo.solvers.run import Run
from tests import floor_reference as floors
from tests import plant_reference as plants
from tests import reference

each_rival = pytest.mark.parametrize(
    "run", [rivals.run_imoead, rivals.run_cmoea, rivals.run_momarla, rivals.run_dispatching]
)
ONE_MACHINE = Instance([[(0, 1)], [(0, 1)], [(0, 1)]])
# On a front, at these distances from its first point.
LINE = np.array([[x, 20 - x] for x in (0, 1, 3, 9, 14, 20)], dtype=float)


def dispatched(shop, rules):
    """The job order, with a rule's number for each pick."""
    left = [[(m, reference.exact(time)) for m, time in job] for job in shop.jobs]
    ready, free, order = list(map(reference.exact, shop.release_dates)), Counter(), []
    for rule in rules:
        able = {j: (max(ready[j], free[job[0][0]]), job[0][0]) for j, job in enumerate(left) if job}
        start, machine = min(able.values())
        keys = {}
        for j in (j for j in able if able[j] == (start, machine)):
            time, work = left[j][0][1], sum(time for _, time in left[j])
            keys[j] = (ready[j], time, -time, -work, work, shop.due_dates[j])[rule]
        order.append(job := min(keys, key=keys.get))
        ready[job] = free[machine] = start + left[job].pop(0)[1]
    return order


@pytest.mark.parametrize("seed", range(30))
def test_the_builder_follows_the_rule_of_each_pick(seed):
    shop, rng = reference.random_shop(seed), random.Random(seed)
    rules = [[rng.randrange(6) for job in shop.jobs for _ in job] for _ in range(3)]
    orders = Dispatcher(Run(shop), 0).by_rules(np.array(RULES)[rules])
    assert orders.jobs.tolist() == [dispatched(shop, row) for row in rules]


def test_a_random_pick_is_even():
    orders = Dispatcher(Run(ONE_MACHINE), 1).by_rules(random_genes(6000, 3)).jobs
    counts = Counter(map(tuple, orders.tolist()))
    assert len(counts) == 6 and all(880 < count < 1120 for count in counts.values())


def test_every_second_founder_mostly_follows_a_rule():
    genes = founding_genes(14, 1000, np.random.default_rng(1))
    assert np.array_equal(genes[1::2], random_genes(7, 1000))
    shares = (genes[::2] == np.array([*RULES, RULES[0]])[:, None]).mean(axis=1)
    assert shares == pytest.approx(0.8, abs=0.05)


def test_the_weights_are_the_finest_lattice_that_fits():
    halves = [[0, 0, 2], [0, 1, 1], [0, 2, 0], [1, 0, 1], [1, 1, 0], [2, 0, 0]]
    assert (2 * even_weights(9, 3)).round().tolist() == halves
    assert (len(even_weights(100, 3)), len(even_weights(4, 8))) == (91, 8)


@pytest.mark.parametrize(
    ("mutated", "forth", "back"),
    [
        (_variation.inserted, [0, 2, 3, 4, 1, 5], [0, 4, 1, 2, 3, 5]),
        (_variation.swapped, [0, 4, 2, 3, 1, 5], [0, 4, 2, 3, 1, 5]),
        (_variation.reversed_between, [0, 4, 3, 2, 1, 5], [0, 4, 3, 2, 1, 5]),
    ],
)
def test_imoeads_mutations(mutated, forth, back):
    places = np.array([[1], [4]])
    assert mutated(np.tile(np.arange(6), (2, 1)), places, places[::-1]).tolist() == [forth, back]


def test_a_mutations_chance_follows_its_credit_but_stays_above_a_tenth():
    assert _imoead.chances_of(np.array([3.0, 1, 0])) == pytest.approx([0.625, 0.275, 0.1])
    assert _imoead.chances_of(np.zeros(3)) == pytest.approx([1 / 3] * 3)


def test_a_subproblems_neighbours_begin_with_itself():
    nearest = _imoead.neighbours_of(np.array([[0, 1], [0.25, 0.75], [0.6, 0.4], [1, 0]]), 3)
    assert nearest.tolist() == [[0, 1, 2], [1, 0, 2], [2, 1, 3], [3, 2, 1]]
    assert _imoead.neighbours_of(np.ones((3, 1)), 1).tolist() == [[0], [1], [2]]


def test_a_child_replaces_at_most_two_by_their_chebyshev_costs():
    weights, members = np.array([[1, 0], [0.5, 0.5], [0, 1]]), np.full((3, 2), 6.0)
    # The first would beat all three. The second beats the member of 2, but not the heir of 1. The
    # third ties with the heir of 0, and has the least sum but not the least maximum for 1.
    children, tries = np.array([[4, 4], [5, 5], [4, 5.5]]), np.array([[0, 1, 2]] * 3)
    assert _imoead.successors(members, children, weights, tries).tolist() == [0, 0, 1]
    children = np.array([[9, 9], [7, 0], [9, 9]])
    assert _imoead.successors(members, children, weights, tries).tolist() == [-1, -1, 1]


def test_room_is_the_mean_distance_to_the_two_nearest():
    assert _cmoea.room_of(LINE) * 20 / 2**0.5 == pytest.approx([2, 1.5, 2.5, 5.5, 5.5, 8.5])


@pytest.mark.parametrize(
    ("limit", "kept"),
    # Without 1, the end at 0 has the room 6 and the point at 3 has 4.5.
    [(6, [0, 1, 3, 9, 14, 20]), (5, [0, 3, 9, 14, 20]), (4, [0, 9, 14, 20]), (1, [0, 20])],
)
def test_the_most_crowded_leave_first_but_never_a_best(limit, kept):
    points = np.vstack([LINE, LINE + 1, LINE[:1]])
    assert points[_cmoea.archived_rows(points, limit), 0].tolist() == kept


def test_members_rank_by_room_and_before_all_others_which_rank_by_distance():
    fitness = _cmoea.fitness_of(LINE[[0, 2, 5]], np.array([[9, 20], [20, 2], [3, 17]]))
    assert np.argsort(fitness).tolist() == [2, 0, 1, 5, 4, 3]


def test_only_real_choices_learn_where_the_schedule_lies():
    agents = _momarla.Agents(3, 2)
    for point, chosen in ([10, 50], [1, 1, 1]), ([6, 70], [1, 1, 0]), ([7, 50], [0, 1, 0]):
        agents.learn(np.array(point), np.array(chosen, dtype=bool))
    assert agents.values == pytest.approx(np.array([[0.1, 0], [0.09 + 0.075, 0.1], [0, 0]]))


@pytest.mark.parametrize(
    ("values", "epsilon", "shares"),
    [
        ([[1], [3], [2]], 0, [0, 1, 0]),
        ([[1], [3], [2]], 0.3, [0.1, 0.8, 0.1]),
        ([[2, 0], [1, 1], [0, 1]], 0, [0.5, 0.5, 0]),
    ],
)
def test_an_episode_picks_among_the_undominated_values(values, epsilon, shares):
    dispatcher = Dispatcher(Run(ONE_MACHINE), 1)
    episodes = [dispatcher.by_values(np.array(values, float), epsilon) for _ in range(1500)]
    firsts = np.bincount([orders.jobs[0, 0] for orders, _ in episodes], minlength=3)
    assert firsts / 1500 == pytest.approx(shares, abs=0.04)
    orders, was_chosen = episodes[0]
    assert np.flatnonzero(~was_chosen).tolist() == [orders.jobs[0, -1]]


@each_rival
def test_a_seed_gives_one_valid_result_within_an_exact_budget(run):
    first, again, other = (run("la16", seed, max_evaluations=333) for seed in (1, 1, 2))
    assert first.schedules == again.schedules != other.schedules
    assert (first.evaluations, first.stop_reason) == (333, "max_evaluations")
    assert first.algorithm.endswith(("-stand-in", "dispatching"))
    reference.check_result(first)


@each_rival
@pytest.mark.filterwarnings("error")
def test_plants_floors_and_a_single_operation(run):
    for seed in range(4):
        plant, floor = plants.random_plant(seed), floors.random_floor(seed)
        plants.check_result(plant, run(plants.shop_of(plant), seed, max_evaluations=250))
        try:
            found = run(floors.shop_of(floor), seed, max_evaluations=120)
        except jsspmo.NoPlanFound:
            continue
        assert [floors.faults(floor, floors.plan_of(one)) for one in found] == [[]] * len(found)
    lone = run(Instance([[(0, 2)]]), 0, objectives="makespan", max_evaluations=250)
    assert lone.front.tolist() == [[2]]


@pytest.mark.parametrize("run", [rivals.run_imoead, rivals.run_cmoea, rivals.run_momarla])
def test_each_learns_what_random_dispatching_does_not(run):
    fronts = (one("la26", 1, max_evaluations=4000) for one in (run, rivals.run_dispatching))
    learnt, drawn = (metrics.hypervolume(one, [1800, 9000, 24000]) for one in fronts)
    assert learnt > drawn


def test_random_dispatching_finds_the_front_of_all_non_delay_schedules():
    shop = Instance([[(0, 3), (1, 2)], [(0, 1), (1, 5)], [(1, 2), (0, 4)]], due_dates=[5, 9, 7])
    orders = (dispatched(shop, rules) for rules in itertools.product((1, 2), repeat=6))
    front = reference.nondominated(reference.evaluate(shop, order) for order in orders)
    found = rivals.run_dispatching(shop, 1, max_evaluations=200).front
    assert list(map(tuple, found.tolist())) == front
