"""The layout with a row for each operation, and the form that every layout is brought to."""

import re
from dataclasses import dataclass

from jsspmo._numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.layouts import flexible
from jsspmo.formats.numerals import UNITS, parse_number
from jsspmo.formats.sheet import cell_text
from jsspmo.formats.tables.steps import sort_key
from jsspmo.formats.tables.table import MAPPED, Entries, Table, is_blank

_DITTO = frozenset(("", '"', "''", "〃"))


@dataclass
class Operations:
    """`jobs`, `machines`, `durations` and `steps` have an entry for each operation.

    `row_jobs` has, for each table that was read, the job of each of its rows.
    """

    layout: str
    jobs: list[str]
    machines: list[str]
    durations: Entries
    steps: Entries | None
    row_jobs: dict[Table, list[str]]


def read_operations(table: Table) -> Operations:
    _check_one_machine_column(table)
    jobs, machines, steps, rows = _routing(table, "machine")
    durations = _with_units(table.need("duration")).pick(rows)
    names = machine_names(machines.pick(rows))
    owners = [jobs[row] for row in rows]
    steps = steps and steps.pick(rows)
    return Operations("a row for each operation", owners, names, durations, steps, {table: jobs})


def join_operations(routes: Table, times: Table) -> Operations:
    """One table gives each step's machine, and another its duration by step or by machine."""
    jobs, machines, steps, rows = _routing(routes, "machine")
    time_jobs, durations, time_steps, time_rows = _routing(times, "duration")
    what, keys, time_keys = "step", steps, time_steps
    if not (steps and time_steps):
        what, keys, time_keys = "machine", machines, times.need("machine")
    assert keys and time_keys
    labels, time_labels = keys.names(what), time_keys.names(what)
    row_of: dict[tuple[str, str], int] = {}
    for row in time_rows:
        if row_of.setdefault((time_jobs[row], time_labels[row]), row) != row:
            raise time_keys.fault(row, what, "the job has it twice; keep one of the rows")
    wanted = [(jobs[row], labels[row]) for row in rows]
    for row, key in zip(rows, wanted, strict=True):
        if key not in row_of:
            raise keys.fault(row, what, f"it has no duration in {shown(times.title)}; add one")
    if spare := set(row_of.values()) - {row_of[key] for key in wanted}:
        raise time_keys.fault(min(spare), what, f"{shown(routes.title)} lacks it; add it there")
    return Operations(
        "separate tables of routes and times",
        [job for job, _ in wanted],
        machine_names(machines.pick(rows)),
        _with_units(durations).pick([row_of[key] for key in wanted]),
        steps and steps.pick(rows),
        {routes: jobs, times: time_jobs},
    )


def _routing(table: Table, role: str) -> tuple[list[str], Entries, Entries | None, list[int]]:
    """Each row's job, its cell for `role` and its step, and which rows are operations."""
    table.need("job")
    table.need(role)
    skip_remarks(table)
    jobs = job_names(table)
    entries, steps = table.need(role), take_steps(table, jobs)
    parts = [entries.cells, *(table.cells(c) for c in table.with_role("duration")[:1])]
    parts += [steps.cells] if steps else []
    # A job may have a row of its own above its operations.
    bare = {row for row, cell in enumerate(entries.cells) if cell == ""}
    bare = {row for row in bare if all(part[row] == "" for part in parts)}
    rows = [row for row in range(len(jobs)) if row not in bare]
    for row in sorted(bare):
        if jobs[row + 1 : row + 2] != [jobs[row]]:
            raise entries.fault(row, role, f"give job {shown(jobs[row])} one, or delete the row")
    return jobs, entries, steps, rows


