"""Checking a schedule file, from whichever program, against a shop."""

import json
from collections.abc import Callable, Iterator
from datetime import datetime, time
from functools import partial
from typing import Any

from jsspmo._support.files import PathLike
from jsspmo._support.numbers import as_floats, shown
from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.formats.cells import read_sheets
from jsspmo.formats.cells.dates import day_orders, parse_date
from jsspmo.formats.cells.encoding import decode
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import Sheet
from jsspmo.formats.edited.schedule import EditedSchedule
from jsspmo.formats.edited.table import NEEDED_COLUMNS, Spelling, find_header, read_schedule
from jsspmo.formats.export_headings import SHEET_TITLES, SUMMARY_TITLE, is_list_by, part_of_plan_in
from jsspmo.formats.refusals import naming
from jsspmo.formats.source import is_workbook, read_bytes
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.pinning import without_pins
from jsspmo.model.schedule import describe_start, read_modes


def read_schedules(
    shop: Instance, path: PathLike, spelling: Spelling, encoding: str | None = None
) -> list[EditedSchedule]:
    """Every schedule in the file: a workbook may have one on each sheet, and a result many.

    Each has its own pins, so those that an earlier plan left in `shop` are lifted.
    """
    shop = without_pins(shop)
    with naming(path):
        data = read_bytes(path)
        text = "" if is_workbook(data) else decode(data, encoding)[0].strip()
        if text.startswith(("{", "[")):
            return list(_from_json(shop, text))
        if (rows := _as_matrix(text)) is not None:
            return [_from_rows(shop, "", rows)]
        sheets = read_sheets(data, encoding)
        _refuse_a_part(sheets)
        headers = ((sheet, find_header(sheet)) for sheet in sheets)
        plans = [
            read_schedule(shop, sheet, header, spelling) for sheet, header in headers if header
        ]
        people = [sheet.name or "" for sheet in sheets if is_list_by("person", sheet)]
        if not plans and people:
            raise InputError("a list of people lacks the steps that take none: give the work list")
        if not plans and any(is_list_by("change", sheet) for sheet in sheets):
            raise InputError("a list of changes lacks the steps that stayed: give the work list")
        if not plans:
            raise InputError(f"no table here is a schedule: it needs the columns {NEEDED_COLUMNS}")
        plans[0].unread = people
        if plans[0].label == f"sheet {SHEET_TITLES['machine']}":
            _find_edits(plans[0], plans[1:])
        return plans


def _find_edits(work_list: EditedSchedule, others: list[EditedSchedule]) -> None:
    """An exported workbook has the plan twice, which tells best what was changed."""
    for twin in (plan for plan in others if plan.label == f"sheet {SHEET_TITLES['operation']}"):
        is_moved = work_list.table.start != twin.table.start
        is_moved |= work_list.table.machine != twin.table.machine
        work_list.edited |= {
            row for row in work_list.places if is_moved[row] and row in twin.places
        }
    for plan in (plan for plan in others if set(plan.marked) - set(work_list.marked)):
        work_list.remarks.append(f"the pins on {plan.label} do not count: set them here")


def _refuse_a_part(sheets: list[Sheet]) -> None:
    """The steps that it lacks would pass for new ones."""
    for part in map(part_of_plan_in, sheets):
        if part is not None:
            raise InputError(
                f"it lists only the work {part or 'of some hours'}, and is no whole plan: give the"
                " saved result, or a work list that was exported without --until and --since"
            )


def main_schedule(plans: list[EditedSchedule], warn: Callable[[str], None]) -> EditedSchedule:
    """The first, which in an exported workbook is the work list."""
    if any(plan.differs_from(plans[0]) - set(plans[0].marked) for plan in plans):
        warn(f"the file holds different schedules, and that of {plans[0].label} is taken")
    return plans[0]


def first_moment(path: PathLike, spelling: Spelling, encoding: str | None) -> datetime | None:
    """The shop's start as an exported workbook gives it, or else the midnight before any step."""
    with naming(path):
        sheets = read_sheets(read_bytes(path), encoding)
    for sheet in (sheet for sheet in sheets if sheet.name == SUMMARY_TITLE):
        for row in sheet.rows:
            if row[0] == "Starts" and (start := parse_date(row[-1], spelling.day_first)):
                return start
    cells = {
        row[header.columns["start"]]
        for sheet in sheets
        if (header := find_header(sheet))
        for row in sheet.rows[header.row + 1 :]
        if len(row) > header.columns["start"]
    }
    day_first = (
        next(iter(day_orders(cells)), None) if spelling.day_first is None else spelling.day_first
    )
    days = [date.date() for cell in cells if (date := parse_date(cell, day_first))]
    return datetime.combine(min(days), time()) if days else None


def _from_json(shop: Instance, text: str) -> Iterator[EditedSchedule]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is cut off, or not JSON: {error}") from None
    many = isinstance(document, dict) and document.get("schedules")
    for row, entry in enumerate(many if isinstance(many, list) else [document]):
        rows = entry.get("starts") if isinstance(entry, dict) else entry
        if not isinstance(rows, list) or not all(isinstance(times, list) for times in rows):
            raise InputError('it has no start times: write {"starts": [[0, 3], [2]]}, job by job')
        fields = entry if isinstance(entry, dict) else {}
        label = f"row {row}" if many else ""
        yield _from_rows(shop, label, rows, fields.get("machines"), fields.get("modes"))


def _as_matrix(text: str) -> list[list[object]] | None:
    """A line of start times for each job, if the text holds nothing but numbers."""
    rows: list[list[object]] = []
    for line in text.splitlines():
        has_blanks = ";" in line or "\t" in line or "," not in line
        words = line.partition("#")[0].replace(";" if has_blanks else ",", " ").split()
        times: list[object] = [parse_number(word) for word in words]
        if None in times:
            return None
        rows += [times] if times else []
    return rows or None


def _from_rows(
    shop: Instance, label: str, rows: list[list[object]], machines: Any = None, modes: Any = None
) -> EditedSchedule:
    if len(rows) != len(shop.job_names):
        raise InputError(
            f"it has start times for {len(rows):,} jobs and the shop has {len(shop.job_names):,}:"
            f" give a row for each job, or a table with the columns {NEEDED_COLUMNS}"
        )
    for name, times, steps in zip(shop.job_names, rows, shop.jobs, strict=True):
        if len(times) != len(steps):
            raise InputError(
                f"job {shown(name)} has {counted(len(times), 'start time')} for"
                f" {counted(len(steps), 'step')}: give one for each"
            )
    flat = [start for times in rows for start in times]
    starts = as_floats(flat, partial(describe_start, shop), True)
    has_choices = plant_of(arrays_of(shop)).activities.have_choices
    chosen = read_modes(shop, machines, modes) if has_choices else None
    return EditedSchedule(shop, label, starts, modes=chosen)
