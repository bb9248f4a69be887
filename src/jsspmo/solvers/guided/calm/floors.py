"""A replan of a floor: coolings that go on from the kept order."""

from collections.abc import Iterator
from random import Random

import numpy as np

from jsspmo._core.base.builder import Builder
from jsspmo.solvers.guided.calm.ladder import CalmParameters, Ladder
from jsspmo.solvers.guided.floor.bounds import lower_bounds
from jsspmo.solvers.guided.floor.chain import Chain, Crowd
from jsspmo.solvers.guided.floor.plans import follow
from jsspmo.solvers.guided.floor.settings import FloorParameters, Gauge
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.scalarization import Scalarizations
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run


class CalmFloorSearch:
    def __init__(self, run: Run, ladder: Ladder, calm: CalmParameters) -> None:
        self._run, self._calm, self._builder = run, calm, Builder(run.shop)
        self._gauge, self._crowd = Gauge(run, FloorParameters(turning_heat=0)), Crowd(run)
        weights = Scalarizations(run.terms, Parameters(), self._gauge.scales)
        self._rungs = ladder(run, weights, calm, Random(run.stream(0)))
        self._bounds = lower_bounds(run.arrays, run.terms)

    def search(self) -> None:
        """Fills the run's archive, which must have a plan to begin with."""
        run = self._run
        if not run.stop_reason:
            run.execute(self._coolings(), lookahead=self._crowd.lookahead)
        if self._is_proven() and run.stop_reason not in ("interrupted", "stopped"):
            run.stop_reason = "lower_bound"

    def _is_proven(self) -> bool:
        return bool((self._run.archive.values() <= self._bounds).all(axis=1).any())

    def _coolings(self) -> Iterator[Task]:
        lives = {chain: self._life_of(chain) for chain in self._crowd.idle}
        while not self._is_proven():
            yield next(lives[self._crowd.idle.pop(0)])

    def _life_of(self, chain: Chain) -> Iterator[Task]:
        run, calm, crowd = self._run, self._calm, self._crowd
        for rung in self._rungs:
            settings = self._gauge.by_step(rung.aim)._replace(steered=rung.steered)
            if rung.price:
                settings = self._gauge.in_place(settings, calm.home_odds, calm.stray_chance)
            end = min(crowd.share_used() + rung.share * crowd.size, 1)
            member = rung.start(run, settings.temperature)
            starts, sequence = run.archive.plan(member, self._builder)
            follow(chain.annealing, run.arrays, starts, np.sort(sequence), bool(rung.price))
            aim, (hottest, coldest) = (
                rung.priced(run, settings.temperature),
                calm.floor_temperatures,
            )
            yield chain.trial_run(aim, settings)
            yield from chain.cooling(aim, settings, (rung.heat * hottest, rung.heat * coldest), end)
