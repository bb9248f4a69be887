"""What steps that are no longer in the shop left behind: their waits, and machines' families.

A reader gives what the file says, and replanning fills in what the kept plan knows.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import numpy as np

from jsspmo._support.numbers import DECIMALS, as_exact, plain_numbers, shown, times
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import ShopArrays
from jsspmo.model.plant import Plant
from jsspmo.model.rules.families import Family, read_family
from jsspmo.model.rules.rule import InTicks, Outline, Rule, Timetable
from jsspmo.model.rules.setup_tables import (
    SetupTables,
    read_tables,
    tables_from_json,
    tables_to_json,
    times_in,
)


class FinishedStep(NamedTuple):
    """Users' pickles hold these fields in order, so a new one goes last, with a default."""

    job: str
    step: str
    machine: int | None = None  # of this shop, where that is known
    family: Family = None
    end: float | None = None  # where that is known; it may lie before the shop's start
    lag: float = 0
    followers: tuple[int, ...] = ()  # the operations that wait for it
    is_cancelled: bool = False  # so it left nothing, whatever a kept plan says

    @property
    def ready(self) -> float:
        """When its followers may start: at once, if its end is unknown."""
        return 0 if self.end is None else max(round(self.end + self.lag, DECIMALS), 0)

    @property
    def is_begun_part(self) -> bool:
        """Its `end` is then just some moment at which it had its machine, such as its start."""
        return self.step.endswith(begun_part_of(""))


def begun_part_of(label: str) -> str:
    """What a step that has stopped halfway is called among the finished ones."""
    return f"{label} (begun)"


class FinishedWork(NamedTuple):
    steps: tuple[FinishedStep, ...] = ()
    setups: SetupTables = ReadOnly()  # from the families that only these steps have

    def __bool__(self) -> bool:
        return bool(self.steps)

    def left_on(self, machines: Collection[int]) -> list[FinishedStep]:
        """The steps that are known to have left these machines set up, by machine and by end."""
        found: list[FinishedStep] = []
        for _, steps in sorted(self._by_machine(machines).items()):
            if timed := [step for step in steps if step.end is not None]:
                found += sorted(timed, key=lambda step: step.end or 0)
            elif len({step.family for step in steps}) == 1:
                found.append(steps[-1])
        return found

    def in_doubt(self, machines: Collection[int]) -> list[int]:
        """Those of `machines` that did several families, in an order that is unknown."""
        known = {step.machine for step in self.left_on(machines)}
        return sorted(self._by_machine(machines).keys() - known)

    def _by_machine(self, machines: Collection[int]) -> dict[int, list[FinishedStep]]:
        groups = defaultdict(list)
        for step in self.steps:
            if step.machine is not None and step.machine in machines and not step.is_cancelled:
                groups[step.machine].append(step)
        return groups


class Finished(Rule):
    """`setups` compiles the families, since it owns the machines' tables."""

    name = "finished"
    is_public = False
    after = ("running",)
    first_version = 3

    def read(self, given: FinishedWork, shop: Outline) -> FinishedWork:
        steps = given.steps

        def exact(what: str, values: list[Any], signed: bool) -> list[float]:
            def label(at: int) -> str:
                return f"the {what} of job {steps[at].job} step {steps[at].step}"

            return plain_numbers(as_exact(values, label, signed).floats())

        ends = exact("end", [step.end or 0 for step in steps], signed=True)
        lags = exact("lag", [step.lag for step in steps], signed=False)
        checked = (_checked(*own, shop) for own in zip(steps, ends, lags, strict=True))
        return FinishedWork(tuple(checked), read_tables(given.setups, shop))

    def times(self, value: FinishedWork) -> Iterator[float]:
        yield from times_in(value.setups)
        for step in value.steps:
            if step.machine is not None:
                yield max(step.end or 0, 0)
            if step.followers:
                yield step.ready

    def compile(
        self, value: FinishedWork, shop: Outline, plant: Plant, ticks: InTicks
    ) -> dict[str, Any]:
        # A step that is under way has done its waiting.
        waits = [
            (follower, step.ready)
            for step in value.steps
            for follower in step.followers
            if not plant.activities.is_running[follower]
        ]
        release = plant.windows.release.copy()
        followers = np.array([follower for follower, _ in waits], dtype=np.int64)
        np.maximum.at(release, followers, ticks([ready for _, ready in waits]))
        return {"release": release}

    def binds(self, shop: ShopArrays, plant: Plant) -> bool:
        """Also by a step's own release, and in what is left when some operations are held."""
        return bool(
            len(plant.demands.finished_end)
            or (plant.windows.release > shop.release[shop.job]).any()
            or plant.windows.free.max() > shop.release.min()
        )

    def faults(self, timetable: Timetable) -> Iterator[str]:
        shop, release = timetable.shop, timetable.plant.windows.release
        ready = np.where(release > shop.release[shop.job], times(release, shop.tick), np.nan)
        own = timetable.values.get("releases", {})
        for operation in timetable.before(ready):
            if ready[operation] > own.get(operation, 0):
                yield (
                    f"{timetable.starting(operation)}, before the wait after a finished step ends"
                    f" at {timetable.text(ready[operation])}"
                )

    def delayed(self, value: FinishedWork, by: float) -> FinishedWork:
        steps = (
            step if step.end is None else step._replace(end=round(step.end + by, DECIMALS))
            for step in value.steps
        )
        return value._replace(steps=tuple(steps))

    def summary(self, value: FinishedWork, job_noun: str) -> str:
        waits = sum(1 for step in value.steps if step.followers and step.lag and step.ready)
        return f"a wait left by {counted(waits, 'finished step')}" if waits else ""

    def to_json(self, value: FinishedWork) -> Any:
        return {
            "steps": [step._asdict() for step in value.steps],
            "setups": tables_to_json(value.setups),
        }

    def from_json(self, stored: Any) -> FinishedWork:
        steps = tuple(FinishedStep(**fields) for fields in stored["steps"])
        return FinishedWork(steps, tables_from_json(stored["setups"]))


def _checked(step: FinishedStep, end: float, lag: float, shop: Outline) -> FinishedStep:
    operations = range(shop.routes.first[-1])
    followers = step.followers
    if not isinstance(followers, list | tuple) or not all(one in operations for one in followers):
        raise InputError(f"a finished step is followed by {shown(followers)}, which are no steps")
    return FinishedStep(
        str(step.job),
        str(step.step),
        None if step.machine is None else shop.number("a finished step", step.machine, "machine"),
        read_family(step.family, step.job),
        None if step.end is None else end,
        lag,
        tuple(map(int, followers)),
        bool(step.is_cancelled),
    )
