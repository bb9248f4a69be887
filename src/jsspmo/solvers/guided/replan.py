"""`replan`: a new plan that moves few steps of the old one."""

from datetime import date, timedelta
from typing import Unpack

from jsspmo._support.numbers import DECIMALS, as_exact, shown
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import parse_span
from jsspmo.model.instance import Instance
from jsspmo.model.objectives import REPLANNING_OBJECTIVES
from jsspmo.model.replanning import Replanning, checked_plan
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from jsspmo.model.time_units import SECONDS_PER_UNIT
from jsspmo.solvers.guided.solve import replanned
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.run import Run, Source


@solver
def replan(
    instance: Source,
    keep: Schedule,
    now: float | str | date,
    seed: int | None = None,
    *,
    freeze: float | str | timedelta = 0,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Returns new plans that trade moved steps against tardiness and flow time, by default in 10 s.

    One of them moves nothing, if the rules allow it.

    Args:
        keep: It is the plan so far. Its steps that started before `now` stay as they are, unless
            the shop's file reports otherwise.
        now: No other step starts before this time or date.
        freeze: The steps that `keep` starts within so long of `now` keep their machines and their
            order, and nothing goes before them there. It is in the shop's unit, or such as "8h".
    """
    if keywords.get("objectives") is None:
        keywords["objectives"] = REPLANNING_OBJECTIVES
    run = Run(instance, seed, is_whole=False, **keywords)
    length = freeze_length(run.instance, freeze)
    rest = Replanning(run.instance, run.objectives, checked_plan(keep), now, length)
    return replanned(run, rest, "replan", **({"freeze": length} if length else {}))


def freeze_length(shop: Instance, freeze: object) -> float:
    """In the shop's unit."""
    if isinstance(freeze, str | timedelta):
        seconds = parse_span(freeze)
        if seconds is None:
            raise InputError(f"freeze is {shown(freeze)}: give a number, or a length such as 8h")
        if not shop.time_unit:
            raise InputError(
                f"freeze is {shown(freeze)}, but the shop has no time_unit: give it one, or give a"
                " number"
            )
        freeze = round(seconds / SECONDS_PER_UNIT[shop.time_unit], DECIMALS)
    return float(as_exact([freeze], lambda _: "freeze").floats()[0])
