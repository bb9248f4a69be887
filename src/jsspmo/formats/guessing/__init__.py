"""Guessing what a file's tables and columns are. It makes what a map would say, and reads no shop.

Each step leaves its findings in `Found`, so that a refused file still has a map to mend.
"""

from jsspmo.formats.guessing.columns import settle_rule_table
from jsspmo.formats.guessing.headers import check_chosen, tables_on
from jsspmo.formats.guessing.layout import choose_layout
from jsspmo.formats.guessing.orders import settle_orders
from jsspmo.formats.guessing.progress import set_aside_progress
from jsspmo.formats.guessing.rule_tables import set_aside_rules
from jsspmo.formats.guessing.sheets import explain_unread, rearrange
from jsspmo.formats.guessing.values import settle_values
from jsspmo.formats.options import Options
from jsspmo.formats.tables.table import Found


def guess(found: Found, options: Options) -> None:
    """Fills in the tables of `found.sheets`, each with its kind and its columns' roles."""
    rearrange(found)
    sheets, rules = set_aside_rules(found.sheets, options)
    tables = [table for sheet in sheets for table in tables_on(sheet, options.columns)]
    found.tables = [*tables, *rules]
    check_chosen(found.tables, options.columns)
    for table in rules:
        settle_rule_table(table)
    routes, others = choose_layout(sheets, set_aside_progress(tables, options), options)
    found.tables = [*dict.fromkeys([*routes, *found.tables])]
    settle_orders(routes, others)
    settle_values(found, options)
    explain_unread(found, options)
