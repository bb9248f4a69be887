"""PyJobShop as a solver. It is imported only when it is used."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Unpack

from jsspmo._support.extras import require
from jsspmo._support.numbers import whole_number
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance
from jsspmo.model.result import Result
from jsspmo.solvers.keywords import RunKeywords, solver
from jsspmo.solvers.run import Run, Source

if TYPE_CHECKING:
    from jsspmo.rivals._pyjobshop_model import ShopModel


@solver
def run_pyjobshop(
    instance: Source,
    seed: int | None = None,
    *,
    sums: int = 7,
    **keywords: Unpack[RunKeywords],
) -> Result:
    """Runs PyJobShop on CP-SAT, for 10 s if no limit is given, and keeps each schedule it reports.

    A shop that PyJobShop cannot model exactly is an InputError, and so is a limit in which it finds
    nothing.

    Args:
        sums: So many weighted sums of the objectives share the time limit.
    """
    require("pyjobshop", "pyjobshop", "running PyJobShop")
    from jsspmo.rivals._cp_sat import WeightedSums

    run, sums = Run(instance, seed, **keywords), whole_number("sums", sums, 1, 10**6)
    if run.max_evaluations and not run.time_limit:
        raise InputError("CP-SAT does not count its evaluations: give PyJobShop a time_limit")
    run.ensure_limit()
    search = WeightedSums(run, exact_model(run.instance, run.objectives))
    with run.interruptible():
        for _ in run.laps():
            run.execute(search.tasks(sums), lookahead=1)
    if not len(run.archive) and run.stop_reason != "out_of_resources":
        if run.stop_reason == "interrupted":
            raise KeyboardInterrupt
        if search.has_no_schedule:
            raise InputError(
                "PyJobShop proved that no schedule keeps every deadline, pin and longest wait:"
                " solve names those to give up"
            )
        raise InputError(f"PyJobShop found no schedule in {run.time_limit:g} s: give it longer")
    if not run.stop_reason and run.seconds_left() <= 0.01 * (run.time_limit or 0):
        run.stop_reason = "time_limit"  # CP-SAT saw it first
    return run.result("pyjobshop", sums=sums)


def exact_model(instance: Instance, objectives: Sequence[str]) -> "ShopModel":
    from jsspmo.rivals._pyjobshop_model import ShopModel

    return ShopModel(instance, objectives)
