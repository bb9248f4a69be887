"""`time_limit=math.inf`."""

import math

import pytest

import jsspmo
from bench.floors import made_up_floor
from bench.plants import made_up_plant
from jsspmo import rivals

LA21 = jsspmo.load("la21")


def replan(shop, **keywords):
    kept = jsspmo.solve(shop, 1, max_evaluations=10).compromise()
    return jsspmo.replan(shop, kept, 0, **keywords)


@pytest.mark.parametrize(
    ("solver", "make_shop"),
    [
        (jsspmo.solve, lambda: LA21),
        (jsspmo.solve, lambda: jsspmo.Instance(LA21.jobs, lags=[[1] + [0] * 9] * 15)),
        (jsspmo.solve, lambda: made_up_plant(20)),
        (jsspmo.solve, lambda: made_up_floor(10)),
        (replan, lambda: LA21),
        (rivals.run_dispatching, lambda: LA21),
    ],
)
def test_only_stop_ends_the_run(monkeypatch, solver, make_shop):
    monkeypatch.setattr("jsspmo.solvers.run._DEFAULT_SECONDS", 0.01)
    monkeypatch.setattr("jsspmo.solvers.run._SECONDS_OF_A_LAP", (0.02, 0.08))
    seen = []
    result = solver(
        make_shop(), time_limit=math.inf, progress=seen.append, stop=lambda now: now.seconds > 0.5
    )
    assert result.stop_reason == "stopped"
    assert {one.fraction for one in seen[:-1]} == {0}
    assert [one.evaluations for one in seen] == sorted(one.evaluations for one in seen)


def test_a_lower_bound_or_the_evaluations_still_end_it():
    endless = {"time_limit": math.inf, "stop": lambda _: False}
    assert jsspmo.solve("la01", objectives="makespan", **endless).stop_reason == "lower_bound"
    counted = jsspmo.solve(LA21, 1, max_evaluations=5000, **endless)
    assert counted.schedules == jsspmo.solve(LA21, 1, max_evaluations=5000).schedules


def test_it_needs_something_to_end_it():
    with pytest.raises(jsspmo.InputError, match="time_limit is inf"):
        jsspmo.solve(LA21, time_limit=math.inf)
