"""How much work a run can expect, in evaluations, so that its rounds can be sized to fit."""

from jsspmo._core.base.search import Search
from jsspmo.solvers.guided.parameters import Parameters
from jsspmo.solvers.pipeline import UNLIMITED
from jsspmo.solvers.run import Run

_SHORTEST_ROUND = 1000


class Budget:
    """Under `max_evaluations` nothing here depends on the clock or the threads."""

    def __init__(self, run: Run, evaluations_per_second: float, parameters: Parameters) -> None:
        threads = 2 if run.max_evaluations else run.threads
        self._run, self._least_rounds = run, max(parameters.least_rounds, 5 * threads)
        rate = threads * evaluations_per_second
        self.total = min((run.time_limit or UNLIMITED) * rate, run.max_evaluations or UNLIMITED)
        self.spent, self._population = 0, parameters.population
        # Rounds differ in length, so a thread must be free to do several beside a long one.
        self._least_lookahead = max(
            3, min(parameters.least_lookahead, self.total / run.shop.operations / 1000)
        )
        self.shortest_round = min(
            parameters.shortest_round * evaluations_per_second, self.total / 150
        )

    def share_used(self) -> float:
        if self._run.max_evaluations or not self._run.time_limit:
            return min(1, self.spent / self.total)
        return min(1, self._run.seconds_of_lap / self._run.time_limit)

    def absorb(self, search: Search) -> None:
        self.spent += search.evaluations
        self._run.archive.merge(search.archive)

    def round_length(self, per_operation: float) -> int:
        wanted = max(per_operation * self._run.shop.operations, self.shortest_round)
        return int(max(_SHORTEST_ROUND, min(wanted, self.total / self._least_rounds)))

    def population_size(self, per_operation: float, generations: float) -> int:
        """As large as half of the budget can give so many generations."""
        least, most = self._population
        rounds = self.total / 2 / self.round_length(per_operation)
        return min(max(int(rounds / generations), least), most)

    def lookahead(self) -> int:
        """More lookahead keeps more threads busy, but lets each round know less."""
        if not self._run.max_evaluations:
            return 0
        return int(
            min(max(self.total / self._run.shop.operations / 5000, self._least_lookahead), 64)
        )
