"""From sheets to a shop, in stages that know nothing of each other."""

from jsspmo.errors import InputError
from jsspmo.formats.cells.sheet import Sheet
from jsspmo.formats.draft import Draft
from jsspmo.formats.options import Options
from jsspmo.formats.tables.rules.settings import with_settings
from jsspmo.formats.tables.stage0_set_aside_rules import set_aside_rules
from jsspmo.formats.tables.stage1_find_tables import find_tables
from jsspmo.formats.tables.stage2_choose_layout import choose_layout
from jsspmo.formats.tables.stage3_read_routes import read_routes
from jsspmo.formats.tables.stage4_join_orders import join_orders
from jsspmo.formats.tables.stage5_name_machines import name_machines
from jsspmo.formats.tables.stage6_order_steps import order_steps
from jsspmo.formats.tables.stage7_convert_values import convert_values
from jsspmo.formats.tables.stage8_add_rules import add_rules
from jsspmo.formats.tables.stage9_report_reading import report_reading


def read_tables(sheets: list[Sheet], options: Options) -> Draft:
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError("the file is empty: save or export it again")
    sheets, rules = set_aside_rules(sheets, options)
    options = with_settings(options, rules["settings"])
    tables = find_tables(sheets, options.columns)
    layout, other_tables = choose_layout(sheets, tables, options.name)
    operations = read_routes(layout, options)
    join_orders(operations, other_tables)
    machines = name_machines(operations, rules["machines"], options)
    routes = order_steps(operations, machines)
    draft, converter = convert_values(operations, routes, machines, rules, options)
    add_rules(draft, operations, routes, machines, rules, converter)
    report_reading(draft, operations, routes, sheets, tables, rules, options)
    return draft
