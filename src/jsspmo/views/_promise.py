"""A promise in words: its date, what holds it up, and who would pay for a sooner one."""

import numpy as np

from jsspmo._support.text import counted
from jsspmo.model.clock import Clock
from jsspmo.model.table import ScheduleTable
from jsspmo.solvers.guided.promise import slipped_jobs
from jsspmo.views._changes import moves_in
from jsspmo.views._delays import FIRST_WAIT, PAST, causes_of, delays_of
from jsspmo.views._gains import NOISE
from jsspmo.views._spoken import day_and_hour, job_noun, span

_MOST_WAITS = 5


def promise_lines(table: ScheduleTable, job: int) -> list[str]:
    noun = job_noun(table.shop)
    # A breakdown may have cost others their dates already.
    cost = f"no {'further ' * bool(slipped_jobs(table, job).any())}cost to other {noun}s"
    return [
        f"At {cost}, {table.shop.job_names[job]} is done {_end_of(table, job)}",
        moves_in(table),
        *_time_divided(table, job),
    ]


def soonest_lines(table: ScheduleTable, soonest: ScheduleTable, job: int) -> list[str]:
    """`table` is the plan in which no other job pays."""
    noun, sooner = job_noun(table.shop), table.completion[job] - soonest.completion[job]
    if sooner <= 0:
        return [f"No sooner date was found, even if other {noun}s may slip"]
    payers = len(slipping_jobs(table, soonest, job)[noun])
    return [
        f"If {counted(payers, f'other {noun}')} may slip, it is done"
        f" {span(Clock(table.shop), sooner)} sooner, {_end_of(soonest, job)}",
        moves_in(soonest),
    ]


def slipping_jobs(table: ScheduleTable, soonest: ScheduleTable, job: int) -> dict[str, list[str]]:
    """The columns of a table of those that pay for the soonest date, the worst first."""
    assert table.former is not None
    clock = Clock(table.shop)
    # What the kept plan said, unless that cannot be held in any case.
    is_lost = (table.lateness > 0) & (table.completion > table.former.completion)
    planned = np.where(
        is_lost | np.isnan(table.former.completion), table.completion, table.former.completion
    )
    slips = soonest.completion - planned
    jobs = np.flatnonzero((soonest.lateness > 0) & (slips > NOISE))
    jobs = jobs[jobs != job]
    jobs = jobs[np.argsort(-np.minimum(slips, soonest.lateness)[jobs], kind="stable")]
    return {
        job_noun(table.shop): [table.shop.job_names[other] for other in jobs],
        "would end": [day_and_hour(clock, end) for end in soonest.completion[jobs]],
        "slips by": [span(clock, slip) for slip in slips[jobs]],
        "late by": [span(clock, late) for late in soonest.lateness[jobs]],
    }


def _end_of(table: ScheduleTable, job: int) -> str:
    clock, lateness = Clock(table.shop), table.lateness[job]
    when = ("" if table.shop.start else "at ") + day_and_hour(clock, table.completion[job])
    if np.isinf(lateness):
        return f"{when}; it has no due date"
    if lateness > 0:
        return f"{when}: {span(clock, lateness)} after its due date"
    return f"{when}: on time" + (f", with {span(clock, -lateness)} to spare" if lateness else "")


def _time_divided(table: ScheduleTable, job: int) -> list[str]:
    clock, causes = Clock(table.shop), causes_of(table.shop)
    delays = delays_of(table, np.arange(len(table.due)) == job)
    parts = list(zip(delays.cause.tolist(), delays.time.tolist(), strict=True))

    def named(cause: int, time: float) -> str:
        kind, name = causes[cause]
        needs_kind = kind == "part" or name.isdecimal() or not name
        return f"{f'{kind} {name}'.strip() if needs_kind else name} ({span(clock, time)})"

    own = [named(*part) for part in parts if PAST < part[0] < FIRST_WAIT]
    waits = sorted((part for part in parts if part[0] >= FIRST_WAIT), key=lambda part: -part[1])
    listed = [named(*part) for part in waits[:_MOST_WAITS]]
    if rest := sum(time for _, time in waits[_MOST_WAITS:]):
        listed.append(f"others ({span(clock, rest)})")
    lines = [f"Held up by {', '.join(listed)}" if listed else "Nothing holds it up"]
    if own:
        lines.append(f"{'The rest of its time' if listed else 'Its time'} is {', '.join(own)}")
    if (release := table.release[job]) > (table.now or 0):
        lines.append(f"It cannot begin before its release: {day_and_hour(clock, release)}")
    return lines
