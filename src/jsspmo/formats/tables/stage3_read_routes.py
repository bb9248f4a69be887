"""Reading the chosen layout's operations."""

from jsspmo.formats.refusals import too_many
from jsspmo.formats.tables.operations import Layout, Operations
from jsspmo.formats.tables.rows import check_row_lengths
from jsspmo.model.arguments import MAX_OPERATIONS


def read_routes(layout: Layout) -> Operations:
    for table in layout.tables:
        check_row_lengths(table)
    operations = layout.read()
    if len(operations.jobs) > MAX_OPERATIONS:
        raise too_many()
    return operations
