"""A stand-in for IMOEA/D (Zhao et al., 2017): MOEA/D that learns which mutation pays."""

import numpy as np
from numpy.random import Generator

from jsspmo._support.numbers import Floats, Integers
from jsspmo.rivals._dispatcher import Dispatcher, founding_genes
from jsspmo.rivals._evaluating import Evaluator
from jsspmo.rivals._selection import even_weights
from jsspmo.rivals._variation import crossed, inserted, reversed_between, swapped, two_places
from jsspmo.solvers.decoding import Orders
from jsspmo.solvers.run import Run

_MUTATIONS = inserted, swapped, reversed_between
_NEIGHBOURS, _MOST_REPLACED = 10, 2
_LEAST_CHANCE = 0.1
_MEMORY = 0.9  # of a mutation's credit, from one generation to the next


def neighbours_of(weights: Floats, count: int) -> Integers:
    """Each subproblem, and then those with the nearest weights."""
    distances = ((weights[:, None] - weights) ** 2).sum(axis=2).round(9) - np.eye(len(weights))
    return np.argsort(distances, axis=1, kind="stable")[:, :count]


def chances_of(credits: Floats) -> Floats:
    shares = credits / credits.sum() if credits.any() else np.full(len(credits), 1 / len(credits))
    chances: Floats = _LEAST_CHANCE + (1 - len(credits) * _LEAST_CHANCE) * shares
    return chances


def successors(
    members: Floats, children: Floats, weights: Floats, neighbours: Integers
) -> Integers:
    """For each subproblem, the child that takes its place, or -1.

    Points are measured from the ideal. Child i tries `neighbours[i]` in order.
    """
    held = (weights * members).max(axis=1)
    offered = (weights[neighbours] * children[:, None]).max(axis=2)
    heirs, replaced = np.full(len(members), -1), [0] * len(children)
    for child, turn in np.argwhere(offered < held[neighbours]).tolist():
        place = neighbours[child, turn]
        if replaced[child] < _MOST_REPLACED and offered[child, turn] < held[place]:
            heirs[place], held[place] = child, offered[child, turn]
            replaced[child] += 1
    return heirs


def imoead(run: Run, evaluator: Evaluator, random: Generator, size: int) -> None:
    weights = even_weights(size, len(run.objectives))
    size, neighbours = len(weights), neighbours_of(weights, _NEIGHBOURS)
    dispatcher, founders = Dispatcher(run, run.stream(1)), list[Integers]()

    def founded(genes: Integers) -> Orders:
        founders.append(dispatcher.by_rules(genes).jobs)
        return Orders(founders[-1])

    points = evaluator.costs(founding_genes(size, run.shop.operations, random), founded)[0]
    members, ideal, credits = np.vstack(founders), points.min(axis=0), np.zeros(len(_MUTATIONS))
    while True:
        near = random.permuted(neighbours, axis=1)
        parents = members[near[:, :2].T]
        children = crossed(parents, parents, run.shop.jobs, random)[0]
        kinds = random.choice(len(_MUTATIONS), size, p=chances_of(credits))
        for kind, mutated in enumerate(_MUTATIONS):
            rows = children[kinds == kind]
            children[kinds == kind] = mutated(rows, *two_places(rows, random))
        found, is_new = evaluator.costs(children, Orders)
        credits = _MEMORY * credits + np.bincount(kinds[is_new], minlength=len(_MUTATIONS))
        ideal = np.minimum(ideal, found.min(axis=0))
        heirs = successors(points - ideal, found - ideal, weights, near)
        taken = heirs >= 0
        members[taken], points[taken] = children[heirs[taken]], found[heirs[taken]]
