"""`jsspmo export`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo.cli._console import emit, note
from jsspmo.cli._options import ChoosingSaved, SavedResult, with_groups
from jsspmo.cli._outputs import Force, check_outputs
from jsspmo.cli.show import chosen_schedule
from jsspmo.formats.result_file import load_result
from jsspmo.views._export import check_export, delimited, write_export
from jsspmo.views._nearest import given_up_in


@with_groups
def export(
    result: SavedResult,
    choosing: ChoosingSaved,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="FILE", help=".xlsx, .csv or .tsv.", show_default="print CSV"
        ),
    ] = None,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE",
            help="operation, machine (the work list), person, job (with its lateness) or delay.",
            show_default="several in .xlsx, otherwise operation",
        ),
    ] = None,
    force: Force = False,
) -> None:
    """Write one schedule of a saved result for a spreadsheet."""
    choosing.choice()
    check_export(out, by)
    check_outputs([out], [result], force)
    saved = load_result(result)
    schedule = chosen_schedule(saved, choosing.choice(saved.instance))
    if out is None:
        emit(delimited(schedule, by, given_up_in(saved)))
        return
    write_export(schedule, out, by, given_up_in(saved))
    note(f"Wrote {out}")
