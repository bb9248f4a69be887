"""The fixed work that the speed gate counts. It runs under callgrind, on both versions.

Usage: workloads.py COUNTER_LIBRARY PACKAGE_FOLDER short|full
"""

import ctypes
import gc
import sys
from functools import partial
from pathlib import Path

import jsspmo
from bench.floors import made_up_floor
from bench.plants import made_up_plant

try:
    from jsspmo._core.base import lanes
except ImportError:  # the base of the gate may be the second release
    from jsspmo._core import lanes

# Close to what tuning gives for ft10, with a quarter of its temperatures.
COOLING = jsspmo.Cooling(t_initial=100_000, t_final=0.2, alpha=0.92, beta=1.04, l_min=1)


def in_thousandths(shop):
    """Times that no longer fit 16-bit lanes."""
    return jsspmo.Instance([[(at, time + 0.001) for at, time in route] for route in shop.jobs])


def searches(shop):
    def anneal(solver, **options):
        return partial(solver, shop, 1, starts=3, cooling=COOLING, threads=1, **options)

    return {
        "solve": partial(jsspmo.solve, shop, 1, max_evaluations=100_000, threads=1),
        "cmosa": anneal(jsspmo.run_cmosa),
        "cmosa published": anneal(jsspmo.run_cmosa, variant="published"),
        "cmota": anneal(jsspmo.run_cmota),
        "amosa": anneal(jsspmo.run_amosa),
        "tune": partial(jsspmo.tune, shop, 1, max_evaluations=70_000, threads=1),
    }


def plant_searches():
    plant = made_up_plant(40)
    always_open = jsspmo.Instance(plant.jobs)
    once = {"seed": 1, "threads": 1}
    return {
        "solve, a plant": partial(jsspmo.solve, plant, max_evaluations=20_000, **once),
        "solve, a large plant": partial(
            jsspmo.solve, made_up_plant(1000), objectives="flow_time", max_evaluations=6000, **once
        ),
        "solve, choices of machine": partial(
            jsspmo.solve, always_open, objectives="makespan", max_evaluations=3000, **once
        ),
        "cmosa, a plant": partial(
            jsspmo.run_cmosa, plant, starts=1, cooling=COOLING, max_evaluations=3000, **once
        ),
    }


def floor_searches(short):
    """None for a base from before floors, which the gate then reports."""
    if not hasattr(jsspmo, "Step"):
        return {}
    floor, once = made_up_floor(30), {"seed": 1, "threads": 1}
    calls = {"solve, a floor": partial(jsspmo.solve, floor, max_evaluations=2000, **once)}
    if not short:
        calls["amosa, a floor"] = partial(
            jsspmo.run_amosa, floor, starts=1, cooling=COOLING, max_evaluations=2000, **once
        )
        calls["making a floor"] = partial(made_up_floor, 150)
    return calls


def workloads(short):
    """Yields a name, a kernel and a call. Valgrind cannot run AVX-512."""
    best = lanes.available_kernels()[0]
    la21 = jsspmo.load("la21")
    yield "load ta71", best, partial(jsspmo.load, "ta71")
    for name, call in searches(la21).items():
        yield f"{name}, la21", best, call
    for name, call in (plant_searches() | floor_searches(short)).items():
        yield name, best, call
    others = [("la21, portable kernel", "portable", la21)]
    if not short:
        others += [
            ("la21 in thousandths", best, in_thousandths(la21)),
            ("ft10", best, jsspmo.load("ft10")),
            ("ta51", best, jsspmo.load("ta51")),
        ]
    for label, kernel, shop in others:
        for name in ("solve", "cmosa", "cmosa published"):
            yield f"{name}, {label}", kernel, searches(shop)[name]


def main(counter_library, package_folder, form):
    if not Path(jsspmo.__file__).is_relative_to(package_folder):
        sys.exit(f"jsspmo was imported from {jsspmo.__file__}, not from {package_folder}")
    counter = ctypes.CDLL(counter_library)
    jsspmo.solve("ft06", 1, max_evaluations=100)  # so that no workload pays for a late import
    gc.disable()
    for name, kernel, call in list(workloads(form == "short")):
        lanes.use_kernel(kernel)
        counter.begin()
        call()
        counter.end(name.encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
