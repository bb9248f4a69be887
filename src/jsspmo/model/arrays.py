"""A shop as flat arrays in ticks: all that the solvers and the core know of it."""

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from jsspmo._support.numbers import Flags, Integers
from jsspmo.model.axes import Array, Axis
from jsspmo.model.floor import Floor
from jsspmo.model.plant import Plant, Routes, bare_plant

_Number = TypeVar("_Number", np.int64, np.float64)


@dataclass(frozen=True, eq=False)
class ShopArrays:
    """Operations are numbered job after job: job j has those from `first[j]` to `first[j + 1]`.

    Users' pickles hold these fields in order, so a new one goes last, with a default.
    """

    tick: Fraction  # the longest unit of time that divides all times but due dates
    first: Integers
    # With a choice, these two are of the quickest mode.
    machine: Annotated[Integers, Array(Axis.OPERATION, refers_to=Axis.MACHINE)]
    duration: Annotated[Integers, Array(Axis.OPERATION, is_time=True)]
    release: Annotated[Integers, Array(Axis.JOB, is_time=True)]
    due: Annotated[Integers, Array(Axis.JOB)]
    due_unit: Fraction  # may be finer than a tick
    weight: Annotated[Integers, Array(Axis.JOB)]
    weight_scale: int  # a power of ten that the weights were multiplied by
    has_due: Annotated[Flags | None, Array(Axis.JOB)] = None  # if every job has a due date
    plant: Plant | None = None

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                _read_only(value)

    @property
    def jobs(self) -> int:
        return len(self.first) - 1

    @property
    def operations(self) -> int:
        return len(self.machine)

    @cached_property
    def job(self) -> Integers:
        """Of each operation."""
        return _read_only(np.repeat(np.arange(self.jobs, dtype=np.int64), np.diff(self.first)))

    @property
    def last(self) -> Integers:
        """Each job's last operation."""
        return self.first[1:] - 1

    def ends(self, starts: Integers) -> Integers:
        """Of each job, from each operation's start, if nothing pauses or takes a slow machine."""
        return starts[self.last] + self.duration[self.last]

    def remaining(self, amounts: NDArray[_Number]) -> NDArray[_Number]:
        """For each operation, the sum of `amounts` over it and the rest of its job."""
        total = np.cumsum(amounts)
        left: NDArray[_Number] = total[self.last][self.job] - total + amounts
        return left

    @cached_property
    def memo(self) -> dict[str, Any]:
        """For what other modules of the model derive from the arrays."""
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        return ShopArrays, tuple(getattr(self, field.name) for field in fields(self))


def plant_of(shop: ShopArrays) -> Plant:
    """Its own plant, or one that says the same as a classic shop."""
    if shop.plant:
        return shop.plant
    if "plant" not in shop.memo:
        routes = Routes(shop.first, np.arange(shop.operations, dtype=np.int64), shop.machine)
        machines = int(shop.machine.max()) + 1
        shop.memo["plant"] = bare_plant(routes, shop.duration, shop.release, machines)
    plant: Plant = shop.memo["plant"]
    return plant


def floor_of(shop: ShopArrays) -> Floor:
    """Only for a shop that has one."""
    assert shop.plant and shop.plant.floor
    return shop.plant.floor


def is_floor(shop: ShopArrays) -> bool:
    return bool(shop.plant and shop.plant.floor)


def _read_only(values: Integers) -> Integers:
    values.flags.writeable = False
    return values
