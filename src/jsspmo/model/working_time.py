"""The calendars' arithmetic, on times in the shop's unit. An unknown time, NaN, stays unknown."""

from typing import Any

import numpy as np

from jsspmo._core.base.calendars import Calendars
from jsspmo._support.numbers import DECIMALS, LARGEST_EXACT, Floats, Integers
from jsspmo.errors import InputError
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.plant import LATEST_CALENDAR_TIME

_MILLIONTHS = 10**DECIMALS
_SURE_BELOW = 1e9  # from here on, a float's noise may reach the sixth decimal


def added(times: Floats, lengths: Floats) -> Floats:
    """Without the binary noise of adding decimals."""
    sums = times + lengths
    is_large = np.abs(times) + np.abs(lengths) >= _SURE_BELOW
    if not is_large.any():
        return sums.round(DECIMALS)
    (whole, part), (more, further) = _whole_and_millionths(times), _whole_and_millionths(lengths)
    return np.where(is_large, whole + more + (part + further) / _MILLIONTHS, sums.round(DECIMALS))


def finished(shop: ShopArrays, machines: Integers, begins: Floats, work: Floats) -> Floats:
    """The first moments by which the machines have worked so long since `begins`."""
    return finished_in(shop, _hours_of(shop, machines), begins, work)


def finished_in(shop: ShopArrays, hours: Integers, begins: Floats, work: Floats) -> Floats:
    """As `finished`, by places in `Windows.hours`."""
    ends = added(begins, work)
    if len(rows := _on_calendars(shop, hours, begins, work > 0)):
        calendars, which = _calendars(shop), hours[rows]
        done = calendars.worked_by(which, in_millionths(begins[rows])) + in_millionths(work[rows])
        ends[rows] = from_millionths(calendars.moments_of(which, done))
    return ends


def begun(shop: ShopArrays, machines: Integers, ends: Floats, work: Floats) -> Floats:
    """The last moments from which the machines work so long until `ends`."""
    begins, hours = added(ends, -work), _hours_of(shop, machines)
    if len(rows := _on_calendars(shop, hours, ends, work > 0)):
        calendars, which = _calendars(shop), hours[rows]
        done = calendars.worked_by(which, in_millionths(ends[rows])) - in_millionths(work[rows])
        begins[rows] = from_millionths(calendars.moments_of(which, done.clip(min=0) + 1) - 1)
    return begins


def worked(shop: ShopArrays, machines: Integers, moments: Floats) -> Floats:
    """How long the machines are open from time 0 until `moments`."""
    return worked_in(shop, _hours_of(shop, machines), moments)


def worked_in(shop: ShopArrays, hours: Integers, moments: Floats) -> Floats:
    """As `worked`, by places in `Windows.hours`."""
    found = moments.astype(float)
    if len(rows := _on_calendars(shop, hours, moments, True)):
        done = _calendars(shop).worked_by(hours[rows], in_millionths(moments[rows]))
        found[rows] = from_millionths(done)
    return found


def work_done(shop: ShopArrays, machines: Integers, begins: Floats, ends: Floats) -> Floats:
    """How long the machines are open from `begins` until `ends`, or 0 if those come first."""
    return work_done_in(shop, _hours_of(shop, machines), begins, ends)


def work_done_in(shop: ShopArrays, hours: Integers, begins: Floats, ends: Floats) -> Floats:
    """As `work_done`, by places in `Windows.hours`."""
    return added(worked_in(shop, hours, ends), -worked_in(shop, hours, begins)).clip(min=0)


def opening(shop: ShopArrays, machines: Integers, moments: Floats) -> Floats:
    """The first working moments from `moments` on."""
    return opening_in(shop, _hours_of(shop, machines), moments)


def opening_in(shop: ShopArrays, hours: Integers, moments: Floats) -> Floats:
    """As `opening`, by places in `Windows.hours`."""
    found = moments.copy()
    if len(rows := _on_calendars(shop, hours, moments, True)):
        calendars, which = _calendars(shop), hours[rows]
        done = calendars.worked_by(which, in_millionths(moments[rows]))
        found[rows] = from_millionths(calendars.moments_of(which, done + 1) - 1)
    return found


def _hours_of(shop: ShopArrays, machines: Integers) -> Integers:
    if not (shop.plant and shop.plant.windows.hours):
        return np.broadcast_to(np.int64(-1), len(machines))
    return shop.plant.windows.calendar[machines]


def _on_calendars(shop: ShopArrays, hours: Integers, times: Floats, wanted: Any) -> Integers:
    if not (shop.plant and shop.plant.windows.hours):
        return hours[:0]
    return np.flatnonzero((hours >= 0) & (times >= 0) & wanted)


def _calendars(shop: ShopArrays) -> Calendars:
    if "calendars" not in shop.memo:
        factor = int(shop.tick * _MILLIONTHS)
        hours = plant_of(shop).windows.hours
        shop.memo["calendars"] = Calendars([one.scaled(factor) for one in hours])
    calendars: Calendars = shop.memo["calendars"]
    return calendars


def _whole_and_millionths(times: Floats) -> tuple[Floats, Floats]:
    """Of the shortest decimal that each float stands for."""
    whole = np.floor(times)
    part = np.rint((times - whole) * _MILLIONTHS)
    if (np.abs(times) >= _SURE_BELOW).any():
        for scale in (10**decimals for decimals in reversed(range(DECIMALS))):
            rounded = np.rint((times - whole) * scale)
            part = np.where(whole + rounded / scale == times, rounded * _MILLIONTHS / scale, part)
    return whole, part


def in_millionths(times: Floats) -> Integers:
    if times.max(initial=0) >= LATEST_CALENDAR_TIME:
        raise InputError(
            f"a time is over {LATEST_CALENDAR_TIME:,}, too late for a calendar: use a larger unit"
        )
    whole, part = _whole_and_millionths(times)
    millionths: Integers = whole.astype(np.int64) * _MILLIONTHS + part.astype(np.int64)
    return millionths


def from_millionths(millionths: Integers) -> Floats:
    whole, part = np.divmod(millionths, _MILLIONTHS)
    is_exact = millionths < LARGEST_EXACT
    floats: Floats = np.where(is_exact, millionths / _MILLIONTHS, whole + part / _MILLIONTHS)
    return floats
