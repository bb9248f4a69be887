"""One `solve` of a floor: rules that rank the jobs, and then coolings or a rolling window."""

import itertools
from collections.abc import Iterator
from functools import partial
from random import Random

import numpy as np

from jsspmo._core.base.builder import Builder
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._core.floor.board import MOST_REACH
from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.arrays import floor_of
from jsspmo.solvers.guided.chain import Chain, Crowd, likely_evaluations
from jsspmo.solvers.guided.floor.bounds import lower_bounds
from jsspmo.solvers.guided.floor.plans import follow
from jsspmo.solvers.guided.floor.ranking import PLAIN_RANKINGS, JobRanker, Ranking
from jsspmo.solvers.guided.floor.rolling import Passes, suits_rolling
from jsspmo.solvers.guided.floor.settings import FloorParameters, Gauge, Settings
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.guided.scalarization import Scalarization, Scalarizations
from jsspmo.solvers.pipeline import Task
from jsspmo.solvers.run import Run

_MOST_RANKING_SHARE = 0.6
_MOST_ROLLING_SHARE = 0.97
_RANKINGS_FOR_A_JOB = 20

FloorChain = Chain[FloorAnnealing]


class FloorSearch:
    def __init__(self, run: Run, parameters: FloorParameters) -> None:
        self._run, self._parameters, self._random = run, parameters, Random(run.stream(0))
        self._gauge, self._crowd = Gauge(run, parameters), Crowd(run, FloorAnnealing)
        self._weights = Scalarizations(run.terms, Parameters(), self._gauge.scales)
        self._ranker = JobRanker(run.arrays, floor_of(run.arrays))
        self._bounds = lower_bounds(run.arrays, run.terms)
        self._builder, self._aims = Builder(run.shop), self._aims_in_turn()
        self._given = run.archive.values()
        self._rules: list[Ranking] = []
        self._points: list[Floats] = []  # of each rule
        self._reach = 0  # that the rules had use for
        self._rolls = bool(parameters.rolling_share) and suits_rolling(run)

    def search(self) -> None:
        """Fills the run's archive."""
        run = self._run
        for phase in self._rankings, self._passes, self._coolings:
            if not run.stop_reason:
                run.execute(phase(), lookahead=self._crowd.lookahead)
        if self._is_proven():
            run.note_lower_bound()

    def _is_proven(self) -> bool:
        return bool((self._run.archive.values() <= self._bounds).all(axis=1).any())

    def _rankings(self) -> Iterator[Task]:
        """Climbs towards the best rule for each objective in turn."""
        run = self._run
        share = self._parameters.ranking_share * max(1, run.shop.operations / 1000)
        most = _MOST_RANKING_SHARE / (2 if self._rolls else 1)
        for turn in range(len(PLAIN_RANKINGS) + _RANKINGS_FOR_A_JOB * run.shop.jobs):
            is_spent = self._crowd.share_used() > min(share, most)
            if turn and (is_spent or self._is_proven()):
                return
            aim = self._weights.alone(turn % len(run.terms))
            if turn < len(PLAIN_RANKINGS) or not self._rules:
                rule = PLAIN_RANKINGS[turn % len(PLAIN_RANKINGS)]
            else:
                rule = self._best_rule(aim).varied(self._random)
            chain = self._crowd.idle.pop(0)
            chain.annealing.start_from(self._ranker.order(rule))
            chain.annealing.aim(aim, self._by_job(aim, rule, MOST_REACH))
            yield chain.task(1, partial(self._note_rule, rule, chain))

    def _note_rule(self, rule: Ranking, chain: FloorChain) -> None:
        self._rules.append(rule)
        self._points.append(chain.annealing.point())
        self._reach = max(self._reach, min(chain.annealing.usual_depth(), MOST_REACH))

    def _best_rule(self, aim: Scalarization) -> Ranking:
        return self._rules[int(aim.costs(np.array(self._points)).argmin())]

    def _by_job(self, aim: Scalarization, rule: Ranking, reach: int) -> Settings:
        return self._gauge.by_job(aim, reach, thrift=10 * rule.thrift * rule.thrift)

    def _passes(self) -> Iterator[Task]:
        """For each sum and, if the budget is ample, for some mixtures."""
        run, parameters = self._run, self._parameters
        if not self._rolls or self._is_proven():
            return iter(())
        sums = [self._weights.alone(at) for at, terms in enumerate(run.terms) if terms.is_sum]
        mixtures = (self._weights.mixed(turn, self._random) for turn in itertools.count())
        count, share = len(sums), _MOST_ROLLING_SHARE
        if likely_evaluations(run) >= parameters.least_budget_for_annealing * run.shop.operations:
            count, share = count + 2 * (len(run.terms) > 1), parameters.rolling_share
        return Passes(run, itertools.chain(sums, mixtures), count, share, self._ranked_jobs).tasks()

    def _ranked_jobs(self, aim: Scalarization) -> tuple[Integers, Settings]:
        rule = self._best_rule(aim)
        return self._ranker.job_order(rule), self._by_job(aim, rule, MOST_REACH)

    def _coolings(self) -> Iterator[Task]:
        self._crowd.spent = self._run.evaluations
        if self._rolls:
            self._given = self._run.archive.values()
        return self._crowd.tasks(self._life_of, self._is_proven)

    def _aims_in_turn(self) -> Iterator[tuple[Scalarization, float]]:
        """Each with the share of the budget that one chain may give to it."""
        terms, parameters = self._run.terms, self._parameters
        of_a_maximum = parameters.maximum_lengths[self._rolls]
        lengths = [1 if one.is_sum else of_a_maximum for one in terms]
        mixtures = parameters.mixtures if len(terms) > 1 else 0
        left = 1 - self._crowd.share_used() if self._rolls else 1
        unit = left * self._crowd.size / (sum(lengths) + mixtures * parameters.mixture_length)
        turns = itertools.count()
        while True:
            for objective in sorted(range(len(terms)), key=lambda at: -lengths[at]):
                yield self._weights.alone(objective), lengths[objective] * unit
            for turn in itertools.islice(turns, mixtures):
                yield self._weights.mixed(turn, self._random), parameters.mixture_length * unit

    def _life_of(self, chain: FloorChain) -> Iterator[Task]:
        parameters = self._parameters
        for turn in itertools.count():
            aim, share = next(self._aims)
            settings, (hottest, coldest) = self._gauge.by_step(aim), parameters.temperatures
            begin = self._crowd.share_used()
            is_fresh = not turn and not self._was_given_better(aim)
            if not turn:
                yield from self._dispatched(chain, aim)
                chain.annealing.aim(aim, settings)
                yield chain.trial_run()
            longest = parameters.longest_cooling * self._run.shop.operations / chain.whole_budget()
            if longest < share:  # there is time for many, so some may start anew
                share = longest
                is_fresh |= self._random.random() < parameters.restart_chance
            if 0 < 1 - begin < 1.5 * share:
                share = 1 - begin
            if not is_fresh:
                self._take_up(chain, aim)
                hottest *= parameters.reheating
            elif by_job := self._gauge.by_job_share(aim):
                yield from self._ordering_jobs(chain, aim, begin + by_job * share)
            else:
                yield from self._dispatched(chain, aim)
            chain.annealing.aim(aim, settings)
            yield from chain.cooling(settings.temperature, (hottest, coldest), begin + share)

    def _was_given_better(self, aim: Scalarization) -> bool:
        """Than any rule's plan, as a kept or an initial one may be."""
        given = aim.costs(self._given).min(initial=np.inf)
        return bool(given < aim.costs(np.array(self._points)).min())

    def _dispatched(self, chain: FloorChain, aim: Scalarization) -> Iterator[Task]:
        rule = self._best_rule(aim)
        chain.annealing.start_from(self._ranker.order(rule))
        chain.annealing.aim(aim, self._by_job(aim, rule, MOST_REACH))
        yield chain.task(1)
        chain.annealing.list_by_start()

    def _ordering_jobs(self, chain: FloorChain, aim: Scalarization, end: float) -> Iterator[Task]:
        rule, temperatures = self._best_rule(aim), self._parameters.by_job_temperatures
        chain.annealing.start_from(self._ranker.order(rule._replace(overlap=0)))
        settings = self._by_job(aim, rule, self._reach)
        chain.annealing.aim(aim, settings)
        yield from chain.cooling(settings.temperature, temperatures, end)
        chain.annealing.start_from(*chain.annealing.best())
        yield chain.task(1)
        chain.annealing.list_by_start()

    def _take_up(self, chain: FloorChain, aim: Scalarization) -> None:
        """The front's best for that aim."""
        archive = self._run.archive
        starts, sequence = archive.plan(int(aim.costs(archive.values()).argmin()), self._builder)
        follow(chain.annealing, self._run.arrays, starts, np.sort(sequence))
