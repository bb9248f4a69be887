"""A stand-in for CMOEA (Lei and Wu, 2006): one measure of crowding trims and selects."""

import numpy as np
from numpy.random import Generator

from jsspmo._support.numbers import Floats, Integers
from jsspmo.rivals._dispatcher import RULES, Dispatcher
from jsspmo.rivals._evaluating import Evaluator
from jsspmo.rivals._selection import elite_rows, winners
from jsspmo.solvers.run import Run

_GENES_REDRAWN = 2  # in a child, on average


def _distances(points: Floats, archive: Floats) -> Floats:
    """From each point to each member, in the archive's ranges."""
    ranges = np.ptp(archive, axis=0)
    steps = (points[:, None] - archive) / np.where(ranges > 0, ranges, 1)
    distances: Floats = np.sqrt((steps * steps).sum(axis=2))
    return distances


def room_of(archive: Floats) -> Floats:
    """Each member's mean distance to the two nearest others. The least is the most crowded."""
    if len(archive) == 1:
        return np.zeros(1)
    room: Floats = np.sort(_distances(archive, archive), axis=1)[:, 1:3].mean(axis=1)
    return room


def archived_rows(points: Floats, limit: int) -> Integers:
    """The non-dominated, less the most crowded one by one. An objective's best always stays."""
    rows = elite_rows(points)
    while len(rows) > limit:
        room = room_of(points[rows])
        room[points[rows].argmin(axis=0)] = np.inf
        if room.min() == np.inf:
            break
        rows = np.delete(rows, room.argmin())
    return rows


def fitness_of(archive: Floats, population: Floats) -> Floats:
    """Of the archive's members, and then of the population's. Lower is better."""
    return np.concatenate([-1 - room_of(archive), _distances(population, archive).min(axis=1)])


def cmoea(run: Run, evaluator: Evaluator, random: Generator, size: int, limit: int) -> None:
    dispatcher, operations = Dispatcher(run, run.stream(1)), run.shop.operations
    genes = random.integers(RULES.start, RULES.stop, (size, operations))
    elite_genes, elite = genes[:0], np.empty((0, len(run.objectives)))
    while True:
        points = evaluator.costs(genes, dispatcher.by_rules)[0]
        both_genes, both = np.vstack([elite_genes, genes]), np.vstack([elite, points])
        rows = archived_rows(both, limit)
        elite_genes, elite = both_genes[rows], both[rows]
        pool, fitness = np.vstack([elite_genes, genes]), fitness_of(elite, points)
        chosen = winners(fitness, random.integers(len(pool), size=(2 * size, 2)))
        genes = _children(pool[chosen[:size]], pool[chosen[size:]], random)


def _children(mothers: Integers, fathers: Integers, random: Generator) -> Integers:
    count, length = mothers.shape
    begin, end = np.sort(random.integers(length + 1, size=(2, count, 1)), axis=0)
    place = np.arange(length)
    genes = np.where((begin <= place) & (place < end), fathers, mothers)
    is_redrawn = random.random(genes.shape) < _GENES_REDRAWN / length
    genes[is_redrawn] = random.integers(RULES.start, RULES.stop, int(is_redrawn.sum()))
    return genes
