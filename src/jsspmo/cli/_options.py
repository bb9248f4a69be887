"""Options that several commands share, each group declared once as a dataclass."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from jsspmo import formats
from jsspmo._support.numbers import shown
from jsspmo.cli._flags import with_flags
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.options import FORMATS
from jsspmo.formats.result_file import is_saved_result, load_result
from jsspmo.model.instance import Instance, size_of
from jsspmo.model.objectives import OBJECTIVES
from jsspmo.views._choice import Choice

SavedResult = Annotated[
    Path, typer.Argument(metavar="RESULT", help="A result saved by `solve --out`.")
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

    def read(self, source: str) -> tuple[Instance, str]:
        """The shop of a bundled name, a file or a saved result, and a line on what was read."""
        if is_saved_result(source):
            if self._shapes_a_shop():
                raise InputError(f"{source} holds a finished shop: leave out the reading options")
            shop = load_result(source).instance
            return shop, f"Read {shop.name or 'a shop'} from {source}: {size_of(shop, ', ')}"
        options = vars(self).copy()
        columns = _assignments("--column", options.pop("column"), "job=Lot")
        shop, summary = formats.read(source, **options, columns=columns)
        return shop, with_flags(summary)

    def _shapes_a_shop(self) -> bool:
        return self != Reading(
            day_first=self.day_first, decimal=self.decimal, encoding=self.encoding
        )


@dataclass(frozen=True)
class Choosing:
    row: Annotated[
        int | None, _choosing("N", "This row of the front.", default="the compromise")
    ] = None
    best: Annotated[str | None, _choosing("OBJECTIVE", "The best in this objective.")] = None
    at_most: Annotated[
        list[str] | None,
        _choosing("OBJECTIVE=LIMIT", "Only within this limit, as in makespan=1000. Repeatable."),
    ] = None

    def choice(self) -> Choice:
        if self.row is not None and (self.best or self.at_most):
            raise InputError("--row already names one schedule: leave out --best and --at-most")
        limits = {}
        for name, text in _assignments("--at-most", self.at_most, "makespan=1000").items():
            if (limit := parse_number(text)) is None:
                raise InputError(f"--at-most gives {shown(text)} for {name}: give a number")
            limits[objective_named(name)] = limit
        return Choice(self.row, None if self.best is None else objective_named(self.best), limits)


def objective_named(text: str) -> str:
    """Accepts "Flow-time" and the like for total_flow_time."""
    key = text.strip().lower().replace("-", "_").replace(" ", "_")
    for name in (key, f"total_{key}"):
        if name in OBJECTIVES:
            return name
    raise InputError(f"there is no objective {shown(text)}: choose from {', '.join(OBJECTIVES)}")


def _assignments(flag: str, texts: list[str] | None, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = map(str.strip, text.partition("="))
        if not equals:
            raise InputError(f"{flag} is {shown(text)}: write it like {example}")
        if found.setdefault(name, value) != value:
            raise InputError(f"{flag} gives {name} twice: give it once")
    return found
