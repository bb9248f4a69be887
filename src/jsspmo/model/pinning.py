"""A planner's pins: how a plan carries them, and how they bind the shop that is planned next."""

import warnings

import numpy as np

from jsspmo._support.numbers import DECIMALS, Flags
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.model.arguments import ReadOnly
from jsspmo.model.arrays import plant_of
from jsspmo.model.clock import Clock
from jsspmo.model.instance import (
    Instance,
    arrays_of,
    describe_operation,
    recompiled,
    refuse_contradictions_in,
    rules_of,
)
from jsspmo.model.matching import Match
from jsspmo.model.routes import modes_of
from jsspmo.model.rules.planner_pins import Pin, Pins
from jsspmo.model.table import ScheduleTable

_REMEDY = "The pin is in the kept plan's work list, where you can move it or clear its mark"


def are_pinned(table: ScheduleTable) -> Flags:
    """The steps that are where the planner pinned them. A nearest plan may have them elsewhere."""
    is_pinned = np.zeros(len(table), dtype=bool)
    for row, pin in _pins_of(table.shop).items():
        is_pinned[row] = pin.machine == table.machine[row] and pin.start == table.start[row]
    return is_pinned


def with_marks(table: ScheduleTable, rows: list[int]) -> Instance:
    """Its shop, which only notes that these steps are pinned. They may break any rule there."""
    if not rows:
        return table.shop
    pins = ReadOnly(_places(table, rows).items())
    return recompiled(table.shop, modes_of(arrays_of(table.shop)), _planner_pins=pins)


def with_pins(table: ScheduleTable, rows: list[int]) -> Instance:
    """Its shop, in which these steps must stay as the table has them."""
    return _pinned(table.shop, _places(table, rows))


def without_pins(shop: Instance) -> Instance:
    """A saved result's shop as its file had it."""
    if not (pins := _pins_of(shop)):
        return shop
    lifted = {row for row, pin in pins.items() if not pin.is_shops_start}
    starts = ReadOnly((row, start) for row, start in _starts_of(shop).items() if row not in lifted)
    return recompiled(shop, modes_of(arrays_of(shop)), _pins=starts, _planner_pins=None)


def with_kept_pins(shop: Instance, kept: ScheduleTable, now: float) -> Instance:
    """With the pins of `kept` that are still ahead. Raises InputError if one cannot hold."""
    shop = without_pins(shop)
    if not _pins_of(kept.shop):
        return shop
    match, pins = Match(shop, kept), {}
    running = set(arrays_of(shop).first[list(shop.running)].tolist())
    for old in np.flatnonzero(are_pinned(kept) & match.is_found & (match.start >= now)).tolist():
        if (row := int(match.rows[old])) not in running:
            machine = int(match.machines[kept.machine[old]])
            pins[row] = Pin(machine, round(float(match.start[old]), DECIMALS))
            if machine not in _machines_of(shop, row):
                raise InputError(
                    f"{describe_operation(shop, row)} is pinned to machine"
                    f" {kept.shop.machine_names[kept.machine[old]]}, which can no longer do it."
                    f" {_REMEDY}"
                )
    try:
        return _pinned(shop, pins)
    except InputError as error:
        raise InputError(f"{error}. {_REMEDY}") from None


def warn_of_missed_pins(kept: ScheduleTable, started: ScheduleTable) -> None:
    """Of steps that, as the floor reports, did not start when they were pinned to."""
    if not _pins_of(kept.shop):
        return
    match = Match(started.shop, kept)
    rows = match.rows[are_pinned(kept) & match.is_found & (match.start < (started.now or 0))]
    if missed := rows[np.isnan(started.start[rows])].tolist():
        steps = listed([describe_operation(started.shop, row) for row in missed])
        warnings.warn(
            f"{steps} did not start as pinned, and that time has passed, so the pin is lifted",
            stacklevel=1,
        )


def _pinned(shop: Instance, pins: Pins) -> Instance:
    if not pins:
        return shop
    starts = _starts_of(shop)
    for row, pin in pins.items():
        if starts.get(row, pin.start) != pin.start:
            text = Clock(shop).text
            raise InputError(
                f"{describe_operation(shop, row)} is pinned to {text(pin.start)}, but the shop"
                f" fixes its start at {text(starts[row])}"
            )
    own = {row: pin._replace(is_shops_start=row in starts) for row, pin in pins.items()}
    starts |= {row: pin.start for row, pin in own.items()}
    pinned = recompiled(
        shop,
        modes_of(arrays_of(shop)),
        _pins=ReadOnly(sorted(starts.items())),
        _planner_pins=ReadOnly(own.items()),
    )
    refuse_contradictions_in(pinned)
    return pinned


def _places(table: ScheduleTable, rows: list[int]) -> Pins:
    return {row: Pin(int(table.machine[row]), float(table.start[row])) for row in rows}


def _pins_of(shop: Instance) -> Pins:
    pins: Pins = rules_of(shop).get("planner_pins", {})
    return pins


def _starts_of(shop: Instance) -> dict[int, float]:
    return dict(rules_of(shop).get("pins", {}))


def _machines_of(shop: Instance, row: int) -> list[int]:
    plant = plant_of(arrays_of(shop))
    return list(plant.demands.machine[plant.activities.modes_of(np.array([row]))].tolist())
