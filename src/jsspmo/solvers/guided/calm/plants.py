"""A replan of a plant: annealings that go on from the kept order."""

from collections.abc import Iterator

from jsspmo.model.objectives import Measure, Terms
from jsspmo.solvers.guided.calm.ladder import CalmParameters, Ladder, Rung
from jsspmo.solvers.guided.plant_search import ANNEALING_ONLY, PlantSearch
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run


class CalmPlantSearch(PlantSearch):
    def __init__(self, run: Run, ladder: Ladder, calm: CalmParameters) -> None:
        super().__init__(run, ANNEALING_ONLY._replace(job_odds=calm.job_odds))
        self._calm, self._rungs = calm, ladder(run, self._scalarizations, calm, self._random)

    def _initial_solutions(self) -> Iterator[Task]:
        return iter(())

    def _rounds(self) -> Iterator[Task]:
        self._compare_with_bounds()
        while not self._is_proven:
            yield self._cooling(next(self._rungs))
            self._compare_with_bounds()

    def _cooling(self, rung: Rung) -> Task:
        calm, run, unit = self._calm, self._run, self._unit_of(rung.aim)
        settings = self._move_settings(rung.aim)._replace(steered=rung.steered)
        if rung.price:
            settings = settings._replace(
                chances=[*settings.chances[:-1], calm.home_odds],
                stray_chance=calm.stray_chance,
                loyalty=calm.loyalty * self._mean_duration,
            )
        start = run.archive.sequence(rung.start(run, unit))
        hottest, coldest = calm.temperatures
        search = self._annealing_with(
            settings, start, rung.priced(run, unit), (rung.heat * hottest, rung.heat * coldest)
        )
        return Task(search, max(int(rung.share * self._budget.total), 100), self._budget.absorb)

    def _scale_of(self, terms: Terms) -> float:
        return 1 if terms.measure == Measure.MOVE else super()._scale_of(terms)
