"""`jsspmo check`."""

import itertools
from pathlib import Path
from typing import Annotated

import typer

from jsspmo.cli._console import note, say
from jsspmo.cli._options import Reading, with_groups
from jsspmo.cli.show import scores
from jsspmo.formats.edited import read_schedules
from jsspmo.formats.edited.schedule import EditedSchedule
from jsspmo.formats.edited.table import Spelling

INFEASIBLE = 1
_MOST_FAULTS = 1000


@with_groups
def check(
    shop: Annotated[
        str, typer.Argument(help="The shop's file, a bundled name, or a result saved from it.")
    ],
    schedule: Annotated[
        Path, typer.Argument(help="A table with the columns job, step or machine, and start.")
    ],
    reading: Reading,
) -> None:
    """Verify a schedule from anywhere: name each fault, or print its objectives."""
    spelling = Spelling(reading.day_first, reading.decimal)
    instance, summary = reading.read(shop)
    plans = read_schedules(instance, schedule, spelling, reading.encoding)
    note(summary)
    verdicts = [_judge(plan, f"{schedule}, {plan.label}".removesuffix(", ")) for plan in plans]
    sheets = [plan for plan in plans if plan.label.startswith("sheet")]
    if any(not plan.starts_like(sheets[0]) for plan in sheets):
        note("jsspmo: warning: the sheets hold different schedules; hand out only one")
    if not all(verdicts):
        raise typer.Exit(INFEASIBLE)


def _judge(plan: EditedSchedule, title: str) -> bool:
    for remark in plan.remarks:
        note(f"jsspmo: warning: {title}: {remark}")
    faults = list(itertools.islice(plan.faults(), _MOST_FAULTS + 1))
    if not faults:
        say(f"{title}: feasible: {scores(plan.schedule())}")
        return True
    say(f"{title}: infeasible")
    for fault in faults[:_MOST_FAULTS]:
        say(f"  {fault}")
    if len(faults) > _MOST_FAULTS:
        say(f"  and more: these are the first {_MOST_FAULTS:,} faults")
    return False
