"""`jsspmo diff`."""

from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from jsspmo.cli._console import note, say, say_columns, say_table, warn
from jsspmo.cli._outputs import Force, check_outputs
from jsspmo.errors import InputError
from jsspmo.formats.edited import main_schedule, read_schedules
from jsspmo.formats.edited.table import Spelling
from jsspmo.formats.result_file import is_saved_result, load_result
from jsspmo.model.instance import Instance
from jsspmo.model.schedule import Schedule
from jsspmo.views._changes import moves_in
from jsspmo.views._choice import Choice
from jsspmo.views._difference import Difference
from jsspmo.views._gains import gains_in_words
from jsspmo.views._nearest import NEAREST_PLAN, given_up_in
from jsspmo.views._report import check_page_name, write_difference

_PLAN = "A saved result, or a work list of the other plan's shop."
_ROW = "the one that was chosen"


class _Plan(NamedTuple):
    schedule: Schedule
    title: str


def diff(
    a: Annotated[Path, typer.Argument(help=_PLAN)],
    b: Annotated[Path, typer.Argument(help=_PLAN)],
    row_a: Annotated[
        int | None, typer.Option(metavar="N", help="This row of A.", show_default=_ROW)
    ] = None,
    row_b: Annotated[
        int | None, typer.Option(metavar="N", help="This row of B.", show_default=_ROW)
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw both in one .html page.")
    ] = None,
    force: Force = False,
) -> None:
    """Compare two plans order by order, also of different shops."""
    if report:
        check_page_name(report)
    check_outputs([report], [a, b], force)
    first, second = _saved(a, row_a, "--row-a"), _saved(b, row_b, "--row-b")
    if not (known := first or second):
        raise InputError(
            f"neither {a} nor {b} is a saved result, so there is no shop: make one of a work list"
            " with `jsspmo check SHOP LIST --out FILE`"
        )
    shop = known.schedule.instance
    first, second = first or _work_list(a, shop), second or _work_list(b, shop)
    difference = Difference(first.schedule, second.schedule)
    for remark in difference.remarks():
        warn(remark)
    if report:
        write_difference(difference, first.title, second.title, report)
        note(f"Wrote {report}")
    say(f"A: {first.title}")
    say(f"B: {second.title}")
    say()
    say_table([["", "A", "B", "change"], *difference.figures()], left=[0])
    say()
    for line in (*difference.lone_jobs(), gains_in_words(difference.table, difference.gains)):
        say(line)
    say_columns(difference.changed_jobs())
    say()
    say(moves_in(difference.table))
    say_columns(difference.moved_steps(), left=[0, 1, 2, 4])


def _saved(path: Path, row: int | None, flag: str) -> _Plan | None:
    if path.is_file() and not is_saved_result(path):
        if row is not None:
            raise InputError(f"{flag} is for a saved result, and {path} is none")
        return None
    result = load_result(path)
    try:
        row = Choice(row, as_before=row is None).row_of(result)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    title = f"{path}, row {row}" if len(result) > 1 else str(path)
    return _Plan(result[row], f"{title}. {NEAREST_PLAN}" if given_up_in(result) else title)


def _work_list(path: Path, shop: Instance) -> _Plan:
    plan = main_schedule(read_schedules(shop, path, Spelling()), warn)
    if fault := next(plan.faults(), None):
        raise InputError(
            f"{path} is no plan of the other's shop: {fault}. If it is of another shop, save it"
            " with `jsspmo check SHOP LIST --out FILE`"
        )
    for remark in plan.remarks:
        warn(f"{path}: {remark}")
    return _Plan(plan.exact_schedule(), str(path))
