"""From job orders to schedules and their objectives, for searches that run outside the core."""

from typing import NamedTuple

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._core.floor.board import INFEASIBLE
from jsspmo._support.numbers import Flags, Floats, Integers
from jsspmo.model.schedule import Schedule
from jsspmo.solvers.run import Run


class Orders(NamedTuple):
    """A row for each schedule. A job's k-th appearance stands for its k-th operation."""

    jobs: Integers
    modes: Integers | None = None  # of each operation; -1 stands for the one that ends first

    def row(self, at: int) -> tuple[Integers, Integers | None]:
        return self.jobs[at], None if self.modes is None else self.modes[at]


class Scores(NamedTuple):
    values: Floats  # in the shop's units
    breaches: Floats  # of a floor's limits: 0, or at least 1
    is_new: Flags  # whether the archive took it


def operations_of(jobs: Integers) -> Integers:
    """The operation that each entry of a job order stands for."""
    return np.argsort(np.argsort(jobs, kind="stable"), kind="stable")


class Decoder:
    """Several threads may share one."""

    def __init__(self, run: Run) -> None:
        self.shop, self.problem, self._objectives = run.shop, run.problem, run.objectives
        units = [(terms.unit.numerator, terms.unit.denominator) for terms in run.terms]
        self._numerators, self._denominators = np.array(units, dtype=np.float64).T

    def schedule(self, jobs: Integers, modes: Integers | None) -> tuple[Schedule, bool]:
        """And whether it keeps a floor's limits. One that does not is not for users."""
        if self.shop.is_floor:
            placed = self._on_the_floor(jobs, modes)
            return self._schedule_in(placed), bool(placed.values().max() < INFEASIBLE)
        builder = Builder(self.shop)
        sequence = builder.arranged(jobs, modes)
        return self.problem.schedule(builder.starts(sequence), sequence), True

    def scores(self, orders: Orders, archive: Archive | None = None) -> Scores:
        """Each schedule is offered to the archive, if there is one."""
        if self.shop.is_floor:
            return self._scores_on_the_floor(orders, archive)
        builder = Builder(self.shop)
        points = builder.evaluate_orders(*orders)
        is_new = np.zeros(len(points), dtype=bool)
        if archive is not None:
            is_covered = np.any((archive.values() <= points[:, None]).all(axis=2), axis=1)
            for row in np.flatnonzero(~is_covered).tolist():
                is_new[row] = archive.offer_sequence(builder.arranged(*orders.row(row)))
        return Scores(self._in_shop_units(points), np.zeros(len(points)), is_new)

    def _scores_on_the_floor(self, orders: Orders, archive: Archive | None) -> Scores:
        count = len(orders.jobs)
        values, breaches = np.zeros((count, len(self._objectives))), np.zeros(count)
        is_new = np.zeros(count, dtype=bool)
        for row in range(count):
            placed = self._on_the_floor(*orders.row(row))
            is_new[row] = archive is not None and archive.merge(placed)
            point = placed.values()[0]
            if point.max() < INFEASIBLE:
                values[row] = self._in_shop_units(point)
            else:  # the core has put its rank in place of its objectives
                breaches[row] = point.min() / INFEASIBLE
                values[row] = list(map(self._schedule_in(placed).value, self._objectives))
        return Scores(values, breaches, is_new)

    def _in_shop_units(self, points: Floats) -> Floats:
        values: Floats = points * self._numerators / self._denominators
        return values

    def _on_the_floor(self, jobs: Integers, modes: Integers | None) -> Archive:
        """An archive of its one plan. `Builder.arranged` would choose modes blind to resources."""
        board = FloorAnnealing(self.shop, 0)
        board.start_from(operations_of(jobs), -1 if modes is None else modes)
        board.follow(np.zeros_like(jobs))
        return board.archive

    def _schedule_in(self, placed: Archive) -> Schedule:
        return self.problem.schedule(*placed.plan(0, Builder(self.shop)))
