from collections.abc import Iterable

from numpy.typing import ArrayLike

from jsspmo._core.shop import Shop
from jsspmo._support.numbers import Floats, Integers

class Builder:
    def __init__(self, shop: Shop) -> None: ...
    def evaluate(self, sequences: Iterable[ArrayLike]) -> Floats: ...
    def starts(self, jobs: ArrayLike) -> Integers: ...
