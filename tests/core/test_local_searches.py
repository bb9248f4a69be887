"""The insertion moves and the tabu search, against plain Python."""

import random

import pytest

import jsspmo
from jsspmo._core.probes import guided_walk
from jsspmo._core.tabu import Tabu
from jsspmo.solvers.guided.parameters import Parameters
from tests import reference
from tests.core.support import core_shop, core_values


def check_moves(shop, seed, batches):
    """Returns how many moves it checked."""
    start = reference.random_sequence(shop, random.Random(seed))
    job_of = [job for job, route in enumerate(shop.jobs) for _ in route]
    moves = guided_walk(core_shop(shop), start, seed, Parameters(), batches)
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
        tabu = Tabu(core_shop(shop, ["makespan"]), seed, start, 0, Parameters().makespan_tenure)
        tabu.run(1000)
        (found,) = core_values(shop, tabu.archive.sequence(0).tolist(), ["makespan"])
        assert tabu.best_makespan == found <= core_values(shop, start, ["makespan"])[0]
        assert tabu.evaluations <= 1000
