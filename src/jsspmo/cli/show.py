"""`jsspmo show`, and how the other commands print a front and a choice."""

from jsspmo._support.numbers import format_number
from jsspmo._support.text import counted
from jsspmo.cli._console import note, say, say_table
from jsspmo.cli._options import SavedResult
from jsspmo.formats.result_file import load_result
from jsspmo.model.clock import Clock
from jsspmo.model.objectives import is_time
from jsspmo.model.result import Result, headline_of
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._choice import Choice, landmarks, spread_rows


def show(result: SavedResult) -> None:
    """List every row of a saved result."""
    say_front(load_result(result))


def say_front(result: Result, most: int | None = None, keep: int = 0) -> None:
    """The whole front, or about `most` rows spread over it, among them `keep`."""
    rows, marks = spread_rows(result, most or len(result), keep), landmarks(result)
    titles = (Clock(result.instance).titled(n) if is_time(n) else n for n in result.objectives)
    table = [["row", *titles, "late jobs", ""]]
    for row in rows:
        roles = (role for role, marked in marks.items() if marked == row)
        remark = ", ".join(f"best {role}" if role in result.objectives else role for role in roles)
        late = table_of(result.schedules[row]).late_jobs
        table.append([str(row), *map(format_number, result.front[row]), str(late), remark])
    say(headline_of(result))
    say_table(table, left=[len(table[0]) - 1])
    if len(rows) < len(result):
        say(f"{len(rows)} of {len(result)} rows. `jsspmo show` lists all those of a saved result.")


def chosen_schedule(result: Result, choice: Choice) -> Schedule:
    """Makes the choice, and says which schedule it fell on."""
    row = choice.row_of(result)
    note(described(result, row, choice))
    return result.schedules[row]


def described(result: Result, row: int, choice: Choice) -> str:
    return f"Chose row {row}, {choice}: {scores(result.schedules[row])}"


def scores(schedule: Schedule) -> str:
    unit = f" {schedule.instance.time_unit}" if schedule.instance.time_unit else ""
    values = [f"{name} {format_number(v)}{unit}" for name, v in schedule.objectives.items()]
    return ", ".join([*values, counted(table_of(schedule).late_jobs, "late job")])
