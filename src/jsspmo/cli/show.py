"""`jsspmo show`, and how the other commands print a front and a choice."""

from jsspmo._numbers import format_number
from jsspmo.cli._console import note, say, say_table
from jsspmo.cli._options import SavedResult
from jsspmo.result import Result, load_result
from jsspmo.schedule import Schedule
from jsspmo.views._choice import Choice, landmarks, spread_rows
from jsspmo.views._clock import Clock
from jsspmo.views._jobs import job_times
from jsspmo.views._words import counted


def show(result: SavedResult) -> None:
    """List every row of a saved result."""
    say_front(load_result(result))


def say_front(result: Result, most: int | None = None, keep: int = 0) -> None:
    """The whole front, or about `most` rows spread over it, among them `keep`."""
    rows, marks = spread_rows(result, most or len(result), keep), landmarks(result)
    table = [["row", *map(Clock(result.instance).titled, result.objectives), "late jobs", ""]]
    for row in rows:
        roles = (role for role, marked in marks.items() if marked == row)
        remark = ", ".join(f"best {role}" if role in result.objectives else role for role in roles)
        late = job_times(result.schedules[row]).late_count
        table.append([str(row), *map(format_number, result.front[row]), str(late), remark])
    say(result._headline())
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
    return ", ".join([*values, counted(job_times(schedule).late_count, "late job")])
