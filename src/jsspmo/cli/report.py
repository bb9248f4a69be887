"""`jsspmo report`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo import views
from jsspmo.cli._console import note
from jsspmo.cli._options import ChoosingSaved, SavedResult, with_groups
from jsspmo.cli._outputs import Force, check_outputs
from jsspmo.cli.show import note_other_choice, tell_given_up
from jsspmo.formats.result_file import load_result
from jsspmo.views._report import check_report


@with_groups
def report(
    result: SavedResult,
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="The .html to write.")],
    choosing: ChoosingSaved,
    force: Force = False,
) -> None:
    """Write one HTML page that works offline, to compare a result's schedules and pick one."""
    choosing.choice()
    check_report(out)
    check_outputs([out], [result], force)
    saved = load_result(result)
    choice = choosing.choice(saved.instance)
    row = choice.row_of(saved)
    tell_given_up(saved)
    note_other_choice(saved, row, choice)
    views.write_report(saved, out, saved.schedules[row])
    note(f"Wrote {out}")
