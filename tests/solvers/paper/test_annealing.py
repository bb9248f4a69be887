"""What the paper's algorithms find."""

import numpy as np
import pytest
from numpy.linalg import norm

import jsspmo
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance
from jsspmo.solvers.paper.tuning import Cooling
from tests import reference
from tests.solvers.support import ANNEALERS, QUICK, each_annealer, outcome

DEGENERATE = {
    "one operation": Instance([[(0, 4)]]),
    "one job": Instance([[(0, 4), (1, 2), (0, 3)]], release_dates=[2]),
    "two jobs, so no swap with a gap": Instance([[(0, 4), (1, 2)], [(1, 3), (0, 1)]]),
    "one machine": Instance([[(0, 4)], [(0, 2)], [(0, 7), (0, 1)]]),
    "no shared machine": Instance([[(0, 4), (0, 1)], [(1, 2)], [(2, 7)]]),
    "all durations zero": Instance([[(0, 0), (1, 0)], [(1, 0)], [(0, 0)]]),
    "zero durations, with releases": Instance([[(0, 0)]] * 3, release_dates=[3, 0, 0.5]),
    "equal jobs": Instance([[(0, 1), (1, 1)]] * 3),
    "all weights zero": Instance([[(0, 4), (1, 2)], [(1, 3)], [(0, 1)]], weights=[0, 0, 0]),
    "due long ago": Instance([[(0, 4), (1, 2)], [(1, 3)], [(0, 1)]], [-1e12, -5, 0]),
    "idle machines": Instance([[(900, 4), (7, 2)], [(7, 3)], [(900, 1)]]),
}


def cooling_for(shop):
    """From well above the shop's total work to well below its unit."""
    work = sum(duration for route in shop.jobs for _, duration in route)
    return Cooling(1000 * work + 1, 0.001, alpha=0.8, beta=1, l_min=20)


@each_annealer()
@pytest.mark.parametrize("kind", reference.KINDS)
def test_every_point_has_a_feasible_schedule(anneal, kind):
    for seed in range(5):
        shop = reference.random_shop(seed, kind)
        reference.check_result(anneal(shop, seed, starts=2, cooling=cooling_for(shop), threads=1))


@pytest.mark.parametrize("seed", range(28))
def test_tiny_shops_get_their_whole_front(seed):
    shop = reference.tiny_shop(seed)
    front = reference.enumerated_front(shop)
    for name in ("cmosa", "cmota", "amosa"):
        result = ANNEALERS[name](shop, seed, starts=10, cooling=cooling_for(shop), threads=1)
        assert result.front.tolist() == front, name


@pytest.mark.parametrize("names", reference.SELECTIONS, ids="+".join)
def test_any_selection_of_objectives_in_any_order(names):
    shop, names = reference.tiny_shop(19), names[::-1]
    anneal = jsspmo.run_cmosa if len(names) > 1 else jsspmo.run_sa
    result = anneal(shop, 1, objectives=names, cooling=cooling_for(shop), threads=1)
    assert result.objectives == names
    assert result.front.tolist() == reference.enumerated_front(shop, names)


@each_annealer()
@pytest.mark.parametrize("shop", DEGENERATE.values(), ids=DEGENERATE)
def test_degenerate_shops_end_with_their_front(anneal, shop):
    result = anneal(shop, 1, cooling=QUICK, threads=1)
    reference.check_result(result)
    assert result.stop_reason == "completed"
    assert result.front.tolist() == reference.enumerated_front(shop, result.objectives)


@pytest.mark.parametrize("shop", DEGENERATE.values(), ids=DEGENERATE)
def test_degenerate_shops_can_be_tuned(shop):
    reference.check_result(jsspmo.run_cmosa(shop, 1, max_evaluations=200_000, threads=1))


@each_annealer("cmosa", "cmota", "amosa")
def test_the_search_goes_on_where_no_job_is_late(anneal):
    never_late = Instance(jsspmo.load("ft10").jobs, due_dates=[10**6] * 10)
    makespan, tardiness, _ = anneal(never_late, 1).front[0]
    assert tardiness == 0
    assert 930 <= makespan <= 1.1 * 930  # the proven optimum


def test_sa_finds_the_optimum_of_ft06():
    assert jsspmo.run_sa("ft06", 1).front.tolist() == [[55]]


def test_sa_refuses_several_objectives():
    with pytest.raises(InputError, match="one objective"):
        jsspmo.run_sa("ft06", objectives=["makespan", "total_flow_time"])


@each_annealer("cmosa", "cmota")
def test_standard_comes_nearer_to_the_origin_than_published(anneal):
    cooling = Cooling(120_000, 0.2171, 0.98, 1.009, 1)
    standard, published = (
        np.vstack(
            [anneal("ft10", s, variant=variant, starts=5, cooling=cooling).front for s in range(6)]
        )
        for variant in ("standard", "published")
    )
    assert norm(standard, axis=1).mean() < 0.98 * norm(published, axis=1).mean()


def test_the_algorithms_differ():
    fronts = [anneal("la21", 1, starts=1, cooling=QUICK).front for anneal in ANNEALERS.values()]
    assert len({front.tobytes() for front in fronts}) == len(ANNEALERS)


def test_more_starts_lose_no_point():
    few, many = (jsspmo.run_cmosa("la01", 1, starts=count, cooling=QUICK) for count in (2, 12))
    assert outcome(few)[0] != outcome(many)[0]
    for point in few.front:
        assert any(reference.covers(other, point) for other in many.front)


def test_amosa_keeps_to_its_hard_limit():
    free, limited = (
        jsspmo.run_amosa("la01", 1, cooling=QUICK, hard_limit=limit) for limit in (100, 3)
    )
    reference.check_result(limited)
    assert len(limited) == 3 < len(free)


@pytest.mark.parametrize("kind", ["16-bit", "32-bit"])
def test_a_shop_too_large_for_the_table_of_swaps(kind):
    shop = reference.random_shop(1, kind, jobs=800, machines=10, longest_job=4)
    first = jsspmo.run_cmosa(shop, 1, cooling=QUICK, max_evaluations=1)
    later = jsspmo.run_cmosa(shop, 1, cooling=QUICK, max_evaluations=3000)
    reference.check_result(later)
    assert later.front[:, 2].min() < first.front[:, 2].min()
