"""A kept plan's order on each machine, as a search needs it to count moves and keep a freeze."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Flags, Floats, Integers
from jsspmo.model.arrays import ShopArrays, floor_of, is_floor, plant_of


class Freeze(IntEnum):
    """`_core/base/kept.pxd` has the same numbers."""

    BEHIND = 0  # it goes after the frozen steps of its machine
    FROZEN = 1
    EXEMPT = 2  # it has started, or is pinned


class KeptOrder(NamedTuple):
    """Each array has an entry for each operation of the problem."""

    # Both are -1 for one that is new, has started, or can no longer run there.
    machine: Integers
    mode: Integers
    turn: Integers  # it rises with the kept start
    freeze: Integers
    order: Integers  # of the operations, in which none moves and the freeze holds
    must_move: int  # so many can no longer run on their machines


class Window(NamedTuple):
    """The steps in a freeze, for each row of a table."""

    is_frozen: Flags
    is_early: Flags  # frozen, or what would be if the freeze had not lapsed on its machine


def kept_order(
    shop: ShopArrays, machine: Integers, start: Floats, mode: Integers, window: Window
) -> KeptOrder:
    """From the kept plan's machine, start and mode for each operation, which are -1 if unknown."""
    plant, is_held = plant_of(shop), np.zeros(shop.operations, dtype=bool)
    freeze = np.where(window.is_frozen, Freeze.FROZEN, Freeze.BEHIND)
    if is_floor(shop):
        is_held = floor_of(shop).limits.held_start >= 0
        freeze[is_held | (floor_of(shop).limits.pin >= 0)] = Freeze.EXEMPT
    mode = np.where(is_held, -1, np.where(mode >= 0, mode, plant.modes_on(machine)))
    is_new = np.isnan(start) & ~is_held
    needed_by = _needed_by(shop, np.where(is_held, -np.inf, np.where(is_new, np.inf, start)))
    # A step of no length keeps its turn before one that starts with it.
    length = plant.activities.duration[mode] > 0
    return KeptOrder(
        machine=np.where(mode >= 0, machine, -1),
        mode=mode,
        turn=np.unique(needed_by, return_inverse=True)[1],
        freeze=freeze,
        order=np.lexsort((length, ~is_new, needed_by, ~(window.is_early | is_held))),
        must_move=int(((machine >= 0) & (mode < 0) & ~is_held).sum()),
    )


def _needed_by(shop: ShopArrays, start: Floats) -> Floats:
    """A new step takes the start of the first that waits for it, which else would lose its turn."""
    arcs = plant_of(shop).arcs
    is_from_new = np.isposinf(start[arcs.before])
    before, after = arcs.before[is_from_new], arcs.after[is_from_new]
    while (start[after] < start[before]).any():
        np.minimum.at(start, before, start[after])
    return start
