"""`jsspmo show`, and how the other commands print a front and a choice."""

import sys
from collections.abc import Callable
from functools import partial

from jsspmo._support.numbers import format_number, readable
from jsspmo._support.text import counted
from jsspmo.cli._console import note, say, say_table
from jsspmo.cli._options import SavedResult
from jsspmo.formats.result_file import load_result
from jsspmo.model.clock import Clock
from jsspmo.model.objectives import is_time
from jsspmo.model.result import Result, headline_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.model.table import ScheduleTable
from jsspmo.views._choice import (
    Choice,
    landmarks,
    role_title,
    row_chosen_before,
    row_without_late_jobs,
    spread_rows,
)
from jsspmo.views._ladder import MOVES, Ladder
from jsspmo.views._nearest import given_up_in, nearest_lines
from jsspmo.views._spoken import day_and_hour, job_noun, outcome_of, span
from jsspmo.views._words import caption, has_costs, has_weights

_RUNGS = 9


def show(result: SavedResult) -> None:
    """List every row of a saved result."""
    saved = load_result(result)
    say_front(saved)
    for line in advice(saved, Choice().row_of(saved)):
        note(line)
    if (row := row_chosen_before(saved)) is not None:
        note(f"Row {row} was chosen when this was solved: --chosen takes it")


def say_front(result: Result, most: int | None = None, keep: int = 0) -> None:
    """The whole front, or about `most` rows spread over it, among them `keep`."""
    rows = spread_rows(result, most or len(result), keep)
    is_dated = result.instance.start is not None
    # A program that reads a pipe finds its numbers where they always were.
    columns = {} if is_dated and sys.stdout.isatty() else _numbers(result, rows)
    columns |= _in_words(result, rows, only=not columns) if is_dated else {}
    _say_rows(result, rows, columns)


def say_ladder(result: Result, ladder: Ladder, keep: int) -> None:
    """A few of the plans that are best for their moves, and row `keep`."""
    shop, clock = result.instance, Clock(result.instance)
    rows = sorted(ladder.rungs(_RUNGS, keep), key=lambda row: result[row].value(MOVES))
    tables = [table_of(result[row]) for row in rows]
    columns = {
        "moved steps": [readable(result[row].value(MOVES)) for row in rows],
        f"late {job_noun(shop)}s": [str(table.late_jobs) for table in tables],
        "late in all": [_late_in_all(table) for table in tables],
    }
    if ladder.objective != "total_tardiness" or has_weights(shop):
        text = partial(span, clock) if is_time(ladder.objective) else readable
        title = caption(shop, ladder.objective).title.lower()
        columns[title] = [text(result[row].value(ladder.objective)) for row in rows]
    if len(ladder.rows) > 1:
        shares = ladder.per_cent_won()
        columns["won"] = [f"{shares[row]}%" if row in shares else "" for row in rows]
    columns["all done"] = [day_and_hour(clock, table.completion.max()) for table in tables]
    _say_rows(result, rows, columns)


def _say_rows(result: Result, rows: list[int], columns: dict[str, list[str]]) -> None:
    table, marks = [["row", *columns, ""]], landmarks(result)
    for row, *cells in zip(rows, *columns.values(), strict=True):
        roles = (role for role, marked in marks.items() if marked == row)
        remark = ", ".join(role_title(result, role, in_words=False) for role in roles)
        table.append([str(row), *cells, remark])
    say(headline_of(result))
    tell_given_up(result, say)
    say_table(table, left=[len(table[0]) - 1])
    if len(rows) < len(result):
        say(f"{len(rows)} of {len(result)} rows. `jsspmo show` lists all those of a saved result.")


def tell_given_up(result: Result, tell: Callable[[str], None] = note) -> None:
    """Marks the nearest plans of a search that found none, wherever they are used."""
    for number, line in enumerate(nearest_lines(given_up_in(result))):
        tell(f"  {line}" if number else line)


def _numbers(result: Result, rows: list[int]) -> dict[str, list[str]]:
    clock = Clock(result.instance)
    return {
        **{
            clock.titled(name) if is_time(name) else name: list(map(format_number, values))
            for name, values in zip(result.objectives, result.front[rows].T, strict=True)
        },
        "late jobs": [str(table_of(result.schedules[row]).late_jobs) for row in rows],
    }


def _in_words(result: Result, rows: list[int], only: bool) -> dict[str, list[str]]:
    clock, tables = Clock(result.instance), [table_of(result.schedules[row]) for row in rows]
    columns = {"all done": [day_and_hour(clock, table.completion.max()) for table in tables]}
    columns |= {"late orders": [str(table.late_jobs) for table in tables]} if only else {}
    columns["late in all"] = [_late_in_all(table) for table in tables]
    said = {"makespan", "late_jobs"}
    if not has_weights(result.instance):
        said.add("total_tardiness")
    for name, values in zip(result.objectives, result.front[rows].T, strict=True):
        if only and name not in said:
            text = partial(span, clock) if is_time(name) else readable
            columns[caption(result.instance, name).title.lower()] = list(map(text, values))
    return columns


def _late_in_all(table: ScheduleTable) -> str:
    total = table.lateness.clip(min=0).sum()
    return span(Clock(table.shop), total) if total else "-"


def advice(result: Result, row: int) -> list[str]:
    """If `row` has a late job, and another row has none."""
    on_time = row_without_late_jobs(result)
    if on_time is None or not table_of(result.schedules[row]).late_jobs:
        return []
    shop, done = result.instance, result.schedules[on_time].value("makespan")
    when = day_and_hour(Clock(shop), done)
    if not shop.start:
        when = f"at {when}"
    return [
        f"Row {on_time} has no late {job_noun(shop)}, and is done {when}: --best late_jobs picks it"
    ]


def chosen_schedule(result: Result, choice: Choice) -> Schedule:
    """Makes the choice, and says which schedule it fell on."""
    row = choice.row_of(result)
    tell_given_up(result)
    for line in (described(result, row, choice), *advice(result, row)):
        note(line)
    note_other_choice(result, row, choice)
    return result.schedules[row]


def note_other_choice(result: Result, row: int, choice: Choice) -> None:
    """Where the default falls on another row than `solve` was told to choose."""
    before = row_chosen_before(result)
    if choice == Choice() and before not in (None, row):
        note(
            f"Row {before} was chosen when this was solved, and --keep goes on from that one:"
            " --chosen takes it"
        )


def described(result: Result, row: int, choice: Choice) -> str:
    schedule = result.schedules[row]
    figures = outcome_of(table_of(schedule)) if result.instance.start else scores(schedule)
    if result.instance.start and has_costs(result.instance):
        figures += f"; total cost {readable(schedule.value('total_cost'))}"
    return f"Chose row {row}, {choice.reason(result)}: {figures}"


def scores(schedule: Schedule) -> str:
    unit = f" {schedule.instance.time_unit}" if schedule.instance.time_unit else ""
    values = [f"{name} {format_number(v)}{unit}" for name, v in schedule.objectives.items()]
    if has_costs(schedule.instance):
        values.append(f"total_cost {format_number(schedule.value('total_cost'))}")
    return ", ".join([*values, counted(table_of(schedule).late_jobs, "late job")])
