"""The paper's algorithms, each behind the main module of its Figure 1.

All take these keywords. `starts` random solutions are annealed apart and their fronts are pooled.
Without a `cooling`, one is tuned first, within a fifth of any limit. `time_limit`, in seconds, and
`max_evaluations` cut the run short. `threads` defaults to the cores that the process may use.
`progress` is called with a `Progress` up to ten times a second.
"""

import math
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any, Literal, Unpack

from jsspmo._core.amosa import Amosa, Clustering
from jsspmo._core.chaotic import ESCAPE_EVALUATIONS_PER_OPERATION, Cmosa, Cmota
from jsspmo._core.metropolis import Metropolis
from jsspmo._support.numbers import shown, whole_number
from jsspmo.errors import InputError
from jsspmo.model.result import Result
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.paper.tuning import Cooling, cooling_in_ticks, count_iterations, tune_within
from jsspmo.solvers.pipeline import UNLIMITED, Task
from jsspmo.solvers.run import Run, Source

Variant = Literal["standard", "published"]

_TUNING_SHARE = 0.2
_START_STREAM = 1
# In mean durations. When hotter, `standard` would accept its escapes and lose what it had gained.
_HOTTEST_ESCAPE = 0.1


@solver
def run_cmosa(
    instance: Source,
    seed: int | None = None,
    *,
    variant: Variant = "standard",
    starts: int = 30,
    cooling: Cooling | None = None,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Chaotic multi-objective simulated annealing (Frausto-Solis et al., 2021, Algorithm 2).

    `variant="published"` follows the printed listings and reproduces the paper's figures.
    `"standard"` follows its prose, and finds better fronts.
    """
    run = Run(instance, seed, **keywords)
    return run.result("cmosa", **_anneal_chaotically(run, Cmosa, variant, starts, cooling))


@solver
def run_cmota(
    instance: Source,
    seed: int | None = None,
    *,
    variant: Variant = "standard",
    starts: int = 30,
    cooling: Cooling | None = None,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Chaotic multi-objective threshold accepting (Algorithm 6), with `run_cmosa`'s keywords."""
    run = Run(instance, seed, **keywords)
    return run.result("cmota", **_anneal_chaotically(run, Cmota, variant, starts, cooling))


@solver
def run_amosa(
    instance: Source,
    seed: int | None = None,
    *,
    starts: int = 30,
    cooling: Cooling | None = None,
    hard_limit: int = 100,
    soft_limit: int | None = None,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Archived multi-objective simulated annealing (Bandyopadhyay et al., 2008).

    An archive that passes `soft_limit`, twice `hard_limit` by default, is clustered down to
    `hard_limit` points, and so is the result.
    """
    run = Run(instance, seed, **keywords)
    hard = whole_number("hard_limit", hard_limit, 1, 1000)
    soft = 2 * hard if soft_limit is None else whole_number("soft_limit", soft_limit, hard, 2000)
    options = _anneal(run, partial(Amosa, hard_limit=hard, soft_limit=soft), starts, cooling)
    Clustering(run.archive, hard).apply()
    return run.result("amosa", hard_limit=hard, soft_limit=soft, **options)


@solver
def run_sa(
    instance: Source,
    seed: int | None = None,
    *,
    starts: int = 30,
    cooling: Cooling | None = None,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Classic simulated annealing (Algorithm 1) on one objective, by default the makespan."""
    if keywords.get("objectives") is None:
        keywords["objectives"] = "makespan"
    run = Run(instance, seed, **keywords)
    if len(run.objectives) > 1:
        raise InputError(f"sa takes one objective, not {len(run.objectives)}: use solve or cmosa")
    return run.result("sa", **_anneal(run, Metropolis, starts, cooling))


def _anneal_chaotically(
    run: Run, kind: type[Cmosa], variant: Variant, starts: int, cooling: Cooling | None
) -> dict[str, Any]:
    if not isinstance(variant, str) or variant not in ("standard", "published"):
        raise InputError(f'variant is {shown(variant)}: choose "standard" or "published"')
    published = variant == "published"
    below = math.inf if published else _HOTTEST_ESCAPE * run.arrays.duration.mean()
    make = partial(kind, published=published, escapes_below=below)
    escaping = ESCAPE_EVALUATIONS_PER_OPERATION * run.shop.operations
    return {"variant": variant, **_anneal(run, make, starts, cooling, escaping)}


def _anneal(
    run: Run,
    make: Callable[..., Metropolis],
    starts: int,
    cooling: Cooling | None,
    extra_evaluations: int = 0,
) -> dict[str, Any]:
    """Fills the run's archive, and returns the settings for its result."""
    starts = whole_number("starts", starts, 1, 10**9)
    if cooling is not None and not isinstance(cooling, Cooling):
        raise InputError(f"cooling is {shown(cooling)}: give a Cooling, as tune() returns")

    def absorb(start: Metropolis) -> None:
        run.archive.merge(start.archive)

    with run.interruptible():
        cooling = cooling or tune_within(run, _TUNING_SHARE)
        in_ticks = cooling_in_ticks(cooling, run.arrays)
        most = min(count_iterations(in_ticks) + extra_evaluations, UNLIMITED)
        run.planned_evaluations = run.evaluations + starts * most
        seeds = (run.stream(_START_STREAM, start) for start in range(starts))
        run.execute(Task(make(run.shop, seed, in_ticks), most, absorb) for seed in seeds)
    return {"starts": starts, "cooling": asdict(cooling)}
