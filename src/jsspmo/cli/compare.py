"""`jsspmo compare`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo.cli._console import say


def compare(
    results: Annotated[list[Path], typer.Argument(help="Saved results of one shop.")],
) -> None:
    """Score saved results by each metric, under shared bounds."""
    from jsspmo import experiments

    for line in str(experiments.compare(results)).split("\n"):
        say(line)
