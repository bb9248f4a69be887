"""Measures two promises: solvers keep to `time_limit`, and repeated runs leak no memory.

Run on an idle machine: `make bench ARGS="-k limits -s"`.
"""

import contextlib
import functools
import gc
import time

import psutil
import pytest

import jsspmo
from bench.floors import made_up_floor
from tests import reference
from tests.solvers.support import each_solver

# Jobs and machines: up to 100,000 operations, square, tall, wide and on one machine.
SHAPES = [(10, 10), (100, 20), (1000, 100), (100, 1000), (10_000, 10), (100_000, 1)]
# Up to 12,000 steps, with hundreds of people, and with hundreds of modes.
FLOORS = {
    "20 orders": {"orders": 20},
    "2000 orders": {"orders": 2000},
    "500 people": {"orders": 200, "people": 500},
    "400 modes": {"orders": 200, "modes": 400},
}


@functools.cache
def floor_of(label):
    return made_up_floor(**FLOORS[label])


@functools.cache
def shop_of(shape):
    return reference.classic_shop(1, *shape)


@each_solver
@pytest.mark.parametrize("shape", SHAPES, ids="{0[0]}x{0[1]}".format)
@pytest.mark.parametrize("limit", [0.1, 2])
def test_time_limit_is_kept_within_5_percent_or_a_fifth_of_a_second(solver, shape, limit):
    check_time_limit(solver, shop_of(shape), shape, limit)


@each_solver
@pytest.mark.parametrize("label", FLOORS)
@pytest.mark.parametrize("limit", [0.1, 2])
def test_time_limit_is_kept_on_a_floor(solver, label, limit):
    check_time_limit(solver, floor_of(label), label, limit)


def check_time_limit(solver, shop, label, limit):
    began = time.perf_counter()
    try:
        result = solver(shop, 1, time_limit=limit)
    except jsspmo.NoPlanFound as failure:  # which must come in time too
        result = failure.result
    late = time.perf_counter() - began - limit
    print(f"{solver.__name__} {label} {limit} s: {late:+.3f} s, {result.stop_reason}")
    tolerance = max(0.05 * limit, 0.2)
    assert late <= tolerance
    assert late >= -tolerance or result.stop_reason != "time_limit"


def held():
    gc.collect()
    process = psutil.Process()
    return process.memory_info().rss, len(gc.get_objects()), process.num_threads()


@each_solver
def test_a_thousand_runs_leak_no_memory(solver):
    routes = jsspmo.load("la21").jobs

    def run(count):
        for seed in range(count):
            solver(jsspmo.Instance(routes), seed, max_evaluations=2000, threads=2)

    check_for_leaks(solver, run)


@each_solver
def test_a_thousand_runs_on_a_floor_leak_no_memory(solver):
    def run(count):
        for seed in range(count):
            with contextlib.suppress(jsspmo.NoPlanFound):
                solver(made_up_floor(12), seed, max_evaluations=200, threads=2)

    check_for_leaks(solver, run)


def check_for_leaks(solver, run):
    run(200)  # fills the allocators' caches
    before = held()
    run(1000)
    memory, objects, threads = (now - then for now, then in zip(held(), before, strict=True))
    print(f"{solver.__name__}: {memory / 1000:+.0f} kB, {objects:+} objects, {threads:+} threads")
    # One copy of either shop's arrays is over 5 kB, and one archive has room for 600 kB.
    assert memory < 2_000_000
    assert objects < 100
    assert threads <= 0


@each_solver
@pytest.mark.parametrize("threads", [64, 256, 1000])
def test_time_limit_is_kept_at_any_count_of_threads(solver, threads):
    shop = jsspmo.load("ta51")
    began = time.perf_counter()
    solver(shop, 1, time_limit=0.3, threads=threads)
    late = time.perf_counter() - began - 0.3
    print(f"{solver.__name__} on {threads} threads: {late:+.3f} s")
    assert late <= 0.2
