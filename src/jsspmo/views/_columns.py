"""The columns of each export: a table of each kind. _report/tables.js mirrors the first three."""

import itertools
import math
from collections.abc import Callable, Sequence
from datetime import datetime

import numpy as np

from jsspmo._support.numbers import Flags, Floats, Integers, plain_numbers
from jsspmo._support.text import distinct_lines, one_line
from jsspmo.errors import InputError
from jsspmo.formats.edited.modes import mode_columns
from jsspmo.formats.export_headings import (
    DEADLINE,
    DUE,
    EXACT_START,
    HEADINGS,
    HOW_MANY,
    LOAD,
    NEAREST,
    PART_OF_PLAN,
    PIN,
    TOOL,
    WHAT_CHANGED,
)
from jsspmo.model.arrays import is_floor, plant_of
from jsspmo.model.clock import Clock
from jsspmo.model.instance import Instance, arrays_of, details_of, has_made_up_due_dates
from jsspmo.model.pinning import are_pinned
from jsspmo.model.table import ScheduleTable
from jsspmo.views._delays import causes_of, delays_of
from jsspmo.views._moves import marks_of, moves_of
from jsspmo.views._people import PARTS, turns_of
from jsspmo.views._resources import are_crews, resources_of
from jsspmo.views._window import Window

Cell = str | float | datetime
Columns = dict[str, list[Cell]]  # columns under their headings


def by_operation(table: ScheduleTable) -> Columns:
    return _places_and_times(table) | _of_the_floor(table)


def _places_and_times(table: ScheduleTable) -> Columns:
    shop, clock = table.shop, Clock(table.shop)
    columns: Columns = {
        "job": _picked(shop.job_names, table.job),
        "step": [*table.step_names()],
        "machine": _picked(shop.machine_names, table.machine),
        **_moments(clock, start=table.start, end=table.end),
        clock.titled("duration"): [*plain_numbers(table.duration)],
    }
    if needs_exact_starts(table):
        columns[clock.titled(EXACT_START)] = [*plain_numbers(table.start)]
    return columns


def by_machine(table: ScheduleTable) -> Columns:
    """The work list: what each machine does, in order, and where each job goes next."""
    columns = _places_and_times(table)
    machines = columns.pop("machine")
    next_machines: list[dict[Cell, None]] = [{} for _ in machines]
    for before, after in zip(*(rows.tolist() for rows in arcs_within_jobs(table)), strict=True):
        next_machines[before][machines[after]] = None
    columns["next machine"] = [", ".join(map(str, own)) for own in next_machines]
    columns |= _of_the_floor(table) | _of_the_order(table) | of_the_replanning(table)
    order = table.rows_by_machine()
    rows = order.tolist()
    return {
        "machine": [machines[row] for row in rows],
        "position": _positions(table.machine[order]),
        **{heading: [column[row] for row in rows] for heading, column in columns.items()},
    }


def _positions(owners: Integers) -> list[Cell]:
    return [*(np.arange(len(owners)) - np.searchsorted(owners, owners) + 1).tolist()]


def arcs_within_jobs(table: ScheduleTable) -> tuple[Integers, Integers]:
    """Each step with each later step of its job that waits for it, in order."""
    arcs = plant_of(arrays_of(table.shop)).arcs
    own = np.flatnonzero(table.job[arcs.before] == table.job[arcs.after])
    own = own[np.lexsort((arcs.after[own], arcs.before[own]))]
    return arcs.before[own], arcs.after[own]


def _of_the_floor(table: ScheduleTable) -> Columns:
    """Each step's people and tools, and its load, counted on each machine from 1."""
    modes = table.modes.tolist()
    columns: Columns = {
        heading: [cells[mode] for mode in modes]
        for heading, cells in mode_columns(table.shop).items()
    }
    if table.floor and table.shop.batches:
        firsts = np.full(len(table.shop.machine_names), len(table))
        np.minimum.at(firsts, table.machine, table.load)
        numbers = np.where(table.load < 0, 0, table.load - firsts[table.machine] + 1)
        columns[LOAD] = [number or "" for number in numbers.tolist()]
    return columns


def _floor_headings(shop: Instance) -> list[str]:
    return [*mode_columns(shop), *([LOAD] if shop.batches and is_floor(arrays_of(shop)) else [])]


