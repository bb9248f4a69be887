"""From the job orders that pymoo breeds to schedules and their objectives."""

import numpy as np

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.builder import Builder
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._core.floor.board import INFEASIBLE
from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.objectives import in_shop_units
from jsspmo.model.schedule import Schedule
from jsspmo.solvers.run import Run


class Decoder:
    """In a job order, a job's k-th appearance stands for its k-th operation."""

    def __init__(self, run: Run) -> None:
        self._shop, self._problem, self._objectives = run.shop, run.problem, run.objectives
        self._builder = Builder(run.shop)

    def offer(self, archive: Archive, jobs: Integers) -> None:
        if self._shop.is_floor:
            archive.merge(self._on_the_floor(jobs))
        else:
            archive.offer_sequence(self._builder.arranged(jobs))

    def schedule(self, jobs: Integers) -> tuple[Schedule, bool]:
        """And whether it keeps a floor's limits. One that does not is not for users."""
        if self._shop.is_floor:
            placed = self._on_the_floor(jobs)
            return self._schedule_in(placed), bool(placed.values().max() < INFEASIBLE)
        sequence = self._builder.arranged(jobs)
        return self._problem.schedule(self._builder.starts(sequence), sequence), True

    def scores(self, orders: Integers) -> tuple[Floats, Floats]:
        """Each order's objectives in the shop's units, and its breach: 0, or at least 1."""
        breaches = np.zeros(len(orders))
        if not self._shop.is_floor:
            points = self._builder.evaluate(map(self._builder.arranged, orders))
            return in_shop_units(points, self._problem.terms), breaches
        values = np.zeros((len(orders), len(self._objectives)))
        for row, jobs in enumerate(orders):
            placed = self._on_the_floor(jobs)
            point = placed.values()
            if point.max() < INFEASIBLE:
                values[row] = in_shop_units(point, self._problem.terms)[0]
            else:  # the core has put its rank in place of its objectives
                breaches[row] = point.min() / INFEASIBLE
                values[row] = list(map(self._schedule_in(placed).value, self._objectives))
        return values, breaches

    def _on_the_floor(self, jobs: Integers) -> Archive:
        """An archive of its one plan. `Builder.arranged` would choose modes blind to resources."""
        operations = np.empty_like(jobs)
        operations[np.argsort(jobs, kind="stable")] = np.arange(len(jobs))
        board = FloorAnnealing(self._shop, 0)
        board.start_from(operations)
        board.follow(np.zeros_like(jobs))
        return board.archive

    def _schedule_in(self, placed: Archive) -> Schedule:
        return self._problem.schedule(*placed.plan(0, self._builder))
