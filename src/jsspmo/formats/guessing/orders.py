"""Which further tables are of orders or products, and by which column they join the routes."""

from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.columns import give, product_beside
from jsspmo.formats.guessing.floor_headings import suggests
from jsspmo.formats.guessing.progress import speaks_of_orders
from jsspmo.formats.guessing.routes import as_choices_of_one_step
from jsspmo.formats.guessing.titles import is_of_rules
from jsspmo.formats.roles import DATE_ROLES, JOB_ROLES
from jsspmo.formats.tables.rows import check_row_lengths, skip_remarks
from jsspmo.formats.tables.table import Table

_ROLES_OF_RULES = ("family", "status", "predecessor", "successor", "quantity")


def settle_orders(routes: list[Table], tables: list[Table]) -> None:
    wanted = [table for table in tables if table.indices and _is_wanted(table, routes)]
    for table in wanted:
        check_row_lengths(table)
        skip_remarks(table)
    known, products = _names(routes[:1], "job"), _names(routes, "product")
    known |= _names_with_parts(routes[0])
    heading = routes[0].headings[next(iter(routes[0].with_role("job")), 0)].key
    # Orders that take their products' routes come first. Routes that have dates are of orders.
    takers = []
    dates = [t.headings[c] for t in routes for role in DATE_ROLES for c in t.with_role(role)]
    if all(suggests(own, "material") for own in dates) and (
        not dates or vocabulary.PRODUCT.fullmatch(heading)
    ):
        for table in wanted:
            names, key = _columns_of_names(table), _key_column(table, known, heading)
            if key != names[0] and (len(names) > 1 or table.has("job")):
                takers.append(table)
                table.kinds = ["orders"]
                give(table, "product", [key])
                give(table, "job", names[:1])
    if takers:
        _by_product(routes)
        known, products, heading = _names(takers, "job"), known, ""
    for table in wanted:
        if table not in takers:
            _join(table, _key_column(table, known, heading), known, products)
            products |= _names([table], "product") if table.kinds else set()


def _is_wanted(table: Table, routes: list[Table]) -> bool:
    """Whether a further table may say something of the jobs."""
    roles = [role for role in JOB_ROLES if table.has(role)]
    if table.sheet.hidden:
        return any(not any(own.has(role) for own in routes) for role in roles)
    is_per_piece = any(own.pieces for one in routes for own in one.headings)
    quantities = table.with_role("quantity")
    if roles or (quantities and (is_per_piece or table.is_chosen(quantities[0]))):
        return True
    is_of_steps = any(map(table.has, ("operation", "machine"))) or is_of_rules(table.title)
    is_a_list = any(map(table.has, _ROLES_OF_RULES)) or len(_columns_of_names(table)) > 1
    is_a_list |= speaks_of_orders(table)
    return table.has("job") and is_a_list and not is_of_steps


def _names(tables: list[Table], role: str) -> set[str]:
    found = {cell for table in tables for c in table.with_role(role) for cell in table.cells(c)}
    if role == "job" and not tables[0].has("job"):  # so the rows' numbers name them
        return set(map(str, range(1, len(tables[0].indices) + 1)))
    return set(map(cell_text, found)) - {""}


def _names_with_parts(table: Table) -> set[str]:
    if not table.has("part"):
        return set()
    columns = (table.cells(table.with_role(role)[0]) for role in ("job", "part"))
    return {f"{cell_text(order)} {cell_text(part)}" for order, part in zip(*columns, strict=True)}


def _columns_of_names(table: Table) -> list[int]:
    return table.with_role("job") + table.with_role("product") + table.with_role("route") or [0]


def _key_column(table: Table, known: set[str], routes_heading: str) -> int:
    """The one that names most of the routes, or failing that is headed as their names are."""

    def fit(column: int) -> tuple[int, bool]:
        named = len(known.intersection(map(cell_text, set(table.cells(column)))))
        return named, not named and table.headings[column].key == routes_heading != ""

    best = max(_columns_of_names(table), key=fit)
    # Any other column must be of nothing else: a number may be a job's name by chance.
    unknown = (c for c, own in enumerate(table.headings[:99]) if own.role is None and own.text)
    codes = (c for c in unknown if set() < set(map(cell_text, table.cells(c))) - {""} <= known)
    return best if fit(best)[0] else next(codes, best)


def _by_product(routes: list[Table]) -> None:
    table = routes[0]
    for one in routes:
        one.is_by_product = True
        give(one, "product", [])
    if len(routes) == 1 and table.has("machine", "duration") and not table.has("operation"):
        key, machine, duration = (table.with_role(r)[0] for r in ("job", "machine", "duration"))
        has_repeats = len(set(table.cells(key)) - {""}) < len(table.indices)
        is_of_machines = machine < key and "" not in table.cells(key)
        if has_repeats and (table.headings[duration].is_rate or is_of_machines):
            as_choices_of_one_step(table)


def _join(table: Table, key: int, known: set[str], products: set[str]) -> None:
    names, own = set(map(cell_text, table.cells(key))), table.headings[key]
    is_product = vocabulary.PRODUCT.fullmatch(own.key) or own.role == "product"
    if known.isdisjoint(names):
        if is_product and table.has("family") and not products.isdisjoint(names):
            table.kinds = ["products"]
            give(table, "product", [key])
            return
        is_of_orders = table.has("job") and any(map(table.has, DATE_ROLES))
        if not (is_of_orders or (any(map(table.has, JOB_ROLES)) and own.key.startswith("job"))):
            return
    table.kinds = ["orders"]
    give(table, "product", [*table.with_role("product"), product_beside(table, key)][:1])
    give(table, "job", [key])
