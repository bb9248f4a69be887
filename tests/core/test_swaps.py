"""The regular perturbation: what is drawn, how often, and what its lane holds."""

import random
from collections import Counter

import pytest
from scipy.stats import chisquare

from jsspmo._core.paper.chaotic import Cmosa, Cmota
from jsspmo._core.probes import SwapProbe
from jsspmo.model.instance import Instance
from tests import reference
from tests.core.support import core_shop, core_values, sequence_of

# The least gap between the positions, and whether idle swaps are taken.
VARIANTS = pytest.mark.parametrize(
    ("least_gap", "takes_idle"), [(2, False), (1, True)], ids=["published", "standard"]
)


def small_shop():
    return reference.random_shop(3, "16-bit", jobs=6, machines=3, longest_job=6)


def shop_of_many_machines():
    """More than a byte can tell apart, and a long job that puts some swaps far apart."""
    return Instance([*small_shop().jobs, [(step, 1 + step % 7) for step in range(300)]])


def shop_of_many_jobs():
    """Some pairs lie beyond the first bytes that a pick looks at."""
    return Instance([[(job % 50, 1 + job % 7)] * (1 + job % 2) for job in range(55)])


def mixed_order(shop, rng):
    """Keeps most of a long job at the end, so that the other jobs still have many swaps."""
    head = [job for job, route in enumerate(shop.jobs) for _ in route[:8]]
    rng.shuffle(head)
    return head + [job for job, route in enumerate(shop.jobs) for _ in route[8:]]


def swapped(order, early, late):
    result = list(order)
    result[early], result[late] = result[late], result[early]
    return result


def machine_orders(shop, order):
    taken, orders = Counter(), {}
    for job in order:
        orders.setdefault(shop.jobs[job][taken[job]][0], []).append(job)
        taken[job] += 1
    return orders


def is_idle(shop, order, early, late):
    return machine_orders(shop, order) == machine_orders(shop, swapped(order, early, late))


@VARIANTS
@pytest.mark.parametrize("make_shop", [small_shop, shop_of_many_machines, shop_of_many_jobs])
def test_the_draw_is_uniform_over_the_feasible_pairs(kernel, make_shop, least_gap, takes_idle):
    shop = make_shop()
    order = mixed_order(shop, random.Random(1))
    pairs = reference.feasible_swaps(order, least_gap)
    probe = SwapProbe(core_shop(shop), 1, takes_idle)
    counts = Counter()
    for _ in range(25_000 if takes_idle else 2_000):
        swaps = probe.batch(sequence_of(shop, order), 0.5 * takes_idle)
        # After a swap that is applied, the next is drawn from another order.
        counts.update(swap[:2] for swap in (swaps[:1] if takes_idle else swaps))

    shares = Counter(pairs)
    assert len(shares) > 15
    assert set(+counts) == set(shares)
    expected = [counts.total() * share / len(pairs) for share in shares.values()]
    assert chisquare([counts[pair] for pair in shares], expected).pvalue > 1e-4


def check_batches(shop, seed, least_gap, takes_idle):
    rng = random.Random(seed)
    probe = SwapProbe(core_shop(shop), seed, takes_idle)
    for accepted_share in (0, 0.15, 0.5, 0.8, 1):
        order = mixed_order(shop, rng)
        for early, late, applied, values in probe.batch(sequence_of(shop, order), accepted_share):
            assert reference.can_swap(order, early, late, least_gap)
            assert (values is None) == is_idle(shop, order, early, late)
            if values is not None:
                assert values == core_values(shop, swapped(order, early, late))
            if applied:
                order = swapped(order, early, late)


@VARIANTS
@pytest.mark.parametrize("kind", reference.KINDS)
def test_each_lane_holds_its_neighbour(kernel, kind, least_gap, takes_idle):
    for seed in range(3):
        check_batches(
            reference.random_shop(seed, kind, jobs=3 + 2 * seed), seed, least_gap, takes_idle
        )


@VARIANTS
def test_each_lane_holds_its_neighbour_on_many_machines(kernel, least_gap, takes_idle):
    check_batches(shop_of_many_machines(), 1, least_gap, takes_idle)


@VARIANTS
@pytest.mark.parametrize("jobs", [16, 100, 300])
def test_each_lane_holds_its_neighbour_on_many_jobs(kernel, jobs, least_gap, takes_idle):
    shop = reference.random_shop(1, "16-bit", jobs=jobs, machines=40, longest_job=3)
    check_batches(shop, 1, least_gap, takes_idle)


@pytest.mark.parametrize("annealing", [Cmosa, Cmota])
@pytest.mark.parametrize("names", reference.SELECTIONS, ids="+".join)
def test_screening_leaves_the_published_run_as_it_is(kernel, annealing, names):
    shops = [reference.random_shop(2, kind, jobs=9, machines=4) for kind in reference.KINDS]
    shops += [reference.classic_shop(1, 20, 5), shop_of_many_jobs(), shop_of_many_machines()]
    for seed, shop in enumerate(shops):
        cooling = 200, (0.2, 3)[seed % 2], 0.95, 1.02, 30
        seen = []
        for screens in (False, True):
            search = annealing(
                core_shop(shop, names), seed, cooling, True, screens, escapes_below=9
            )
            search.run(10**6)
            front = search.archive
            seen.append(
                [search.evaluations, *(front.sequence(k).tolist() for k in range(len(front)))]
            )
        assert seen[0] == seen[1]