def _of_the_order(table: ScheduleTable) -> Columns:
    shop, clock = table.shop, Clock(table.shop)
    columns = own_columns(shop)
    if has_setups(shop):
        columns[clock.titled("setup")] = [*plain_numbers(table.setup)]
    if lists_due_dates(shop):
        is_given = np.isfinite(table.due) & (not has_made_up_due_dates(shop))
        ((title, cells),) = _moments(clock, **{DUE: np.where(is_given, table.due, 0)}).items()
        columns[title] = [cells[job] if is_given[job] else "" for job in table.job.tolist()]
    return columns


def of_the_replanning(table: ScheduleTable) -> Columns:
    columns: Columns = {WHAT_CHANGED: [*marks_of(table)]} if table.former else {}
    if (is_pinned := are_pinned(table)).any():
        columns[PIN] = ["x" if one else "" for one in is_pinned.tolist()]
    return columns


def own_columns(shop: Instance) -> Columns:
    """The planner's, under headings that cannot be taken for ours."""
    taken = {*HEADINGS["machine"], EXACT_START, DUE, NEAREST, "setup", *_floor_headings(shop)}
    taken |= {WHAT_CHANGED, PIN, PART_OF_PLAN}
    columns: Columns = {}
    for heading, cells in details_of(shop).columns.items():
        title = one_line(heading)
        title = f"own {title}" if title.partition(" (")[0].casefold() in taken else title
        while title in columns:
            title += "'"
        columns[title] = [one_line(cell) if isinstance(cell, str) else cell for cell in cells]
    return columns


def has_setups(shop: Instance) -> bool:
    return bool(plant_of(arrays_of(shop)).demands.setup.any())


def lists_due_dates(shop: Instance) -> bool:
    """They end every work list that has further columns, which shows that no user added those."""
    has_more = details_of(shop).columns or has_setups(shop) or _floor_headings(shop)
    return bool(has_more) or not has_made_up_due_dates(shop)


def by_job(table: ScheduleTable) -> Columns:
    shop, clock = table.shop, Clock(table.shop)
    has_due = np.isfinite(table.due)
    due, lateness = np.where(has_due, table.due, 0), np.where(has_due, table.lateness, 0)

    def dated(cells: list[Cell]) -> list[Cell]:
        return [
            cell if is_due else "" for cell, is_due in zip(cells, has_due.tolist(), strict=True)
        ]

    return {
        "job": [*distinct_lines(shop.job_names)],
        **_moments(clock, release=table.release, start=table.job_start, end=table.completion),
        **{title: dated(cells) for title, cells in _moments(clock, due=due).items()},
        "late": ["yes" if late > 0 else "no" for late in lateness.tolist()],
        clock.titled("lateness"): dated([*plain_numbers(lateness)]),
        clock.titled("flow time"): [*plain_numbers(table.flow_time)],
        "weight": [*shop.weights],
        **_deadlines(shop),
    }


def _deadlines(shop: Instance) -> Columns:
    if not has_deadlines(shop):
        return {}
    clock = Clock(shop)
    cells = ["" if one is None else clock.moment(one) for one in shop.deadlines or ()]
    return {DEADLINE if clock.origin else clock.titled(DEADLINE): [*cells]}


def has_deadlines(shop: Instance) -> bool:
    return any(deadline is not None for deadline in shop.deadlines or ())


def by_person(table: ScheduleTable) -> Columns:
    """What each person or crew does, in order."""
    shop, clock = table.shop, Clock(table.shop)
    if not are_crews(shop).any():
        raise InputError("the shop has no people to list: choose another table, such as machine")
    turns, steps, tools = turns_of(table), table.step_names(), mode_columns(shop).get(TOOL)
    columns: Columns = {
        HEADINGS["person"][0]: _picked(resources_of(shop), turns.crew),
        "position": _positions(turns.crew),
        "job": _picked(shop.job_names, table.job[turns.row]),
        "step": [steps[row] for row in turns.row.tolist()],
        "machine": _picked(shop.machine_names, table.machine[turns.row]),
        "part": _picked(PARTS, turns.part),
        **_moments(clock, start=turns.start, end=turns.end),
    }
    if (turns.amount != 1).any():
        columns[HOW_MANY] = [*plain_numbers(turns.amount)]
    if tools:
        columns[TOOL] = [tools[mode] for mode in table.modes[turns.row].tolist()]
    return columns


