"""A stand-in for MOMARLA (Méndez-Hernández et al., 2019): Q-learning, an agent to an objective."""

import itertools

import numpy as np

from jsspmo._support.numbers import Flags, Floats
from jsspmo.rivals._dispatcher import Dispatcher
from jsspmo.rivals._evaluating import Evaluator
from jsspmo.rivals._selection import even_weights
from jsspmo.solvers.decoding import Orders
from jsspmo.solvers.run import Run

_EPSILON, _RATE = 0.2, 0.1
_MOST_WEIGHTS = 10


class Agents:
    """`values` has a row for each operation, and a column for each objective's agent."""

    def __init__(self, operations: int, objectives: int) -> None:
        self.values = np.zeros((operations, objectives))
        self._best, self._worst = np.full(objectives, np.inf), np.full(objectives, -np.inf)

    def learn(self, point: Floats, was_chosen: Flags) -> None:
        """The reward runs from 0 for the worst so far to 1 for the best."""
        self._best, self._worst = np.minimum(self._best, point), np.maximum(self._worst, point)
        ranges = self._worst - self._best
        rewards = (self._worst - point) / np.where(ranges > 0, ranges, 1)
        self.values += _RATE * was_chosen[:, None] * (rewards - self.values)


def momarla(run: Run, evaluator: Evaluator) -> None:
    dispatcher = Dispatcher(run, run.stream(1))
    agents = Agents(run.shop.operations, len(run.objectives))
    cycle = even_weights(_MOST_WEIGHTS, len(run.objectives))
    for by_sum, weights in itertools.cycle(itertools.product((True, False), cycle)):
        values = (agents.values * weights).sum(axis=1, keepdims=True) if by_sum else agents.values
        orders, was_chosen = dispatcher.by_values(values, _EPSILON)
        agents.learn(_point_of(orders, evaluator), was_chosen)


def _point_of(orders: Orders, evaluator: Evaluator) -> Floats:
    point: Floats = evaluator.costs(orders.jobs, lambda _: orders)[0][0]
    return point
