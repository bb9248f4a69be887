"""The stream of rounds that make up one `solve`: which comes next, and where it starts."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from random import Random

import numpy as np

from jsspmo._core.archive import Archive
from jsspmo._core.builder import Builder
from jsspmo._core.dispatch import Dispatch
from jsspmo._core.guided import Round
from jsspmo._core.tabu import Tabu
from jsspmo._driver import Run
from jsspmo._guide.aims import Aim, Aims
from jsspmo._guide.bounds import lower_bound, makespan_bound
from jsspmo._guide.budget import Budget
from jsspmo._guide.openings import Openings
from jsspmo._guide.population import Line, Population, blend, borrow_jobs
from jsspmo._guide.recipe import Recipe
from jsspmo._guide.rules import Rule, Rules
from jsspmo._numbers import Floats, Integers
from jsspmo._pipeline import Task

_EVALUATIONS_PER_DISPATCH = 300
_STEPS_TO_RANK_A_JOB = 30_000  # an evaluation costs a step for each operation
_MOST_RANKED = 12_000  # ranking cannot be interrupted


class Planner:
    def __init__(self, run: Run, recipe: Recipe) -> None:
        self._run, self._recipe, self._random = run, recipe, Random(run.stream(0))
        self._budget, self._builder = Budget(run), Builder(run.shop)
        self._rules = Rules(run.instance)
        self._aims = Aims(run.terms, recipe)
        self._heat = float(run.instance._duration_ticks.mean()) / run.shop.jobs
        self._least_makespan = makespan_bound(run.instance)
        self._bounds = [lower_bound(run.instance, one, self._least_makespan) for one in run.terms]
        self._makespan = run.objectives.index("makespan") if "makespan" in run.objectives else None
        self._growth = math.sqrt(max(run.shop.operations / recipe.usual_operations, 1))
        # Crossing damages a schedule, which pays only if there is time to repair it often.
        self._crosses = self._budget.total >= recipe.least_budget_to_cross * run.shop.operations
        self._polishings = 0

    def search(self) -> None:
        """Fills the run's archive."""
        run = self._run
        for phase in self._openings, self._rounds:
            if not run.stop_reason:
                run.execute(phase(), lag=self._budget.lag())
        if self._is_proven() and run.stop_reason != "interrupted":
            run.stop_reason = "lower_bound"

    def _is_proven(self) -> bool:
        """Whether one schedule has reached every objective's lower bound."""
        return bool((self._run.archive.values() <= self._bounds).all(axis=1).any())

    def _open_objectives(self) -> list[int]:
        bests = self._run.archive.values().min(axis=0, initial=np.inf)
        return [k for k, bound in enumerate(self._bounds) if bests[k] > bound]

    def _openings(self) -> Iterator[Task]:
        shop, allowed = self._run.shop, self._recipe.rules_share * self._budget.total
        openings = Openings(self._run, self._rules, self._random)
        yield from openings.classic()
        rankable = min(_MOST_RANKED, allowed / 10 * shop.operations / _STEPS_TO_RANK_A_JOB)
        if self._recipe.ranks_jobs and shop.jobs <= rankable:
            self._rules.rank_jobs()
        for turn in range(int(min(allowed / _EVALUATIONS_PER_DISPATCH, 2 * shop.jobs))):
            if objectives := self._open_objectives():
                yield openings.fitted(objectives[turn % len(objectives)], turn)

    def _rounds(self) -> Iterator[Task]:
        recipe, makespan = self._recipe, self._makespan
        crossed = self._population(
            recipe.crossing_length * self._growth,
            recipe.generations,
            partial(self._aims.of_line, random=self._random),
        )
        tabu_lines = self._population(
            recipe.tabu_length, recipe.tabu_generations, lambda _: self._aims.alone(makespan or 0)
        )
        makers = partial(self._tabu, tabu_lines), partial(self._cross, crossed), self._polish
        planned = np.zeros(len(makers))
        while not self._is_proven():
            shares = self._shares()
            kind = int(np.where(shares > 0, planned, np.inf).argmin())
            task = makers[kind]()
            planned[kind] += task.most_evaluations / shares[kind]
            yield task

    def _shares(self) -> Floats:
        """Of tabu search, crossing and polishing."""
        tabu = self._recipe.tabu_share * (self._makespan in self._open_objectives())
        if tabu and len(self._run.terms) == 1:
            return np.array([1, 0, 0])
        polishing = self._recipe.polishing_share * (0.1 + 1.8 * self._budget.share_used())
        return np.array([tabu, 1 - polishing, polishing])

    def _population(
        self, length: float, generations: float, aim_of: Callable[[int], Aim]
    ) -> Population:
        rounds, recipe = self._budget.total / 2 / self._budget.round_length(length), self._recipe
        size = min(max(int(rounds / generations), recipe.least_lines), recipe.most_lines)
        return Population(size, recipe.patience, aim_of)

    def _tabu(self, population: Population) -> Task:
        line = population.next_line()
        start = self._start(population, line, for_sums=False)
        tabu = Tabu(self._run.shop, self._seed(), start, self._least_makespan, self._recipe)
        length = self._budget.round_length(self._recipe.tabu_length)
        return Task(tabu, length, partial(self._absorb, line))

    def _cross(self, population: Population) -> Task:
        line, recipe = population.next_line(), self._recipe
        if not self._crosses:  # with no past to keep, it may as well aim somewhere new
            line = Line(self._aims.of_line(population.turns - 1, self._random))
        start = self._start(population, line, for_sums=True)
        return self._round(start, line.aim, recipe.crossing_length, recipe.crossing_heat, line)

    def _polish(self) -> Task:
        """A short, cool round from a member of the archive."""
        random, archive, recipe = self._random, self._run.archive, self._recipe
        self._polishings += 1
        shares = self._aims.shares(self._polishings, random)
        if random.random() < recipe.anchoring:
            member = random.randrange(len(archive))
            aim = self._aims.around(archive.values()[member], shares)
            start = archive.sequence(member)
        else:
            aim = self._aims.weighted(shares)
            start = _best_for(aim, archive)
        return self._round(start, aim, recipe.polishing_length, recipe.polishing_heat, None)

    def _start(self, population: Population, line: Line, for_sums: bool) -> Integers:
        random, rules, recipe = self._random, self._rules, self._recipe
        if not self._crosses or population.turns <= 2:
            return _best_for(line.aim, self._run.archive)
        if line.starts is None:
            priorities = (rules.for_sums if for_sums else rules.for_makespan)(Rule.drawn(random))
            dispatch = Dispatch(self._run.shop, 0, rules.blurred(priorities, random))
            dispatch.run(0)
            return dispatch.archive.sequence(0)

        mate = population.mate(line, random)
        if mate is None or (for_sums and random.random() < recipe.archive_mating):
            mate = self._builder.starts(_best_for(line.aim, self._run.archive))
        times: Floats | Integers
        if for_sums and random.random() < recipe.borrowing:
            times = borrow_jobs(line.starts, mate, rules.job_of, random)
        else:
            times = blend(line.starts, mate, random)
        return rules.job_of[np.argsort(times, kind="stable")]

    def _round(
        self, start: Integers, aim: Aim, per_operation: float, heat: float, line: Line | None
    ) -> Task:
        run, recipe = self._run, self._recipe
        length = self._budget.round_length(per_operation * self._growth)
        # A round that the budget cuts short could not cool down from as high.
        hottest = min(heat * self._growth, length / run.shop.operations / recipe.length_per_heat)
        temperatures = hottest * self._heat, min(recipe.final_heat, hottest / 4) * self._heat
        search = Round(run.shop, self._seed(), start, aim, temperatures, run.archive, self._recipe)
        return Task(search, length, partial(self._absorb, line))

    def _seed(self) -> int:
        return self._random.getrandbits(64)

    def _absorb(self, line: Line | None, search: Round | Tabu) -> None:
        self._budget.spent += search.evaluations
        self._run.archive.merge(search.archive)
        if line and self._crosses:
            if isinstance(search, Round):  # its archive lacks what the run already had
                best = search.best()
            else:
                best = _best_for(line.aim, search.archive)
            line.offer(self._builder.starts(best), self._builder.evaluate([best])[0])


def _best_for(aim: Aim, archive: Archive) -> Integers:
    return archive.sequence(int(aim.costs(archive.values()).argmin()))
