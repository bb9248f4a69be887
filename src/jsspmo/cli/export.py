"""`jsspmo export`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo._support.text import counted
from jsspmo.cli._console import emit, note
from jsspmo.cli._options import ChoosingSaved, SavedResult, number_or_date, with_groups
from jsspmo.cli._outputs import Force, check_outputs
from jsspmo.cli.show import chosen_schedule
from jsspmo.formats.result_file import load_result
from jsspmo.model.schedule import table_of
from jsspmo.views._export import check_export, delimited, write_export
from jsspmo.views._nearest import given_up_in
from jsspmo.views._window import window_of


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
            help="operation, machine (the work list), person, job, delay or change.",
            show_default="several in .xlsx, otherwise operation",
        ),
    ] = None,
    until: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="Only the work until then: today, shift, 8h, 14:00 or a date."
        ),
    ] = None,
    since: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="Only the work from then.", show_default="the plan's now"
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
    table = table_of(schedule)
    window = window_of(table, number_or_date(since), number_or_date(until))
    if out is None:
        emit(delimited(schedule, by, given_up_in(saved), window))
    else:
        write_export(schedule, out, by, given_up_in(saved), window)
    if window:
        steps = counted(int(window.holds(table.start, table.end).sum()), "step")
        note(f"Cut to the {steps} {window.in_words(table.shop)}")
    if out:
        note(f"Wrote {out}")
