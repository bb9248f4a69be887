"""`jsspmo promise`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo.cli._console import say, say_columns
from jsspmo.cli._delivery import Output
from jsspmo.cli._options import Reading, ShopFiles, option_in, with_groups
from jsspmo.cli._outputs import Force
from jsspmo.cli._search import Keeping, Limits, delivering_on_failure, note_earlier_start
from jsspmo.formats.edited.names import Names
from jsspmo.model.instance import Instance, progress_of
from jsspmo.model.result import RUN_FIELDS, Result
from jsspmo.model.schedule import table_of
from jsspmo.solvers.guided.promise import find_promise
from jsspmo.views._promise import promise_lines, slipping_jobs, soonest_lines

_output = option_in("Writing the plan")


@with_groups
def promise(
    instance: ShopFiles,
    order: Annotated[str, typer.Option(metavar="NAME", help="The order, which is in the shop.")],
    keeping: Keeping,
    limits: Limits,
    reading: Reading,
    out: Annotated[
        Path | None, _output("FILE", "Save it as a result, to go on from.", "--out", "-o")
    ] = None,
    export: Annotated[Path | None, _output("FILE", "Write it as .xlsx, .csv or .tsv.")] = None,
    report: Annotated[Path | None, _output("FILE", "Write its .html page.")] = None,
    soonest: Annotated[
        bool, _output(None, "Write the plan in which others slip instead.", "--soonest")
    ] = False,
    force: Force = False,
) -> None:
    """Say when an order can be done at no other's cost, and when if others may slip."""
    output = Output(export, report, out, force=force)
    keywords = limits.keywords() | keeping.keywords()
    keywords.setdefault("seed", None)
    output.check(instance, None, keeping.keep)
    shop, kept = keeping.read(instance, reading)
    with delivering_on_failure(output.write_files):
        found = find_promise(shop, kept, job=_as_in_the_shop(order, shop), **keywords)
    note_earlier_start(shop, found.result)
    run = {name: getattr(found.result, name) for name in RUN_FIELDS}
    harmless, fastest = table_of(found.result[0]), table_of(found.soonest)
    try:  # Printing comes last, since a pipe may close.
        plan = found.soonest if soonest else found.result[0]
        output.write_files(Result([plan], found.result.objectives, **run))
    finally:
        for line in (
            *promise_lines(harmless, found.job),
            "",
            *soonest_lines(harmless, fastest, found.job),
        ):
            say(line)
        say_columns(slipping_jobs(harmless, fastest, found.job))


def _as_in_the_shop(order: str, shop: Instance) -> str | int:
    """Its number; or the name of one that was left out, so that the refusal can say why."""
    if (number := Names(shop.job_names).find(order, is_guarded=True)) is not None:
        return number
    left_out = sorted(progress_of(shop).held_jobs | progress_of(shop).completed_jobs)
    place = Names(left_out).find(order, is_guarded=True)
    return order if place is None else left_out[place]
