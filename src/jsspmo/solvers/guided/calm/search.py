"""One replan: for each rung of a ladder, a cooling that goes on from the best plan so far."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from random import Random
from typing import Any, Generic

import numpy as np

from jsspmo._core.base.builder import Builder
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._core.plant.annealing import PlantAnnealing
from jsspmo._support.numbers import Floats
from jsspmo.solvers.guided.bounds import lower_bound, makespan_bound
from jsspmo.solvers.guided.calm.ladder import CalmParameters, Ladder, Rung
from jsspmo.solvers.guided.chain import Chain, Cooled, Crowd
from jsspmo.solvers.guided.floor.bounds import lower_bounds
from jsspmo.solvers.guided.floor.plans import follow
from jsspmo.solvers.guided.floor.settings import FloorParameters, Gauge
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.plant_settings import PlantGauge
from jsspmo.solvers.guided.scalarization import Scalarizations
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run


class CalmSearch(ABC, Generic[Cooled]):
    _crowd: Crowd[Cooled]
    _bounds: list[float]
    _temperatures: tuple[float, float]

    def __init__(self, run: Run, ladder: Ladder, calm: CalmParameters, scales: Floats) -> None:
        self._run, self._calm = run, calm
        weights = Scalarizations(run.terms, Parameters(), scales)
        self._rungs = ladder(run, weights, calm, Random(run.stream(0)))

    def search(self) -> None:
        """Fills the run's archive, which must have a plan to begin with."""
        run, crowd = self._run, self._crowd
        if not run.stop_reason:
            run.execute(crowd.tasks(self._life_of, self._is_proven), lookahead=crowd.lookahead)
        if self._is_proven():
            run.note_lower_bound()

    def _is_proven(self) -> bool:
        return bool((self._run.archive.values() <= self._bounds).all(axis=1).any())

    def _life_of(self, chain: Chain[Cooled]) -> Iterator[Task]:
        crowd, ample = self._crowd, self._calm.ample_length * self._run.shop.operations
        for rung in self._rungs:
            begin = crowd.share_used()
            end = min(begin + rung.share * crowd.size, math.floor(begin) + 1)
            unit = rung.heat * self._aim(chain.annealing, rung)
            chain.annealing.set_temperature(0)
            yield chain.trial_run()
            yield from chain.cooling(unit, self._temperatures, end, ample)

    @abstractmethod
    def _aim(self, annealing: Cooled, rung: Rung) -> float:
        """Gives it its start and its settings, and returns a temperature of one."""


class _OfAPlant(CalmSearch[PlantAnnealing]):
    def __init__(self, run: Run, ladder: Ladder, calm: CalmParameters) -> None:
        self._gauge = PlantGauge(run, Parameters(job_odds=calm.job_odds))
        super().__init__(run, ladder, calm, np.array(list(map(self._gauge.scale_of, run.terms))))
        self._crowd, self._temperatures = Crowd(run, PlantAnnealing), calm.temperatures
        makespan = makespan_bound(run.arrays)
        self._bounds = [lower_bound(run.arrays, terms, makespan) for terms in run.terms]

    def _aim(self, annealing: PlantAnnealing, rung: Rung) -> float:
        run, calm, unit = self._run, self._calm, self._gauge.unit(rung.aim)
        settings = self._gauge.settings(rung.aim)._replace(steered=rung.steered)
        if rung.price:
            settings = settings._replace(
                chances=[*settings.chances[:-1], calm.home_odds],
                stray_chance=calm.stray_chance,
                loyalty=calm.loyalty * settings.mean_duration,
            )
        start = run.archive.sequence(rung.start(run, unit))
        annealing.aim(start, rung.priced(run, unit), run.archive, settings)
        return unit


class _OfAFloor(CalmSearch[FloorAnnealing]):
    def __init__(self, run: Run, ladder: Ladder, calm: CalmParameters) -> None:
        self._gauge, self._builder = Gauge(run, FloorParameters(turning_heat=0)), Builder(run.shop)
        super().__init__(run, ladder, calm, self._gauge.scales)
        self._crowd, self._temperatures = Crowd(run, FloorAnnealing), calm.floor_temperatures
        self._bounds = lower_bounds(run.arrays, run.terms)

    def _aim(self, annealing: FloorAnnealing, rung: Rung) -> float:
        run, calm = self._run, self._calm
        settings = self._gauge.by_step(rung.aim)._replace(steered=rung.steered)
        if rung.price:
            settings = self._gauge.in_place(settings, calm.home_odds, calm.stray_chance)
        starts, sequence = run.archive.plan(rung.start(run, settings.temperature), self._builder)
        follow(annealing, run.arrays, starts, np.sort(sequence), keeps_places=not settings.reach)
        annealing.aim(rung.priced(run, settings.temperature), settings)
        return settings.temperature


def calm_search(run: Run, ladder: Ladder, **changes: Any) -> CalmSearch[Any]:
    kind = _OfAFloor if run.shop.is_floor else _OfAPlant
    return kind(run, ladder, CalmParameters()._replace(**changes))