def skip_remarks(table: Table) -> None:
    """Passes over rows whose only cell is a sentence, such as a footer."""
    rows, numbers, indices = table.sheet.rows, table.sheet.row_numbers, table.indices
    lone = [row for row, i in enumerate(indices) if len(rows[i]) - rows[i].count("") < 3]
    job = next(iter(table.with_role("job")), 0)
    names = table.cells(job) if lone else []
    only = {row for row in lone if _is_remark_shaped(table, row)}
    longest = max(
        (
            len(cell_text(name).split())
            for name in {n for r, n in enumerate(names) if r not in only}
        ),
        default=1,
    )
    last = max(set(range(len(names))) - only, default=0)
    remarks = set()
    for row in only:
        text = cell_text(names[row])
        is_footer = row > last and numbers[indices[row]] - numbers[indices[last]] > row - last
        heads_rows = row < last and row + 1 not in only and names[row + 1] in ("", names[row])
        is_prose = len(text.split()) > longest or re.match(r"[#*]\D|//|.*:$", text)
        if not text or is_footer or (is_prose and not heads_rows):
            remarks.add(row)
    table.skip(remarks)


def _is_remark_shaped(table: Table, row: int) -> bool:
    cells = table.sheet.rows[table.indices[row]][table.left :]
    filled = [(c, cell) for c, cell in enumerate(cells[: len(table.headings)]) if cell != ""]
    if not filled:
        return True
    column, first = filled[0]
    if not isinstance(first, str) or parse_number(first) is not None:
        return False
    role = table.headings[column].sole_role
    is_free = column == 0 or role in ("job", None)
    is_name = role in ("machine", "operation") and " " not in first
    return first.endswith(":") or (len(filled) == 1 and is_free and not is_name)


def job_names(table: Table) -> list[str]:
    """The job of each row. A job may be named on its first row only."""
    entries = table.need("job")
    names = entries.names("job")
    blanks = [row for row, name in enumerate(names) if name in _DITTO]
    repeats = len(names) - len(blanks) - len(set(names) - _DITTO)
    for row in blanks:
        # Where other rows repeat their job's name, this one has lost it.
        is_enclosed = row and names[row + 1 : row + 2] == [names[row - 1]]
        if row == 0 or (repeats >= len(blanks) and not is_enclosed):
            raise entries.fault(row, "job", "name the row's job")
        names[row] = names[row - 1]
    return names


def take_steps(table: Table, jobs: list[str]) -> Entries | None:
    """The column of steps. One that numbers them is better than one that describes them."""
    columns = [c for c in table.with_role("operation") if any(x != "" for x in table.cells(c))]
    if columns and table.headings[columns[0]].rank == MAPPED:
        return table.take("operation", columns[0])
    numbered = [c for c in columns if _is_numbered(table, c)]
    # Beside a column of jobs, Order may mean the order of the steps.
    orders = [
        column
        for column in table.with_role("job")
        if table.headings[column].key in ("order", "orden", "ordem", "ordre", "ordine")
        and column not in table.used
        and _is_numbered(table, column)
        and len(set(zip(jobs, table.cells(column), strict=True))) > len(set(jobs))
    ]
    best = [*numbered, *orders, *columns]
    return table.take("operation", best[0]) if best else None


def _is_numbered(table: Table, column: int) -> bool:
    keys = [sort_key(cell_text(cell)) for cell in set(table.cells(column)) - {""}]
    return sum(key is not None for key in keys) > len(keys) / 2


def machine_names(machines: Entries) -> list[str]:
    names = machines.names("machine")
    if blanks := [name for name in set(names) if is_blank(name)]:
        raise machines.fault(min(map(names.index, blanks)), "machine", "name the machine")
    return names


def _with_units(durations: Entries) -> Entries:
    """Joins each duration to its unit, if the table has a column of units of time."""
    table = durations.table
    for column in table.with_role("unit"):
        units = [cell_text(cell).lower().rstrip(".") for cell in table.cells(column)]
        if not UNITS.keys().isdisjoint(units):
            table.used[column] = "unit"
            pairs = zip(durations.cells, units, strict=True)
            cells = [f"{cell_text(c)} {unit}".strip() if c != "" else c for c, unit in pairs]
            return durations._replace(cells=cells)
    return durations


def _check_one_machine_column(table: Table) -> None:
    for column, heading in enumerate(table.headings):
        if heading.role == "machine" and (heading.number or 0) > 1:
            for row, cell in enumerate(table.cells(column)):
                if not is_blank(cell):
                    raise second_machine(table, row, column)


def second_machine(table: Table, row: int, column: int) -> InputError:
    value, header = cell_text(table.cells(column)[row]), table.headings[column].text
    return flexible(f"{table.place(row)} also has {shown(value)} under {shown(header)}")
