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
from jsspmo.model.objectives import OBJECTIVES
from jsspmo.model.result import Result, headline_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._choice import landmarks, spread_rows
from jsspmo.views._columns import needs_exact_starts
from jsspmo.views._style import JOB_COLOURS
from jsspmo.views._words import caption, made_up_due_dates

MOST_STARTS = 8_000_000  # over all schedules; keeps the page near 25 MB at most


def page_data(result: Result, chosen: int) -> dict[str, Any]:
    shop, clock = result.instance, Clock(result.instance)
    table = table_of(result.schedules[chosen])
    rows = spread_rows(result, MOST_STARTS // len(table), chosen)
    notes = [made_up_due_dates(shop)]
    if len(rows) < len(result):
        thinned = f"holds {len(rows)} of the {len(result)} schedules, so that it opens quickly"
        warnings.warn(f"the report {thinned}", stacklevel=3)
        notes.append(f"This page {thinned}.")
    # Objectives that were not searched for come last: the page shows them, but does not plot them.
    names = list(dict.fromkeys([*result.objectives, *OBJECTIVES]))
    origin = clock.origin and (clock.origin - datetime(1970, 1, 1)) // timedelta(seconds=1)
    return {
        "name": one_line(shop.name or "Shop"),
        "size": size_of(shop, " · "),
        "run": f"jsspmo {VERSION} · {headline_of(result)}",
        "notes": [note for note in notes if note],
        "objectives": [{"name": name, **caption(shop, name)._asdict()} for name in names],
        "searched": len(result.objectives),
        "clock": {"origin": origin, "unit": clock.unit, "unitSeconds": clock.unit_seconds},
        "colours": JOB_COLOURS,
        "jobNames": list(map(one_line, shop.job_names)),
        "machineNames": list(map(one_line, shop.machine_names)),
        "steps": list(map(one_line, table.step_names())),
        "first": [*table.first_rows.tolist(), len(table)],
        "machines": table.machine.tolist(),
        "durations": plain_numbers(table.duration),
        "releases": shop.release_dates,
        "dues": shop.due_dates,
        "weights": shop.weights,
        "landmarks": {role: rows.index(row) for role, row in landmarks(result).items()},
        "chosen": rows.index(chosen),
        "schedules": [_entry(result.schedules[row], row, names) for row in rows],
    }


def _entry(schedule: Schedule, row: int, objectives: list[str]) -> dict[str, Any]:
    table = table_of(schedule)
    starts, unit = table.start, arrays_of(table.shop).tick
    counts = times(starts, 1 / unit).round()
    if not np.array_equal(times(counts, unit), starts):  # an edited schedule
        unit = Fraction(1, 10**DECIMALS)
        counts = times(starts, 1 / unit).round()
    return {
        "row": row,
        "values": [schedule.objectives[name] for name in objectives],
        "late": table.late_jobs,
        "exact": needs_exact_starts(table),
        "unit": unit.as_integer_ratio(),
        "starts": _packed(counts, table.first_rows),
    }


def _packed(counts: Floats, firsts: Integers) -> str:
    """Each start less its job's previous one, as planes of bytes, deflated to two or so each."""
    gaps = np.diff(counts, prepend=0)
    gaps[firsts] = counts[firsts]
    used = (int(gaps.max()).bit_length() + 7) // 8
    planes = gaps.astype("<u8").view(np.uint8).reshape(-1, 8).T[:used]
    return base64.b64encode(zlib.compress(planes.tobytes(), 1)).decode()
