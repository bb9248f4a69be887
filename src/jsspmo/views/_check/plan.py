"""Start times that have been read, and may be wrong."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from jsspmo._feasibility import find_faults
from jsspmo._numbers import DECIMALS, Floats
from jsspmo.instance import Instance
from jsspmo.schedule import Schedule
from jsspmo.views._clock import Clock


@dataclass
class Plan:
    shop: Instance
    label: str  # where in its file it stands, if the file can hold several
    starts: Floats  # job after job; NaN for an operation that the file lacks
    wrong_rows: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    slack: float = 0.0  # how finely the file can state a time

    def __post_init__(self) -> None:
        self.starts = self.starts.round(DECIMALS)

    def faults(self) -> Iterator[str]:
        yield from self.wrong_rows
        for operation in np.flatnonzero(np.isnan(self.starts)).tolist():
            yield f"{self.shop._describe(operation)} is missing"
        yield from find_faults(self.shop, self.starts, Clock(self.shop).text, self.slack)

    def starts_like(self, other: "Plan") -> bool:
        return np.array_equal(self.starts, other.starts, equal_nan=True)

    def schedule(self) -> Schedule:
        """Only for a plan without faults."""
        return Schedule._trusted(self.shop, self.starts)
