"""The JSON form of the kept plan that a replanned schedule remembers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from jsspmo._support.numbers import Floats, as_floats, plain_numbers
from jsspmo.errors import InputError
from jsspmo.formats.stored_shop import field_of
from jsspmo.model.former_plan import FormerPlan
from jsspmo.model.instance import Instance, arrays_of


def former_to_json(shop: Instance, now: float | None, former: FormerPlan) -> dict[str, Any]:
    return {
        "now": now,
        "lost_machines": former.machine_names[len(shop.machine_names) :],
        "machines": [None if machine < 0 else machine for machine in former.machine.tolist()],
        "starts": _with_nulls(former.start),
        "ends": _with_nulls(former.end),
        "completions": _with_nulls(former.completion),
    }


def former_from_json(shop: Instance, stored: Any) -> tuple[float | None, FormerPlan]:
    """With the moment of replanning."""
    steps = arrays_of(shop).operations
    names = (*shop.machine_names, *map(str, field_of(stored, "lost_machines", list)))
    machine = np.nan_to_num(_column(stored, "machines", steps), nan=-1)
    start, end = _column(stored, "starts", steps), _column(stored, "ends", steps)
    is_sound = np.isin(machine, np.arange(-1, len(names))) & ((machine < 0) == np.isnan(start))
    if not is_sound.all():
        raise InputError("its kept plan's machines do not fit the shop: was the file edited?")
    completion = _column(stored, "completions", len(shop.job_names))
    now = float(_numbers([field_of(stored, "now", object)], "now")[0])
    former = FormerPlan(names, machine.astype(np.int64), start, end, completion)
    return None if np.isnan(now) else now, former


def _with_nulls(times: Floats) -> list[float | None]:
    known = zip(plain_numbers(np.nan_to_num(times)), np.isnan(times).tolist(), strict=True)
    return [None if is_unknown else time for time, is_unknown in known]


def _column(stored: Any, name: str, length: int) -> Floats:
    values = field_of(stored, name, list)
    if len(values) != length:
        raise InputError(f"its kept plan's {name} do not fit the shop: was the file edited?")
    return _numbers(values, name)


def _numbers(values: Sequence[Any], name: str) -> Floats:
    given = [0 if value is None else value for value in values]
    numbers = as_floats(given, lambda _: f"a value of its kept plan's {name}", signed=True)
    return np.where([value is None for value in values], np.nan, numbers)
