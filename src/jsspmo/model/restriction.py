"""The smaller problem that is left of a shop when some of its operations are held fixed."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Flags, Integers
from jsspmo.model.arrays import ShopArrays, floor_of, plant_of
from jsspmo.model.axes import Axis, replaced, sliced
from jsspmo.model.floor import NO_TIME
from jsspmo.model.horizon import check_horizon
from jsspmo.model.objectives import Measure, Terms
from jsspmo.model.plant import Plant


class Held(NamedTuple):
    """Operations that stay as they are, in each machine's order of work. Times are in ticks.

    All that one of them waits for, in its job or on its machine, is held too.
    """

    modes: Integers
    ends: Integers
    setups: Integers
    starts: Integers | None = None  # only a floor needs them


class Restriction(NamedTuple):
    """Its objectives have the whole shop's values."""

    arrays: ShopArrays
    terms: list[Terms]
    # The whole shop's number for each of these.
    operations: Integers
    modes: Integers


def restrict(shop: ShopArrays, terms: Sequence[Terms], held: Held, since: int) -> Restriction:
    """What is left when `held` stays, and no other operation or setup begins before `since`.

    At least one operation must be left.
    """
    plant = plant_of(shop)
    if plant.floor:
        return _restricted_floor(shop, terms, held, since)
    fixed = plant.activities.operation[held.modes]
    is_free, ready = np.ones(shop.operations, dtype=bool), np.zeros(shop.operations, dtype=np.int64)
    is_free[fixed], ready[fixed] = False, held.ends + plant.arcs.lag[fixed]
    release = np.maximum(plant.windows.release, since)
    np.maximum.at(release, plant.arcs.after, ready[plant.arcs.before])
    plant = replaced(plant, {"release": release, **_machines_after(plant, held, since)})

    is_open = is_free[shop.last]
    operations = np.flatnonzero(is_free)
    first = np.flatnonzero(np.diff(shop.job[operations], prepend=-1, append=-1))
    kept = {
        Axis.JOB: is_open,
        Axis.OPERATION: is_free,
        Axis.FINISHED_STEP: np.zeros(len(plant.demands.finished_end), dtype=bool),
    }
    arrays = dataclasses.replace(
        sliced(dataclasses.replace(shop, plant=plant), kept),
        first=first,
        release=release[operations[first[:-1]]],
    )
    check_horizon(plant_of(arrays), shop.tick)
    rest = [_of_the_rest(one, is_open, ready[shop.last], held) for one in terms]
    modes = np.flatnonzero(is_free[plant.activities.operation])
    return Restriction(arrays, rest, operations, modes)


def _restricted_floor(
    shop: ShopArrays, terms: Sequence[Terms], held: Held, since: int
) -> Restriction:
    """Held operations still take resources and tie their successors, so they only lose modes."""
    assert held.starts is not None
    plant, floor = plant_of(shop), floor_of(shop)
    parts, limits, fixed = floor.parts, floor.limits, plant.activities.operation[held.modes]
    is_free = np.ones(shop.operations, dtype=bool)
    is_free[fixed] = False
    stays = is_free[plant.activities.operation]
    stays[held.modes] = True

    machines = _machines_after(plant, held, since)
    on = plant.demands.machine[held.modes]
    in_load = floor.loads.batch_capacity[on] > 0
    # Another step with the same start would join a load, even one that takes no time.
    np.maximum.at(machines["free"], on[in_load], held.starts[in_load] + 1)
    machines["free"][floor.loads.is_unlimited > 0] = since
    is_open = np.logical_or.reduceat(is_free, shop.first[:-1])
    changes = {
        "release": np.where(
            is_free, np.maximum(plant.windows.release, since), plant.windows.release
        ),
        "is_running": np.zeros(shop.operations, dtype=np.int64),
        "held_start": _changed(limits.held_start, fixed, held.starts),
        "held_end": _changed(limits.held_end, fixed, held.ends),
        "deadline": np.where(is_open, limits.deadline, NO_TIME),
        "pin": _changed(limits.pin, fixed, NO_TIME),
        "max_wait": _changed(limits.max_wait, fixed, NO_TIME),
        "latest_start": _changed(limits.latest_start, fixed, NO_TIME),
        "may_pause": _changed(limits.may_pause, fixed, True),
        "last_start": _changed(parts.last_start, held.modes, NO_TIME),
        "last_unbroken_start": _changed(parts.last_unbroken_start, held.modes, NO_TIME),
    }
    no_finished_steps = np.zeros(len(plant.demands.finished_end), dtype=bool)
    kept = {Axis.MODE: stays, Axis.FINISHED_STEP: no_finished_steps}
    arrays = dataclasses.replace(
        shop,
        plant=sliced(replaced(plant, changes | machines), kept),
        machine=_changed(shop.machine, fixed, on),
        duration=_changed(shop.duration, fixed, plant.activities.duration[held.modes]),
    )
    check_horizon(plant_of(arrays), shop.tick)
    spent = {Measure.SETUP: held.setups.sum(), Measure.COST: parts.cost[held.modes].sum()}
    rest = [one._replace(base=one.base + float(spent.get(one.measure, 0))) for one in terms]
    operations = np.arange(shop.operations, dtype=np.int64)
    return Restriction(arrays, rest, operations, np.flatnonzero(stays))


def _changed(array: Integers, places: Integers, values: Integers | int) -> Integers:
    array = array.copy()
    array[places] = values
    return array


def _machines_after(plant: Plant, held: Held, since: int) -> dict[str, Integers]:
    """The arrays that say how the held operations and the finished steps leave each machine."""
    demands, on = plant.demands, plant.demands.machine[held.modes]
    machines = np.append(demands.finished_machine, on)
    ends = np.append(demands.finished_end, held.ends)
    rows = np.append(demands.finished_row, demands.row[held.modes])
    order = np.lexsort((ends, machines))
    last = order[np.diff(machines[order], append=-1) != 0]
    first_row, load = demands.first_row.copy(), demands.load.copy()
    free = np.maximum(plant.windows.free, since)
    first_row[machines[last]] = rows[last]
    np.maximum.at(free, machines, ends)
    np.add.at(load, on, plant.activities.duration[held.modes])
    return {"first_row": first_row, "load": load, "free": free}


def _of_the_rest(terms: Terms, is_open: Flags, completions: Integers, held: Held) -> Terms:
    """The machines' loads need no base, since they are in the arrays."""
    base = terms.base
    if terms.is_of_jobs:
        base = terms.combined(terms.of_jobs(completions)[~is_open])
    elif terms.measure == Measure.SETUP:
        base += float(held.setups.sum())
    return terms._replace(weights=terms.weights[is_open], dates=terms.dates[is_open], base=base)
