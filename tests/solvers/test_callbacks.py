"""A `progress` callback is the user's code, and may do anything."""

import signal
import threading

import pytest

import jsspmo
from tests import reference
from tests.solvers.support import each_solver


@each_solver
@pytest.mark.parametrize("kind", [ZeroDivisionError, StopIteration, SystemExit])
def test_its_exception_ends_the_run_and_leaves_nothing_behind(solver, kind):
    def fail(_):
        raise kind("from the callback")

    threads, handler = set(threading.enumerate()), signal.getsignal(signal.SIGINT)
    with pytest.raises(kind, match="from the callback"):
        solver("ta51", 1, time_limit=3600, threads=2, progress=fail)
    assert set(threading.enumerate()) <= threads
    assert signal.getsignal(signal.SIGINT) is handler


@each_solver
def test_it_may_spoil_what_it_is_given_and_call_a_solver(solver):
    callers = set()

    def meddle(report):
        callers.add(threading.current_thread())
        report.front[:] = -1
        jsspmo.run_cmosa("ft06", 2, max_evaluations=100)

    reference.check_result(solver("la21", 1, time_limit=0.25, progress=meddle))
    assert callers == {threading.current_thread()}
