"""The rounds that work on a classic shop's makespan alone: sweeps, and then tabu search.

With time for several good annealings they form a population. With less, it all goes into one.
"""

from collections.abc import Iterator
from random import Random

import numpy as np

from jsspmo._core.base.builder import Builder
from jsspmo._core.base.splitting import WithinHorizon
from jsspmo._core.classic.sweeps import EVALUATIONS_PER_SWEEP, Sweeps
from jsspmo._core.tabu.makespan import Tabu
from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.arrays import ShopArrays
from jsspmo.solvers.guided.budget import Budget
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.population import Population
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.guided.sweeping import SMALLEST_WINDOW, Sweeping
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

TABU_SPEED = 5  # its evaluations in the time of one in a lane
_NICHED_SHARE = 0.7  # of the members that there is time for: niches need more generations
_TRIAL_SHARE = 0.04  # of the budget, for each of the two starts of a long annealing


def evenly_paced(shop: ShopArrays, random: Random | None = None) -> Floats:
    """The operations' midpoints if all jobs get on at one pace, as long jobs must."""
    durations: Floats = shop.duration.astype(np.float64) + 1e-3
    left = shop.remaining(durations)
    done = 1 - (left - durations / 2) / left[shop.first[:-1]][shop.job]
    if random:
        done += 0.1 * np.random.default_rng(random.getrandbits(64)).random(shop.jobs)[shop.job]
    length = max(left.max(), np.bincount(shop.machine, durations).max())
    midpoints: Floats = shop.release[shop.job] + done * length
    return midpoints


def _in_order_of(times: Floats) -> Integers:
    return np.argsort(times, kind="stable")


class MakespanRounds:
    def __init__(
        self,
        run: Run,
        budget: Budget,
        parameters: Parameters,
        random: Random,
        scalarization: Scalarization,
        bound: int,
    ) -> None:
        self._run, self._budget, self._parameters, self._random = run, budget, parameters, random
        self._scalarization, self._bound, self._builder = scalarization, bound, Builder(run.shop)
        self._column = run.objectives.index("makespan")
        self._unit = max(float(run.arrays.duration.mean()), 1)
        self._swept: list[Integers] = []  # offspring that wait for their tabu search
        self._paced = _in_order_of(evenly_paced(run.arrays))

    def tasks(self, share: float) -> Iterator[Task]:
        """Without end, for that share of the budget."""
        parameters, evaluations = self._parameters, share * self._budget.total
        enough = parameters.first_sweeps * EVALUATIONS_PER_SWEEP * self._run.shop.operations**2
        enough = max(enough, self._budget.shortest_round)
        least, most = parameters.makespan_population
        size = min(int(parameters.first_share * evaluations / enough), most)
        yield self._splitting(parameters.splitting_share * evaluations)
        yield self._tabu(self._best(), min(evaluations / 200, enough))
        if size >= least:
            yield from self._generations(size, evaluations, enough)
        elif self._budget.lookahead() * SMALLEST_WINDOW > 2 * self._run.shop.operations:
            # A window is taken until its round is absorbed, so there would be too few of them.
            yield from self._generations(least, evaluations, evaluations / (2 * least))
        else:
            yield from self._one_annealing(evaluations)

    def _one_annealing(self, evaluations: float) -> Iterator[Task]:
        """Which start anneals better does not show in its makespan, so both get a trial."""
        run, trials = self._run, list[Sweeping]()
        for start in self._best, lambda: self._paced:
            until = self._budget.share_used() + _TRIAL_SHARE
            yield from self._anneal(start(), until, evaluations, trials)
        better = min(trials, key=lambda trial: trial.makespan)
        # Tabu search adds little on a large shop. Other objectives need time to build on it.
        until = 0.75 if len(run.terms) > 1 else 0.9 if run.shop.operations < 4000 else 0.99
        yield from self._anneal(better.sequence, until, evaluations, trials)
        while True:
            yield self._tabu(self._best(), evaluations / 50)

    def _anneal(
        self, start: Integers, until: float, evaluations: float, annealings: list[Sweeping]
    ) -> Iterator[Task]:
        budget, makespan = self._budget, self._builder.evaluate([start])[0, self._column]
        sweeps = max(until - budget.share_used(), 0) * evaluations / EVALUATIONS_PER_SWEEP
        sweeping = Sweeping(self._run, budget, self._parameters, (makespan, start), until, sweeps)
        annealings.append(sweeping)
        while not sweeping.is_over():
            yield sweeping.next_round(self._random) or self._tabu(self._best(), evaluations / 400)
        yield self._tabu(self._best(), evaluations / 200)

    def _generations(self, size: int, evaluations: float, enough: float) -> Iterator[Task]:
        parameters = self._parameters
        later = (1 - parameters.first_share) * evaluations
        each_generation = later / parameters.makespan_generations
        shortest, least = 2 * self._budget.shortest_round, parameters.makespan_population[0]
        size = max(min(size, int(2 * each_generation / shortest)), least)
        longest = parameters.makespan_length * self._run.shop.operations
        length = max(min(each_generation / size, longest), shortest)
        size = max(least, int(_NICHED_SHARE * size))
        population = Population(
            self._run, self._budget, self._scalarization, size, parameters.makespan_radius
        )
        while True:
            if self._swept:
                yield self._tabu(
                    self._swept.pop(0), length * parameters.polishing_share, population
                )
            elif child := population.child(self._random):
                sweeping = length * (1 - parameters.polishing_share)
                yield self._sweeps(child.sequence, sweeping, parameters.later_cooling)
            else:
                start = _in_order_of(evenly_paced(self._run.arrays, self._random))
                start = self._best() if population.turns == 1 else start
                yield self._sweeps(start, enough, parameters.first_cooling)

    def _best(self) -> Integers:
        return self._scalarization.best_of(self._run.archive)

    def _splitting(self, length: float) -> Task:
        run, shop = self._run, self._run.arrays
        rival = int(run.archive.values()[:, self._column].min())
        columns = evenly_paced(shop), shop.duration, shop.duration, np.ones(shop.operations)
        search = WithinHorizon(run.shop, 0, shop.machine, columns, self._bound, rival)
        return Task(search, int(length) + 1, self._absorb_splitting)

    def _absorb_splitting(self, search: WithinHorizon) -> None:
        self._budget.absorb(search)
        self._paced = search.best()

    def _sweeps(self, start: Integers, length: float, cooling: tuple[float, float]) -> Task:
        """`cooling` is the first softness and temperature."""
        shop, unit, parameters = self._run.shop, self._unit, self._parameters
        softness = cooling[0] * unit, parameters.softness[1] * unit
        temperatures = cooling[1] * unit, parameters.last_temperature * unit
        seed = self._random.getrandbits(64)
        search = Sweeps(shop, seed, start, (0, shop.operations), softness, temperatures)
        return Task(search, int(length) + 1, self._absorb_sweeps)

    def _absorb_sweeps(self, search: Sweeps) -> None:
        self._budget.absorb(search)
        self._swept.append(search.last())

    def _tabu(self, start: Integers, length: float, population: Population | None = None) -> Task:
        seed, tenure = self._random.getrandbits(64), self._parameters.tenure
        search = Tabu(self._run.shop, seed, start, self._bound, tenure)
        evaluations = max(int(TABU_SPEED * length), 1000)
        return Task(search, evaluations, (population or self._budget).absorb)
