"""Job shop schedules that trade off makespan, total tardiness and total flow time.

The names in `__all__`, and the modules that docs/api.md lists, are public. The rest is private.
"""

import importlib as _importlib
import typing as _typing

from jsspmo import _startup

with _startup.importing():
    from jsspmo import _aliases
    from jsspmo import views as views
    from jsspmo._version import VERSION as __version__
    from jsspmo.errors import InputError
    from jsspmo.formats import load
    from jsspmo.formats.benchmarks.writing import write_benchmark
    from jsspmo.formats.result_file import load_result
    from jsspmo.model.calendar import Calendar
    from jsspmo.model.instance import Instance
    from jsspmo.model.nearest import NoPlanFound
    from jsspmo.model.objectives import Objective
    from jsspmo.model.random_shops import random_shop
    from jsspmo.model.result import Interrupted, Result, StopReason
    from jsspmo.model.schedule import Schedule
    from jsspmo.model.steps import Mode, Step
    from jsspmo.solvers.guided.promise import promise
    from jsspmo.solvers.guided.replan import replan
    from jsspmo.solvers.guided.solve import solve
    from jsspmo.solvers.paper.annealing import run_amosa, run_cmosa, run_cmota, run_sa
    from jsspmo.solvers.paper.tuning import Cooling, tune
    from jsspmo.solvers.run import Progress
    from jsspmo.solvers.sequences import decode, evaluate

__all__ = [
    "Calendar",
    "Cooling",
    "InputError",
    "Instance",
    "Interrupted",
    "Mode",
    "NoPlanFound",
    "Objective",
    "Progress",
    "Result",
    "Schedule",
    "Step",
    "StopReason",
    "__version__",
    "decode",
    "evaluate",
    "load",
    "load_result",
    "promise",
    "random_shop",
    "replan",
    "run_amosa",
    "run_cmosa",
    "run_cmota",
    "run_sa",
    "solve",
    "tune",
    "write_benchmark",
]

_aliases.install()

if _typing.TYPE_CHECKING:
    from jsspmo import experiments as experiments
    from jsspmo import metrics as metrics
    from jsspmo import rivals as rivals
else:

    def __getattr__(name: str) -> object:
        if name not in ("experiments", "metrics", "rivals"):
            raise AttributeError(f"module 'jsspmo' has no attribute {name!r}")
        return _importlib.import_module(f"jsspmo.{name}")

    def __dir__() -> list[str]:
        return sorted({*globals(), "experiments", "metrics", "rivals"})
