from collections.abc import Sequence

from jsspmo._core.archive import Archive
from jsspmo._core.metropolis import Metropolis
from jsspmo._core.shop import Shop

class Amosa(Metropolis):
    def __init__(
        self, shop: Shop, seed: int, cooling: Sequence[float], *, hard_limit: int, soft_limit: int
    ) -> None: ...

class Clustering:
    def __init__(self, archive: Archive, limit: int) -> None: ...
    def apply(self) -> None: ...
