"""`jsspmo template`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo._support.files import write_atomically
from jsspmo.cli._console import note
from jsspmo.cli._outputs import Force, check_outputs
from jsspmo.errors import InputError


def template(
    file: Annotated[Path, typer.Argument(help="The .xlsx to write.")], force: Force = False
) -> None:
    """Write a small plant to fill in, with a note on each column."""
    if file.suffix.lower() != ".xlsx":
        raise InputError(f"cannot write a template to {file}: end the name with .xlsx")
    check_outputs([file], [], force)

    from jsspmo.views._template import SMALL_PLANT, plant_workbook

    write_atomically(file, plant_workbook(SMALL_PLANT))
    note(f"Wrote {file}. Point at a heading for its note. Then try: jsspmo inspect {file}")
