"""`jsspmo instances`."""

import json
from typing import Annotated

import typer

from jsspmo._support.numbers import shown
from jsspmo.cli._console import emit, say_table
from jsspmo.errors import InputError
from jsspmo.formats.benchmarks import bundle

_HEADER = ("name", "jobs", "machines", "lower bound", "best known makespan", "in paper", "authors")


def instances(
    prefix: Annotated[str, typer.Argument(help="Only names that start so, such as ta.")] = "",
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """List the bundled benchmark instances."""
    entries = [one for one in bundle.catalogue().values() if one.name.startswith(prefix.lower())]
    if not entries:
        raise InputError(f"no bundled name starts with {shown(prefix)}: leave it out to see all")
    if as_json:
        emit(json.dumps([entry._asdict() for entry in entries], indent=1) + "\n")
        return
    rows = [[*map(str, one[:5]), "yes" if one.in_paper else "", one.authors] for one in entries]
    say_table([_HEADER, *rows], left=(0, 5, 6))
