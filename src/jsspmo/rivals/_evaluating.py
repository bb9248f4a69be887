"""The budget of a rival whose loop runs in Python."""

from collections.abc import Callable

import numpy as np

from jsspmo._support.numbers import Flags, Floats, Integers
from jsspmo.solvers.decoding import Decoder, Orders, Scores
from jsspmo.solvers.run import Run

_BREACH_PRICE = 1000  # times the first population's largest scaled value
_WORK_BETWEEN_LOOKS = 20_000_000  # at the clock: operations times jobs


class _Spent(Exception):
    """The run has a reason to stop."""


class Evaluator:
    """Each schedule that it evaluates goes to the run's archive."""

    def __init__(self, run: Run) -> None:
        self._run, self._decoder = run, Decoder(run)
        self._most_rows = max(1, _WORK_BETWEEN_LOOKS // (run.shop.operations * run.shop.jobs))
        self._ranges: Floats | None = None
        self._price = 0.0

    def until_spent(self, search: Callable[[], object]) -> None:
        """Runs a search that has no end of its own, for 10 s if the run has no limit."""
        run = self._run
        run.ensure_limit()
        with run.interruptible(), run.surviving_shortage():
            try:
                search()
            except _Spent:
                pass
            except KeyboardInterrupt:
                if not len(run.archive):
                    raise
                run.stop_reason = "interrupted"

    def costs(self, rows: Integers, decode: Callable[[Integers], Orders]) -> tuple[Floats, Flags]:
        """Scaled objectives with a price on any breach, and which rows the archive took."""
        begins = range(0, len(rows), self._most_rows)
        parts = [self._scores(rows[at : at + self._most_rows], decode) for at in begins]
        values, breaches, is_new = map(np.concatenate, zip(*parts, strict=True))
        if self._ranges is None:
            # Unscaled, the sums over all jobs would drown the makespan in weights and distances.
            self._ranges = np.where(np.ptp(values, axis=0) > 0, np.ptp(values, axis=0), 1)
            self._price = _BREACH_PRICE * max((values / self._ranges).max(), 1)
        return values / self._ranges + self._price * breaches[:, None], is_new

    def _scores(self, rows: Integers, decode: Callable[[Integers], Orders]) -> Scores:
        run = self._run
        if run.max_evaluations is not None:
            rows = rows[: run.max_evaluations - run.evaluations]
        scores = self._decoder.scores(decode(rows), run.archive)
        run.evaluations += len(rows)
        run.report()
        if run.evaluations == run.max_evaluations:
            run.stop_reason = run.stop_reason or "max_evaluations"
        if run.seconds_left() <= 0:
            run.stop_reason = run.stop_reason or "time_limit"
        if run.stop_reason:
            raise _Spent
        return scores
