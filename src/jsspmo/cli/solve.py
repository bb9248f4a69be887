"""`jsspmo solve`."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, get_args

from jsspmo._support.numbers import shown
from jsspmo.cli._console import note
from jsspmo.cli._delivery import Output
from jsspmo.cli._kept import KeptPlan
from jsspmo.cli._options import Choosing, Reading, ShopFiles, number_or_date, with_groups
from jsspmo.cli._progress import live_progress
from jsspmo.cli._search import (
    KEEP,
    KEEP_ROW,
    NOW,
    Search,
    delivering_on_failure,
    note_earlier_start,
    search_option,
)
from jsspmo.errors import InputError
from jsspmo.formats.result_file import load_result
from jsspmo.model.first_release import with_release_left_out
from jsspmo.model.objectives import DEFAULT_OBJECTIVES
from jsspmo.model.result import Result
from jsspmo.solvers.paper.annealing import Variant
from jsspmo.solvers.registry import SOLVERS
from jsspmo.views._ladder import MOVES

_ONLY_FOR_SOME = ("variant", "initial", "keep", "now")


@dataclass(frozen=True)
class Method:
    """The algorithm, and the options that only some algorithms take."""

    algorithm: Annotated[str, search_option("NAME", ", ".join(SOLVERS) + ".", default=True)] = (
        "solve"
    )
    variant: Annotated[
        str | None, search_option("NAME", "For cmosa, cmota and amosa: standard or published.")
    ] = None
    initial: Annotated[
        Path | None, search_option("RESULT", "For solve: go on from this result.")
    ] = None
    keep: Annotated[Path | None, KEEP] = None
    keep_row: Annotated[int | None, KEEP_ROW] = None
    now: Annotated[str | None, NOW] = None

    def solver(self) -> Callable[..., Result]:
        name = self.algorithm.lower().removeprefix("run_")
        if name not in SOLVERS:
            choices = ", ".join(SOLVERS)
            raise InputError(
                f"there is no algorithm {shown(self.algorithm)}: choose from {choices}"
            )
        solver = SOLVERS[name]
        for option in _ONLY_FOR_SOME:
            if getattr(self, option) and option not in inspect.signature(solver).parameters:
                raise InputError(f"{name} takes no --{option}: change --algorithm, or leave it out")
        if self.variant not in (None, *get_args(Variant)):
            choices = " or ".join(get_args(Variant))
            raise InputError(f"variant is {shown(self.variant)}: choose {choices}")
        return solver

    def keywords(self) -> dict[str, Any]:
        if self.keep and self.now is None:
            raise InputError("--keep needs --now: the time before which its steps have started")
        if self.keep_row is not None and not self.keep:
            raise InputError("--keep-row needs --keep: the result that it is a row of")
        given: dict[str, Any] = {"variant": self.variant, "now": number_or_date(self.now)}
        if self.initial:
            given["initial"] = load_result(self.initial)
            given["objectives"] = given["initial"].objectives
        return {name: value for name, value in given.items() if value is not None}


@with_groups
def solve(
    instance: ShopFiles,
    output: Output,
    search: Search,
    method: Method,
    choosing: Choosing,
    reading: Reading,
) -> None:
    """Search for the best trade-offs, print them, and write the schedule that you choose."""
    solver, keywords, _ = method.solver(), method.keywords() | search.keywords(), choosing.choice()
    output.check(instance, method.initial, method.keep)
    kept = method.keep and KeptPlan(method.keep, method.keep_row, reading)
    shop, summary, *_ = reading.read(instance, kept.options() if kept else None)
    choosing.choice(shop)
    if "initial" in keywords and keywords["initial"].instance not in (
        shop,
        with_release_left_out(shop),
    ):
        raise InputError(f"{method.initial} is a result of another shop than {instance[0]}")
    note(summary)
    if kept:
        keywords["keep"] = kept.schedule(shop)

    def deliver(result: Result) -> None:
        note_earlier_start(shop, result)
        output.deliver(result, choosing.choice(result.instance), keywords.get("keep"), shop)

    objectives = keywords.get("objectives", DEFAULT_OBJECTIVES)
    with delivering_on_failure(deliver), live_progress(objectives) as progress:
        result = solver(shop, **keywords, progress=progress)
    deliver(result)
    if kept and MOVES not in objectives:
        note("To move few steps, use `jsspmo replan` with the same files")
