"""What the report's scripts are given. shop.js reads it."""

import warnings
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

import numpy as np

from jsspmo._support.numbers import DECIMALS, Floats, Integers, plain_numbers, times
from jsspmo._support.text import distinct_lines, one_line
from jsspmo._version import VERSION
from jsspmo.formats.edited.modes import mode_columns
from jsspmo.model.arrays import floor_of, is_floor, plant_of
from jsspmo.model.clock import Clock
from jsspmo.model.instance import arrays_of, has_made_up_due_dates, size_of
from jsspmo.model.objectives import DEFAULT_OBJECTIVES, is_time
from jsspmo.model.result import Result, headline_of
from jsspmo.model.schedule import Schedule, in_ticks, table_of, values_of
from jsspmo.model.table import ScheduleTable
from jsspmo.views._choice import landmarks, role_title, spread_rows
from jsspmo.views._colouring import job_colours
from jsspmo.views._columns import (
    arcs_within_jobs,
    has_deadlines,
    has_setups,
    lists_due_dates,
    needs_exact_starts,
    of_the_replanning,
    own_columns,
)
from jsspmo.views._delays import FIRST_WAIT, causes_of, delays_of
from jsspmo.views._hours import ClosedHours
from jsspmo.views._ladder import MOVES, ladder_of
from jsspmo.views._load import (
    Loads,
    Periods,
    load_legend,
    load_names,
    load_remarks,
    loads_of,
    periods_of,
    sections_of,
)
from jsspmo.views._nearest import NEAREST_COLUMN, given_up_in, nearest_lines
from jsspmo.views._report.earlier import Earlier
from jsspmo.views._report.packing import packed
from jsspmo.views._resources import Levels, levels_of, resource_titles, resources_of, sizes_of
from jsspmo.views._short_names import short_names
from jsspmo.views._spoken import job_noun
from jsspmo.views._style import LOAD_COLOURS
from jsspmo.views._words import axes_of, caption, has_costs, remarks_on

MOST_STARTS = 8_000_000  # over all schedules; keeps the page near 25 MB at most
_MOST_LOADS = 120
_MOST_WAITS = 5  # that are named for one job; the page adds the others up


