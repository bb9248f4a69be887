"""The moves, the tabu search, dispatching and the bounds, each against plain Python."""

import itertools
import random

import numpy as np
import pytest

import jsspmo
from jsspmo._core.dispatch import Dispatch
from jsspmo._core.probes import guided_walk
from jsspmo._core.tabu import Tabu
from jsspmo._guide.bounds import lower_bound, makespan_bound
from jsspmo._guide.recipe import Recipe
from jsspmo._guide.rules import Rules
from jsspmo._objectives import terms_of
from tests import reference
from tests.core.support import core_shop, core_values


def check_moves(shop, seed, batches):
    """Returns how many moves it checked."""
    start = reference.random_sequence(shop, random.Random(seed))
    job_of = [job for job, route in enumerate(shop.jobs) for _ in route]
    moves = guided_walk(core_shop(shop), start, seed, Recipe(), batches)
    for operations, values in moves:
        # Operations are numbered job after job, so this holds only if every route is in order.
        assert sorted(operations, key=job_of.__getitem__) == list(range(len(job_of)))
        assert values == core_values(shop, [job_of[operation] for operation in operations])
    return len(moves)


@pytest.mark.parametrize("kind", reference.KINDS)
def test_each_move_is_feasible_and_its_lane_equals_a_full_rebuild(kernel, kind):
    assert sum(check_moves(reference.random_shop(seed, kind), seed, 4) for seed in range(6)) > 20


def test_moves_that_would_shift_too_much_of_a_long_job_are_left_out():
    jobs = [[(job, 1)] * 60 + [(3, 5)] + [(job, 1)] * 60 for job in range(3)]
    assert check_moves(jsspmo.Instance(jobs), 1, 30) > 5


@pytest.mark.parametrize("kind", reference.KINDS)
def test_the_tabu_search_measures_the_makespan_that_a_rebuild_gives(kind):
    for seed in range(25):
        shop = reference.random_shop(seed, kind)
        start = reference.random_sequence(shop, random.Random(seed))
        tabu = Tabu(core_shop(shop, ["makespan"]), seed, start, 0, Recipe())
        tabu.run(1000)
        (found,) = core_values(shop, tabu.archive.sequence(0).tolist(), ["makespan"])
        assert tabu.best_makespan == found <= core_values(shop, start, ["makespan"])[0]
        assert tabu.evaluations <= 1000


def test_dispatching_by_hand():
    shop = jsspmo.Instance(
        [[(0, 4), (1, 1)], [(0, 2), (1, 5)], [(1, 3), (0, 1)], [(0, 1)]], release_dates=[0, 0, 0, 3]
    )
    shortest_first = [4, 1, 2, 5, 3, 1, 1]
    dispatch = Dispatch(core_shop(shop), 0, shortest_first)
    dispatch.run(1)
    # At 2, machine 0 does not wait for the short operations that arrive at 3.
    assert reference.build(shop, dispatch.archive.sequence(0)) == [[2, 8], [0, 3], [0, 6], [7]]
    with pytest.raises(ValueError, match="each operation"):
        Dispatch(core_shop(shop), 0, [1, 2])


def test_on_one_machine_jobs_are_ranked_by_work_over_weight():
    shop = jsspmo.Instance([[(0, 6)], [(0, 5)], [(0, 2), (0, 2)], [(0, 1)]], weights=[3, 1, 1, 1])
    rules = Rules(shop)
    rules.rank_jobs()
    assert np.argsort(rules._ranks).tolist() == [3, 0, 2, 1]


def test_no_schedule_beats_a_lower_bound():
    reached = 0
    for seed, name in itertools.product(range(25), reference.OBJECTIVES):
        shop = reference.tiny_shop(seed, "small")
        terms = terms_of(shop, name)
        bound = float(int(lower_bound(shop, terms, makespan_bound(shop))) * terms.unit)
        ((best,),) = reference.enumerated_front(shop, [name])
        assert bound <= best
        reached += bound == best
    assert reached > 25


@pytest.mark.parametrize(("name", "optimum"), [("la01", 666), ("la07", 890), ("ta51", 2760)])
def test_the_makespan_bound_meets_these_known_optima(name, optimum):
    assert makespan_bound(jsspmo.load(name)) == optimum
