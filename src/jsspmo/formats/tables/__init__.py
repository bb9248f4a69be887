"""From sheets to a shop, in stages that know nothing of each other."""

from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import Sheet
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.tables.stage1_find_tables import find_tables
from jsspmo.formats.tables.stage2_choose_layout import choose_layout
from jsspmo.formats.tables.stage3_read_routes import read_routes
from jsspmo.formats.tables.stage4_join_orders import join_orders
from jsspmo.formats.tables.stage5_check_operations import check_operations
from jsspmo.formats.tables.stage6_order_steps import order_steps
from jsspmo.formats.tables.stage7_convert_values import convert_values
from jsspmo.formats.tables.stage8_report_reading import report_reading


def read_tables(sheets: list[Sheet], options: Options) -> Draft:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError("the file is empty: save or export it again")
    tables = find_tables(sheets, options.columns)
    layout, other_tables = choose_layout(sheets, tables, options.name)
    operations = read_routes(layout)
    join_orders(operations, other_tables)
    check_operations(operations, options)
    routes = order_steps(operations)
    draft = convert_values(operations, routes, options)
    report_reading(draft, operations, sheets, tables, options)
    return draft
