from numpy.typing import ArrayLike

from jsspmo._core.base.search import Search
from jsspmo._core.base.shop import Shop
from jsspmo._support.numbers import Floats, Integers

class Targets(Search):
    def __init__(
        self, shop: Shop, seed: int, machines: ArrayLike, columns: ArrayLike, pulls: ArrayLike
    ) -> None: ...
    def times(self) -> Floats: ...

class WithinHorizon(Search):
    def __init__(
        self,
        shop: Shop,
        seed: int,
        machines: ArrayLike,
        columns: ArrayLike,
        horizon: int,
        rival: int,
    ) -> None: ...
    def best(self) -> Integers: ...
