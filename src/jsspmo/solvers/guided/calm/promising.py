"""What the search for a promise minimises, and the aims of its coolings."""

from collections.abc import Iterator
from random import Random

import numpy as np

from jsspmo.model.objectives import Objectives, Terms
from jsspmo.model.problem import Problem
from jsspmo.model.schedule import in_ticks
from jsspmo.model.table import ScheduleTable
from jsspmo.solvers.guided.calm.ladder import CalmParameters, Rung
from jsspmo.solvers.guided.scalarization import Scalarization, Scalarizations
from jsspmo.solvers.run import Run

# What the other jobs pay, the promised job's end, and the moves.
HARM, END, MOVES = range(3)
# Their terms are made from those of these objectives.
MODELS: Objectives = "max_tardiness", "makespan", "moved_steps"


def promise_terms(problem: Problem, unmoved: ScheduleTable, promised: int) -> list[Terms]:
    """`problem` is posed for `MODELS`. `unmoved` has the kept order, with new work last."""
    assert unmoved.former is not None
    lateness, end, moves = problem.terms
    jobs = unmoved.job[problem.rows][problem.arrays.first[:-1]]
    ends = np.fmax(unmoved.former.completion, unmoved.completion)[jobs]
    limits = np.maximum(lateness.dates, lateness.slope * np.floor(in_ticks(ends, problem.arrays)))
    others = lateness.weights * (jobs != promised)
    return [
        lateness._replace(is_sum=True, weights=others, dates=limits, base=0),
        end._replace(is_sum=True, weights=1.0 * (jobs == promised), base=0),
        moves,
    ]


def promising_ladder(
    run: Run, weights: Scalarizations, parameters: CalmParameters, random: Random
) -> Iterator[Rung]:
    """First the soonest end at any cost; then at none; last with as few moves as that allows."""

    def aim(harm: float, end: float) -> Scalarization:
        per_tick = np.array([harm / run.terms[HARM].slope, end, 0])
        return Scalarization(per_tick / run.shop.jobs, np.array([1.0, 0, 0]))

    harmless, anywhere = np.array([0, np.inf, np.inf]), np.full(3, np.inf)
    while True:
        yield Rung(aim(harm=0.2, end=20), share=0.1, price=0.5, caps=anywhere)
        # The price of harm adapts, so that the search keeps coming back to none.
        for price in 2, 0, 2, 0:
            yield Rung(aim(harm=1, end=3), 0.175, price, caps=harmless, steered=(HARM, 0))
        for _ in range(2):
            yield Rung(aim(harm=30, end=100), share=0.1, price=3, caps=harmless)
