"""The HTML report: one file that holds its data, its scripts and Plotly."""

import html
import json
from importlib import resources
from string import Template

from jsspmo._support.extras import require
from jsspmo._support.files import PathLike, as_path, write_atomically
from jsspmo._support.text import one_line
from jsspmo.errors import InputError
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from jsspmo.views._choice import Choice, row_of
from jsspmo.views._report.data import page_data
from jsspmo.views._spoken import job_noun

_SCRIPTS = (
    "shop.js",
    "tables.js",
    "front.js",
    "axis.js",
    "bars.js",
    "floor.js",
    "delays.js",
    "gantt.js",
    "load.js",
    "page.js",
)


def write_report(result: Result, path: PathLike, chosen: Schedule | None = None) -> None:
    """Writes one HTML page that works offline, to compare a result's schedules and pick one.

    Args:
        result: Its schedules are shown.
        path: A file of this name is made or replaced. It ends in .html.
        chosen: The page opens on this schedule, by default on the compromise, or for a replan
            on few moves that win much.

    Raises:
        InputError: An argument is wrong, Plotly is not installed, or the file cannot be written.
    """
    if not isinstance(result, Result):
        raise InputError(f"a report needs a Result, not a {type(result).__name__}")
    check_report(path)
    row = Choice().row_of(result) if chosen is None else row_of(result, chosen)
    data = json.dumps(page_data(result, row), separators=(",", ":"))
    page = Template(_asset("page.html")).substitute(
        title=html.escape(one_line(result.instance.name or "Shop")),
        noun=job_noun(result.instance).capitalize(),
        small_noun=job_noun(result.instance),
        style=_asset("page.css"),
        data=data.replace("<", "\\u003c"),  # so that no name can end its <script>
        plotly=require("plotly.offline", "report", "the report").get_plotlyjs(),
        scripts="\n".join(map(_asset, _SCRIPTS)),
    )
    write_atomically(path, page)


def check_report(path: PathLike) -> None:
    """Raise now what would stop the report after a long search."""
    if as_path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"cannot write a report to {path}: end the name with .html")
    require("plotly", "report", "the report")


def _asset(name: str) -> str:
    return (resources.files(__name__) / name).read_text(encoding="utf-8")
