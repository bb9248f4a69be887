"""What a new plan changes, beside the one that it keeps the started work of."""

import numpy as np

from jsspmo._support.text import counted, listed
from jsspmo.model.progress import Progress
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.model.table import ScheduleTable
from jsspmo.views._gains import NOISE
from jsspmo.views._spoken import job_noun


def changes(before: Schedule, after: Schedule, progress: Progress) -> list[str]:
    """A line for each kind of change. `before` may lack some starts.

    `progress` is of the shop as it was read, since that of `after` has dropped it.
    """
    old, new = table_of(before), table_of(after)
    noun, was_planned = job_noun(new.shop), ~np.isnan(old.completion)
    was_late = {
        n: late > 0
        for n, late, known in zip(old.shop.job_names, old.lateness, was_planned, strict=True)
        if known
    }
    is_late = dict(zip(new.shop.job_names, new.lateness > 0, strict=True))
    gone = [job for job in was_late if job not in is_late]
    explained = progress.completed_jobs | progress.held_jobs
    groups = {
        "Became late": [job for job in was_late if is_late.get(job) and not was_late[job]],
        "Became on time": [job for job in is_late if was_late.get(job) and not is_late[job]],
        "New, on time": [job for job in is_late if job not in was_late and not is_late[job]],
        "New, late": [job for job in is_late if job not in was_late and is_late[job]],
        "Finished": [job for job in gone if job in progress.completed_jobs],
        "On hold": [job for job in gone if job in progress.held_jobs],
        "No longer in the shop": [job for job in gone if job not in explained],
    }
    lines = [f"{title}: {listed(jobs, 30)}" for title, jobs in groups.items() if jobs]
    if not (groups["Became late"] or groups["Became on time"]):
        lines.insert(0, f"No {noun} became late or on time")
    return [*lines, f"{counted(int(new.has_started.sum()), 'started step')} kept. {moves_in(new)}"]


def moves_in(table: ScheduleTable) -> str:
    """How many of the former plan's open steps moved, and how many only start at another time."""
    assert table.former is not None
    former, is_moved = table.former, table.is_moved
    is_open = (former.machine >= 0) & ~table.has_started
    steps = counted(int(is_open.sum()), "open step" if table.has_started.any() else "step")
    text = f"Of {steps}, {is_moved.sum():,} moved" if is_moved.any() else f"Of {steps}, none moved"
    if elsewhere := (is_moved & (former.machine != table.machine)).sum():
        text += f", {elsewhere:,} of them to another machine"
    if shifted := (is_open & ~is_moved & (np.abs(former.start - table.start) > NOISE)).sum():
        text += (
            f"; {shifted:,} {'keeps its' if shifted == 1 else 'keep their'} turn at another time"
        )
    return text
