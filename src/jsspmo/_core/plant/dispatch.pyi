from numpy.typing import ArrayLike

from jsspmo._core.base.search import Search
from jsspmo._core.base.shop import Shop

class PlantDispatch(Search):
    def __init__(
        self, shop: Shop, seed: int, priorities: ArrayLike, slacks: ArrayLike, per_setup: float
    ) -> None: ...
    def begin_with(self, sequence: ArrayLike, count: int) -> None: ...
