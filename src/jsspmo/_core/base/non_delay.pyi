from numpy.typing import ArrayLike

from jsspmo._core.base.shop import Shop
from jsspmo._support.numbers import Flags, Integers

RANDOM_GENE: int
FIRST_GENE: int

class NonDelay:
    def __init__(self, shop: Shop, seed: int) -> None: ...

class ByRules(NonDelay):
    def schedules(self, keys: ArrayLike, genes: ArrayLike) -> tuple[Integers, Integers]: ...

class ByPriority(NonDelay):
    def schedules(
        self, priorities: ArrayLike, chosen_modes: ArrayLike | None = None
    ) -> tuple[Integers, Integers]: ...

class ByValues(NonDelay):
    def episode(
        self, values: ArrayLike, epsilon: float
    ) -> tuple[tuple[Integers, Integers], Flags]: ...
