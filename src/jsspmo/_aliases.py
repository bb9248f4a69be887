"""Where earlier releases kept things, so that their imports and their pickles still find them."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec

# For each former module, what it held: whole modules, or single names after a colon.
_MOVED = {
    "annealing": ["solvers.paper.annealing"],
    "errors": ["model.result:Interrupted"],
    "guided": ["solvers.guided.solve"],
    "instance": ["model.instance"],
    "result": ["model.result", "formats.result_file:load_result"],
    "schedule": ["model.schedule"],
    "tuning": ["solvers.paper.tuning"],
    # Only pickles name these.
    "_driver": ["solvers.run:Progress"],
    "model.arrays": ["model.second_release:PlantArrays", "model.hours:Hours"],
    "_numbers": ["_support.numbers:Exact"],
    "_objectives": ["model.objectives:Terms"],
}


def install() -> None:
    for former, places in _MOVED.items():
        path = f"jsspmo.{former}"
        alias = sys.modules.setdefault(path, module_from_spec(ModuleSpec(path, None)))
        package, _, last_name = path.rpartition(".")
        setattr(sys.modules[package], last_name, alias)
        for module, _, name in (place.partition(":") for place in places):
            contents = vars(importlib.import_module(f"jsspmo.{module}"))
            for held in [name] if name else contents:
                vars(alias).setdefault(held, contents[held])
