"""The roles of the columns that hold the routes, in each layout."""

from collections import defaultdict

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.formats.cells.numerals import UNITS, is_amount, parse_number
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.columns import give, product_beside, settle, surest
from jsspmo.formats.guessing.dictionary import DOUBTFUL, WEAK_MACHINE
from jsspmo.formats.guessing.floor_headings import suggests
from jsspmo.formats.guessing.series import series_columns
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import JOB_ROLES, PEOPLE_ROLES
from jsspmo.formats.tables.heading import MAPPED, ONE_STEP, Heading
from jsspmo.formats.tables.labels import sort_key
from jsspmo.formats.tables.table import Table, filled_in, is_blank, mapping


def as_operations(table: Table, has_durations: bool = True) -> None:
    """A row for each operation."""
    numbered = [
        c
        for c, own in enumerate(table.headings)
        if own.role == "machine" and own.number is not None
    ]
    if numbered and not table.has("machine"):
        table.change(numbered.pop(0), number=None)
    give(table, "alternative", numbered + _all_with(table, "alternative"))
    give(table, "alternative duration", _all_with(table, "alternative duration"))
    job, machine = surest(table, "job"), surest(table, "machine")
    others = [c for c in table.with_role("machine") if c != machine]
    centre = next((c for c in others if _is_centre(table, c)), None)
    if machine is not None:
        give(table, "centre", [*table.with_role("centre"), centre][:1])
        table.change(machine, is_centre=_is_centre(table, machine))
    other_names = _settle_steps(table, job)
    if has_durations and job is not None and not table.is_chosen(job):
        _find_parts(table, job)
    _settle_key(table, job)
    settle(table, "machine", "duration")
    _find_units(table)
    _find_counts(table)
    if has_durations:
        _explain_repeats(table, other_names)


def _all_with(table: Table, role: str) -> list[int]:
    return [column for column, own in enumerate(table.headings) if own.role == role]


def _is_centre(table: Table, column: int) -> bool:
    return bool(vocabulary.CENTRE.fullmatch(table.headings[column].key))


def _settle_key(table: Table, job: int | None) -> None:
    """Another name for the job that is a product's says what the job makes."""
    if job is not None and not table.has("product"):
        give(table, "product", [product_beside(table, job)])
    give(table, "job", table.with_role("job")[:1] if job is None else [job])


def _jobs(table: Table, column: int | None) -> list[Cell]:
    return [""] * len(table.indices) if column is None else list(filled_in(table.cells(column)))


def _settle_steps(table: Table, job: int | None) -> list[int]:
    """A column that numbers them is better than one that describes them. Returns the others."""
    columns = [c for c in table.with_role("operation") if any(x != "" for x in table.cells(c))]
    if not (columns and table.is_chosen(columns[0])):
        # Beside a column of jobs, Order may mean the order of the steps.
        orders = [
            column
            for column in table.with_role("job")
            if table.headings[column].key in ("order", "orden", "ordem", "ordre", "ordine")
            and column != job
            and _is_numbered(table, column)
            and len(set(zip(_jobs(table, job), table.cells(column), strict=True)))
            > len(set(_jobs(table, job)))
        ]
        columns = [*(c for c in columns if _is_numbered(table, c)), *orders, *columns]
    give(table, "operation", columns[:1])
    return [column for column in dict.fromkeys(columns) if column != columns[0]]


def _is_numbered(table: Table, column: int) -> bool:
    keys = [sort_key(cell_text(cell)) for cell in set(table.cells(column)) - {""}]
    return sum(key is not None for key in keys) > len(keys) / 2


def _find_parts(table: Table, job: int) -> None:
    """An order of several parts has a route for each, and they do not wait for one another."""
    column = product_beside(table, job)
    if column is None:
        return
    jobs, parts = _jobs(table, job), table.cells(column)
    by_order: dict[Cell, set[Cell]] = defaultdict(set)
    for order, part in dict.fromkeys(zip(jobs, parts, strict=True)):
        by_order[order] |= {part} - {""}
    order = next((order for order, own in by_order.items() if len(own) > 1), "")
    if order == "":
        return
    found = (
        f"order {shown(cell_text(order))} has several values under"
        f" {shown(table.headings[column].text)}"
    )
    if table.has("operation"):
        steps = table.cells(table.with_role("operation")[0])
        labels = {own for own in zip(jobs, steps, filled_in(parts), strict=True) if own[1] != ""}
        if len({label[:2] for label in labels}) == len(labels):
            remark(f"{found}, but its steps are numbered through, so they are read as one route")
            return
    keep = mapping("job", table.headings[job].text)
    remark(f"{found}, so each is read as a job with its own route: for one route, set {keep}")
    give(table, "part", [column])


