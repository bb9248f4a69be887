"""`solve` on a large classic shop, which is annealed like a plant.

A walk in the lanes takes time in proportion to the shop, and a plant's trial does not.
"""

import dataclasses
import math
from typing import Any

from jsspmo._core.base.search import Search
from jsspmo._core.base.shop import Shop
from jsspmo._core.plant.annealing import PlantAnnealing
from jsspmo._support.numbers import Integers
from jsspmo.model.arrays import plant_of
from jsspmo.solvers.guided.memetic import MemeticSearch, classic_parameters
from jsspmo.solvers.guided.parameters import Cooling, Parameters
from jsspmo.solvers.guided.plant_settings import PlantGauge, trials_per_second
from jsspmo.solvers.guided.population import Population
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.guided.whole_jobs import WholeJobsSearch, suits_whole_jobs
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_FEWEST_OPERATIONS = 4000
_PARAMETERS = Parameters(
    passing_chance=0.4,
    critical_chance=0.5,
    exchange_odds=4,
    job_odds=1,
    least_rounds=20,
    least_budget_for_crossover=math.inf,
    least_budget_for_deadlines=math.inf,
    length_per_temperature=200,
    usual_operations=math.inf,
    exploration=Cooling(400, 3, 0.2),
)


def classic_search(run: Run, **changes: Any) -> MemeticSearch:
    """The one that suits the shop's size."""
    parameters = classic_parameters(run)._replace(**changes)
    if parameters.whole_jobs_share and suits_whole_jobs(run):
        return WholeJobsSearch(run, parameters)
    if run.shop.operations < _FEWEST_OPERATIONS:
        return MemeticSearch(run, parameters)
    return LargeShopSearch(run, _PARAMETERS._replace(**changes))


class LargeShopSearch(MemeticSearch):
    def __init__(self, run: Run, parameters: Parameters) -> None:
        super().__init__(run, parameters)
        self._plant = Shop(dataclasses.replace(run.arrays, plant=plant_of(run.arrays)), run.terms)
        self._gauge = PlantGauge(run, parameters)
        # The budget counts in evaluations in a lane, unless it is one of evaluations.
        speed = trials_per_second(run.shop.operations) / self._evaluations_per_second()
        self._speed = 1 if run.max_evaluations else speed

    def _annealing(
        self,
        start: Integers,
        scalarization: Scalarization,
        cooling: Cooling,
        population: Population | None,
    ) -> Task:
        length = int(self._speed * self._budget.round_length(cooling.length))
        annealing = PlantAnnealing(self._plant, self._seed())
        self._gauge.aim(annealing, start, scalarization, self._temperatures(cooling, length))
        return Task(annealing, length, self._absorb_plant)

    def _absorb_plant(self, search: Search) -> None:
        self._budget.spent += search.evaluations
        for member in range(len(search.archive)):
            self._run.archive.offer_sequence(search.archive.sequence(member))

    def _time_of(self, task: Task) -> float:
        if isinstance(task.search, PlantAnnealing):
            return task.most_evaluations / self._speed
        return super()._time_of(task)
