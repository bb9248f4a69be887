"""`Step(max_wait=)`: a step starts at most so long after the end of each that it waits for."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from jsspmo._support.numbers import DECIMALS, times
from jsspmo._support.text import counted
from jsspmo.model.arrays import ShopArrays, floor_of, is_floor, plant_of
from jsspmo.model.floor import NO_TIME
from jsspmo.model.plant import Plant
from jsspmo.model.rules.finished import FinishedWork
from jsspmo.model.rules.rule import Breach, InTicks, Outline, Timetable
from jsspmo.model.rules.step_rule import Numbers, StepRule, filled, read_exactly
from jsspmo.model.working_time import added


class MaxWaits(StepRule):
    name = "max_waits"
    keyword = "max_wait"
    after = ("branches", "finished")

    def read(self, given: Numbers, shop: Outline) -> Numbers:
        return read_exactly(given, lambda operation: f"the max_wait of {shop.name_of(operation)}")

    def times(self, value: Numbers) -> Iterable[float]:
        return value.values()

    def derived_times(self, value: Numbers, shop: Outline) -> Iterable[float]:
        return _still_open(value, shop).values()

    def compile(
        self, value: Numbers, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        limits, arcs = plant.floor.limits, plant.arcs
        waits = np.zeros(plant.operations, dtype=bool)
        waits[arcs.after[shop.job[arcs.before] == shop.job[arcs.after]]] = True
        latest_start = filled(limits.latest_start, _still_open(value, shop), ticks)
        return {
            "max_wait": np.where(waits, filled(limits.max_wait, value, ticks), NO_TIME),
            "latest_start": np.where(plant.activities.is_running, NO_TIME, latest_start),
        }

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        limits = plant.floor and plant.floor.limits
        return bool(limits and max(limits.max_wait.max(), limits.latest_start.max()) >= 0)

    def contradictions(self, value: Numbers, shop: Outline, arrays: ShopArrays) -> Iterator[str]:
        if not is_floor(arrays):
            return
        arcs, limits = plant_of(arrays).arcs, floor_of(arrays).limits
        lag, most = arcs.lag[arcs.before], limits.max_wait[arcs.after]
        is_whole = (limits.transfer_numerator == limits.transfer_denominator)[arcs.before]
        is_tied = (most >= 0) & (arrays.job[arcs.before] == arrays.job[arcs.after])
        for arc in np.flatnonzero(is_tied & is_whole & (lag > most)).tolist():
            needed, allowed = map(shop.clock.amount, times([lag[arc], most[arc]], arrays.tick))
            yield (
                f"{shop.name_of(arcs.after[arc])} may wait {allowed} at most, but the lag after"
                f" {shop.name_of(arcs.before[arc])} is {needed}: change one of them"
            )

    def breaches(self, timetable: Timetable) -> Iterator[Breach]:
        if not timetable.plant.floor:
            return
        shop, arcs, limits = timetable.shop, timetable.plant.arcs, timetable.plant.floor.limits
        is_tied = (limits.max_wait[arcs.after] >= 0) & (
            shop.job[arcs.before] == shop.job[arcs.after]
        )
        before, after = arcs.before[is_tied], arcs.after[is_tied]
        latest = np.where(limits.latest_start < 0, np.nan, times(limits.latest_start, shop.tick))
        ends = added(timetable.end[before], times(limits.max_wait[after], shop.tick))
        np.fmin.at(latest, after, ends)
        causes = dict(
            zip(*(own[ends == latest[after]].tolist() for own in (after, before)), strict=True)
        )
        late = added(timetable.start, -latest)
        for row in np.flatnonzero(late > timetable.slack).tolist():
            cause = timetable.name_of(causes[row]) if row in causes else "a finished step"
            yield Breach(
                row,
                late[row],
                f"the longest wait of {timetable.name_of(row)}",
                f"{timetable.starting(row)}, {timetable.amount(late[row])} too late, since its"
                f" longest wait after {cause} ends at {timetable.text(latest[row])}",
            )

    def summary(self, value: Numbers, job_noun: str) -> str:
        return f"a longest wait before {counted(len(value), 'step')}"


def left_by_finished_steps(
    max_waits: Numbers, finished: FinishedWork, job_of: Callable[[int], str]
) -> dict[int, float | None]:
    """The latest start of each operation that follows one; None where its end is unknown.

    `job_of` gives the name of an operation's job.
    """
    latest: dict[int, float | None] = {}
    for step in finished.steps:
        for row in step.followers:
            if row not in max_waits or step.is_cancelled or job_of(row) != step.job:
                continue
            own = None if step.end is None else round(step.end + max_waits[row], DECIMALS)
            latest[row] = min(
                (one for one in (own, latest.get(row)) if one is not None), default=None
            )
    return latest


def _still_open(value: Numbers, shop: Outline) -> Numbers:
    """No plan could mend a wait that ran out before the shop's start. A solver warns of those."""
    finished = shop.values.get("finished", FinishedWork())
    latest = left_by_finished_steps(value, finished, lambda row: shop.job_names[shop.job[row]])
    return {row: moment for row, moment in latest.items() if moment is not None and moment >= 0}
