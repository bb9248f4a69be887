"""The compiled solvers, under the names that commands and experiments give them."""

from collections.abc import Callable

from jsspmo.model.result import Result
from jsspmo.solvers.guided.solve import solve
from jsspmo.solvers.paper.annealing import run_amosa, run_cmosa, run_cmota, run_sa

SOLVERS: dict[str, Callable[..., Result]] = {
    "solve": solve,
    "cmosa": run_cmosa,
    "cmota": run_cmota,
    "amosa": run_amosa,
    "sa": run_sa,
}
