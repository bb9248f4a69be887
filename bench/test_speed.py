"""Speed and memory on fixed work. On an idle machine: `make bench ARGS="-k test_speed -s"`."""

import statistics
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import jsspmo
from bench.plants import made_up_plant
from jsspmo._core.base import lanes
from jsspmo.solvers.pipeline import Pipeline

NAMES = ["ft10", "la21", "ta01", "abz7", "la31", "ta31"]
STARTS = 6


@cache
def cooling_of(name):
    return jsspmo.tune(name, 1)


def seconds(function, *arguments, **keywords):
    began = time.perf_counter()
    function(*arguments, **keywords)
    return time.perf_counter() - began


@pytest.fixture(scope="module")
def plain_seconds(tmp_path_factory):
    """What a start takes in plain_cmosa.c, by instance."""
    folder = tmp_path_factory.mktemp("plain")
    source, program = Path(__file__).with_name("plain_cmosa.c"), folder / "plain"
    subprocess.run(["cc", "-O3", "-march=native", source, "-o", program, "-lm"], check=True)
    taken = {}
    for name in NAMES:
        jobs = jsspmo.load(name).jobs
        rows = [" ".join(f"{machine} {duration}" for machine, duration in job) for job in jobs]
        (folder / name).write_text("\n".join([f"{len(jobs)} {len(jobs[0])}", *rows]))
        printed = subprocess.check_output([program, folder / name, "1", "2"])
        taken[name] = float(printed.split()[1]) / 2
    return taken


@pytest.mark.parametrize("kernel", lanes.available_kernels())
@pytest.mark.parametrize("variant", ["published", "standard"])
def test_each_kernel_beside_plain_c(benchmark, plain_seconds, request, variant, kernel):
    coolings, taken = {name: cooling_of(name) for name in NAMES}, {name: [] for name in NAMES}
    before = lanes.kernel_name()
    request.addfinalizer(lambda: lanes.use_kernel(before))
    lanes.use_kernel(kernel)

    def anneal_each():
        for name, cooling in coolings.items():
            options = {"variant": variant, "cooling": cooling, "starts": STARTS, "threads": 1}
            taken[name].append(seconds(jsspmo.run_cmosa, name, 1, **options) / STARTS)

    benchmark.pedantic(anneal_each, rounds=2)
    ratios = [plain_seconds[name] / statistics.mean(taken[name]) for name in NAMES]
    ratio = benchmark.extra_info["over_plain_c"] = statistics.geometric_mean(ratios)
    print(f"\n{variant} on {kernel}: {ratio:.1f}x plain_cmosa.c")
    assert ratio >= (1 if kernel == "portable" else {"published": 30, "standard": 12}[variant])


@pytest.mark.parametrize("name", ["abz7", "la31", "ta31"])
def test_tuning_at_most_doubles_a_call(name):
    cooling = cooling_of(name)
    ratio = statistics.median(
        seconds(jsspmo.run_cmosa, name, 1) / seconds(jsspmo.run_cmosa, name, 1, cooling=cooling)
        for _ in range(3)
    )
    print(f"\n{name}: the whole call takes {ratio:.2f}x one given its cooling")
    assert ratio <= 2


@pytest.mark.parametrize(
    ("solver", "work", "least"),
    [
        ("run_cmosa", {"starts": 100}, 1.8),
        ("solve", {"time_limit": 2}, 1.8),
        # Here a thread sometimes waits for an earlier round.
        ("solve", {"max_evaluations": 8_000_000}, 1.6),
    ],
)
def test_two_threads(solver, work, least):
    def pace(threads):
        result = getattr(jsspmo, solver)("la21", 1, threads=threads, **work)
        return result.evaluations / result.seconds

    ratio = statistics.median(pace(2) / pace(1) for _ in range(9))
    print(f"\n{solver} with {work}: two threads are {ratio:.2f}x one")
    assert ratio >= least


def test_two_threads_on_a_large_plant():
    plant = made_up_plant(2000)

    def evaluations(threads):
        return jsspmo.solve(plant, 1, time_limit=5, threads=threads).evaluations

    ratio = statistics.median(evaluations(2) / evaluations(1) for _ in range(3))
    print(f"\nsolve on 2,000 orders: two threads make {ratio:.2f}x the evaluations of one")
    assert ratio >= 1.8


def test_evaluate():
    shop = jsspmo.load("ft10")
    sequences = np.random.default_rng(1).permuted(np.tile(np.arange(10), (100_000, 10)), axis=1)
    taken = statistics.median(seconds(jsspmo.evaluate, shop, sequences) for _ in range(9))
    print(f"\nevaluate on ft10: {len(sequences) / taken:,.0f} sequences a second")
    assert len(sequences) / taken >= 1e6


@pytest.mark.parametrize("name", ["ft10", "la21"])
def test_the_share_that_only_one_thread_can_do(name, monkeypatch):
    taken = []

    def timed(method):
        def call(*arguments):
            began = time.thread_time()
            answer = method(*arguments)
            taken.append(time.thread_time() - began)
            return answer

        return call

    for method in "_take", "_absorb":
        monkeypatch.setattr(Pipeline, method, timed(getattr(Pipeline, method)))
    began, in_caller = time.process_time(), time.thread_time()
    jsspmo.solve(name, 1, threads=2)
    share = (sum(taken) + time.thread_time() - in_caller) / (time.process_time() - began)
    print(f"\n{name}: {share:.2%} of the default run is serial")
    assert share <= 0.01


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("call", ["run_cmosa('ta71', 1, starts=4)", "solve('ta71', 1)"])
def test_memory_of_the_whole_process(call):
    # Unlike ru_maxrss, this peak does not start from the parent's.
    code = f"import jsspmo; jsspmo.{call}; print(open('/proc/self/status').read())"
    status = subprocess.check_output([sys.executable, "-c", code], text=True)
    megabytes = int(status.split("VmHWM:")[1].split()[0]) / 1024
    print(f"\n{call}: {megabytes:.0f} MB")
    assert megabytes < 150
