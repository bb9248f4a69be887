"""Dispatching, on shops worked by hand."""

import itertools

import numpy as np
import pytest

import jsspmo
from bench.plants import made_up_plant
from jsspmo._core.classic.dispatch import Dispatch
from jsspmo._core.plant.dispatch import PlantDispatch
from jsspmo.model.instance import arrays_of
from jsspmo.solvers.guided.solve import search_for
from jsspmo.solvers.run import Run
from tests import reference
from tests.core.support import core_shop, job_order_of


def test_dispatching_by_hand():
    shop = jsspmo.Instance(
        [[(0, 4), (1, 1)], [(0, 2), (1, 5)], [(1, 3), (0, 1)], [(0, 1)]], release_dates=[0, 0, 0, 3]
    )
    shortest_first = [4, 1, 2, 5, 3, 1, 1]
    dispatch = Dispatch(core_shop(shop), 0, shortest_first)
    dispatch.run(1)
    # At 2, machine 0 does not wait for the short operations that arrive at 3.
    order = job_order_of(shop, dispatch.archive.sequence(0))
    assert reference.build(shop, order) == [[2, 8], [0, 3], [0, 6], [7]]
    with pytest.raises(ValueError, match="each operation"):
        Dispatch(core_shop(shop), 0, [1, 2])


def first_job(shop, priorities, slacks, per_setup=0):
    dispatch = PlantDispatch(core_shop(shop), 0, priorities, slacks, per_setup)
    dispatch.run(1)
    return arrays_of(shop).plant.activities.operation[dispatch.archive.sequence(0)[0]]


@pytest.mark.parametrize(("most", "first"), [(100, 1), (6, 1), (4, 0)])
def test_slack_counts_up_to_its_most(most, first):
    shop = jsspmo.Instance([[(0, 3)], [(0, 2)]], lags=[[1], [1]])
    assert first_job(shop, [0, 5], [(1, 50, most), (1, 0, most)]) == first


@pytest.mark.parametrize(("per_setup", "first"), [(0.4, 0), (0.6, 1)])
def test_a_setup_counts_at_its_price(per_setup, first):
    shop = jsspmo.Instance(
        [[(0, 3)], [(0, 1)]], families=["A", "B"], setups={0: {(None, "A"): 10, (None, "B"): 0}}
    )
    assert first_job(shop, [0, 5], np.zeros((2, 3)), per_setup) == first


def test_an_operation_needs_a_mode_with_a_priority():
    shop = core_shop(jsspmo.Instance([[{0: 3, 1: 1}]]))
    dispatch = PlantDispatch(shop, 0, [0, np.inf], np.zeros((1, 3)), 0)
    dispatch.run(1)
    assert dispatch.archive.sequence(0).tolist() == [0]
    with pytest.raises(ValueError, match="a mode to use"):
        PlantDispatch(shop, 0, [np.inf, np.inf], np.zeros((1, 3)), 0)


def test_the_first_fitted_rules_beat_the_plain_ones_in_each_objective():
    shop = made_up_plant(1000)
    plain, fitted = (Run(shop, 1, max_evaluations=count) for count in (4, 10**7))
    search_for(plain).search()
    fitted.execute(itertools.islice(search_for(fitted)._initial_solutions(), 14), lookahead=1)
    assert (fitted.archive.values().min(axis=0) < 0.99 * plain.archive.values().min(axis=0)).all()
