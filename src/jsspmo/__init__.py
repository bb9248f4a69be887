"""Job shop schedules that trade off makespan, total tardiness and total flow time.

The names in `__all__`, and the modules that docs/api.md lists, are public. The rest is private.
"""

from jsspmo import _startup

with _startup.importing():
    from jsspmo import _aliases, views
    from jsspmo._version import VERSION as __version__
    from jsspmo.errors import InputError
    from jsspmo.formats import load
    from jsspmo.formats import result_file as _result_file
    from jsspmo.formats.result_file import load_result
    from jsspmo.model import result as _result
    from jsspmo.model.calendar import Calendar
    from jsspmo.model.instance import Instance
    from jsspmo.model.result import Interrupted, Result
    from jsspmo.model.schedule import Schedule
    from jsspmo.solvers.guided.solve import solve
    from jsspmo.solvers.paper.annealing import run_amosa, run_cmosa, run_cmota, run_sa
    from jsspmo.solvers.paper.tuning import Cooling, tune
    from jsspmo.solvers.run import Progress

__all__ = [
    "Calendar",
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

_result.connect(_result.Outputs(_result_file.save_result, views.plot_front, views.plot_gantt))
_aliases.install()