def _find_units(table: Table) -> None:
    """A column of units may as well be of pieces and kilograms."""
    of_time = (
        column
        for column in table.with_role("unit")
        if not UNITS.keys().isdisjoint(
            cell_text(c).lower().rstrip(".") for c in table.cells(column)
        )
    )
    give(table, "unit", [next(of_time, None)])


def _find_counts(table: Table) -> None:
    """A bare Count may be of pieces, and a benchmark may give all its machines on every row."""
    column, machines = surest(table, "count"), table.with_role("machine")
    if column is not None and machines and not table.headings[machines[0]].is_centre:
        rank, count = table.headings[column].rank, len(set(table.cells(machines[0])) - {""})
        is_of_all = count > 2 and set(map(parse_number, set(table.cells(column)))) == {count}
        if rank >= DOUBTFUL or (is_of_all and rank != MAPPED):
            column = None
    give(table, "count", [column])


def _explain_repeats(table: Table, other_names: list[int]) -> None:
    """Rows with one job and step are a choice, unless another column tells them apart."""
    if not table.has("job", "operation", "machine", "duration") or table.has("part"):
        return
    job, step, machine, duration = (
        table.with_role(role)[0] for role in ("job", "operation", "machine", "duration")
    )
    steps = list(zip(_jobs(table, job), table.cells(step), strict=True))
    if "" in table.cells(step) or (count := len(set(steps))) == len(steps):
        return

    def kinds(*columns: int) -> int:
        return len(set(zip(steps, *map(table.cells, columns), strict=True)))

    for column in other_names:
        if kinds(column) == len(steps):
            table.same_step = "in turn"
            remark(
                f"rows with one step differ under {shown(table.headings[column].text)}, so each is"
                " read as a step of its own, in the order of the rows: if they are a choice of"
                f" machines, set {mapping('ignore', table.headings[column].text)}"
            )
            return
    if kinds(machine) == kinds(machine, duration) == count:
        free = [
            c
            for c, own in enumerate(table.headings)
            if own.role in (None, "predecessor", "product")
        ]
        people = [c for c, own in enumerate(table.headings) if suggests(own, *PEOPLE_ROLES)]
        if people and kinds(*people) == len(steps):
            return  # a choice of people
        free += table.with_role("tool")
        if free and kinds(*free) == len(steps):
            table.same_step = "once"
            differing = [table.headings[column].text for column in free if kinds(column) > count]
            remark(f"rows that differ only under {listed(differing)} are read as one step")


def as_choices_of_one_step(table: Table) -> None:
    """Where a table of products says how fast each machine is, and has no steps."""
    table.headings.append(ONE_STEP)
    remark(
        f"{table.sheet.called or 'the table'} has no steps, so the rows of one product are read as"
        " a choice of machines: if they are a route, add a column Step"
    )


def as_one_machine(table: Table) -> None:
    remark("there is no column of machines, so all jobs share one machine")
    table.headings.append(Heading("", "", role="machine", constant="Machine"))
    as_operations(table, has_durations=False)


def _one_row_each(table: Table, series: list[int], may_have_steps: bool = False) -> None:
    """Without a heading for them, jobs are named beside the `series`."""
    job = surest(table, "job")
    if may_have_steps:
        _settle_steps(table, job)
    else:
        give(table, "operation", [])
    if not table.has("job"):
        beside = [c for c in (min(series) - 1, max(series) + 1) if 0 <= c < len(table.headings)]
        labels = [c for c in beside if table.headings[c].sole_role not in JOB_ROLES]
        is_after = bool(labels) and labels[0] > max(series)
        if labels and not (is_after and any(map(is_amount, table.cells(labels[0])))):
            job = labels[0]
    _settle_key(table, job)


def _only(table: Table, *roles: str) -> None:
    """Takes away the roles of the other layouts."""
    for role in {"machine", "duration", "route", "alternative", "count", "calendar"} - set(roles):
        give(table, role, [])


def as_machine_columns(table: Table, columns: list[int]) -> None:
    """Any column of numbers passes for a machine."""
    is_repeated = table.has("job", "operation") and len(
        set(_jobs(table, surest(table, "job")))
    ) < len(table.indices)
    give(table, "machine time", columns)
    _only(table)
    _one_row_each(table, columns, may_have_steps=is_repeated)


