"""A colour for each job, unlike those of its neighbours. _report/gantt.js does the same."""

from functools import cache

import numpy as np

from jsspmo._support.numbers import Floats, Integers
from jsspmo.model.table import ScheduleTable
from jsspmo.views._style import JOB_COLOURS

_ALIKE = 55  # a distance in RGB, under which two colours are hard to tell apart


@cache
def likeness() -> Floats:
    """Of each pair of colours; 0 for those that differ clearly."""
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in JOB_COLOURS], dtype=float)
    distances = np.linalg.norm(rgb[:, None] - rgb, axis=2)
    found: Floats = np.select([distances == 0, distances < _ALIKE], [101.0, 1.0])
    return found


def job_colours(table: ScheduleTable) -> Integers:
    """A job keeps its usual colour where it can, so that two plans are easy to compare."""
    order = table.rows_by_machine()  # so the steps of one load are neighbours too
    follows = np.diff(table.machine[order]) == 0
    pairs = np.sort([table.job[order[1:][follows]], table.job[order[:-1][follows]]], axis=0)
    earlier, later = pairs[:, np.argsort(pairs[1], kind="stable")]
    jobs, count = len(table.first_rows), len(JOB_COLOURS)
    edges, colours = np.searchsorted(later, np.arange(jobs + 1)), np.zeros(jobs, dtype=np.int64)
    for job in range(jobs):
        others = earlier[edges[job] : edges[job + 1]]
        costs = likeness()[colours[others[others != job]]].sum(axis=0)
        colours[job] = (job + np.roll(costs, -job).argmin()) % count
    return colours
