"""A solver gives the same answer wherever it is called from."""

import copy
import multiprocessing
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import repeat

import pytest

import jsspmo
from tests import reference
from tests.solvers.support import QUICK, SOLVERS, each_solver, outcome

pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")


def new_shop():
    return reference.random_shop(1, "decimal", jobs=8, machines=4)


def solve_with(name, shop):
    return getattr(jsspmo, name)(shop, 1, max_evaluations=30_000, threads=2)


@pytest.fixture(scope="module")
def expected():
    return [outcome(solve_with(name, new_shop())) for name in SOLVERS]


def test_several_threads_share_one_instance(expected):
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(solve_with, SOLVERS * 4, repeat(new_shop()))
        assert list(map(outcome, results)) == expected * 4


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_worker_processes(expected, method):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        results = pool.map(solve_with, SOLVERS, repeat(new_shop()), timeout=120)
        assert list(map(outcome, results)) == expected


@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux is fork safe beside threads")
def test_fork_while_another_thread_searches(expected):
    shop, searching, enough = new_shop(), threading.Event(), threading.Event()

    def watch(_):
        searching.set()
        if enough.is_set():
            raise TimeoutError

    with ThreadPoolExecutor(1) as threads:
        search = threads.submit(jsspmo.solve, "ta51", time_limit=3600, threads=1, progress=watch)
        try:
            assert searching.wait(120)
            with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
                results = list(pool.map(solve_with, SOLVERS, repeat(shop), timeout=120))
        finally:
            enough.set()
    assert isinstance(search.exception(), TimeoutError)
    assert list(map(outcome, results)) == expected


def test_python_exits_cleanly_while_a_daemon_thread_searches():
    program = """
import threading, jsspmo
searching = threading.Event()
options = {"time_limit": 3600, "progress": lambda _: searching.set()}
threading.Thread(target=jsspmo.solve, args=["ta51"], kwargs=options, daemon=True).start()
searching.wait()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b"")


def pickled(value):
    return pickle.loads(pickle.dumps(value))


@each_solver
@pytest.mark.parametrize("duplicate", [pickled, copy.deepcopy])
def test_instances_and_results_can_be_copied(solver, duplicate):
    result = solver(new_shop(), 1, max_evaluations=1000)
    twin = duplicate(result)
    assert outcome(twin) == outcome(result)
    assert (twin.instance, twin.instance.name) == (result.instance, result.instance.name)
    assert outcome(solver(twin.instance, 1, max_evaluations=1000)) == outcome(result)


def test_what_a_worker_may_raise_or_return_pickles():
    result = jsspmo.run_cmosa("ft06", 1, starts=1, cooling=QUICK)
    assert outcome(pickled(jsspmo.Interrupted(result)).result) == outcome(result)
    assert pickled(QUICK) == QUICK
    with pytest.raises(jsspmo.InputError) as caught:
        jsspmo.load("no such shop")
    assert str(pickled(caught.value)) == str(caught.value)