def page_data(result: Result, chosen: int, earlier: Earlier | None) -> dict[str, Any]:
    shop, clock = result.instance, Clock(result.instance)
    table, plant = table_of(result.schedules[chosen]), plant_of(arrays_of(shop))
    weight = 8 if resources_of(shop) else 3 if arrays_of(shop).plant else 1
    rows = spread_rows(result, MOST_STARTS // len(table) // weight, chosen)
    notes = remarks_on(shop)
    if len(rows) < len(result):
        thinned = f"holds {len(rows)} of the {len(result)} schedules, so that it opens quickly"
        warnings.warn(f"the report {thinned}", stacklevel=3)
        notes.append(f"This page {thinned}.")
    # Objectives that were not searched for come last: the page shows them, but does not plot them.
    costs = ["total_cost"] if has_costs(shop) else []
    names = list(dict.fromkeys([*result.objectives, *DEFAULT_OBJECTIVES, *costs]))
    origin = clock.origin and (clock.origin - datetime(1970, 1, 1)) // timedelta(seconds=1)
    schedules = [result.schedules[row] for row in rows]
    values = np.array([values_of(schedule, names) for schedule in schedules])
    makespan = float(values[:, names.index("makespan")].max()) or 1
    last_end, in_use = (max(makespan, earlier.end), earlier.work) if earlier else (makespan, None)
    hours, periods = ClosedHours(shop, 1.27 * last_end, in_use), periods_of(shop, makespan)
    sizes = sizes_of(shop, max(hours.horizon, periods.edges[-1]))
    return {
        "name": one_line(shop.name or "Shop"),
        "size": size_of(shop, " · "),
        "run": f"jsspmo {VERSION} · {headline_of(result)}",
        "givenUp": nearest_lines(given_up_in(result)),
        "nearestColumn": NEAREST_COLUMN,
        "notes": [note for note in notes if note],
        "objectives": [
            {"name": name, "isTime": is_time(name), "axis": axis, **caption(shop, name)._asdict()}
            for name, axis in zip(names, axes_of(shop, names, values), strict=True)
        ],
        "searched": len(result.objectives),
        "clock": {"origin": origin, "unit": clock.unit, "unitSeconds": clock.unit_seconds},
        "noun": job_noun(shop),
        "colours": {"jobs": job_colours(shop.job_names), "loads": LOAD_COLOURS},
        "closed": [spans.tolist() for spans in hours.of_calendars],
        "closedForAll": hours.of_all.tolist(),
        "closedTitle": hours.title,
        "knots": [own.tolist() for own in hours.knots],
        "calendars": hours.calendar.tolist(),
        "sections": sections_of(shop),
        "loadNames": load_names(shop),
        "loadLegend": load_legend(shop),
        "causes": causes_of(shop),
        "firstWait": FIRST_WAIT,
        "floor": _floor(table, sizes) if is_floor(arrays_of(shop)) else None,
        "periods": {
            "noun": periods.noun,
            "titles": periods.titles,
            "edges": periods.edges.tolist(),
        },
        "now": table.now,
        "running": table.running_rows.tolist(),
        "ownColumns": [(title, *_coded(cells)) for title, cells in own_columns(shop).items()],
        "listsSetups": has_setups(shop),
        "listsDues": lists_due_dates(shop),
        "duesAreMadeUp": has_made_up_due_dates(shop),
        "jobNames": distinct_lines(shop.job_names),
        "machineNames": distinct_lines(shop.machine_names),
        "shortJobNames": short_names(distinct_lines(shop.job_names)),
        "shortMachineNames": short_names(distinct_lines(shop.machine_names)),
        "steps": table.step_names(),
        "first": [*table.first_rows.tolist(), len(table)],
        "machines": plant.demands.machine.tolist(),
        "durations": plain_numbers(times(plant.activities.duration, arrays_of(shop).tick)),
        "releases": shop.release_dates,
        "dues": shop.due_dates,
        "weights": shop.weights,
        "landmarks": {role: rows.index(row) for role, row in landmarks(result).items()},
        "roles": {role: role_title(result, role) for role in landmarks(result)},
        "ladder": _ladder(result, rows),
        "earlier": earlier and earlier.data | {"end": earlier.end},
        "chosen": rows.index(chosen),
        "schedules": [
            _entry(result.schedules[row], row, names)
            | _explained(table_of(result.schedules[row]), periods, hours, sizes)
            | (earlier.changes_in(table_of(result.schedules[row])) if earlier else {})
            for row in rows
        ],
    }


def _ladder(result: Result, rows: list[int]) -> dict[str, Any] | None:
    """Its two objectives, and for each of its rows on the page, the place and the share won."""
    if not (ladder := ladder_of(result)):
        return None
    rungs = ladder.per_cent_won().items()
    return {
        "axes": [result.objectives.index(name) for name in (MOVES, ladder.objective)],
        "rungs": [(rows.index(row), won) for row, won in rungs if row in rows],
    }


def _floor(table: ScheduleTable, sizes: Levels) -> dict[str, Any]:
    """What floor.js needs to work out each step's pauses, its load and what it takes."""
    shop, arrays = table.shop, arrays_of(table.shop)
    floor = floor_of(arrays)
    needs, loads = floor.needs, floor.loads
    resource, begin, _ = sizes.spans
    scale = needs.amount_scale
    return {
        "setupCalendars": floor.parts.setup_calendar.tolist(),
        "runCalendars": floor.parts.run_calendar.tolist(),
        "modeColumns": [(title, *_coded(cells)) for title, cells in mode_columns(shop).items()],
        # Amounts are in whole units, of which a resource's scale makes 1.
        "needs": np.column_stack(
            [needs.need_mode, needs.need_resource, needs.need_amount, needs.need_is_setup]
        ).tolist(),
        "sizes": [
            *zip(
                resource.tolist(),
                plain_numbers(begin),
                plain_numbers(np.rint(sizes.size * scale[resource])),
                strict=True,
            )
        ],
        "scales": scale.tolist(),
        "isCrew": needs.is_crew.tolist(),
        "titles": resource_titles(shop, sizes),
        "capacities": plain_numbers(loads.batch_capacity / loads.size_scale),
        "stepSizes": plain_numbers(loads.size / loads.size_scale) if shop.batches else None,
        "arcs": np.column_stack(arcs_within_jobs(table)).tolist(),
        "pins": np.flatnonzero(floor.limits.pin >= 0).tolist(),
        "deadlines": shop.deadlines if has_deadlines(shop) else None,
    }


def _coded(cells: list[Any]) -> tuple[list[Any], str]:
    """The different cells, and for each operation or mode which of them it has."""
    codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
    return list(codes), packed(np.array([codes[cell] for cell in cells]))


def _entry(schedule: Schedule, row: int, objectives: list[str]) -> dict[str, Any]:
    table, shop = table_of(schedule), arrays_of(schedule.instance)
    unit = _unit_of(table)

    def counted_in_unit(moments: Floats | Integers) -> Floats:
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
        "starts": packed(starts if is_floor(shop) else gaps),  # a branch may start sooner
        "lastColumns": [(title, *_coded(own)) for title, own in of_the_replanning(table).items()],
        "lateBy": float(table.lateness.clip(min=0).sum()),
    }
    if has_setups(schedule.instance):
        entry["setups"] = packed(counted_in_unit(table.setup))
        entry["leads"] = packed(starts - counted_in_unit(table.setup_start))
    if shop.plant:  # a classic shop's follow from the starts, and would double the page
        entry["lengths"] = packed(counted_in_unit(table.end) - starts)
        entry["completions"] = packed(counted_in_unit(table.completion))
    if is_floor(shop):
        entry["setupParts"] = packed(counted_in_unit(table.setup_part_end) - starts)
    if table.mode is not None:
        entry["options"] = packed(np.diff(table.mode, prepend=0))
    return entry


