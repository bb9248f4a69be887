"""Choosing one schedule of a front."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from jsspmo._support.numbers import format_number
from jsspmo.errors import InputError
from jsspmo.model.result import Result, compromise_row


@dataclass(frozen=True)
class Choice:
    """A row, the best in one objective, or else the compromise; among those within limits."""

    row: int | None = None
    best: str | None = None
    at_most: Mapping[str, float] = field(default_factory=dict)

    def row_of(self, result: Result) -> int:
        if self.row is not None:
            if not 0 <= self.row < len(result):
                raise InputError(f"there is no row {self.row}: choose from 0 to {len(result) - 1}")
            return self.row
        allowed = result.within(**self.at_most) if self.at_most else result
        chosen = allowed.best(self.best) if self.best else allowed.compromise()
        return row_of(result, chosen)

    def __str__(self) -> str:
        if self.row is not None:
            return "as asked"
        rule = f"the best {self.best}" if self.best else "the compromise"
        limits = [f"{name} at most {format_number(most)}" for name, most in self.at_most.items()]
        return f"{rule} with {' and '.join(limits)}" if limits else rule


def row_of(result: Result, schedule: object) -> int:
    for row, candidate in enumerate(result.schedules):
        if candidate == schedule:
            return row
    raise InputError("the chosen schedule is not one of the result's: take it from .schedules")


def landmarks(result: Result) -> dict[str, int]:
    """The rows that people look for first: "compromise", and the best of each objective."""
    bests = map(int, result.front.argmin(axis=0))
    found = dict(zip(result.objectives, bests, strict=True))
    return {"compromise": compromise_row(result.front), **found} if len(result) > 1 else {}


def spread_rows(result: Result, count: int, keep: int) -> list[int]:
    """About `count` rows: `keep`, the landmarks, and others evenly through the front."""
    if len(result) <= count:
        return list(range(len(result)))
    rows = {keep, *landmarks(result).values()}
    evenly = np.linspace(0, len(result) - 1, max(count - len(rows), 0)).round().astype(int)
    return sorted(rows.union(evenly.tolist()))
