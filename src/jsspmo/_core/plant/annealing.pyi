from collections.abc import Sequence
from typing import Protocol

from numpy.typing import ArrayLike

from jsspmo._core.base.archive import Archive
from jsspmo._core.base.search import Search
from jsspmo._core.base.shop import Shop
from jsspmo._core.classic.annealing import Cost
from jsspmo._support.numbers import Integers

class _Settings(Protocol):
    @property
    def chances(self) -> Sequence[float]: ...
    @property
    def critical_chance(self) -> float: ...
    @property
    def mean_duration(self) -> float: ...
    @property
    def guide_weight(self) -> float: ...
    @property
    def stray_chance(self) -> float: ...
    @property
    def steered(self) -> tuple[int, float]: ...

class PlantAnnealing(Search):
    def __init__(
        self,
        shop: Shop,
        seed: int,
        start: ArrayLike,
        scalarization: Cost,
        temperatures: tuple[float, float],
        known: Archive,
        settings: _Settings,
    ) -> None: ...
    def best(self) -> Integers: ...
