"""Which machines take several steps at once."""

import numpy as np

from jsspmo._support.numbers import Flags
from jsspmo.model.instance import Instance


def are_unlimited(shop: Instance) -> Flags:
    return np.isin(np.arange(len(shop.machine_names)), list(shop.unlimited))


def are_batched(shop: Instance) -> Flags:
    return np.isin(np.arange(len(shop.machine_names)), list(shop.batches))
