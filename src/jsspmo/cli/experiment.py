"""`jsspmo experiment`, and what `reproduce` shares with it."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from jsspmo.cli._console import note, say

if TYPE_CHECKING:
    from jsspmo.experiments import Report, Status

Out = Annotated[
    Path,
    typer.Option(metavar="DIR", help="The folder for runs and tables. Give it again to resume."),
]
Workers = Annotated[
    int | None,
    typer.Option(metavar="N", help="How many runs at a time.", show_default="one for each core"),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]
Pictures = Annotated[bool, typer.Option(help="Draw the fronts and the measures too.")]
Format = Annotated[str, typer.Option(metavar="KIND", help="Of the pictures: png, pdf or svg.")]


def experiment(
    spec: Annotated[Path, typer.Argument(help="A TOML file of instances, algorithms and runs.")],
    out: Out,
    workers: Workers = None,
    scheduler: Scheduler = None,
    pictures: Pictures = True,
    format: Format = "png",
) -> None:
    """Run algorithms × instances × seeds, and tabulate the metrics and tests."""
    from jsspmo.experiments import run_experiment

    kind = pictures and format
    show(run_experiment, spec, out, workers=workers, scheduler=scheduler, pictures=kind)


def show(command: Callable[..., "Report"], *arguments: Any, **options: Any) -> None:
    """Call `command` under a progress bar, and print its report. A failed run makes the code 1."""
    try:
        with _bar() if sys.stderr.isatty() else _log() as progress:
            report = command(*arguments, **options, progress=progress)
    except KeyboardInterrupt:
        note("The finished runs are saved, and the same command resumes.")
        raise
    for line in str(report).split("\n"):
        say(line)
    if report.failures:
        raise typer.Exit(1)


def _counts(status: "Status") -> str:
    failed = f", {status.failed:,} failed" if status.failed else ""
    return f"{status.finished:,} of {status.total:,} runs{failed}"


def _time_left(status: "Status") -> str:
    if status.seconds_left is None:
        return "time left not yet known"
    minutes, seconds = divmod(round(status.seconds_left), 60)
    return f"about {minutes // 60}:{minutes % 60:02}:{seconds:02} left"


@contextlib.contextmanager
def _bar() -> Iterator[Callable[["Status"], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = "{task.description}", BarColumn(), TimeElapsedColumn(), "{task.fields[left]}"
    with Progress(
        *columns, console=Console(stderr=True), transient=True, refresh_per_second=2
    ) as bar:
        task = bar.add_task("Preparing", total=1, left="")
        yield lambda status: bar.update(
            task, description=_counts(status), completed=status.fraction, left=_time_left(status)
        )


@contextlib.contextmanager
def _log() -> Iterator[Callable[["Status"], None]]:
    """For a log file: a line at each tenth of the work."""
    told = {0, 10}

    def tell(status: "Status") -> None:
        if (tenth := int(status.fraction * 10)) not in told:
            told.add(tenth)
            note(f"{_counts(status)}, {_time_left(status)}")

    yield tell