def _unit_of(table: ScheduleTable) -> Fraction:
    """One that divides all its times. An edited or replanned schedule may lie between ticks."""
    shop = arrays_of(table.shop)
    is_between = (in_ticks(np.append(table.start, table.now or 0), shop) % 1).any()
    return Fraction(1, 10**DECIMALS) if is_between else shop.tick


def _explained(
    table: ScheduleTable, periods: Periods, hours: ClosedHours, sizes: Levels
) -> dict[str, Any]:
    levels = levels_of(table, sizes)
    return _loads(table, loads_of(table, periods, hours, levels)) | _delays(table, levels)


def _loads(table: ScheduleTable, loads: Loads) -> dict[str, Any]:
    """In per cent, for the busiest machines and resources. One more stands for closed."""
    rows = loads.rows_shown(table.shop, _MOST_LOADS)
    return {
        "loaded": rows.tolist(),
        "hasMoreLoads": len(rows) == _MOST_LOADS < len(loads.overall),
        "busiest": loads.busiest(table.shop),
        "loadRemarks": load_remarks(table.shop, loads, load_names(table.shop)),
        "overall": (1000 * loads.overall[rows]).round().astype(int).tolist(),
        "loads": packed(np.nan_to_num(100 * loads.by_period[rows], nan=101).round().ravel()),
    }


def _delays(table: ScheduleTable, levels: Levels) -> dict[str, Any]:
    """For each late job its main cause plus 1 and how many are listed; then those, with times."""
    is_late = table.lateness > 0
    delays = delays_of(table, is_late, levels)
    main_rows, main = delays.main_rows(), np.zeros(len(is_late), dtype=np.int64)
    main[delays.job[main_rows]] = delays.cause[main_rows] + 1
    is_wait, lengths = delays.cause >= FIRST_WAIT, delays.time.copy()
    lengths[main_rows] = np.inf
    waits = np.flatnonzero(is_wait)
    waits = waits[np.lexsort((-lengths[waits], delays.job[waits]))]
    places = np.arange(len(waits)) - np.searchsorted(delays.job[waits], delays.job[waits])
    rows = np.union1d(np.flatnonzero(~is_wait), waits[places < _MOST_WAITS])
    counts = np.bincount(delays.job[rows], minlength=len(is_late))
    lengths = times(delays.time[rows], 1 / _unit_of(table)).round()
    numbers = main[is_late], counts[is_late], delays.cause[rows]
    return {"delays": [*map(packed, numbers), packed(lengths)]}
