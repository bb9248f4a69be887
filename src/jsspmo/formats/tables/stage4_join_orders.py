"""Joining tables of orders, or of their dates and weights, to the routes."""

from collections import defaultdict

from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.refusals import too_many
from jsspmo.formats.schema import DATE_ROLES, JOB_ROLES
from jsspmo.formats.tables.operations import Operations, counts_pieces
from jsspmo.formats.tables.rows import check_row_lengths, skip_remarks
from jsspmo.formats.tables.table import Entries, Table
from jsspmo.model.arguments import MAX_OPERATIONS


def join_orders(operations: Operations, tables: list[Table]) -> None:
    for table in tables:
        if table.indices and _is_wanted(table, operations):
            check_row_lengths(table)
            _join(operations, table)


def _is_wanted(table: Table, operations: Operations) -> bool:
    """Whether a further table is read for its dates, weights or quantities."""
    roles = [role for role in JOB_ROLES if table.has(role)]
    if table.sheet.hidden:
        return any(not any(own.has(role) for own in operations.tables) for role in roles)
    return bool(roles) or counts_pieces(table, operations)


def _join(operations: Operations, table: Table) -> None:
    """Notes the job of each row of `table`, unless it is about other things."""
    skip_remarks(table)
    known = set(operations.jobs)
    columns = table.with_role("job") or [0]
    column = max(columns, key=lambda c: len(known.intersection(map(cell_text, table.cells(c)))))
    is_of_orders = table.has("job") and any(map(table.has, DATE_ROLES))
    is_of_jobs = is_of_orders or table.headings[column].key.startswith("job")
    if not is_of_jobs and known.isdisjoint(map(cell_text, table.cells(column))):
        return
    entries = table.take_column(column, "job")
    names = entries.names("job")
    for row, name in enumerate(names):
        if name not in known:
            remedy = "it has no operations; add them, spell it as in the routes, or delete the row"
            raise entries.fault(row, "job", remedy if name else "name the row's job")
    if table.headings[column].rank > table.headings[columns[0]].rank and _are_products(operations):
        table.used[column] = "product"
        _give_each_order_its_route(operations, table.take_column(columns[0], "job"), names)
    else:
        operations.row_jobs[table] = names
    operations.tables.append(table)


def _are_products(operations: Operations) -> bool:
    """Routes that have dates are those of orders."""
    return not any(table.has(role) for table in operations.row_jobs for role in DATE_ROLES)


def _give_each_order_its_route(
    operations: Operations, orders: Entries, products: list[str]
) -> None:
    routes = defaultdict(list)
    for entry, product in enumerate(operations.jobs):
        routes[product].append(entry)
    if sum(len(routes[product]) for product in products) > MAX_OPERATIONS:
        raise too_many()
    names = orders.distinct_names("job", "give each order one row, under its own name")
    entries = [entry for product in products for entry in routes[product]]
    operations.layout += ", taken by each order of that product"
    operations.jobs = [
        n for n, product in zip(names, products, strict=True) for _ in routes[product]
    ]
    operations.machines = [operations.machines[entry] for entry in entries]
    operations.durations = operations.durations.pick(entries)
    operations.machine_cells = operations.machine_cells and operations.machine_cells.pick(entries)
    operations.steps = operations.steps and operations.steps.pick(entries)
    operations.row_jobs = {orders.table: names}
