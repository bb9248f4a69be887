"""The `jsspmo` command: one module for each subcommand.

Every module here is imported at start-up, so each imports heavy libraries inside its command.
"""

import io
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated, Any

import typer

from jsspmo._version import VERSION
from jsspmo.cli import (
    check,
    compare,
    experiment,
    export,
    info,
    instances,
    plot,
    report,
    reproduce,
    show,
    solve,
)
from jsspmo.cli._console import note
from jsspmo.cli._flags import with_flags
from jsspmo.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130

# Older Typers raise Click's UsageError and newer ones their own copy; neither exports it.
_UsageError: Any = typer.BadParameter.__base__

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    solve.solve,
    show.show,
    export.export,
    report.report,
    plot.plot,
    check.check,
    compare.compare,
    experiment.experiment,
    reproduce.reproduce,
    instances.instances,
    info.info,
):
    app.command()(_command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"jsspmo {VERSION}")
        raise typer.Exit


@app.callback()
def _jsspmo(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Job shop schedules that trade off makespan, total tardiness and total flow time."""


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit code."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _complain(
            with_flags(f"warning: {message}")
        )
        try:
            code = app(list(arguments) or ["--help"], prog_name="jsspmo", standalone_mode=False)
        except InputError as error:
            _complain(with_flags(str(error)))
            return BAD_INPUT
        except _UsageError as error:
            command = error.ctx.command_path if error.ctx else "jsspmo"
            _complain(f"{error.format_message().rstrip('.')} (see `{command} --help`)")
            return BAD_INPUT
        except OSError as error:  # such as a full disk behind standard output
            _complain(str(error))
            return BAD_INPUT
        except (KeyboardInterrupt, typer.Abort):
            return INTERRUPTED
    return code if isinstance(code, int) else 0


def _complain(message: str) -> None:
    note("jsspmo: " + " ".join(line.strip() for line in message.splitlines()))


def main() -> None:
    # A name that the terminal's code page lacks must not end the program.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(run(sys.argv[1:]))
