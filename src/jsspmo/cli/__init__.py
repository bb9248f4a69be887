"""The `jsspmo` command: one module for each subcommand."""

import sys

import typer

from jsspmo.errors import InputError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def main() -> None:
    try:
        app()
    except InputError as error:
        print(f"jsspmo: {error}", file=sys.stderr)
        sys.exit(2)
