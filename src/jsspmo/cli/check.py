"""`jsspmo check`."""

import itertools
from pathlib import Path
from typing import Annotated

import typer

from jsspmo.cli._console import note, say, warn
from jsspmo.cli._delivery import Output
from jsspmo.cli._edits import advice_on_faults
from jsspmo.cli._options import Reading, option_in, with_groups
from jsspmo.cli._outputs import Force
from jsspmo.cli.show import scores
from jsspmo.formats.edited import main_schedule, read_schedules
from jsspmo.formats.edited.schedule import EditedSchedule
from jsspmo.formats.edited.table import Spelling
from jsspmo.model.result import Result
from jsspmo.views._spoken import outcome_of

INFEASIBLE = 1
_MOST_FAULTS = 1000

_output = option_in("If it is feasible")


@with_groups
def check(
    shop: Annotated[
        list[str],
        typer.Argument(help="The shop's files, a bundled name, or a result saved from it."),
    ],
    schedule: Annotated[
        Path, typer.Argument(help="A table with the columns job, step or machine, and start.")
    ],
    reading: Reading,
    out: Annotated[
        Path | None,
        _output("FILE", "Save it as a result, for plot, report and export.", "--out", "-o"),
    ] = None,
    export: Annotated[Path | None, _output("FILE", "Write it anew as .xlsx, .csv or .tsv.")] = None,
    report: Annotated[Path | None, _output("FILE", "Write its .html page.")] = None,
    force: Force = False,
) -> None:
    """Verify a schedule from anywhere: name each fault, or print its objectives."""
    output = Output(export, report, out, force=force)
    output.check([*shop, str(schedule)], None, None)
    instance, summary, *_ = reading.read(shop)
    spelling = Spelling(reading.day_first, reading.decimal)
    plans = read_schedules(instance, schedule, spelling, reading.encoding)
    note(summary)
    for name in plans[0].unread:
        note(f"Sheet {name} is not checked: make changes in the work list")
    verdicts = [_judge(plan, f"{schedule}, {plan.label}".removesuffix(", ")) for plan in plans]
    if not verdicts[0]:
        for line in advice_on_faults(plans[0], schedule):
            note(line)
    sheets = [plan for plan in plans if plan.label.startswith("sheet")]
    if out or export or report:
        plan = main_schedule(plans, warn)
        if verdicts[0]:
            output.write_files(Result([plan.exact_schedule()], algorithm="check"))
        else:
            note("Nothing was written: mend the faults first")
    elif any(plan.differs_from(sheets[0]) for plan in sheets):
        warn(
            "the sheets hold different schedules; hand out only one, or write all anew with"
            " --export"
        )
    if not all(verdicts):
        raise typer.Exit(INFEASIBLE)


def _judge(plan: EditedSchedule, title: str) -> bool:
    for remark in plan.remarks:
        warn(f"{title}: {remark}")
    faults = list(itertools.islice(plan.faults(), _MOST_FAULTS + 1))
    if not faults:
        say(f"{title}: feasible: {scores(plan.schedule())}")
        if plan.shop.start:
            note(f"  {outcome_of(plan.table)}")
        return True
    say(f"{title}: infeasible")
    for fault in faults[:_MOST_FAULTS]:
        say(f"  {fault}")
    if len(faults) > _MOST_FAULTS:
        say(f"  and more: these are the first {_MOST_FAULTS:,} faults")
    return False
