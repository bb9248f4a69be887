"""Douglas-Rachford splitting, on shops whose best times are known."""

import random
from itertools import pairwise

import numpy as np
import pytest

import jsspmo
from jsspmo._core.base.splitting import WithinHorizon
from jsspmo.model.instance import arrays_of
from jsspmo.solvers.guided.dispatching import DispatchingRules
from jsspmo.solvers.guided.makespan import evenly_paced
from tests import reference
from tests.core.support import core_shop, core_values, job_order_of


def planted(machines, length, seed):
    """Each machine is busy from 0 to `length` with pieces that are then chained into long jobs."""
    rng, pieces = random.Random(seed), []
    for machine in range(machines):
        cuts = [0, *sorted(rng.sample(range(1, length), 39)), length]
        pieces += [(begin, end, machine) for begin, end in pairwise(cuts)]
    jobs = []
    for piece in sorted(pieces):
        free = [job for job in jobs if job[-1][1] <= piece[0]]
        if free:
            min(free, key=lambda job: job[-1][1]).append(piece)
        else:
            jobs.append([piece])
    return jsspmo.Instance(
        [[(machine, end - begin) for begin, end, machine in job] for job in jobs]
    )


def within(shop, horizon, rival, evaluations):
    arrays = arrays_of(shop)
    columns = evenly_paced(arrays), arrays.duration, arrays.duration, np.ones(arrays.operations)
    search = WithinHorizon(
        core_shop(shop, ["makespan"]), 0, arrays.machine, columns, horizon, rival
    )
    search.run(evaluations)
    return search


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_a_planted_schedule_with_no_idle_time(seed):
    shop = planted(40, 4000, seed)
    order = job_order_of(shop, within(shop, 4000, 5000, 10**6).best())
    assert reference.evaluate(shop, order, ["makespan"])[0] == 4000


def test_it_gives_up_soon_where_it_does_not_beat_its_rival():
    assert within(jsspmo.load("ft10"), 800, 930, 10**6).evaluations == 200 * 40


@pytest.mark.parametrize("kind", reference.KINDS)
def test_in_any_horizon_its_best_is_the_archives_schedule(kind):
    for seed in range(12):
        shop = reference.random_shop(seed, kind)
        search = within(shop, 10**seed - 1, 0, 1 + 300 * seed)
        order = job_order_of(shop, search.best())
        assert search.archive.values().tolist() == [core_values(shop, order, ["makespan"])]


def targets(shop):
    relaxation = DispatchingRules(arrays_of(shop), core_shop(shop)).relaxation()
    relaxation.run(1)
    return relaxation.times()


def test_on_one_machine_the_targets_follow_smiths_rule():
    shop = jsspmo.Instance([[(0, 8)], [(0, 5)], [(0, 2), (0, 2)], [(0, 1)]], weights=[3, 1, 1, 1])
    assert targets(shop) == pytest.approx([5, 15.5, 10, 12, 0.5], abs=0.1)


def test_a_job_that_needs_little_of_the_busy_machine_goes_first_though_it_is_longer():
    shop = jsspmo.Instance([[(0, 4)], [(0, 5)], [(0, 1), (1, 9)]], release_dates=[0, 20, 0])
    assert targets(shop) == pytest.approx([3, 22.5, 0.5, 5.5], abs=0.1)
