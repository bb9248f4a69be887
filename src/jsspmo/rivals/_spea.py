"""The strength Pareto evolutionary algorithm (Zitzler and Thiele, 1999)."""

from typing import Any

import numpy as np
from pymoo.algorithms.base.genetic import GeneticAlgorithm
from pymoo.core.population import Population
from pymoo.operators.selection.tournament import TournamentSelection
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist, squareform

from jsspmo._support.numbers import Floats, Integers
from jsspmo.rivals._selection import dominance, elite_rows, winners


def fitness_of(archive: Floats, population: Floats) -> Floats:
    """Of the archive's members, and then of the population's. Lower is better."""
    dominates = dominance(archive, population)
    strengths = dominates.sum(axis=1) / (len(population) + 1)
    return np.concatenate([strengths, 1 + strengths @ dominates])


def central_rows(points: Floats, limit: int) -> Integers:
    """The most central member of each of `limit` clusters, by average linkage."""
    if len(points) <= limit:
        return np.arange(len(points))
    distances = pdist(points)
    clusters = {row: [row] for row in range(len(points))}
    merges = linkage(distances, "average")[: len(points) - limit, :2].astype(int)
    for name, (one, other) in enumerate(merges.tolist(), len(points)):
        clusters[name] = sorted(clusters.pop(one) + clusters.pop(other))
    apart = squareform(distances)
    return np.sort([own[apart[own][:, own].sum(axis=1).argmin()] for own in clusters.values()])


class Spea(GeneticAlgorithm):  # type: ignore[misc]
    """Its `pop`, from which parents are drawn, is the archive followed by the population."""

    _fitness: Floats

    def __init__(self, size: int, archive_limit: int, **operators: Any) -> None:
        selection = TournamentSelection(lambda _, pairs, **__: winners(self._fitness, pairs))
        super().__init__(size, selection=selection, eliminate_duplicates=False, **operators)
        self._limit, self._elite = archive_limit, Population.empty()

    def _initialize_advance(self, infills: Population, **_: Any) -> None:
        self._advance(infills)

    def _advance(self, infills: Population, **_: Any) -> None:
        both = Population.merge(self._elite, infills)
        points = both.get("F")
        rows = elite_rows(points)
        rows = rows[central_rows(points[rows], self._limit)]
        self._elite, self._fitness = both[rows], fitness_of(points[rows], points[-len(infills) :])
        self.pop = Population.merge(self._elite, infills)

    def _set_optimum(self) -> None:
        self.opt = self._elite
