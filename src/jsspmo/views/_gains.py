"""Which jobs gain and which lose, against the plan that a schedule replaces."""

from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags, Floats, Integers
from jsspmo._support.text import counted
from jsspmo.model.table import ScheduleTable
from jsspmo.views._spoken import job_noun

NOISE = 1e-5  # of times that were turned into another unit


class Gains(NamedTuple):
    """For each job. One that the former plan lacks has NaN."""

    shift: Floats  # of its end
    was_late: Floats  # by how much, or 0
    later: Floats  # how much more late it is

    def changed_jobs(self) -> Integers:
        """Those whose lateness changed most come first, and then those whose end did."""
        jobs = np.flatnonzero((np.abs(self.shift) > 0) | (np.abs(self.later) > 0))
        return jobs[np.lexsort((-np.abs(self.shift[jobs]), -np.abs(self.later[jobs])))]


def gains_of(table: ScheduleTable, former_due: Floats, noise: float = NOISE) -> Gains:
    assert table.former is not None

    def quiet(lengths: Floats) -> Floats:
        return np.where(np.abs(lengths) <= noise, 0, lengths.round(DECIMALS))

    was_late = quiet(table.former.completion - former_due).clip(min=0)
    later = quiet(table.lateness.clip(min=0) - was_late)
    return Gains(quiet(table.completion - table.former.completion), was_late, later)


def gains_in_words(table: ScheduleTable, gains: Gains) -> str:
    """Of 60 orders, 2 are less late and 14 are more late. Of the others, 37 end later."""
    noun, others = job_noun(table.shop), gains.shift[gains.later == 0]
    lateness = _counts(("is", "are"), {"less late": gains.later < 0, "more late": gains.later > 0})
    ends = _counts(("ends", "end"), {"sooner": others < 0, "later": others > 0})
    if np.isnan(gains.shift).all():
        return f"No {noun} is in both plans"
    if not lateness:
        return f"No {noun}'s lateness changes" + (f", but {ends}" if ends else ", nor its end")
    total = counted(int((~np.isnan(gains.shift)).sum()), noun)
    return f"Of {total}, {lateness}" + (f". Of the others, {ends}" if ends else "")


def _counts(verbs: tuple[str, str], groups: dict[str, Flags]) -> str:
    sizes = {words: int(jobs.sum()) for words, jobs in groups.items()}
    return " and ".join(f"{n:,} {verbs[n > 1]} {words}" for words, n in sizes.items() if n)
