"""`jsspmo solve`."""

import inspect
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, get_args

from jsspmo._support.flags import with_flags
from jsspmo._support.numbers import shown
from jsspmo.cli._console import note, warn
from jsspmo.cli._delivery import Output
from jsspmo.cli._kept import KeptPlan
from jsspmo.cli._options import (
    Choosing,
    Reading,
    ShopFiles,
    number_or_date,
    option_in,
    with_groups,
)
from jsspmo.cli._progress import live_progress
from jsspmo.errors import InputError
from jsspmo.formats.result_file import load_result
from jsspmo.model.first_release import with_release_left_out
from jsspmo.model.instance import Instance
from jsspmo.model.nearest import NoPlanFound
from jsspmo.model.objectives import DEFAULT_OBJECTIVES, OBJECTIVES, objective_named
from jsspmo.model.result import Interrupted, Result
from jsspmo.solvers.paper.annealing import Variant
from jsspmo.solvers.registry import SOLVERS
from jsspmo.solvers.run import OutOfResources, Run

_ONLY_FOR_SOME = ("variant", "initial", "keep", "now")

_search, _replanning = option_in("The search"), option_in("Replanning")


@dataclass(frozen=True)
class Search:
    time_limit: Annotated[
        float | None, _search("SECONDS", "Stop after this long.", default="10 for solve")
    ] = None
    max_evaluations: Annotated[
        float | None, _search("N", "Stop after N moves, and so give one answer for one seed.")
    ] = None
    objectives: Annotated[
        list[str] | None,
        _search("A,B", f"Any of {', '.join(OBJECTIVES)}.", default="the first three"),
    ] = None
    seed: Annotated[int | None, _search("N", "The random seed.", default="drawn")] = None
    threads: Annotated[int | None, _search("N", "Threads to use.", default="all usable cores")] = (
        None
    )
    algorithm: Annotated[str, _search("NAME", ", ".join(SOLVERS) + ".", default=True)] = "solve"
    variant: Annotated[
        str | None, _search("NAME", "For cmosa, cmota and amosa: standard or published.")
    ] = None
    initial: Annotated[Path | None, _search("RESULT", "For solve: go on from this result.")] = None
    keep: Annotated[
        Path | None,
        _replanning("PLAN", "The plan so far: a saved result or an exported work list."),
    ] = None
    keep_row: Annotated[
        int | None,
        _replanning("N", "Which row of that result.", default="the one that solve chose"),
    ] = None
    now: Annotated[
        str | None, _replanning("TIME", "Steps that started before this date or time stay.")
    ] = None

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
        given = {name: value for name, value in vars(self).items() if value is not None}
        del given["algorithm"]
        if self.keep and self.now is None:
            raise InputError("--keep needs --now: the time before which its steps have started")
        if given.pop("keep_row", None) is not None and not self.keep:
            raise InputError("--keep-row needs --keep: the result that it is a row of")
        if self.now is not None:
            given["now"] = number_or_date(self.now)
        if self.initial:
            given["initial"] = load_result(self.initial)
            given["objectives"] = given["initial"].objectives
        if self.objectives:
            given["objectives"] = list(map(objective_named, ",".join(self.objectives).split(",")))
        # The solvers' own checks, before a large file is read.
        Run(Instance([[(0, 1)]]), **{k: v for k, v in given.items() if k not in _ONLY_FOR_SOME})
        return given


@with_groups
def solve(
    instance: ShopFiles,
    output: Output,
    search: Search,
    choosing: Choosing,
    reading: Reading,
) -> None:
    """Search for the best trade-offs, print them, and write the schedule that you choose."""
    solver, keywords, _ = search.solver(), search.keywords(), choosing.choice()
    output.check(instance, search.initial, search.keep)
    kept = search.keep and KeptPlan(search.keep, search.keep_row, reading)
    shop, summary, *_ = reading.read(instance, kept.options() if kept else None)
    choosing.choice(shop)
    if "initial" in keywords and keywords["initial"].instance not in (
        shop,
        with_release_left_out(shop),
    ):
        raise InputError(f"{search.initial} is a result of another shop than {instance[0]}")
    note(summary)
    if kept:
        keywords["keep"] = kept.schedule(shop)

    def deliver(result: Result) -> None:
        if (start := result.instance.start) and start != shop.start:
            note(
                f"Times count from {start:%Y-%m-%d %H:%M}, since kept steps began before the start"
            )
        output.deliver(result, choosing.choice(result.instance), keywords.get("keep"))

    try:
        with live_progress(keywords.get("objectives", DEFAULT_OBJECTIVES)) as progress:
            result = solver(shop, **keywords, progress=progress)
    except (Interrupted, OutOfResources) as stop:
        traceback.clear_frames(stop.__traceback__)  # frees the search's memory
        if stop.result is not None:
            deliver(stop.result)
        raise
    except NoPlanFound as failure:
        try:
            deliver(failure.result)
        except InputError as error:  # such as a limit that no row keeps; it must not hide the news
            warn(with_flags(str(error)))
        raise
    deliver(result)
