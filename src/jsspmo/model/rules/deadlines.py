"""`deadlines`: a job is complete by then in every schedule."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

import numpy as np

from jsspmo._support.numbers import DECIMALS, as_exact, plain_numbers, times
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays, floor_of, is_floor
from jsspmo.model.earliest import earliest_times
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import Breach, InTicks, Outline, Rule, Timetable
from jsspmo.model.rules.step_rule import filled
from jsspmo.model.working_time import added

Dates = tuple[float | None, ...]


class Deadlines(Rule):
    name = "deadlines"
    after = ("pins",)
    is_of_floor = True
    first_version = 4

    def read(self, given: Any, shop: Outline) -> Dates:
        dates = shop.per_job("deadlines", given)
        known = [0 if date is None else date for date in dates]
        exact = as_exact(known, lambda job: f"the deadline of job {shop.job_names[job]}", True)
        numbers = plain_numbers(exact.floats())
        if min(numbers) < 0:
            raise InputError(
                f"the deadline of job {shop.job_names[numbers.index(min(numbers))]} is"
                f" {shop.clock.text(min(numbers))}, before the shop's start: move it, or make it a"
                " due date"
            )
        return tuple(
            None if date is None else own for date, own in zip(dates, numbers, strict=True)
        )

    def times(self, value: Dates) -> Iterable[float]:
        return (date for date in value if date is not None)

    def compile(self, value: Dates, shop: Outline, plant: Plant, ticks: InTicks) -> dict[str, Any]:
        assert plant.floor
        dates = {job: date for job, date in enumerate(value) if date is not None}
        return {"deadline": filled(plant.floor.limits.deadline, dates, ticks)}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return bool(plant.floor and (plant.floor.limits.deadline >= 0).any())

    def contradictions(self, value: Dates, shop: Outline, arrays: ShopArrays) -> Iterator[str]:
        if not is_floor(arrays):
            return
        deadline = floor_of(arrays).limits.deadline
        ready = earliest_times(arrays, np.flatnonzero(deadline[arrays.job] >= 0)).ready
        completion = np.maximum.reduceat(ready, arrays.first[:-1])
        for job in np.flatnonzero((deadline >= 0) & (completion > deadline)).tolist():
            due, done = map(shop.clock.text, times([deadline[job], completion[job]], arrays.tick))
            yield (
                f"job {shop.job_names[job]} has a deadline at {due}, but even alone in the shop it"
                f" is not complete before {done}: move the deadline, or make it a due date"
            )

    def breaches(self, timetable: Timetable) -> Iterator[Breach]:
        if not timetable.plant.floor:
            return
        shop, ticks = timetable.shop, timetable.plant.floor.limits.deadline
        deadline = np.where(ticks < 0, np.nan, times(ticks, shop.tick))
        completion = np.fmax.reduceat(timetable.ready, shop.first[:-1])
        late = added(completion, -deadline)
        for job in np.flatnonzero(late > timetable.slack).tolist():
            name = timetable.job_names[job]
            yield Breach(
                job,
                late[job],
                f"the deadline of job {name}",
                f"job {name} runs until {timetable.text(completion[job])},"
                f" {timetable.amount(late[job])} past its deadline at"
                f" {timetable.text(deadline[job])}",
            )

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return (breach.sentence for breach in self.breaches(timetable))

    def without(self, value: Dates, places: Collection[int]) -> Dates:
        return tuple(None if job in places else date for job, date in enumerate(value))

    def delayed(self, value: Dates, by: float) -> Dates:
        return tuple(None if date is None else round(date + by, DECIMALS) for date in value)

    def summary(self, value: Dates, job_noun: str) -> str:
        count = sum(date is not None for date in value)
        return f"a hard deadline for {counted(count, job_noun)}" if count else ""
