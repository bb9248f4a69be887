"""`jsspmo plot`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo import views
from jsspmo.cli._console import note
from jsspmo.cli._options import ChoosingSaved, number_or_date, with_groups
from jsspmo.cli._outputs import Force, check_outputs
from jsspmo.cli.show import chosen_schedule
from jsspmo.errors import InputError
from jsspmo.formats.result_file import load_result
from jsspmo.views._choice import Choice
from jsspmo.views._nearest import NEAREST_PLAN, given_up_in
from jsspmo.views._style import check_gantt_rows, picture_format


@with_groups
def plot(
    results: Annotated[
        list[Path], typer.Argument(metavar="RESULT...", help="Saved results of one shop.")
    ],
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help=".png, .svg or .pdf.")],
    choosing: ChoosingSaved,
    gantt: Annotated[
        bool, typer.Option("--gantt", help="Draw the chosen schedule instead of the front.")
    ] = False,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="ROWS", help="The Gantt chart by machine or job.", show_default="both"
        ),
    ] = None,
    since: Annotated[
        str | None, typer.Option(metavar="TIME", help="Begin the Gantt chart at this date or time.")
    ] = None,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="End it there.")] = None,
    load: Annotated[
        bool, typer.Option("--load", help="Draw the load by day of machines, crews and tools.")
    ] = False,
    force: Force = False,
) -> None:
    """Draw a front, several fronts together, a Gantt chart, or the load by day."""
    choice, gantt = choosing.choice(), gantt or (by, since, until) != (None, None, None)
    if gantt and load:
        raise InputError("--load is a picture of its own: leave out the Gantt chart's options")
    if len(results) > 1 and (gantt or load or choice != Choice()):
        raise InputError("a schedule is chosen from one result: give only one")
    picture_format(out)
    check_gantt_rows(by)
    check_outputs([out], results, force)
    first, *others = map(load_result, results)
    choice = choosing.choice(first.instance)
    if others:
        stems = [path.stem for path in results]
        labels = stems if len(set(stems)) == len(stems) else map(str, results)
        figure = views.plot_fronts([first, *others], labels)
    elif gantt:
        begin, end = number_or_date(since), number_or_date(until)
        figure = views.plot_gantt(chosen_schedule(first, choice), by, since=begin, until=end)
    elif load:
        figure = views.plot_load(chosen_schedule(first, choice))
    else:
        chosen = None if choice == Choice() else chosen_schedule(first, choice)
        figure = views.plot_front(first, chosen)

    from jsspmo.views._figures import save_figure, stamp

    if any(map(given_up_in, (first, *others))):
        stamp(figure, NEAREST_PLAN)
    save_figure(figure, out)
    note(f"Wrote {out}")
