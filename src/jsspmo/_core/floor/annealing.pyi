from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jsspmo._core.base.search import Search
from jsspmo._support.numbers import Floats, Integers

class _Scalarization(Protocol):
    @property
    def weights(self) -> Floats: ...

class FloorAnnealing(Search):
    best_cost: float
    best_breach: float
    deepest: int
    def start_from(
        self, order: ArrayLike, choices: ArrayLike = ..., mates: ArrayLike = ...
    ) -> None: ...
    def best(self) -> NDArray[np.intc]: ...
    def follow(self, not_before: Integers) -> None: ...
    def aim(self, scalarization: _Scalarization, settings: Sequence[object]) -> None: ...
    def reset_count(self) -> None: ...
