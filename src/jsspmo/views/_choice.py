"""Choosing one schedule of a front."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from jsspmo._support.numbers import format_number
from jsspmo.errors import InputError
from jsspmo.model.objectives import Objective
from jsspmo.model.result import Result, compromise_row
from jsspmo.model.schedule import table_of
from jsspmo.views._ladder import MOVES, ladder_of
from jsspmo.views._words import caption

COMPROMISE, RECOMMENDED, NONE_LATE = "compromise", "recommended", "none late"
CHOSEN = "chosen"  # among a result's options: the point that the search was told to choose


@dataclass(frozen=True)
class Choice:
    """A row, the best in one objective, or else the usual one; among those within limits."""

    row: int | None = None
    best: Objective | None = None
    at_most: Mapping[str, float] = field(default_factory=dict)
    as_before: bool = False  # the row that was chosen after the search

    def row_of(self, result: Result) -> int:
        if (row := self._row_from_before(result)) is not None:
            return row
        if self.row is not None:
            if not 0 <= self.row < len(result):
                raise InputError(f"there is no row {self.row}: choose from 0 to {len(result) - 1}")
            return self.row
        allowed = self._allowed(result)
        return row_of(result, allowed.best(self.best) if self.best else allowed[usual_row(allowed)])

    def reason(self, result: Result) -> str:
        if self.row is not None:
            return "as asked"
        if self.as_before or self._row_from_before(result) is not None:
            return f"as `{'replan' if result.algorithm == 'replan' else 'solve'}` did"
        rule = f"the best {self.best}" if self.best else usual_rule(self._allowed(result))
        limits = [f"{name} at most {format_number(most)}" for name, most in self.at_most.items()]
        return f"{rule} with {' and '.join(limits)}" if limits else rule

    def _row_from_before(self, result: Result) -> int | None:
        """What goes to the floor after a replan must be the plan that the next one keeps."""
        is_wanted = self.as_before or (self == Choice() and result.algorithm == "replan")
        return row_chosen_before(result) if is_wanted else None

    def _allowed(self, result: Result) -> Result:
        return result.within(**self.at_most) if self.at_most else result


def usual_row(result: Result) -> int:
    """The compromise, or where moves are weighed, few of them that win much."""
    ladder = ladder_of(result)
    return ladder.recommended if ladder else compromise_row(result.front)


def usual_rule(result: Result) -> str:
    if not (ladder := ladder_of(result)):
        return "the compromise"
    if len(result) == 1:
        return "the only plan"
    what = caption(result.instance, ladder.objective).title.lower()
    if len(ladder.rows) == 1:
        return f"the fewest moves, since more win no {what}"
    share = ladder.per_cent_won()[ladder.recommended]
    return f"few moves that win {share}% of the {what} that can be won"


def row_chosen_before(result: Result) -> int | None:
    """None if the search was left to take the usual row."""
    points, chosen = result.front.tolist(), result.options.get(CHOSEN)
    return int(points.index(chosen)) if chosen in points else None


def row_of(result: Result, schedule: object) -> int:
    for row, candidate in enumerate(result.schedules):
        if candidate is schedule or candidate == schedule:
            return row
    raise InputError("the chosen schedule is not one of the result's: take it from .schedules")


def landmarks(result: Result) -> dict[str, int]:
    """The rows that people look for first: the usual one, each objective's best, and NONE_LATE."""
    bests = map(int, result.front.argmin(axis=0))
    found: dict[str, int] = dict(zip(result.objectives, bests, strict=True))
    usual, on_time = usual_row(result), row_without_late_jobs(result)
    if ladder := ladder_of(result):
        found |= {MOVES: int(ladder.rows[0]), ladder.objective: int(ladder.rows[-1])}
    is_named = "late_jobs" in found or (on_time in found.values() and not result.instance.start)
    if on_time is not None and not is_named and table_of(result.schedules[usual]).late_jobs:
        found[NONE_LATE] = on_time
    return {RECOMMENDED if ladder else COMPROMISE: usual, **found} if len(result) > 1 else {}


def role_title(result: Result, role: str, in_words: bool = True) -> str:
    """Of a landmark."""
    if role not in result.objectives:
        return role
    if role == MOVES:
        return "fewest moves"
    return f"best {caption(result.instance, role).title.lower() if in_words else role}"


def row_without_late_jobs(result: Result) -> int | None:
    """The one that `best("late_jobs")` gives."""
    best = result.best("late_jobs")
    return None if best.value("late_jobs") else row_of(result, best)


def spread_rows(result: Result, count: int, keep: int) -> list[int]:
    """About `count` rows: `keep`, the landmarks, and others evenly through the front."""
    if len(result) <= count:
        return list(range(len(result)))
    rows = {keep, *landmarks(result).values()}
    if ladder := ladder_of(result):
        rows.update(ladder.rungs(max(count // 2, 2), keep))
    evenly = np.linspace(0, len(result) - 1, max(count - len(rows), 0)).round().astype(int)
    return sorted(rows.union(evenly.tolist()))
