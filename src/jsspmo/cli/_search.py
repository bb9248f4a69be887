"""What the commands that search share: their options, and how a search that ends badly delivers."""

import contextlib
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from jsspmo._support.flags import with_flags
from jsspmo.cli._console import note, warn
from jsspmo.cli._kept import KeptPlan
from jsspmo.cli._options import Reading, number_or_date, option_in
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance
from jsspmo.model.nearest import NoPlanFound
from jsspmo.model.objectives import OBJECTIVES, objective_named
from jsspmo.model.result import Interrupted, Result
from jsspmo.model.schedule import Schedule
from jsspmo.solvers.run import OutOfResources, Run

search_option, _replanning = option_in("The search"), option_in("Replanning")

KEEP = _replanning("PLAN", "The plan so far: a saved result or an exported work list.")
KEEP_ROW = _replanning("N", "Which row of that result.", default="the one that was chosen")
NOW = _replanning("TIME", "Steps that started before this date or time stay.")


@dataclass(frozen=True)
class Limits:
    time_limit: Annotated[
        float | None,
        search_option("SECONDS", "Stop after this long.", default="10, and 2 for promise"),
    ] = None
    max_evaluations: Annotated[
        float | None,
        search_option("N", "Stop after N trials, and so give one answer for one seed."),
    ] = None
    seed: Annotated[int | None, search_option("N", "The random seed.", default="drawn")] = None
    threads: Annotated[
        int | None, search_option("N", "Threads to use.", default="all usable cores")
    ] = None

    def keywords(self) -> dict[str, Any]:
        given = {name: value for name, value in vars(self).items() if value is not None}
        if names := given.get("objectives"):
            given["objectives"] = list(map(objective_named, ",".join(names).split(",")))
        # The solvers' own checks, before a large file is read.
        Run(Instance([[(0, 1)]]), is_whole=False, **given)
        return given


@dataclass(frozen=True)
class Search(Limits):
    objectives: Annotated[
        list[str] | None,
        search_option(
            "A,B",
            f"Any of {', '.join(OBJECTIVES)}.",
            default="the first three; replan has moved_steps for makespan",
        ),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Keeping:
    keep: Annotated[Path, KEEP]
    keep_row: Annotated[int | None, KEEP_ROW] = None
    now: Annotated[str, NOW]
    freeze: Annotated[
        str | None,
        _replanning("LENGTH", "Steps due to start within so long, as in 8h, stay in their places."),
    ] = None

    def read(self, sources: list[str], reading: Reading) -> tuple[Instance, Schedule]:
        """Today's shop, read as it was for the kept plan, and that plan."""
        kept = KeptPlan(self.keep, self.keep_row, reading)
        shop, summary, *_ = reading.read(sources, kept.options())
        note(summary)
        return shop, kept.schedule(shop)

    def keywords(self) -> dict[str, Any]:
        return {"now": number_or_date(self.now), "freeze": number_or_date(self.freeze) or 0}


@contextlib.contextmanager
def delivering_on_failure(deliver: Callable[[Result], None]) -> Iterator[None]:
    """What a search had found is handed over before its error goes on."""
    try:
        yield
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


def note_earlier_start(shop: Instance, result: Result) -> None:
    if (start := result.instance.start) and start != shop.start:
        note(f"Times count from {start:%Y-%m-%d %H:%M}, since kept steps began before the start")
