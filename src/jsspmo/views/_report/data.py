"""What the report's scripts are given. shop.js reads it."""

import base64
import warnings
import zlib
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers, plain_numbers, times
from jsspmo._support.text import one_line
from jsspmo._version import VERSION
from jsspmo.model.clock import Clock
from jsspmo.model.instance import arrays_of, size_of
from jsspmo.model.objectives import DEFAULT_OBJECTIVES, is_time
from jsspmo.model.plant import plant_of
from jsspmo.model.result import Result, headline_of
from jsspmo.model.schedule import Schedule, in_ticks, table_of, values_of
from jsspmo.views._choice import landmarks, spread_rows
from jsspmo.views._columns import needs_exact_starts
from jsspmo.views._style import JOB_COLOURS
from jsspmo.views._words import caption, made_up_due_dates

MOST_STARTS = 8_000_000  # over all schedules; keeps the page near 25 MB at most


def page_data(result: Result, chosen: int) -> dict[str, Any]:
    shop, clock = result.instance, Clock(result.instance)
    table, plant = table_of(result.schedules[chosen]), plant_of(arrays_of(shop))
    rows = spread_rows(
        result, MOST_STARTS // len(table) // (3 if arrays_of(shop).plant else 1), chosen
    )
    notes = [made_up_due_dates(shop)]
    if len(rows) < len(result):
        thinned = f"holds {len(rows)} of the {len(result)} schedules, so that it opens quickly"
        warnings.warn(f"the report {thinned}", stacklevel=3)
        notes.append(f"This page {thinned}.")
    # Objectives that were not searched for come last: the page shows them, but does not plot them.
    names = list(dict.fromkeys([*result.objectives, *DEFAULT_OBJECTIVES]))
    origin = clock.origin and (clock.origin - datetime(1970, 1, 1)) // timedelta(seconds=1)
    return {
        "name": one_line(shop.name or "Shop"),
        "size": size_of(shop, " · "),
        "run": f"jsspmo {VERSION} · {headline_of(result)}",
        "notes": [note for note in notes if note],
        "objectives": [
            {"name": name, "isTime": is_time(name), **caption(shop, name)._asdict()}
            for name in names
        ],
        "searched": len(result.objectives),
        "clock": {"origin": origin, "unit": clock.unit, "unitSeconds": clock.unit_seconds},
        "colours": JOB_COLOURS,
        "jobNames": list(map(one_line, shop.job_names)),
        "machineNames": list(map(one_line, shop.machine_names)),
        "steps": list(map(one_line, table.step_names())),
        "first": [*table.first_rows.tolist(), len(table)],
        "machines": plant.machine.tolist(),
        "durations": plain_numbers(times(plant.duration, arrays_of(shop).tick)),
        "releases": shop.release_dates,
        "dues": shop.due_dates,
        "weights": shop.weights,
        "landmarks": {role: rows.index(row) for role, row in landmarks(result).items()},
        "chosen": rows.index(chosen),
        "schedules": [_entry(result.schedules[row], row, names) for row in rows],
    }


def _entry(schedule: Schedule, row: int, objectives: list[str]) -> dict[str, Any]:
    table, shop = table_of(schedule), arrays_of(schedule.instance)
    unit, counts = shop.tick, in_ticks(table.start, shop)
    if (counts % 1).any():  # an edited or replanned schedule
        unit = Fraction(1, 10**DECIMALS)

    def counted_in_unit(moments: Floats) -> Floats:
        return times(moments, 1 / unit).round()

    starts = counted_in_unit(table.start)
    gaps = np.diff(starts, prepend=0)  # each start less its job's previous one
    gaps[table.first_rows] = starts[table.first_rows]
    entry = {
        "row": row,
        "values": values_of(schedule, objectives),
        "late": table.late_jobs,
        "exact": needs_exact_starts(table),
        "unit": unit.as_integer_ratio(),
        "starts": _packed(gaps),
    }
    if shop.plant:  # a classic shop's follow from the starts, and would double the page
        entry["lengths"] = _packed(counted_in_unit(table.end) - starts)
        entry["completions"] = _packed(counted_in_unit(table.completion))
    if table.option is not None:
        entry["options"] = _packed(np.diff(table.option, prepend=0))
    return entry


def _packed(counts: Floats | Integers) -> str:
    """As planes of bytes, deflated to two or so each."""
    used = (int(counts.max()).bit_length() + 7) // 8
    planes = counts.astype("<u8").view(np.uint8).reshape(-1, 8).T[:used]
    return base64.b64encode(zlib.compress(planes.tobytes(), 1)).decode()
