"""The HTML report: one file that holds its data, its scripts and Plotly."""

import html
import json
from importlib import resources
from string import Template
from typing import Any

from jsspmo._support.extras import require
from jsspmo._support.files import PathLike, PathOrFile, as_path, is_open_file, write_to
from jsspmo._support.text import one_line
from jsspmo._version import VERSION
from jsspmo.errors import InputError
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from jsspmo.views._choice import Choice, row_of
from jsspmo.views._difference import Difference
from jsspmo.views._report.data import page_data
from jsspmo.views._report.earlier import first_of_two, kept_plan

_SCRIPTS = (
    "shop.js",
    "tables.js",
    "front.js",
    "axis.js",
    "bars.js",
    "floor.js",
    "delays.js",
    "earlier.js",
    "gantt.js",
    "changes.js",
    "load.js",
    "page.js",
)


def write_report(result: Result, path: PathOrFile, chosen: Schedule | None = None) -> None:
    """Writes one HTML page that works offline, to compare a result's schedules and pick one.

    Args:
        result: Its schedules are shown.
        path: A file of this name is made or replaced. It ends in .html. An open file will do too.
        chosen: The page opens on this schedule, by default on the compromise, or for a replan
            on few moves that win much.

    Raises:
        InputError: An argument is wrong, Plotly is not installed, or the file cannot be written.
    """
    if not isinstance(result, Result):
        raise InputError(f"a report needs a Result, not a {type(result).__name__}")
    if not is_open_file(path, "write"):
        check_page_name(path)
    row = Choice().row_of(result) if chosen is None else row_of(result, chosen)
    plotly = require("plotly.offline", "report", "the report").get_plotlyjs()
    data = page_data(result, row, kept_plan(result))
    _write_page(path, result.instance.name or "Shop", data, plotly)


def write_difference(difference: Difference, title_a: str, title_b: str, path: PathLike) -> None:
    """The second plan's page, with the first drawn into it. It has no front, and so no Plotly."""
    data = page_data(Result([difference.second]), 0, first_of_two(difference))
    data["run"] = f"jsspmo {VERSION}"
    data["compared"] = {
        "titles": [one_line(title_a), one_line(title_b)],
        "figures": difference.figures(),
        "lines": [*difference.lone_jobs(), *(f"{t.capitalize()}." for t in difference.remarks())],
    }
    names = (shop.name or "Shop" for shop in (difference.first.instance, difference.shop))
    _write_page(path, f"Two plans of {' and '.join(dict.fromkeys(names))}", data, "")


def _write_page(path: PathOrFile, title: str, data: dict[str, Any], plotly: str) -> None:
    text = json.dumps(data, separators=(",", ":"))
    page = Template(_asset("page.html")).substitute(
        title=html.escape(one_line(title)),
        noun=data["noun"].capitalize(),
        small_noun=data["noun"],
        style=_asset("page.css"),
        data=text.replace("<", "\\u003c"),  # so that no name can end its <script>
        plotly=plotly,
        scripts="\n".join(map(_asset, _SCRIPTS)),
    )
    write_to(path, page)


def check_report(path: PathLike) -> None:
    """Raise now what would stop the report after a long search."""
    check_page_name(path)
    require("plotly", "report", "the report")


def check_page_name(path: object) -> None:
    if as_path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"cannot write a report to {path}: end the name with .html")


def _asset(name: str) -> str:
    return (resources.files(__name__) / name).read_text(encoding="utf-8")
