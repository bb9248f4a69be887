"""Joining tables of orders or products, or of their dates and weights, to the routes."""

from collections import Counter, defaultdict

from jsspmo._support.numbers import shown
from jsspmo._support.text import counted, listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.operations import GoneRow, Operations, counts_pieces
from jsspmo.formats.reading.rules.statuses import has_statuses_of_steps, nothing_left, read_statuses
from jsspmo.formats.refusals import too_many
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import JOB_ROLES
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.statuses import GONE, HOLD
from jsspmo.formats.tables.table import Entries, Found, Table
from jsspmo.model.arguments import MAX_OPERATIONS


def join_orders(operations: Operations, found: Found) -> None:
    if not operations.has_a_row_each:
        for table, names in operations.row_jobs.items():
            if not has_statuses_of_steps(table):
                _note_gone_orders(operations, table, names)
    orders = [table for table in found.of_kind("orders") if table.indices]
    # Orders that take their products' routes come first: other tables may speak of either.
    takers = []
    if operations.tables[0].is_by_product:
        listing = [table for table in found.of_kind("orders") if table.has("product")]
        takers = [table for table in listing if table.indices]
        if listing and not takers:
            raise listing[0].no_rows()  # or each product would be planned as an order
    if takers:
        _give_each_order_its_route(operations, takers)
    for table in orders:
        if table not in takers:
            _join(operations, table)
    for table in found.of_kind("products"):
        _join_products(operations, table)
    if not operations.gone.keys().isdisjoint(operations.jobs):
        gone = {job for job in operations.jobs if job in operations.gone}
        operations.notes.append(f"left out {counted(len(gone), 'finished or cancelled order')}")
        _note_rows_of(operations, gone)
        operations.pick([entry for entry, job in enumerate(operations.jobs) if job not in gone])
    if not operations.jobs:
        raise nothing_left()


def _note_rows_of(operations: Operations, gone: set[str]) -> None:
    """The steps of an order have its status."""
    seen, steps = Counter[str](), operations.steps
    for entry, job in enumerate(operations.jobs):
        if job in gone:
            seen[job] += 1
            position = operations.positions[entry] if operations.positions else seen[job]
            label = cell_text(steps.cells[entry]) if steps else ""
            row, machine = operations.durations.rows[entry], operations.machines[entry]
            operations.gone_rows.append(
                GoneRow(row, operations.gone[job], job, position, label, machine)
            )


def _join(operations: Operations, table: Table) -> None:
    """Notes the job of each row of `table`."""
    entries, known = table.need("job"), {*operations.jobs, *operations.gone, *operations.parts}
    has_values = any(map(table.has, JOB_ROLES))
    if rows := _rows_without_a_route(entries, known):
        if has_values or counts_pieces(table, operations):
            raise _no_route(entries, rows[0])
        strays = listed([cell_text(entries.cells[row]) or "a row" for row in rows])
        remark(
            f"{entries.place(rows[0])}: there are no operations for {strays}, so they are ignored"
        )
    _add(operations, table, entries.names("job"))


def _rows_without_a_route(entries: Entries, known: set[str]) -> list[int]:
    names = entries.names("job")
    statuses = read_statuses(entries.table, range(len(names)))
    unknown = (row for row, name in enumerate(names) if name not in known)
    return [row for row in unknown if statuses.get(row) not in (*GONE, HOLD)]


def _no_route(entries: Entries, row: int) -> InputError:
    remedy = "it has no operations; add them, spell it as in the routes, or delete the row"
    return entries.fault(
        row,
        entries.table.used[entries.columns[row]],
        remedy if entries.cells[row] != "" else "name the row's job",
    )


def _add(operations: Operations, table: Table, names: list[str]) -> None:
    operations.row_jobs[table], operations.members[table] = names, operations.parts
    operations.tables.append(table)
    _note_gone_orders(operations, table, names)


def _note_gone_orders(operations: Operations, table: Table, names: list[str]) -> None:
    statuses = read_statuses(table, range(len(names)))
    for row, status in statuses.items():
        if status in GONE:
            operations.gone |= dict.fromkeys(operations.jobs_named(table, names[row]), status)
        elif status == HOLD:
            operations.held |= dict.fromkeys(operations.jobs_named(table, names[row]))
        elif status in ("running", "paused"):
            operations.begun.append(names[row])


def _join_products(operations: Operations, table: Table) -> None:
    """A table of products, such as of their families, speaks for each of their orders."""
    products = operations.products or _products_of_jobs(operations)
    names = list(map(cell_text, table.need("product").cells))
    operations.row_jobs[table] = names
    operations.members[table] = {name: products.get(name, []) for name in names}
    operations.tables.append(table)


def _products_of_jobs(operations: Operations) -> dict[str, list[str]]:
    products: dict[str, list[str]] = defaultdict(list)
    for table, names in operations.row_jobs.items():
        for column in table.with_role("product") + table.with_role("part"):
            for product, name in dict.fromkeys(zip(table.cells(column), names, strict=True)):
                products[cell_text(product)] += operations.jobs_named(table, name)
    return products


def _give_each_order_its_route(operations: Operations, tables: list[Table]) -> None:
    if any(operations.is_running or ()):
        raise operations.durations.table.fault(
            "a step is running, but these are the routes of products: give each order its own rows"
        )
    # As with machines, spellings that differ only in case or spaces are one.
    spellings: dict[str, str] = {}
    for product in dict.fromkeys(operations.jobs):
        if (usual := spellings.setdefault(loosely(product), product)) != product:
            remark(f"{shown(product)} and {shown(usual)} are read as one product")
    routes = defaultdict(list)
    for entry, product in enumerate(operations.jobs):
        routes[spellings[loosely(product)]].append(entry)
    known = set(routes) - set(operations.gone)
    product_of: dict[str, str] = {}
    names_in: dict[Table, list[str]] = {}
    for table in tables:
        entries, orders = table.need("product"), table.need("job")
        products = [spellings.get(loosely(name), name) for name in entries.names("job")]
        if rows := _rows_without_a_route(entries._replace(cells=products), known):
            raise _no_route(entries, rows[0])
        names_in[table] = _named_apart(orders, products)
        for row, (name, product) in enumerate(zip(names_in[table], products, strict=True)):
            if product_of.setdefault(name, product) != product:
                raise orders.fault(
                    row, "job", f"another table gives it the product {product_of[name]}"
                )
    if sum(len(routes[product]) for product in product_of.values()) > MAX_OPERATIONS:
        raise too_many()
    operations.pick([entry for product in product_of.values() for entry in routes[product]])
    operations.layout += ", taken by each order of that product"
    operations.jobs = [name for name, product in product_of.items() for _ in routes[product]]
    operations.is_running = operations.positions = None
    operations.gone_rows = []
    operations.row_jobs, operations.gone, operations.parts = {}, {}, {}
    for name, product in product_of.items():
        operations.products.setdefault(product, []).append(name)
    for table, names in names_in.items():
        _add(operations, table, names)


def _named_apart(orders: Entries, products: list[str]) -> list[str]:
    """An order with lines for several products is a job for each."""
    names = orders.names("job")
    lines = defaultdict(set)
    for name, product in zip(names, products, strict=True):
        lines[name].add(product)
    pairs = zip(names, products, strict=True)
    cells = [
        f"{name} {product}" if name and len(lines[name]) > 1 else name for name, product in pairs
    ]
    remedy = "give each order one row for a product, under its own name"
    return orders._replace(cells=cells).distinct_names("job", remedy)
