"""The layouts with a row for each job."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.numerals import is_amount, parse_number
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.refusals import too_many
from jsspmo.formats.remarks import remark
from jsspmo.formats.schema import DOUBTFUL, JOB_ROLES
from jsspmo.formats.tables import vocabulary
from jsspmo.formats.tables.headings import words_of
from jsspmo.formats.tables.layouts.joined_cells import repeats, split_joined
from jsspmo.formats.tables.layouts.operation_rows import (
    job_names,
    machine_names,
    take_steps,
    with_units,
)
from jsspmo.formats.tables.operations import Operations
from jsspmo.formats.tables.rows import skip_remarks
from jsspmo.formats.tables.table import ERROR_CELLS, Entries, Table, is_blank
from jsspmo.model.arguments import MAX_OPERATIONS

_SAMPLE = 40
_NO = re.compile(r"x|n/?a|inf|∞|-1|9{3,}", re.IGNORECASE)
_LIST_MARKS = (
    r"-+>|=>|[>→]",
    ";",
    r"\|",
    r",(?![^(\[]*[)\]])",
    " - ",
    r"-(?!\d*[)\]])",
    r"\s+(?![(\[])",
)


def machine_columns(table: Table) -> list[int]:
    """The columns of amounts under a heading with no other meaning."""
    columns = []
    for column, heading in enumerate(table.headings):
        words = " ".join(words_of(heading.text))
        is_other = vocabulary.OTHER_NUMBERS.fullmatch(heading.key) or vocabulary.LABEL.search(words)
        is_free = not heading.sole_role or (heading.role, heading.rank) == ("lag", DOUBTFUL)
        if heading.key and is_free and not is_other:
            counts = Counter(
                itertools.islice(itertools.filterfalse(is_blank, table.cells(column)), _SAMPLE)
            )
            amounts = sum(n for cell, n in counts.items() if _is_duration_like(cell))
            # A few words among the amounts are faults to report, not a reason to drop a machine.
            if amounts and amounts >= counts.total() / 4:
                columns.append(column)
    return columns


def _is_duration_like(cell: Cell) -> bool:
    return cell in ERROR_CELLS or (is_amount(cell) and not is_date(cell))


def pair_columns(table: Table) -> list[tuple[int, int]]:
    """The columns of Machine 1, Time 1, Machine 2, Time 2, with or without the numbers."""
    machines, times = (_series(table, role) for role in ("machine", "duration"))
    machines = machines or step_columns(table)
    if not len(machines) == len(times) > 1:
        return []
    pairs = list(zip(machines, times, strict=True))
    # M1, M2, T1, T2 could also be four machines.
    is_short = all(len(table.headings[column].key) < 4 for column in machines)
    if is_short and any(abs(machine - time) > 1 for machine, time in pairs):
        cells = {cell for column in machines for cell in table.cells(column)} - {""}
        if all(map(is_amount, cells)) and len(cells) > len(pairs):
            return []
    return pairs


def _series(table: Table, role: str) -> list[int]:
    own = {c: heading for c, heading in enumerate(table.headings) if heading.role == role}
    own = {c: heading for c, heading in own.items() if not heading.key.startswith("total")}
    numbered = sorted((h.number, c) for c, h in own.items() if h.number is not None)
    if len(numbered) > 1 and len(numbered) >= len(own) - 1:
        # Pandas numbers a repeated heading from its second use: Time, Time.1.
        is_repeat = "." in own[numbered[0][1]].text
        return sorted(own) if is_repeat else [column for _, column in numbered]
    return (
        sorted(own) if len({heading.key.removesuffix("1") for heading in own.values()}) == 1 else []
    )


def step_columns(table: Table) -> list[int]:
    numbered = [(h.number, c) for c, h in enumerate(table.headings) if h.is_step]
    return [column for _, column in sorted(numbered)]


def one_row_each(table: Table, series: Sequence[int]) -> list[str]:
    """The job of each row. Without a heading for them, jobs are named beside the `series`."""
    skip_remarks(table)
    if not table.indices:
        raise table.fault("there are no jobs under this header: export the file again")
    if table.has("job"):
        entries = table.need("job")
    else:
        beside = [c for c in (min(series) - 1, max(series) + 1) if 0 <= c < len(table.headings)]
        labels = [c for c in beside if table.headings[c].sole_role not in JOB_ROLES]
        if not labels or (labels[0] > max(series) and any(map(is_amount, table.cells(labels[0])))):
            return [str(row + 1) for row in range(len(table.indices))]
        entries = table.take_column(labels[0], "job")
    return entries.distinct_names(
        "job",
        "give each job one row, or head the columns job, machine and duration if each row is an"
        " operation",
    )


def filled(table: Table, columns: Sequence[int], role: str) -> Entries:
    """The cells of `columns` that are not blank, row by row."""
    table.used.update(dict.fromkeys(columns, role))
    rows: list[int] = []
    origins: list[int] = []
    cells: list[Cell] = []
    for row, index in enumerate(table.indices):
        whole = table.sheet.rows[index][table.left :]
        own = [c for c in columns if c < len(whole) and not is_blank(whole[c])]
        if not own:
            raise InputError(f"{table.place(row)} has no {role}: fill them in, or delete the row")
        rows += [row] * len(own)
        origins += own
        cells += [whole[column] for column in own]
        if len(cells) > MAX_OPERATIONS:
            raise too_many()
    return Entries(table, rows, origins, cells)


def read_machine_columns(table: Table, columns: list[int]) -> Operations:
    """A column for each machine, visited left to right."""
    steps = None
    if table.has("job", "operation") and len(set(job_names(table))) < len(table.indices):
        skip_remarks(table)
        jobs = job_names(table)
        steps = take_steps(table, jobs)
    else:
        jobs = one_row_each(table, columns)
    durations = filled(table, columns, "machines")
    if steps:
        durations = _without_marks_of_no(durations)
    machines = [table.headings[column].name for column in durations.columns]
    layout = "a column for each machine" + ("" if steps else ", visited left to right")
    owners = [jobs[row] for row in durations.rows]
    steps = steps and steps.pick(list(durations.rows))
    operations = Operations(layout, owners, machines, durations, steps, {table: jobs})
    operations.is_alternative = repeats(list(durations.rows)) if steps else None
    operations.machine_columns = columns
    return operations


def _without_marks_of_no(durations: Entries) -> Entries:
    """In a step's row of choices, 0, X or 9999 says that a machine cannot do it."""
    marks = {c for c in set(durations.cells) if parse_number(c) == 0 or _NO.fullmatch(cell_text(c))}
    able = {
        row for row, cell in zip(durations.rows, durations.cells, strict=True) if cell not in marks
    }
    cells = enumerate(zip(durations.rows, durations.cells, strict=True))
    kept = [entry for entry, (row, cell) in cells if cell not in marks or row not in able]
    if len(kept) < len(durations.cells):
        remark(
            f"{listed(sorted(map(cell_text, marks)))} among a step's times is read as: not on"
            " this machine"
        )
    return durations.pick(kept)


