"""What a replanned shop remembers of the steps that were under way."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from jsspmo._support.numbers import DECIMALS, plain_number
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable


class Rest(NamedTuple):
    """Of a step that a breakdown stopped. Users' pickles hold these fields in order."""

    job: str
    step: str
    machine: str  # where it stopped
    share: float  # of its run that is left; over 1 if it stopped in its setup


class Resumption(NamedTuple):
    # When the running steps were reported. What had ended by then may lie before them.
    at: float | None = None
    rests: tuple[Rest, ...] = ()

    def __bool__(self) -> bool:
        return self.at is not None or bool(self.rests)


class Resumed(Rule):
    """It binds no search: `running` checks the moment, and the rests are in the steps' modes."""

    name = "resumed"
    is_public = False
    is_stored_always = False
    first_version = 4

    def read(self, given: Resumption, shop: Outline) -> Resumption:
        rests = (
            Rest(str(job), str(step), str(machine), plain_number("a stopped step's rest", share))
            for job, step, machine, share in given.rests
        )
        at = None if given.at is None else plain_number("the moment of the reports", given.at)
        return Resumption(at, tuple(rests))

    def compile(
        self, value: Resumption, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        return {}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        return False

    def faults(self, timetable: Timetable) -> Iterator[str]:
        return iter(())

    def delayed(self, value: Resumption, by: float) -> Resumption:
        return value if value.at is None else value._replace(at=round(value.at + by, DECIMALS))

    def to_json(self, value: Resumption) -> Any:
        return {"at": value.at, "rests": [rest._asdict() for rest in value.rests]}

    def from_json(self, stored: Any) -> Resumption:
        return Resumption(stored["at"], tuple(Rest(**fields) for fields in stored["rests"]))
