from jsspmo._core.base.shop import Shop
from jsspmo._support.numbers import Integers

def starts_after_eviction(
    shop: Shop,
    order: Integers,
    choices: Integers,
    mates: Integers,
    earliest: Integers,
    latest: Integers,
) -> Integers: ...
