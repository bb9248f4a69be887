"""The stream of rounds that make up one `solve`: which comes next, and where it starts."""

import itertools
import math
from collections.abc import Iterator
from functools import partial
from random import Random

import numpy as np

from jsspmo._core.base.search import Search
from jsspmo._core.classic.annealing import GuidedAnnealing
from jsspmo._core.plant.annealing import PlantAnnealing
from jsspmo._core.tabu.makespan import Tabu
from jsspmo._support.numbers import Integers
from jsspmo.model.objectives import Terms
from jsspmo.solvers.guided.bounds import lower_bound, makespan_bound
from jsspmo.solvers.guided.budget import Budget
from jsspmo.solvers.guided.deadlines import DeadlineRounds
from jsspmo.solvers.guided.dispatching import DispatchingRules
from jsspmo.solvers.guided.initial_solutions import InitialSolutions
from jsspmo.solvers.guided.makespan import TABU_SPEED, MakespanRounds
from jsspmo.solvers.guided.parameters import Cooling, Parameters
from jsspmo.solvers.guided.population import Population
from jsspmo.solvers.guided.scalarization import Scalarization, Scalarizations, scale_of
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_DISPATCHES_TO_RELAX = 20  # with a budget for fewer, the rules go without targets
# Its population needs many short rounds, which keep near to their parents.
_ONE_SUM = Parameters(
    shortest_round=0.02,
    length_per_temperature=10,
    tabu_chance=0.85,
    deadline_drift=0.4,
    repair=Cooling(100, 0.4, 0.08),
)


def classic_parameters(run: Run) -> Parameters:
    return _ONE_SUM if len(run.terms) == 1 and run.terms[0].is_sum else Parameters()


