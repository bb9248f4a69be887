"""The chains that make up one `solve` of a floor: what each works on, and how hot it is."""

import itertools
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from random import Random

import numpy as np

from jsspmo._core.base.builder import Builder
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo.model.arrays import floor_of
from jsspmo.solvers.guided.floor.bounds import lower_bounds
from jsspmo.solvers.guided.floor.plans import follow
from jsspmo.solvers.guided.floor.ranking import PLAIN_RANKINGS, JobRanker, Ranking
from jsspmo.solvers.guided.floor.settings import FloorParameters, Gauge, Settings
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.scalarization import Scalarization, Scalarizations
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_SECONDS_OF_A_STRETCH = 0.03
_MOST_REACH = 64


@dataclass
class _Chain:
    annealing: FloorAnnealing
    stretches: Iterator[Task] | None = None
    evaluations_per_second: float = 0


class FloorSearch:
    def __init__(self, run: Run, parameters: FloorParameters) -> None:
        self._run, self._parameters, self._random = run, parameters, Random(run.stream(0))
        self._gauge = Gauge(run, parameters)
        self._aims = Scalarizations(run.terms, Parameters(), self._gauge.scales)
        self._ranker = JobRanker(run.arrays, floor_of(run.arrays))
        self._bounds = lower_bounds(run.arrays, run.terms)
        count = run.threads
        if run.max_evaluations:  # the result must not depend on the threads
            count = min(max(run.max_evaluations // (20_000 * run.shop.operations), 2), 16)
        self._idle = deque(_Chain(FloorAnnealing(run.shop, run.stream(1, n))) for n in range(count))
        self.chains = list(self._idle)
        self._count, self._spent, self._turns = count, 0, itertools.count()
        self._ranked: list[tuple[np.ndarray, Ranking]] = []
        self._reach = 1

    def search(self) -> None:
        """Fills the run's archive."""
        run = self._run
        for phase in self._rankings, self._coolings:
            if not run.stop_reason:
                run.execute(phase(), lookahead=self._count if run.max_evaluations else 0)
        if self._is_proven() and run.stop_reason not in ("interrupted", "stopped"):
            run.stop_reason = "lower_bound"

    def _is_proven(self) -> bool:
        return bool((self._run.archive.values() <= self._bounds).all(axis=1).any())

    def _share_used(self) -> float:
        run = self._run
        if run.max_evaluations or not run.time_limit:
            return self._spent / (run.max_evaluations or 1)
        return 1 - run.seconds_left() / run.time_limit

    def _task(self, chain: _Chain, evaluations: int) -> Task:
        began = time.perf_counter()

        def absorb(annealing: FloorAnnealing) -> None:
            chain.evaluations_per_second = annealing.evaluations / (time.perf_counter() - began)
            self._spent += annealing.evaluations
            self._run.archive.merge(annealing.archive)
            annealing.reset_count()
            self._idle.append(chain)

        return Task(chain.annealing, evaluations, absorb)

    def _rankings(self) -> Iterator[Task]:
        """Climbs towards the best rule for each objective in turn."""
        run, random = self._run, self._random
        share = self._parameters.ranking_share * max(1, run.shop.operations / 1000)
        for turn in range(len(PLAIN_RANKINGS) + 20 * run.shop.jobs):
            if turn and (self._share_used() > min(share, 0.5) or self._is_proven()):
                return
            aim = self._aims.alone(turn % len(run.terms))
            if turn < len(PLAIN_RANKINGS) or not self._ranked:
                rule = PLAIN_RANKINGS[turn % len(PLAIN_RANKINGS)]
            else:
                rule = self._best_rule(aim).varied(random)
            chain = self._idle.popleft()
            chain.annealing.start_from(self._ranker.order(rule))
            chain.annealing.aim(aim, self._by_job(aim, rule)._replace(reach=_MOST_REACH))
            task = self._task(chain, 1)
            yield Task(task.search, 1, partial(self._note_rule, rule, task))

    def _note_rule(self, rule: Ranking, task: Task, annealing: FloorAnnealing) -> None:
        self._ranked.append((annealing.point(), rule))
        self._reach = max(self._reach, min(annealing.deepest + 1, _MOST_REACH))
        task.absorb(annealing)

    def _best_rule(self, aim: Scalarization) -> Ranking:
        costs = aim.costs(np.array([point for point, _ in self._ranked]))
        return self._ranked[int(costs.argmin())][1]

    def _by_job(self, aim: Scalarization, rule: Ranking) -> Settings:
        settings = self._gauge.settings(aim, is_by_job=True)
        return settings._replace(thrift=10 * rule.thrift * rule.thrift, reach=self._reach)

    def _coolings(self) -> Iterator[Task]:
        while not self._is_proven():
            chain = self._idle.popleft()
            chain.stretches = chain.stretches or self._life_of(chain)
            yield next(chain.stretches)

    def _life_of(self, chain: _Chain) -> Iterator[Task]:
        run, parameters, annealing = self._run, self._parameters, chain.annealing
        is_first = True
        while True:
            aim = self._next_aim()
            begin = self._share_used()
            share = self._share_of_a_cooling(chain, is_first)
            hottest, coldest = parameters.temperatures
            if is_first or self._random.random() < parameters.restart_chance:
                rule = self._best_rule(aim)
                if parameters.by_job_share:
                    annealing.start_from(self._ranker.order(rule._replace(overlap=0)))
                    by_job = self._by_job(aim, rule)
                    end = begin + parameters.by_job_share * share
                    yield from self._cooling(
                        chain, aim, by_job, parameters.by_job_temperatures, end
                    )
                    annealing.start_from(*annealing.best())
                else:
                    annealing.start_from(self._ranker.order(rule))
                    annealing.aim(aim, self._by_job(aim, rule))
                yield self._task(chain, 1)
                annealing.list_by_start()
                self.mid = annealing.point()
            else:
                self._take_up(annealing, aim)
                hottest *= parameters.reheating
            settings = self._gauge.settings(aim, is_by_job=False)
            yield from self._cooling(chain, aim, settings, (hottest, coldest), begin + share)
            is_first = False

    def _next_aim(self) -> Scalarization:
        return self._aims.exploring(next(self._turns), self._random)

    def _share_of_a_cooling(self, chain: _Chain, is_first: bool) -> float:
        run, parameters = self._run, self._parameters
        left = max(1 - self._share_used(), 1e-3)
        if run.max_evaluations or not run.time_limit:
            total = (run.max_evaluations or 1) / self._count
        else:
            total = (
                1e7 / run.shop.operations if is_first else chain.evaluations_per_second
            ) * run.time_limit
        longest = parameters.cooling_length * run.shop.operations / total
        if len(run.terms) > 1:
            first = parameters.first_share
            longest = min(longest, first if is_first else (1 - first) / parameters.later_coolings)
        return left / max(round(left / longest), 1)

    def _take_up(self, annealing: FloorAnnealing, aim: Scalarization) -> None:
        archive = self._run.archive
        member = int(aim.costs(archive.values()).argmin())
        starts, sequence = archive.plan(member, Builder(self._run.shop))
        follow(annealing, self._run.arrays, starts, np.sort(sequence))

    def _cooling(
        self,
        chain: _Chain,
        aim: Scalarization,
        settings: Settings,
        temperatures: tuple[float, float],
        end: float,
    ) -> Iterator[Task]:
        run, begin, (hottest, coldest) = self._run, self._share_used(), temperatures
        while True:
            progress = min((self._share_used() - begin) / max(end - begin, 1e-9), 1)
            # It falls quickly at first, as a geometric cooling does, but by products only.
            heat = coldest + (hottest - coldest) * (1 - progress) * (1 - progress)
            temperature = heat * settings.temperatures[0]
            chain.annealing.aim(aim, settings._replace(temperatures=(temperature, temperature)))
            if run.max_evaluations or not run.time_limit:
                length = min((end - begin) * (run.max_evaluations or 1) / self._count / 20, 50_000)
            else:
                seconds = min(_SECONDS_OF_A_STRETCH, (end - begin) * run.time_limit / 20)
                length = seconds * chain.evaluations_per_second
            yield self._task(chain, int(max(length, 32)))
            if self._share_used() >= end:
                return
