"""`jsspmo reproduce`."""

from typing import Annotated

import typer

from jsspmo.cli.experiment import Format, Out, Pictures, Scheduler, Workers, show


def reproduce(
    out: Out,
    quick: Annotated[
        bool, typer.Option("--quick", help="Make far fewer runs and starts, to try the command.")
    ] = False,
    amosa: Annotated[
        bool, typer.Option(help="AMOSA takes longer than the other two together.")
    ] = True,
    workers: Workers = None,
    scheduler: Scheduler = None,
    pictures: Pictures = True,
    format: Format = "png",
) -> None:
    """Run the paper's protocol, and print its tables beside ours."""
    from jsspmo import experiments

    show(
        experiments.reproduce,
        out,
        quick=quick,
        amosa=amosa,
        workers=workers,
        scheduler=scheduler,
        pictures=pictures and format,
    )
