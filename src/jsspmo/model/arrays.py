"""A shop as flat arrays in ticks: all that the solvers and the core know of it."""

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from jsspmo._support.numbers import Integers

_Number = TypeVar("_Number", np.int64, np.float64)


@dataclass(frozen=True, eq=False)
class ShopArrays:
    """Operations are numbered job after job: job j has those from `first[j]` to `first[j + 1]`.

    Users' pickles hold these fields in order, so a new one goes last, with a default.
    """

    tick: Fraction  # the longest unit of time that divides every duration and release
    first: Integers
    # For each operation.
    machine: Integers
    duration: Integers
    # For each job.
    release: Integers
    due: Integers
    due_unit: Fraction  # may be finer than a tick
    weight: Integers
    weight_scale: int  # a power of ten that the weights were multiplied by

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
        return _read_only(np.repeat(np.arange(self.jobs), np.diff(self.first)))

    @property
    def last(self) -> Integers:
        """Each job's last operation."""
        return self.first[1:] - 1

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


def _read_only(array: Integers) -> Integers:
    array.flags.writeable = False
    return array
