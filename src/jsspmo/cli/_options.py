"""Options that several commands share, each group declared once as a dataclass."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from jsspmo import formats
from jsspmo._support.flags import with_flags
from jsspmo._support.numbers import shown
from jsspmo._support.text import counted
from jsspmo.cli._console import warn
from jsspmo.errors import InputError
from jsspmo.formats.cells.dates import parse_date
from jsspmo.formats.cells.numerals import parse_number, parse_span
from jsspmo.formats.options import FORMATS
from jsspmo.formats.result_file import is_saved_result, load_result
from jsspmo.model.clock import Clock, since_start
from jsspmo.model.instance import Instance, size_of
from jsspmo.model.objectives import is_time, objective_named
from jsspmo.views._choice import Choice
from jsspmo.views._nearest import given_up_in

SavedResult = Annotated[
    Path, typer.Argument(metavar="RESULT", help="A result saved by `solve --out` or the like.")
]
ShopFiles = Annotated[
    list[str],
    typer.Argument(
        metavar="SHOP...",
        help="A spreadsheet, several or their folder; a benchmark file; or a name such as ft10.",
    ),
]


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Shows Typer each field of a dataclass parameter as an option of its own."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {n: p.annotation for n, p in own.items() if is_dataclass(p.annotation)}
    fields = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @functools.wraps(command)
    def flat(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{field: given.pop(field) for field in fields[name]})
        command(**given)

    parameters = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name in own
        for parameter in (fields[name].values() if name in groups else [own[name]])
    ]
    flat.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return flat


def option_in(panel: str) -> Callable[..., Any]:
    """Makes options that the help lists under `panel`."""

    def option(metavar: str | None, help: str, *flags: str, default: str | bool = False) -> Any:
        return typer.Option(
            *flags, metavar=metavar, help=help, show_default=default, rich_help_panel=panel
        )

    return option


_reading, _choosing = option_in("Reading the shop"), option_in("Choosing a schedule")


@dataclass(frozen=True)
class Reading:
    start: Annotated[str | None, _reading("DATE", "When time 0 is, as in 2027-01-18T06:00.")] = None
    time_unit: Annotated[str | None, _reading("UNIT", "Of durations: s, min, h or d.")] = None
    column: Annotated[
        list[str] | None, _reading("ROLE=HEADER", "Name a column, as in job=Lot. Repeatable.")
    ] = None
    name: Annotated[str | None, _reading("TEXT", "One instance or sheet of many.")] = None
    format: Annotated[str | None, _reading("LAYOUT", ", ".join(FORMATS) + ".")] = None
    due_factor: Annotated[
        float,
        _reading("X", "Without due dates, a job is due after X times its work.", default=True),
    ] = 1.5
    day_first: Annotated[
        bool | None, _reading(None, "How to read 02/03/2027.", "--day-first/--month-first")
    ] = None
    decimal: Annotated[str | None, _reading("MARK", "The decimal mark: . or ,")] = None
    encoding: Annotated[str | None, _reading("TEXT", "The code page, such as cp1250.")] = None
    shifts: Annotated[
        str | None, _reading("TEXT", 'Of machines that have none, as in "Mon-Fri 06:00-22:00".')
    ] = None
    due_time: Annotated[
        str | None, _reading("TIME", "The hour of due dates that have none.", default="00:00")
    ] = None
    map: Annotated[
        Path | None, _reading("FILE", "Read by this map, as `inspect --write-map` writes one.")
    ] = None

    def read(self, sources: list[str], usual: Mapping[str, Any] | None = None) -> formats.Reading:
        """The shop of a bundled name, of files or of a saved result.

        `usual` are keywords of `load` that hold where neither a flag nor its map is given.
        """
        if saved := next(filter(is_saved_result, sources), None):
            if len(sources) > 1:
                raise InputError(
                    f"{saved} is a saved result, and holds a whole shop: give it alone"
                )
            if self._shapes_a_shop():
                raise InputError(f"{saved} holds a finished shop: leave out the reading options")
            result = load_result(saved)
            shop = result.instance
            if given_up := given_up_in(result):
                warn(
                    f"{saved} holds nearest plans, and its shop lacks the"
                    f" {counted(len(given_up), 'rule')} that they gave up"
                )
            summary = f"Read {shop.name or 'a shop'} from {saved}: {size_of(shop, ', ')}"
            return formats.Reading(shop, summary, [], [])
        options = {name: value for name, value in vars(self).items() if value is not None}
        if columns := _assignments("--column", options.pop("column", None), "job=Lot"):
            options["columns"] = columns
        own_map = options["map"] = formats.map_of(self.map)
        kept = {k: v for k, v in (usual or {}).items() if not (own_map and k in own_map.options)}
        reading = formats.read(sources, **kept | options)
        return reading._replace(summary=with_flags(reading.summary))

    def _shapes_a_shop(self) -> bool:
        return self != Reading(
            day_first=self.day_first, decimal=self.decimal, encoding=self.encoding
        )


@dataclass(frozen=True)
class Choosing:
    row: Annotated[
        int | None,
        _choosing("N", "This row of the front.", default="the compromise, or replan's choice"),
    ] = None
    best: Annotated[str | None, _choosing("OBJECTIVE", "The best in this objective.")] = None
    at_most: Annotated[
        list[str] | None,
        _choosing("OBJECTIVE=LIMIT", "Only within this limit, as in makespan=1000. Repeatable."),
    ] = None

    def choice(self, shop: Instance | None = None) -> Choice:
        """Without `shop`, limits such as 3d or a date are only checked for their form."""
        if self.row is not None and (self.best or self.at_most):
            raise InputError("--row already names one schedule: leave out --best and --at-most")
        limits: dict[str, float] = {}
        for name, text in _assignments("--at-most", self.at_most, "makespan=1000").items():
            limits[objective_named(name)] = _limit(objective_named(name), text, shop)
        return Choice(self.row, None if self.best is None else objective_named(self.best), limits)


@dataclass(frozen=True)
class ChoosingSaved(Choosing):
    chosen: Annotated[
        bool, _choosing(None, "The row that `solve` chose, which --keep goes on from.", "--chosen")
    ] = False

    def choice(self, shop: Instance | None = None) -> Choice:
        choice = super().choice(shop)
        if self.chosen and choice != Choice():
            raise InputError(
                "--chosen already names one schedule: leave out --row, --best and --at-most"
            )
        return Choice(as_before=True) if self.chosen else choice


def _limit(objective: str, text: str, shop: Instance | None) -> float:
    if (number := parse_number(text)) is not None:
        return number
    seconds = parse_span(text) if is_time(objective) else None
    date = parse_date(text) if objective == "makespan" else None
    if seconds is not None and (shop is None or shop.time_unit):
        return seconds / Clock(shop).unit_seconds if shop else 0
    if date and (shop is None or shop.start):
        return since_start(shop, date, "--at-most gives a date") if shop else 0
    remedy = "give a number"
    if is_time(objective):
        remedy += ", or for a shop with dates a length such as 3d, or the date when all is done"
    raise InputError(f"--at-most gives {shown(text)} for {objective}: {remedy}")


def _assignments(flag: str, texts: list[str] | None, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = map(str.strip, text.partition("="))
        if not equals:
            raise InputError(f"{flag} is {shown(text)}: write it like {example}")
        if found.setdefault(name, value) != value:
            raise InputError(f"{flag} gives {name} twice: give it once")
    return found


def number_or_date(text: str | None) -> float | str | None:
    number = None if text is None else parse_number(text)
    return text if number is None else number
