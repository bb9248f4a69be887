from numpy.typing import ArrayLike

from jsspmo._core.archive import Archive
from jsspmo._core.search import Search
from jsspmo._core.shop import Shop
from jsspmo._guide.aims import Aim
from jsspmo._guide.recipe import Recipe
from jsspmo._numbers import Integers

class Round(Search):
    def __init__(
        self,
        shop: Shop,
        seed: int,
        start: ArrayLike,
        aim: Aim,
        temperatures: tuple[float, float],
        known: Archive,
        recipe: Recipe,
    ) -> None: ...
    def best(self) -> Integers: ...