def by_delay(table: ScheduleTable) -> Columns:
    """Each job's time from its release to its completion, by cause."""
    delays, causes = delays_of(table), causes_of(table.shop)
    is_late = table.lateness[delays.job] > 0
    is_main = is_late & np.isin(np.arange(len(is_late)), delays.main_rows())
    return {
        "job": _picked(table.shop.job_names, delays.job),
        "late": ["yes" if late else "no" for late in is_late.tolist()],
        "cause": [causes[cause][0] for cause in delays.cause.tolist()],
        "waits for": [causes[cause][1] for cause in delays.cause.tolist()],
        Clock(table.shop).titled("time"): [*plain_numbers(delays.time)],
        "main cause": ["yes" if main else "" for main in is_main.tolist()],
    }


def by_change(table: ScheduleTable) -> Columns:
    """Each open step that moved, is new or is pinned, under the machine that now does it."""
    shop, clock, former = table.shop, Clock(table.shop), table.former
    if former is None:
        raise InputError("the schedule was not replanned, so it has no changes to list")
    rows, what, behind = moves_of(table)
    jobs, steps = _picked(shop.job_names, table.job), table.step_names()
    was = former.start[rows]
    ((title, cells),) = _moments(clock, **{"former start": np.nan_to_num(was)}).items()
    names = [*distinct_lines(former.machine_names), ""]  # a new step was on machine -1
    return {
        "machine": _picked(shop.machine_names, table.machine[rows]),
        WHAT_CHANGED: [words.partition(" ")[0] for words in what],
        "job": [jobs[row] for row in rows.tolist()],
        "step": [steps[row] for row in rows.tolist()],
        **_moments(clock, start=table.start[rows], end=table.end[rows]),
        "comes after": [f"{jobs[r]} step {steps[r]}" if r >= 0 else "" for r in behind.tolist()],
        "former machine": [names[machine] for machine in former.machine[rows].tolist()],
        title: ["" if math.isnan(one) else cell for one, cell in zip(was, cells, strict=True)],
    }


TABLES: dict[str, Callable[[ScheduleTable], Columns]] = {
    "operation": by_operation,
    "machine": by_machine,
    "job": by_job,
    "person": by_person,
    "delay": by_delay,
    "change": by_change,
}


def columns_by(by: str, table: ScheduleTable, window: Window | None = None) -> Columns:
    """A table that is cut short says so in every row, so that it is never taken for a plan."""
    columns = TABLES[by](table)
    if window is None:
        return columns
    is_listed = _are_within(window, by, table).tolist()
    columns[PART_OF_PLAN] = [window.in_words(table.shop)] * len(is_listed)
    return {title: [*itertools.compress(cells, is_listed)] for title, cells in columns.items()}


def _are_within(window: Window, by: str, table: ScheduleTable) -> Flags:
    """For each row of that table. A job is if one of its steps is."""
    steps = window.holds(table.start, table.end)
    if by == "machine":
        return steps[table.rows_by_machine()]
    if by == "person":
        turns = turns_of(table)
        return window.holds(turns.start, turns.end)
    if by == "change" and table.former:  # also what the floor still expects in that time
        is_listed: Flags = steps | window.holds(table.former.start, table.former.end)
        return is_listed[moves_of(table).row]
    if by in ("job", "delay"):
        jobs: Flags = np.logical_or.reduceat(steps, table.first_rows)
        return jobs if by == "job" else jobs[delays_of(table).job]
    return steps


def needs_exact_starts(table: ScheduleTable) -> bool:
    """Spreadsheets drop the seconds of a date when they save CSV, so then a number goes too."""
    clock = Clock(table.shop)
    if clock.origin is None:
        return False
    seconds = table.start * clock.unit_seconds + clock.origin.second
    between_minutes = np.abs(seconds - 60 * np.rint(seconds / 60)) > 1e-7
    return bool(clock.origin.microsecond or between_minutes.any())


def _picked(names: Sequence[str], indices: np.ndarray) -> list[Cell]:
    clean = distinct_lines(names)
    return [clean[index] for index in indices.tolist()]


def _moments(clock: Clock, **columns: Floats) -> Columns:
    return {
        title if clock.origin else clock.titled(title): [*map(clock.moment, plain_numbers(times))]
        for title, times in columns.items()
    }
