"""Job shop schedules that trade off makespan, total tardiness and total flow time.

The names in `__all__`, and the modules that docs/api.md lists, are public. The rest is private.
"""

from jsspmo._driver import Progress
from jsspmo._version import VERSION as __version__
from jsspmo.annealing import run_amosa, run_cmosa, run_cmota, run_sa
from jsspmo.errors import InputError, Interrupted
from jsspmo.formats import load
from jsspmo.guided import solve
from jsspmo.instance import Instance
from jsspmo.result import Result, load_result
from jsspmo.schedule import Schedule
from jsspmo.tuning import Cooling, tune

__all__ = [
    "Cooling",
    "InputError",
    "Instance",
    "Interrupted",
    "Progress",
    "Result",
    "Schedule",
    "__version__",
    "load",
    "load_result",
    "run_amosa",
    "run_cmosa",
    "run_cmota",
    "run_sa",
    "solve",
    "tune",
]
