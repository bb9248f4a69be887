"""The annealing of the order of whole jobs, against plain Python and brute force."""

import itertools
import random

import numpy as np
import pytest

import jsspmo
from jsspmo._core.classic.job_order import JobOrderAnnealing
from jsspmo.solvers.guided.scalarization import Scalarization
from tests import reference
from tests.core.support import core_shop, core_values, job_order_of


def job_after_job(shop, jobs):
    return [job for job in jobs for _ in shop.jobs[job]]


def annealed(shop, names, temperature, evaluations):
    search, weights = JobOrderAnnealing(core_shop(shop, names), 1), np.ones(len(names))
    search.aim(range(len(shop.jobs)), Scalarization(weights, weights))
    search.set_temperature(temperature)
    search.run(evaluations)
    assert search.evaluations == evaluations
    return search


@pytest.mark.parametrize("kind", reference.KINDS)
@pytest.mark.parametrize("jobs", [1, 7, 45])
def test_each_point_of_its_archive_is_that_of_its_schedule(kernel, kind, jobs):
    shop = reference.random_shop(jobs, kind, jobs=jobs)
    archive = annealed(shop, reference.OBJECTIVES, 30, 1500).archive
    for member, point in enumerate(archive.values().tolist()):
        assert point == core_values(shop, job_order_of(shop, archive.sequence(member)))


@pytest.mark.parametrize("seed", range(4))
def test_it_finds_the_best_order_of_a_small_flow_shop(seed):
    rng, names = random.Random(seed), ["total_flow_time"]
    shop = jsspmo.Instance([[(at, rng.randint(1, 30)) for at in range(3)] for _ in range(6)])
    orders = [annealed(shop, names, 10, 5000).best(), *itertools.permutations(range(6))]
    found, *every = (reference.evaluate(shop, job_after_job(shop, one), names) for one in orders)
    assert found == min(every)


def test_an_order_must_have_each_job_once():
    with pytest.raises(ValueError, match="each job once"):
        JobOrderAnnealing(core_shop(jsspmo.load("ft06")), 1).aim([0, 1, 2, 3, 4, 4], None)
