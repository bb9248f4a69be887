"""The core's view of a shop."""

import pytest

from jsspmo._core.shop import Shop
from jsspmo.model.instance import arrays_of
from jsspmo.model.objectives import terms_of
from tests import reference


def core_shop(shop, names=reference.OBJECTIVES):
    return Shop(arrays_of(shop), [terms_of(arrays_of(shop), name) for name in names])


def core_values(shop, sequence, names=reference.OBJECTIVES):
    """The reference's values in the core's units, to be met exactly wherever a double can."""
    values = zip(reference.evaluate(shop, sequence, names), names, strict=True)
    counts = [float(value / terms_of(arrays_of(shop), name).unit) for value, name in values]
    return [count if count < 2**53 else pytest.approx(count, rel=1e-14) for count in counts]
