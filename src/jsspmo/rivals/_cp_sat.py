"""PyJobShop's CP-SAT model, solved for one weighted sum after another."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from ortools.sat.python import cp_model
from pyjobshop import Solution
from pyjobshop.solvers.ortools import CPModel
from pyjobshop.solvers.ortools.Objective import Objective

from jsspmo._core.base.builder import Builder
from jsspmo._core.base.search import Search
from jsspmo._support.numbers import Floats
from jsspmo.model.objectives import in_shop_units
from jsspmo.rivals._pyjobshop_model import SUPPORTED_RULES, ShopModel
from jsspmo.solvers.guided.floor.plans import archive_of
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run


class WeightedSums:
    """The model is built once, and each sum starts from the best schedule for it so far."""

    def __init__(self, run: Run, model: ShopModel) -> None:
        self._run, self._model, self._data = run, model, model.data()
        self._built, self._builder = CPModel(self._data), Builder(run.shop)
        self._random = np.random.default_rng(run.stream(0))
        self.has_no_schedule = False  # as CP-SAT has proven

    def tasks(self, sums: int) -> Iterator[Task]:
        """Any schedule, each objective alone, all alike, and then random mixtures.

        The first `sums` share the time. Where they are proven sooner, more follow.
        """
        run, count = self._run, len(self._run.objectives)
        yield self._task(np.ones(count), run.seconds_left(), most=1)
        shares, done = [*np.eye(count), np.ones(count)], 0
        sums = sums if count > 1 else 1
        while len(run.archive) and (count > 1 or not done):
            share = shares[done] if done < len(shares) else self._random.dirichlet(np.ones(count))
            seconds = run.seconds_left() / max(sums - done, 1)
            yield self._task(self._start_best_for(share), seconds, run.max_evaluations or 2**31)
            done += 1

    def _start_best_for(self, shares: Floats) -> Floats:
        """Returns the weights that give each objective its share of the front's range."""
        run = self._run
        points = in_shop_units(run.archive.values(), run.terms)
        sizes = np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), points.max(axis=0))
        weights = shares / np.where(sizes > 0, sizes, 1)
        starts, sequence = run.archive.plan(int((points @ weights).argmin()), self._builder)
        start = self._model.solution(self._data, starts, np.sort(sequence))
        self._built.variables.warmstart(start)
        _hint_neighbours_only(self._built, start)
        return np.asarray(weights)

    def _task(self, weights: Floats, seconds: float, most: int) -> Task:
        run, built = self._run, self._built
        data = self._data.replace(objective=self._model.objective(weights))
        Objective(built.model, data, built.variables).add_objective()
        costs = self._model.mode_costs(weights)
        for mode in np.flatnonzero(costs):
            built.model.proto.objective.vars.append(built.variables.mode_vars[mode].index)
            built.model.proto.objective.coeffs.append(int(costs[mode]))
        search = _Solve(run.shop, 0)
        search.prepare(run, self._model, built, max(seconds, 0), int(self._random.integers(2**31)))

        def absorb(_: object) -> None:
            self.has_no_schedule = search.status == cp_model.INFEASIBLE

        return Task(search, most, absorb)


def _hint_neighbours_only(built: CPModel, start: Solution) -> None:
    """PyJobShop hints an arc from each task to every later one, which no circuit can hold."""
    hints = built.model.proto.solution_hint
    values = dict(zip(hints.vars, hints.values, strict=True))
    for machine, circuit in built.variables.sequence_vars.items():
        if not circuit.is_active:
            continue
        own = [task for task, placed in enumerate(start.tasks) if machine in placed.resources]
        neighbours = set(itertools.pairwise(sorted(own, key=lambda task: start.tasks[task].start)))
        for (before, after), arc in circuit.arcs.items():
            if before != after and circuit.DUMMY not in (before, after):
                values[arc.index] = int((before, after) in neighbours)
    built.model.clear_hints()
    built.model.proto.solution_hint.vars.extend(list(values))
    built.model.proto.solution_hint.values.extend(list(values.values()))


class _Solve(Search):
    """One call of CP-SAT. Each schedule that it reports is an evaluation, and goes to the run."""

    evaluations = 0
    status = cp_model.UNKNOWN

    @staticmethod
    def supports(rules: frozenset[str]) -> bool:
        return rules <= SUPPORTED_RULES

    def prepare(
        self, run: Run, model: ShopModel, built: CPModel, seconds: float, seed: int
    ) -> None:
        self._run, self._model, self._built, self._allowance = run, model, built, 0
        self._solver, self._is_stopped = cp_model.CpSolver(), False
        settings = self._solver.parameters
        settings.max_time_in_seconds, settings.num_workers = seconds, run.threads
        settings.random_seed, settings.catch_sigint_signal = seed, False

    def run(self, allowance: int) -> None:
        self._allowance = allowance
        if not allowance or self._is_stopped:
            return
        self.status = self._solver.solve(self._built.model, _Listener(self))
        if self.status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model: {self._built.model.validate()}")

    def stop(self) -> None:
        self._is_stopped = True
        self._solver.parameters.max_time_in_seconds = 0  # in case it has not begun
        self._solver.stop_search()

    def take(self, found: Any) -> None:
        if self.evaluations < self._allowance:
            self._keep(found)
            self.evaluations += 1
        if self._is_stopped or self.evaluations == self._allowance:
            found.stop_search()

    def _keep(self, found: Any) -> None:
        run, variables, usable = self._run, self._built.variables, self._model.usable_modes
        tasks, modes = variables.task_vars[: run.arrays.operations], usable
        ends, starts = ([found.value(getattr(t, edge)) for t in tasks] for edge in ("end", "start"))
        if len(usable) > len(tasks):
            modes = usable[[bool(found.value(mode)) for mode in variables.mode_vars[: len(usable)]]]
        jobs = run.arrays.job[np.lexsort((ends, starts))]
        run.archive.offer_sequence(Builder(run.shop).arranged(jobs, modes))
        if run.shop.is_floor:  # where shifting left can make a plan worse, or break a limit
            run.archive.merge(archive_of(run, [(self._model.ticks(starts), modes)]))


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, solve: _Solve) -> None:
        super().__init__()
        self._solve = solve

    def on_solution_callback(self) -> None:
        self._solve.take(self)
