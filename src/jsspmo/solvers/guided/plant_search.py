"""`solve` on a plant: the same stream of rounds, with searches that know a plant's rules."""

from collections.abc import Iterator

import numpy as np

from jsspmo._core.base.search import Search
from jsspmo._core.plant.annealing import PlantAnnealing
from jsspmo._core.plant.dispatch import PlantDispatch
from jsspmo._core.tabu.flexible import FlexibleTabu
from jsspmo._core.tabu.setups import SetupTabu
from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import plant_of
from jsspmo.model.objectives import Terms
from jsspmo.solvers.guided.dispatching import DispatchingRules
from jsspmo.solvers.guided.memetic import MemeticSearch
from jsspmo.solvers.guided.parameters import Cooling, Parameters
from jsspmo.solvers.guided.plant_dispatching import PlantDispatchingRules
from jsspmo.solvers.guided.plant_settings import PlantGauge, trials_per_second
from jsspmo.solvers.guided.population import Population
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.pipeline import UNLIMITED, Task
from jsspmo.solvers.run import Run

_PARAMETERS = Parameters(
    tenure=4,
    makespan_share=0.5,
    least_rounds=24,
    least_lookahead=3,
    shortest_round=0,
    least_budget_for_crossover=100_000,
    length_per_temperature=200,
    usual_operations=np.inf,  # a trial's cost is local, and so is a good temperature
    exploration=Cooling(400, 3, 0.2),
    offspring=Cooling(400, 1.5, 0.3),
    makespan_radius=0.2,
)
# Where the tabu search sees every objective. Its steps are dear, so far fewer repair a crossover.
_MOSTLY_TABU = _PARAMETERS._replace(makespan_share=0.9, least_budget_for_crossover=4000)
_NO_TABU = _PARAMETERS._replace(makespan_share=0)
_WORKLOADS = ("total_workload", "max_workload")
_MOST_FINISHINGS = 30  # before one round
_LONGEST_END = 0.6  # of the operations
_CAPPED_LENGTH = 5  # steps for each operation


def _tabu_for(run: Run) -> type[FlexibleTabu] | None:
    """The quickest one that supports the shop's rules."""
    return next((kind for kind in (FlexibleTabu, SetupTabu) if kind.supports(run.shop.rules)), None)


def plant_parameters(run: Run) -> Parameters:
    if _tabu_for(run) is None:
        return _NO_TABU
    return _MOSTLY_TABU if set(run.objectives) - {*_WORKLOADS} == {"makespan"} else _PARAMETERS


def polishing_parameters(run: Run) -> Parameters:
    """For a front that is nearly as good as it will get."""
    return plant_parameters(run)._replace(
        rules_share=0, least_budget_for_crossover=np.inf, exploration=Cooling(20, 0.3, 0.1)
    )


class PlantSearch(MemeticSearch):
    def __init__(self, run: Run, parameters: Parameters) -> None:
        plant, self._gauge = plant_of(run.arrays), PlantGauge(run, parameters)
        others = [name for name in run.objectives if name not in _WORKLOADS]
        self._caps_workloads = (
            plant.activities.have_choices
            and "makespan" in others
            and len(others) < len(run.objectives)
        )
        super().__init__(run, parameters)

    def _evaluations_per_second(self) -> float:
        return trials_per_second(self._run.shop.operations)

    def _evaluations_per_dispatch(self) -> float:
        return (2e-4 + 8e-7 * self._run.shop.operations) * self._evaluations_per_second()

    def _most_dispatches(self) -> int:
        return 20 * self._run.shop.jobs

    def _scale_of(self, terms: Terms) -> float:
        return self._gauge.scale_of(terms)

    def _dispatching_rules(self) -> DispatchingRules:
        return PlantDispatchingRules(self._run.arrays, self._run.shop)

    def _finishings(self, scalarization: Scalarization) -> Iterator[Task]:
        """The best plan for the other objectives, with its end made by the makespan's rule.

        The sums leave long jobs to the last, and care least about the end.
        """
        run, random, parameters = self._run, self._random, self._parameters
        if self._makespan is None or len(run.terms) == 1:
            return
        if not (rule := self._initial.best_rule(self._makespan)):
            return
        others = scalarization.weights * (np.arange(len(run.terms)) != self._makespan)
        start = scalarization._replace(weights=others).best_of(run.archive)
        length = parameters.finishing_share * self._budget.round_length(
            parameters.exploration.length
        )
        for _ in range(min(int(length / self._evaluations_per_dispatch()), _MOST_FINISHINGS)):
            dispatch = self._rules.dispatch(self._rules.varied(rule, random), for_sums=False)
            assert isinstance(dispatch, PlantDispatch)
            end = _LONGEST_END * random.random() * random.random()
            dispatch.begin_with(start, int((1 - end) * len(start)))
            yield Task(dispatch, 1, self._budget.absorb)

    def _tabu_search(self, start: Integers) -> FlexibleTabu:
        kind, tenure = _tabu_for(self._run), self._parameters.tenure
        assert kind
        return kind(self._run.shop, self._seed(), start, self._least_makespan, tenure)

    def _makespan_is_open(self) -> bool:
        return self._caps_workloads or super()._makespan_is_open()

    def _time_of(self, task: Task) -> float:
        return task.most_evaluations

    def _makespan_rounds(self) -> Iterator[Task]:
        parameters, alone = self._parameters, self._scalarizations.alone(self._makespan or 0)
        size = self._budget.population_size(parameters.tabu_length, parameters.tabu_generations)
        population = Population(self._run, self._budget, alone, size, parameters.makespan_radius)
        while True:
            is_capped = self._caps_workloads and self._random.random() >= 0.01
            yield self._capped_tabu() if is_capped else self._tabu(population)

    def _tabu(self, population: Population) -> Task:
        length = self._budget.round_length(self._parameters.tabu_length)
        if not self._has_crossover:
            start = population.scalarization.best_of(self._run.archive)
            return Task(self._tabu_search(start), length, self._budget.absorb)
        child = population.child(self._random)
        start = child.sequence if child else self._founder(population, for_sums=False)
        return Task(self._tabu_search(start), length, population.absorb)

    def _capped_tabu(self) -> Task:
        """With the workloads capped near those of a point of the front."""
        run, random = self._run, self._random
        front = run.archive.values()
        member = random.randrange(len(front))
        caps = dict.fromkeys(_WORKLOADS, UNLIMITED)
        for name, values in zip(run.objectives, front.T, strict=True):
            if name in caps:
                spread = max(0.03 * np.ptp(values), 0.2 * self._mean_duration)
                caps[name] = round(values[member] + random.gauss(-0.3, 1) * spread)
        tabu = self._tabu_search(run.archive.sequence(member))
        tabu.cap_workloads(*caps.values())
        return Task(tabu, self._budget.round_length(_CAPPED_LENGTH), self._budget.absorb)

    def _annealing_search(
        self, start: Integers, scalarization: Scalarization, temperatures: tuple[float, float]
    ) -> Search:
        annealing = PlantAnnealing(self._run.shop, self._seed())
        self._gauge.aim(annealing, start, scalarization, temperatures)
        return annealing