def as_pairs(table: Table, pairs: list[tuple[int, int]]) -> None:
    give(table, "machine", [machine for machine, _ in pairs], numbered=True)
    give(table, "duration", [time for _, time in pairs], numbered=True)
    _only(table, "machine", "duration")
    has_steps = table.has("job") and surest(table, "operation") is not None
    _one_row_each(table, [column for pair in pairs for column in pair], has_steps)


def as_step_cells(table: Table, columns: list[int]) -> None:
    give(table, "machine", columns, numbered=True)
    _only(table, "machine")
    _one_row_each(table, columns)


def as_listed_route(table: Table, route: int) -> None:
    give(table, "route", [route])
    settle(table, "duration")
    _only(table, "route", "duration")
    _one_row_each(table, [route])


def as_route_and_times(table: Table, route: int) -> None:
    """A cell lists the machines, and each has a column of times."""
    table.change(route, role="route", rank=MAPPED, number=None)
    columns = series_columns(table)
    are_steps = all(_is_of_a_step(table.headings[column]) for column in columns)
    give(table, "duration" if are_steps else "machine time", columns, numbered=are_steps)
    give(table, "route", [route])
    _only(table, "route", *(["duration"] if are_steps else []))
    _one_row_each(table, columns)


def _is_of_a_step(own: Heading) -> bool:
    return own.number is not None and own.role in ("operation", "duration")


def as_separate_tables(routes: Table, times: Table) -> None:
    keys = {own.key for own in routes.headings}
    if routes.has("job", "machine") and not routes.has("route"):
        as_operations(routes, has_durations=False)
        give(routes, "duration", [])
    elif routes.has("route"):
        settle(routes, "route")
        as_listed_route(routes, routes.with_role("route")[0])
    else:
        _as_matrix_of_routes(routes)
    if times.has("duration") and (times.has("operation") or times.has("machine")):
        as_operations(times, has_durations=False)
        return
    if not (columns := series_columns(times)):
        raise times.lacks("duration")
    headings = [times.headings[column] for column in columns]
    is_alike = keys >= {own.key for own in headings}
    named = [c for c, own in enumerate(routes.headings) if own.role in ("machine", "route")]
    has_numbers = any(cell_text(c).isdecimal() for n in named for c in set(routes.cells(n)))
    has_numbers |= routes.has("route") and any(
        cell_text(c)[:1].isdecimal() for c in routes.cells(named[0])
    )
    are_counted = all(own.key.isdecimal() for own in headings)
    is_numbered = all(own.number is not None for own in headings)
    # Such as Process 1, which two tables would not both call a machine.
    is_vague = is_numbered and all(
        own.role and own.rank >= WEAK_MACHINE and own.key[1].isalpha() for own in headings
    )
    are_steps = all(map(_is_of_a_step, headings)) or (is_alike and is_vague)
    if are_steps or (are_counted and (is_alike or not has_numbers)):
        give(times, "duration", columns, numbered=True)
        _only(times, "duration")
    elif is_numbered and (is_alike or are_counted):
        raise times.fault(
            f"{shown(headings[0].text)} may be a machine or a step: head steps Op1, Op2 and so on,"
            " and machines M1, M2 and so on"
        )
    else:
        give(times, "machine time", columns)
        _only(times)
    _one_row_each(times, columns)


def _as_matrix_of_routes(table: Table) -> None:
    """Under headings such as Saw and Mill, a number says when the job comes there."""
    columns = series_columns(table)
    cells = {cell for column in columns for cell in table.cells(column) if not is_blank(cell)}
    is_named = any(table.headings[column].number is None for column in columns)
    if is_named and all(parse_number(cell) is not None for cell in cells):
        give(table, "machine place", columns)
        _only(table)
        _one_row_each(table, columns)
    else:
        as_step_cells(table, columns)


def as_tasks(routes: Table, named: list[int], times: Table, key: int) -> None:
    """The routes name tasks in the columns `named`, and the times say where each can be done."""
    is_long = times.has("machine", "duration")
    give(times, "task", [key])
    if is_long:
        settle(times, "machine", "duration")
    else:
        give(times, "machine time", series_columns(times))
        _only(times)
    give(times, "operation", [])
    give(times, "job", [])
    give(routes, "task", named, numbered=len(named) > 1)
    _only(routes)
    _one_row_each(routes, named, may_have_steps=True)
