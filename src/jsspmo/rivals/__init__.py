"""A shop as a pymoo problem, and pymoo's NSGA-II, MOEA/D and SPEA2 as solvers."""

from jsspmo._support.extras import require

require("pymoo", "pymoo", "running NSGA-II, MOEA/D or SPEA2")

from jsspmo.rivals._problem import InsertionMutation, JobCrossover, ShopProblem  # noqa: E402
from jsspmo.rivals._solvers import run_moead, run_nsga2, run_spea2  # noqa: E402

__all__ = [
    "InsertionMutation",
    "JobCrossover",
    "ShopProblem",
    "run_moead",
    "run_nsga2",
    "run_spea2",
]
