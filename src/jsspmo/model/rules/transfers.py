"""`Step(transfer=)`: a step hands its pieces on in pallets, so the next may overlap it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.amounts import as_fraction
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Timetable
from jsspmo.model.rules.step_rule import Numbers, StepRule


class Transfers(StepRule):
    name = "transfers"
    keyword = "transfer"
    after = ("branches",)

    def compile(
        self, value: Numbers, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        assert plant.floor
        limits, arcs = plant.floor.limits, plant.arcs
        numerator, denominator = (
            limits.transfer_numerator.copy(),
            limits.transfer_denominator.copy(),
        )
        followed = set(arcs.before[shop.job[arcs.before] == shop.job[arcs.after]].tolist())
        for operation in followed & value.keys():
            share = as_fraction(value[operation])
            numerator[operation], denominator[operation] = share.numerator, share.denominator
        if int(denominator.max()) * int(plant.activities.duration.max()) >= 2**62:
            raise InputError(
                f"the transfer of {shop.name_of(int(denominator.argmax()))} cannot be held exactly"
                " beside such long durations: use fewer decimals"
            )
        return {"transfer_numerator": numerator, "transfer_denominator": denominator}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        limits = plant.floor and plant.floor.limits
        return bool(limits and (limits.transfer_numerator < limits.transfer_denominator).any())

    def faults(self, timetable: Timetable) -> Iterator[str]:
        if not (timed := timetable.floor):
            return
        before, after = timetable.plant.arcs.before, timetable.plant.arcs.after
        for arc in timetable.before(np.where(timed.is_transfer, timed.handover, np.nan), after):
            yield (
                f"{timetable.starting(after[arc])}, before the first pieces of"
                f" {timetable.name_of(before[arc])} arrive at {timetable.text(timed.handover[arc])}"
            )
        ready = timetable.ready[before]
        for arc in np.flatnonzero(timed.last_share_start + timetable.slack < ready).tolist():
            yield (
                f"{timetable.starting(after[arc])} and runs out of pieces at"
                f" {timetable.text(timed.last_share_start[arc])}, before the last of"
                f" {timetable.name_of(before[arc])} arrive at {timetable.text(ready[arc])}"
            )

    def summary(self, value: Numbers, job_noun: str) -> str:
        return f"{counted(len(value), 'step')} handed on in parts"
