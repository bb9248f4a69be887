"""The selection of SPEA and of the stand-in for MOPSO, on cases worked by hand."""

import numpy as np
import pytest

pytest.importorskip("pymoo")

from pymoo.core.population import Population

from jsspmo.rivals import _mopso, _spea
from jsspmo.rivals._selection import elite_rows

ARCHIVE = np.array([[1, 6], [3, 3], [6, 1]], dtype=float)
POPULATION = np.array([[2, 7], [4, 7], [4, 4], [7, 7], [7, 2], [2, 5], [3, 3]], dtype=float)
# On a front, at these distances from its first point.
LINE = np.array([[x, 30 - x] for x in (0, 1, 2, 6, 11, 17, 30)], dtype=float)


def test_the_elite_has_each_undominated_point_once():
    assert elite_rows(np.vstack([ARCHIVE, POPULATION])).tolist() == [0, 1, 2, 8]


def test_strength_and_fitness():
    # The members dominate the population's rows 0 1 3, 1 2 3 and 3 4.
    eighths = [3, 3, 2, 8 + 3, 8 + 6, 8 + 3, 8 + 8, 8 + 2, 8, 8]
    assert (8 * _spea.fitness_of(ARCHIVE, POPULATION)).tolist() == eighths


def test_the_lower_fitness_wins_a_tournament():
    pairs = np.array([[0, 1], [1, 0], [2, 0], [3, 1], [1, 3]])
    assert _spea.winners(np.array([0.5, 1.25, 0.25, 1.25]), pairs).tolist() == [0, 0, 2, 3, 1]


@pytest.mark.parametrize(
    ("limit", "kept"),
    [
        (7, [0, 1, 2, 6, 11, 17, 30]),
        (5, [1, 6, 11, 17, 30]),
        # 11 joins 17, at 6, before the first four, at 8.75; single linkage would not.
        (3, [1, 11, 30]),
        (1, [6]),
    ],
)
def test_average_linkage_keeps_each_clusters_centre(limit, kept):
    line = LINE + np.where(LINE[:, :1] == 6, [-0.5, 0.5], 0)  # no tie between 0 1 2 and 11
    assert np.ceil(line[_spea.central_rows(line, limit), 0]).tolist() == kept


def test_parents_come_from_the_archive_and_the_latest_population():
    spea = _spea.Spea(7, archive_limit=9)
    for points in ARCHIVE, POPULATION:
        spea._advance(Population.new(F=points))
    assert spea.pop.get("F").tolist() == [*ARCHIVE.tolist(), [2, 5], *POPULATION.tolist()]
    assert (8 * spea._fitness[:4]).tolist() == [3, 3, 2, 3]


def test_a_full_elite_drops_the_most_crowded():
    # The gaps between neighbours are 2, 5, 9, 11 and 19, and the two ends always stay.
    points = np.vstack([LINE, [[12, 20]]])
    assert points[_mopso.least_crowded_rows(points, 4), 0].tolist() == [0, 11, 17, 30]


def test_the_less_crowded_of_two_is_the_guide():
    assert _mopso.guides(LINE, np.array([[1, 2], [5, 4], [5, 0], [3, 3]])).tolist() == [2, 5, 0, 3]


def test_a_particles_best_gives_way_unless_it_dominates():
    points = np.array([[2, 2], [3, 3], [2, 4], [3, 4], [4, 4]])
    assert _mopso.replaces(points, np.full((5, 2), 3)).tolist() == [True, True, True, False, False]