class MemeticSearch:
    """For a classic shop. A plant's search replaces the methods at the end."""

    def __init__(self, run: Run, parameters: Parameters) -> None:
        self._run, self._parameters, self._random = run, parameters, Random(run.stream(0))
        self._budget = Budget(run, self._evaluations_per_second(), parameters)
        self._rules = self._dispatching_rules()
        self._mean_duration = float(run.arrays.duration.mean())
        scales = np.array([self._scale_of(terms) for terms in run.terms])
        self._scalarizations = Scalarizations(run.terms, parameters, scales)
        self._initial = InitialSolutions(run, self._rules, self._scalarizations, self._random)
        self._least_makespan = makespan_bound(run.arrays)
        self._bounds = [lower_bound(run.arrays, one, self._least_makespan) for one in run.terms]
        self._makespan = run.objectives.index("makespan") if "makespan" in run.objectives else None
        self._growth = math.sqrt(max(run.shop.operations / parameters.usual_operations, 1))
        # Crossover and deadlines damage a schedule, which pays only with time for many repairs.
        budget = self._budget.total / run.shop.operations
        self._has_crossover = budget >= parameters.least_budget_for_crossover
        self._has_population = self._has_crossover and len(run.terms) == 1
        self._deadlines = None
        if budget >= parameters.least_budget_for_deadlines and not run.shop.is_plant:
            self._deadlines = DeadlineRounds(
                run, self._budget, parameters, self._random, self._growth
            )
        self._compared_at, self._is_proven = -1, False
        self._open_objectives: list[int] = []

    def search(self) -> None:
        """Fills the run's archive."""
        run = self._run
        if not run.stop_reason:
            run.execute(self._initial_solutions(), lookahead=self._budget.lookahead())
        if not run.stop_reason:
            self._improve()
        self._compare_with_bounds()
        if self._is_proven:
            run.note_lower_bound()

    def _improve(self) -> None:
        self._run.execute(self._rounds(), lookahead=self._budget.lookahead())

    def _compare_with_bounds(self) -> None:
        """Notes which objectives can still gain, and whether a schedule reaches all bounds."""
        if self._compared_at != self._run.archive.additions:
            self._compared_at = self._run.archive.additions
            is_reached = self._run.archive.values() <= self._bounds
            self._is_proven = bool(is_reached.all(axis=1).any())
            self._open_objectives = np.flatnonzero(~is_reached.any(axis=0)).tolist()

    def _initial_solutions(self) -> Iterator[Task]:
        allowed = self._parameters.rules_share * self._budget.total
        dispatches = int(min(allowed / self._evaluations_per_dispatch(), self._most_dispatches()))
        yield from self._initial.classic()
        has_sums = any(terms.is_sum for terms in self._run.terms)
        if self._parameters.has_targets and has_sums and dispatches >= _DISPATCHES_TO_RELAX:
            yield self._initial.relaxation()
        for turn in range(dispatches):
            if self._budget.share_used() > 1.5 * self._parameters.rules_share:
                return  # they take longer than was reckoned
            self._compare_with_bounds()
            if objectives := self._open_objectives:
                yield self._initial.fitted(objectives, turn)

    def _rounds(self) -> Iterator[Task]:
        makespan_rounds = self._makespan_rounds()
        other_rounds = self._generations() if self._has_population else self._explorations()
        owed_to_makespan = 0.0
        self._compare_with_bounds()
        while not self._is_proven:
            share = self._makespan_share()
            is_for_makespan = share > 0 and owed_to_makespan >= 0
            task = next(makespan_rounds if is_for_makespan else other_rounds)
            owed_to_makespan += (share - 1 if is_for_makespan else share) * self._time_of(task)
            yield task
            self._compare_with_bounds()

    def _makespan_share(self) -> float:
        if not self._makespan_is_open() or not self._parameters.makespan_share:
            return 0
        return 1 if len(self._run.terms) == 1 else self._parameters.makespan_share

    def _explorations(self) -> Iterator[Task]:
        """From the archive's best for new weights."""
        for turn in itertools.count():
            scalarization = self._scalarizations.exploring(turn, self._random)
            yield from self._finishings(scalarization)
            start = scalarization.best_of(self._run.archive)
            yield from self._improving(start, start, scalarization, self._parameters.exploration)

    def _generations(self) -> Iterator[Task]:
        """For one objective."""
        run, parameters, alone = self._run, self._parameters, self._scalarizations.alone(0)
        size = self._budget.population_size(
            parameters.offspring.length * self._growth, parameters.generations
        )
        population = Population(run, self._budget, alone, size, parameters.niche_radius)
        while True:
            if child := population.child(self._random):
                (start, model), cooling = child, parameters.offspring
            else:
                start, model = self._founder(population, for_sums=True), run.archive.sequence(0)
                cooling = parameters.offspring._replace(hottest=parameters.exploration.hottest)
            yield from self._improving(start, model, alone, cooling, population)

    def _founder(self, population: Population, for_sums: bool) -> Integers:
        random, rules = self._random, self._rules
        if population.turns <= 2:
            return population.scalarization.best_of(self._run.archive)
        dispatch = rules.dispatch(rules.drawn(random), for_sums, noise=random)
        dispatch.run(0)
        return dispatch.archive.sequence(0)

    def _improving(
        self,
        start: Integers,
        model: Integers,
        scalarization: Scalarization,
        cooling: Cooling,
        population: Population | None = None,
    ) -> Iterator[Task]:
        """A tabu search under deadlines or an annealing, and then the repairs that are due."""
        deadlines = self._deadlines
        tabu = deadlines and deadlines.task(start, model, scalarization, self._open_objectives)
        yield tabu or self._annealing(start, scalarization, cooling, population)
        if deadlines:
            for best, its_scalarization in deadlines.unrepaired():
                yield self._annealing(best, its_scalarization, self._parameters.repair, population)

    def _annealing(
        self,
        start: Integers,
        scalarization: Scalarization,
        cooling: Cooling,
        population: Population | None,
    ) -> Task:
        length = self._budget.round_length(cooling.length * self._growth)
        search = self._annealing_search(start, scalarization, self._temperatures(cooling, length))
        return Task(search, length, partial(self._absorb, population))

    def _temperatures(self, cooling: Cooling, length: int) -> tuple[float, float]:
        """A round that the budget cuts short could not cool down from as high."""
        hottest = min(
            cooling.hottest * self._growth,
            length / self._run.shop.operations / self._parameters.length_per_temperature,
        )
        return hottest, min(cooling.coldest, hottest / 4)

    def _seed(self) -> int:
        return self._random.getrandbits(64)

    def _absorb(
        self, population: Population | None, search: GuidedAnnealing | PlantAnnealing
    ) -> None:
        self._budget.absorb(search)
        if population:
            population.offer(search.best())  # its archive lacks what the run already had

    def _evaluations_per_second(self) -> float:
        """On one thread. Each costs about a step for each operation, and 300 more."""
        return 1.5e9 / (300 + self._run.shop.operations)

    def _evaluations_per_dispatch(self) -> float:
        return 300

    def _most_dispatches(self) -> int:
        return 2 * self._run.shop.jobs

    def _scale_of(self, terms: Terms) -> float:
        return scale_of(terms)

    def _dispatching_rules(self) -> DispatchingRules:
        return DispatchingRules(self._run.arrays, self._run.shop)

    def _finishings(self, scalarization: Scalarization) -> Iterator[Task]:
        return iter(())

    def _makespan_is_open(self) -> bool:
        return self._makespan in self._open_objectives

    def _makespan_rounds(self) -> Iterator[Task]:
        alone = self._scalarizations.alone(self._makespan or 0)
        rounds = MakespanRounds(
            self._run, self._budget, self._parameters, self._random, alone, self._least_makespan
        )
        yield from rounds.tasks(self._makespan_share())

    def _time_of(self, task: Task) -> float:
        return task.most_evaluations / (TABU_SPEED if isinstance(task.search, Tabu) else 1)

    def _annealing_search(
        self, start: Integers, scalarization: Scalarization, temperatures: tuple[float, float]
    ) -> Search:
        run, unit = self._run, self._mean_duration / self._run.shop.jobs
        hottest, coldest = temperatures
        return GuidedAnnealing(
            run.shop,
            self._seed(),
            start,
            scalarization,
            (hottest * unit, coldest * unit),
            run.archive,
            self._parameters,
        )
