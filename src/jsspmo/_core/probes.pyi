from collections.abc import Sequence

from numpy.typing import ArrayLike

from jsspmo._core.base.shop import Shop
from jsspmo._core.classic.annealing import Cost
from jsspmo._core.classic.moves import MoveParameters
from jsspmo._support.numbers import Integers

def evaluate_in_lanes(shop: Shop, sequences: Sequence[ArrayLike]) -> list[list[float]]: ...

class SwapProbe:
    def __init__(self, shop: Shop, seed: int, takes_idle: bool) -> None: ...
    def batch(
        self, sequence: ArrayLike, accepted_share: float
    ) -> list[tuple[int, int, bool, list[float] | None]]: ...

def guided_walk(
    shop: Shop, sequence: ArrayLike, seed: int, parameters: MoveParameters, batches: int
) -> list[tuple[list[int], list[float]]]: ...
def plant_walk(
    shop: Shop,
    sequence: ArrayLike,
    seed: int,
    scalarization: Cost,
    settings: Sequence[object],
    trials: int,
) -> list[tuple[Integers, list[float]]]: ...
