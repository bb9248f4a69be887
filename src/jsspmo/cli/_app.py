"""The list of commands, and how each way of failing ends one."""

import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated, Any

import typer

from jsspmo._support.flags import with_flags
from jsspmo._support.interrupts import stops_noted
from jsspmo._support.shortage import shortage_behind
from jsspmo._version import VERSION
from jsspmo.cli import (
    check,
    compare,
    diff,
    experiment,
    export,
    info,
    inspect,
    instances,
    plot,
    promise,
    replan,
    report,
    reproduce,
    show,
    solve,
    template,
)
from jsspmo.cli._console import note, say
from jsspmo.cli._help import Command, Group
from jsspmo.cli._streams import standard_streams
from jsspmo.errors import BAD_INPUT, INTERRUPTED, NO_PLAN, SHORTAGE, InputError
from jsspmo.model.nearest import NoPlanFound

# Older Typers raise Click's UsageError and newer ones their own copy; neither exports it.
_UsageError: Any = typer.BadParameter.__base__

app = typer.Typer(
    cls=Group,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    template.template,
    inspect.inspect,
    solve.solve,
    replan.replan,
    promise.promise,
    show.show,
    export.export,
    report.report,
    plot.plot,
    check.check,
    diff.diff,
    compare.compare,
    experiment.experiment,
    reproduce.reproduce,
    instances.instances,
    info.info,
):
    app.command(cls=Command)(_command)


def _print_version(asked: bool) -> None:
    if asked:
        say(f"jsspmo {VERSION}")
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
    with warnings.catch_warnings(), stops_noted() as stops:
        warnings.showwarning = lambda message, *_, **__: _complain(
            with_flags(f"warning: {message}")
        )
        try:
            code = app(list(arguments) or ["--help"], prog_name="jsspmo", standalone_mode=False)
        except (KeyboardInterrupt, typer.Abort):
            code = INTERRUPTED
        except Exception as error:
            # A library that Ctrl-C catches importing may raise anything in its place.
            code = INTERRUPTED if stops else _explain(error)
    if code == INTERRUPTED and stops and stops[0] != signal.SIGINT:
        _complain(f"stopped by {signal.Signals(stops[0]).name}")
        return 128 + stops[0]  # as a shell reports a process that the signal killed
    if code == INTERRUPTED:
        _complain("stopped by Ctrl-C")
    return code if isinstance(code, int) else 0


def _explain(error: Exception) -> int:
    """Says what went wrong, and returns the exit code. A bug keeps its traceback."""
    if cause := shortage_behind(error):
        _complain(cause)
        return SHORTAGE
    if isinstance(error, InputError):
        _complain(with_flags(str(error)))
    elif isinstance(error, _UsageError):
        command = error.ctx.command_path if error.ctx else "jsspmo"
        _complain(f"{error.format_message().rstrip('.')} (see `{command} --help`)")
    elif isinstance(error, OSError):
        _complain(str(error) if error.filename else error.strerror or str(error))
    else:
        raise error
    return NO_PLAN if isinstance(error, NoPlanFound) else BAD_INPUT


def _complain(message: str) -> None:
    note("jsspmo: " + " ".join(line.strip() for line in message.splitlines()))


def _unraisable(event: Any) -> None:
    """Clean-up that fails during a shortage or a Ctrl-C adds nothing to the one line."""
    if not (isinstance(event.exc_value, KeyboardInterrupt) or shortage_behind(event.exc_value)):
        sys.__unraisablehook__(event)


def main() -> None:
    sys.unraisablehook = _unraisable
    with standard_streams():
        code = run(sys.argv[1:])
    sys.exit(code)