def read_pairs(table: Table, pairs: list[tuple[int, int]]) -> Operations:
    """Two columns for each step: its machine and its duration. Or so for each of its choices."""
    steps = None
    if table.has("job", "operation") and table.column("operation") is not None:
        skip_remarks(table)
        jobs = job_names(table)
        steps = take_steps(table, jobs)
    else:
        jobs = one_row_each(table, [column for pair in pairs for column in pair])
    machines = filled(table, [machine for machine, _ in pairs], "machines")
    time_of, rows = dict(pairs), list(machines.rows)
    origins = [time_of[column] for column in machines.columns]
    durations = cells_at(table, rows, origins, list(time_of.values()))
    owners = [jobs[row] for row in rows]
    layout = f"a machine and a duration for each {'choice' if steps else 'step'}"
    operations = Operations(
        layout,
        owners,
        machine_names(machines),
        durations,
        steps and steps.pick(rows),
        {table: jobs},
    )
    operations.is_alternative = repeats(rows) if steps else None
    return operations


def cells_at(times: Table, rows: list[int], columns: list[int], every: list[int]) -> Entries:
    """The durations at `rows` and `columns`. Any other in `every` column must be empty or 0."""
    times.used.update(dict.fromkeys(every, "durations"))
    wanted = set(zip(rows, columns, strict=True))
    cells: dict[tuple[int, int], Cell] = {}
    known = set(every)
    for row, index in enumerate(times.indices):
        for column, cell in enumerate(times.sheet.rows[index][times.left :]):
            if (row, column) in wanted:
                cells[row, column] = cell
            elif column in known and not is_blank(cell) and parse_number(cell) != 0:
                spare = Entries(times, [row], [column], [cell])
                raise spare.fault(0, "duration", "the route has no machine for it; add that step")
    found = [cells.get(key, "") for key in zip(rows, columns, strict=True)]
    return Entries(times, rows, columns, found)


def read_step_cells(table: Table, columns: list[int]) -> Operations:
    """A column for each step, with cells such as Saw (3)."""
    jobs = one_row_each(table, columns)
    return _from_joined(filled(table, columns, "steps"), jobs)


def _from_joined(entries: Entries, jobs: list[str]) -> Operations:
    _, machines, durations, is_alternative = split_joined(entries)
    owners = [jobs[row] for row in durations.rows]
    layout = "each step as its machine, then its duration"
    operations = Operations(layout, owners, machines, durations, None, {entries.table: jobs})
    operations.is_alternative = is_alternative
    return operations


def read_one_machine(table: Table) -> Operations:
    jobs = one_row_each(table, [0])
    remark("there is no column of machines, so all jobs share one machine")
    durations = with_units(table.need("duration"))
    return Operations("one machine", jobs, ["Machine"] * len(jobs), durations, None, {table: jobs})


def listed_in(entries: Entries, what: str) -> Entries:
    """The items of cells such as Saw > Mill > Paint."""
    texts = [re.sub(r"^\[(.*)\]$", r"\1", cell_text(cell)) for cell in entries.cells]
    if too_long := [entry for entry, text in enumerate(texts) if not 0 < len(text) < 2**13]:
        raise entries.fault(too_long[0], what, "list the job's steps, or give each a row")
    mark = next((m for m in _LIST_MARKS if any(re.search(m, text) for text in texts)), ";")
    items = [[item.strip(" '\"") for item in re.split(mark, text)] for text in texts]
    spread = entries.pick([entry for entry, own in enumerate(items) for _ in own])
    return spread._replace(cells=[item for own in items for item in own])


def read_listed_route(table: Table, route: int) -> Operations:
    """One cell lists the job's machines, with their durations or beside a list of them."""
    jobs = one_row_each(table, [route])
    machines = listed_in(table.take_column(route, "route"), "route")
    if not table.has("duration"):
        return _from_joined(machines, jobs)
    whole = table.need("duration")
    durations = listed_in(whole, "durations")
    counts = Counter(machines.rows)
    for row, count in Counter(durations.rows).items():
        if count != counts[row]:
            raise whole.fault(row, "duration", f"list one for each of the {counts[row]} machines")
    owners = [jobs[row] for row in machines.rows]
    layout = "lists of machines and durations"
    return Operations(layout, owners, machine_names(machines), durations, None, {table: jobs})
