"""Other algorithms as solvers, and a shop as a pymoo problem.

The names that need pymoo or PyJobShop say so when they are used without it.
"""

import importlib.util
from typing import TYPE_CHECKING

from jsspmo._support.extras import require
from jsspmo.rivals._stand_ins import run_cmoea, run_dispatching, run_imoead, run_momarla
from jsspmo.rivals._weighted_sums import run_pyjobshop

__all__ = [
    "InsertionMutation",
    "JobCrossover",
    "RuleSampling",
    "ShopProblem",
    "run_cmoea",
    "run_dispatching",
    "run_imoead",
    "run_moead",
    "run_momarla",
    "run_mopso",
    "run_nsga2",
    "run_pyjobshop",
    "run_spea",
    "run_spea2",
]

if TYPE_CHECKING:
    from jsspmo.rivals._problem import InsertionMutation, JobCrossover, RuleSampling, ShopProblem
    from jsspmo.rivals._solvers import run_moead, run_mopso, run_nsga2, run_spea, run_spea2
else:

    def __getattr__(name: str) -> object:
        """Importing pymoo takes a second, which the other rivals need not wait for."""
        if name not in __all__:
            raise AttributeError(f"module 'jsspmo.rivals' has no attribute {name!r}")
        require("pymoo", "pymoo", "running NSGA-II, MOEA/D, SPEA, SPEA2 or MOPSO")
        home = "_solvers" if name.startswith("run_") else "_problem"
        return getattr(importlib.import_module(f"{__name__}.{home}"), name)

    def __dir__() -> list[str]:
        """`help` fetches every name that this lists."""
        return sorted({*globals(), *(__all__ if importlib.util.find_spec("pymoo") else ())})
