import itertools
import math
import random

import numpy as np
import pytest

import jsspmo
from jsspmo import metrics
from jsspmo.errors import InputError
from tests.experiments.doubles import in_job_order

STAIRS = [[0, 4], [1, 2], [4, 0]]


def test_mid_is_the_mean_distance_from_the_origin():
    assert metrics.mid([[3, 4, 0], [2, 3, 6]]) == 6


def test_spacing_uses_l1_distances_and_divides_by_the_count():
    # The nearest neighbours are 3, 3 and 5 away.
    assert metrics.spacing(STAIRS) == pytest.approx(math.sqrt(8 / 9))


def test_hypervolume_ignores_what_lies_beyond_the_reference_point():
    assert metrics.hypervolume(STAIRS, reference_point=[5, 5]) == 1 + 3 * 3 + 5
    assert metrics.hypervolume(STAIRS, reference_point=[3, 3]) == 2
    assert metrics.hypervolume(STAIRS, reference_point=[0, 0]) == 0
    assert metrics.hypervolume([[3], [4]], reference_point=[10]) == 7


def test_hypervolume_equals_a_count_of_unit_cubes():
    rng = random.Random(1)
    for _ in range(20):
        front = [[rng.randrange(7) for _ in range(3)] for _ in range(6)]
        cubes = itertools.product(range(6), repeat=3)
        count = sum(any(all(map(int.__le__, point, cube)) for point in front) for cube in cubes)
        assert metrics.hypervolume(front, [6, 6, 6]) == count


def test_spread_by_hand():
    # Gaps of 5, 5 and 13, with mean 23/3; the extremes are 2 and 1 away.
    front, reference = [[0, 9], [3, 5], [15, 0]], [[0, 11], [4, 4], [16, 0]]
    assert metrics.spread(front, reference) == pytest.approx((3 + 32 / 3) / (3 + 23))


def test_spread_breaks_ties_between_extremes_by_value_not_by_row():
    front, reference = [[1, 2, 9], [5, 1, 1]], [[1, 9, 2], [1, 2, 9], [5, 1, 1]]
    assert [metrics.spread(front, rows) for rows in itertools.permutations(reference)] == [0] * 6


def test_igd_is_equation_5_and_not_the_mean_distance():
    assert metrics.igd([[0, 0]], [[3, 0], [0, 4]]) == 2.5


def test_coverage_counts_equal_points_and_is_not_symmetric():
    other = [[1, 2], [2, 3], [3, 1], [5, 0]]
    assert metrics.coverage(STAIRS, other) == 3 / 4
    assert metrics.coverage(other, STAIRS) == 1 / 3


def test_one_point():
    assert metrics.spacing([[3, 4]]) == 0
    assert metrics.spread([[3, 4]], [[3, 4]]) == 0
    assert metrics.spread([[3, 4]], STAIRS) == 1


def test_repeated_points_count_as_given():
    assert metrics.spacing([[1, 1], [1, 1]]) == 0
    assert metrics.spread([[1, 1], [1, 1]], [[1, 1]]) == 0
    assert metrics.spacing([[1, 1], [1, 1], [2, 3]]) == pytest.approx(math.sqrt(2))
    assert metrics.hypervolume([[1, 1], [1, 1]], [2, 3]) == 2


def test_a_constant_column_changes_no_distance():
    padded = [[*point, 7] for point in STAIRS]
    assert metrics.spacing(padded) == metrics.spacing(STAIRS)
    assert metrics.hypervolume(padded, [5, 5, 9]) == 30


@pytest.mark.parametrize("empty", [[], np.empty((0, 2))])
def test_an_empty_front(empty):
    assert metrics.hypervolume(empty, [1, 1]) == metrics.coverage(empty, STAIRS) == 0
    for measure, *fronts in [
        (metrics.mid, empty),
        (metrics.spacing, empty),
        (metrics.spread, empty, STAIRS),
        (metrics.igd, STAIRS, empty),
        (metrics.coverage, STAIRS, empty),
    ]:
        with pytest.raises(InputError, match="is empty"):
            measure(*fronts)


@pytest.mark.parametrize(
    "front",
    [
        *([[1, value]] for value in (math.nan, math.inf, 1e200, 10**400, None, "2", 1j)),
        *([[1, 2], [3]], [1, 2], [[]], [[[1]]], "front", None, 5, {1: 2}),
    ],
)
def test_what_is_not_a_front_is_refused(front):
    with pytest.raises(InputError, match="the front"):
        metrics.mid(front)


def test_columns_must_match():
    with pytest.raises(InputError, match="2 objectives"):
        metrics.igd(STAIRS, [[1, 2, 3]])
    with pytest.raises(InputError, match="one number for each"):
        metrics.hypervolume(STAIRS, [9, 9, 9])


def test_results_are_matched_by_objective_and_by_shop():
    shop = jsspmo.load("ft06")
    schedule = in_job_order(shop, range(6))
    one = jsspmo.Result([schedule], ["makespan", "total_flow_time"])
    assert metrics.igd(one, jsspmo.Result([schedule], ["total_flow_time", "makespan"])) == 0
    with pytest.raises(InputError, match="different objectives"):
        metrics.igd(one, jsspmo.Result([schedule], ["makespan", "total_tardiness"]))
    other = jsspmo.Result([in_job_order(jsspmo.load("la01"), range(10))], one.objectives)
    with pytest.raises(InputError, match=r"different shops \(ft06 and la01\)"):
        metrics.coverage(one, other)


def test_inputs_are_left_unchanged():
    front = np.array(STAIRS[::-1], dtype=float)
    for measure in (metrics.spread, metrics.igd, metrics.coverage):
        measure(front, front)
    metrics.hypervolume(front, [9, 9])
    assert front.tolist() == STAIRS[::-1]


def test_the_usual_igd_and_igd_plus_by_hand():
    front, reference = [[1, 4], [9, 9]], [[4, 0], [1, 2]]
    assert metrics.mean_igd(front, reference) == pytest.approx((5 + 2) / 2)
    assert metrics.igd_plus(front, reference) == pytest.approx((4 + 2) / 2)
    assert (metrics.mean_igd([[1]], [[3], [0]]), metrics.igd_plus([[1]], [[3], [0]])) == (1.5, 0.5)
