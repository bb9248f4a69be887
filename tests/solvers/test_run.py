"""Limits, progress and Ctrl-C. How promptly a run stops is measured in bench/test_limits.py."""

import signal

import pytest

import jsspmo
from jsspmo.solvers.run import EarlyProgress, Run
from tests import reference
from tests.solvers.support import ENDLESS, QUICK, each_annealer


@each_annealer()
@pytest.mark.parametrize("cooling", [None, ENDLESS], ids=["tuned", "given"])
@pytest.mark.parametrize("budget", [1, 2, 33, 10_007])
def test_max_evaluations_is_met_exactly(anneal, cooling, budget):
    result = anneal("ft06", 1, cooling=cooling, max_evaluations=budget, threads=2)
    reference.check_result(result)
    assert (result.evaluations, result.stop_reason) == (budget, "max_evaluations")


@each_annealer()
@pytest.mark.parametrize("cooling", [None, ENDLESS], ids=["tuned", "given"])
@pytest.mark.parametrize("seconds", [1e-9, 0.05])
def test_time_limit_ends_an_endless_run_with_a_front(anneal, cooling, seconds):
    result = anneal("ft06", 1, cooling=cooling, starts=10**9, time_limit=seconds)
    reference.check_result(result)
    assert result.stop_reason == "time_limit"


def test_the_first_limit_reached_stops_the_run():
    def reason(cooling, seconds, budget):
        limits = {"time_limit": seconds, "max_evaluations": budget}
        return jsspmo.run_cmosa("ft06", 1, cooling=cooling, **limits).stop_reason

    assert reason(ENDLESS, 3600, 100) == "max_evaluations"
    assert reason(ENDLESS, 0.01, 10**15) == "time_limit"
    assert reason(QUICK, 3600, 10**15) == "completed"


def test_tune_keeps_to_its_limits():
    reports = []
    jsspmo.tune("ft10", 1, max_evaluations=1000, progress=reports.append)
    assert reports[-1].evaluations == 1000
    jsspmo.tune("ta71", 1, time_limit=1e-9, progress=reports.append)
    assert reports[-1].evaluations < 50 * 100 * 342


def test_progress_only_goes_forward_and_ends_at_the_result():
    reports = []
    result = jsspmo.run_cmosa(
        "ft10", 1, starts=10**9, cooling=QUICK, time_limit=0.6, progress=reports.append
    )
    assert len(reports) >= 2
    for field in ("seconds", "evaluations", "fraction"):
        values = [getattr(report, field) for report in reports]
        assert values == sorted(values), field
    assert reports[0].fraction > 0
    assert (reports[-1].fraction, reports[-1].evaluations) == (1, result.evaluations)
    assert reports[-1].front.tolist() == result.front.tolist()


def test_progress_is_in_the_shops_units():
    reports = []
    shop = reference.random_shop(1, "decimal")
    result = jsspmo.run_cmosa(shop, 1, cooling=QUICK, progress=reports.append)
    assert reports[-1].front.tolist() == result.front.tolist()


def press_control_c(_):
    signal.raise_signal(signal.SIGINT)


def raise_keyboard_interrupt(_):
    raise KeyboardInterrupt


@pytest.fixture
def usual_control_c():
    """A shell leaves SIGINT ignored in what it runs in the background."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@each_annealer()
@pytest.mark.parametrize("interrupt", [press_control_c, raise_keyboard_interrupt])
def test_control_c_raises_with_the_front_so_far(anneal, interrupt, usual_control_c):
    with pytest.raises(KeyboardInterrupt) as caught:
        anneal("ft06", 1, cooling=ENDLESS, progress=interrupt)
    assert isinstance(caught.value, jsspmo.Interrupted)
    assert caught.value.result.stop_reason == "interrupted"
    reference.check_result(caught.value.result)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("call", [jsspmo.run_cmosa, jsspmo.tune])
def test_control_c_while_tuning_still_gives_a_front(call, usual_control_c):
    with pytest.raises(jsspmo.Interrupted) as caught:
        call("ta71", 1, threads=1, progress=press_control_c)
    reference.check_result(caught.value.result)


def test_the_programs_own_signal_handler_is_left_alone(usual_control_c):
    presses = []
    signal.signal(signal.SIGINT, lambda *_: presses.append(1))
    result = jsspmo.run_cmosa("ft06", 1, cooling=ENDLESS, time_limit=0.2, progress=press_control_c)
    assert presses
    assert result.stop_reason == "time_limit"


def test_a_call_prints_nothing(capfd):
    jsspmo.run_cmosa("ft06", 1, max_evaluations=1000)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("kind", "reported"),
    [(object, [0.1, 0.3, 0.4]), (EarlyProgress, [0.001, 0.002, 0.1, 0.3, 0.4])],
)
def test_only_an_early_progress_hears_of_the_first_milliseconds(monkeypatch, kind, reported):
    heard = []

    class Listener(kind):
        def __call__(self, progress):
            heard.append(progress.seconds)

    run = Run("ft06", 1, progress=Listener())
    for now in 0.0005, 0.001, 0.0012, 0.002, 0.1, 0.12, 0.3, 0.35, 0.4:
        monkeypatch.setattr(Run, "seconds", now)
        run.report()
    assert heard == reported
