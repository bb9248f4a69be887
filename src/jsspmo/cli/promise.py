"""`jsspmo promise`."""

from pathlib import Path
from typing import Annotated

import typer

from jsspmo.cli._console import say, say_columns
from jsspmo.cli._delivery import Output
from jsspmo.cli._options import Reading, ShopFiles, option_in, with_groups
from jsspmo.cli._outputs import Force
from jsspmo.cli._search import Keeping, Limits, delivering_on_failure, note_earlier_start
from jsspmo.errors import InputError
from jsspmo.formats.edited.names import Names
from jsspmo.model.instance import progress_of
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
    number = Names(shop.job_names).find(order, is_guarded=True)
    if number is None and order in progress_of(shop).finished_jobs:
        raise InputError(f"{order} is finished or on hold, so none of its steps is left to plan")
    with delivering_on_failure(output.write_files):
        found = find_promise(shop, kept, job=order if number is None else number, **keywords)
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
