"""The rolling window, against the plain reference and beside the annealing."""

import contextlib

import numpy as np
import pytest

import jsspmo
from bench.floors import made_up_floor
from jsspmo._core.base.archive import Archive
from jsspmo._core.floor.rolling import RollingWindow
from jsspmo.solvers.guided.floor import rolling
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.guided.solve import search_for
from jsspmo.solvers.run import Run
from tests import floor_reference as floors


def one_pass(shop, order, width, trials=200):
    run = Run(shop, 1, objectives="flow_time")
    window, settings = RollingWindow(run.shop, 1), rolling.RollingSettings(width, 0, 0, 0, 1000)
    window.begin(order, Scalarization(np.ones(1), np.ones(1)), settings)
    window.set_trials_per_job(trials)
    return run, window


def starts_after(run, window):
    window.run(10**6)
    run.archive.merge(window.archive)
    return [job[0] for job in run.result("")[0].starts]


def with_a_jig(durations, **keywords):
    steps = (jsspmo.Mode(machine, time, {"jig": 1}) for machine, time in enumerate(durations))
    return jsspmo.Instance([[step] for step in steps], resources={"jig": 1}, **keywords)


def test_the_shortest_go_first_unless_a_deadline_or_a_part_forbids():
    for rules, starts in [
        ({}, [6, 3, 1, 0]),
        ({"deadlines": [5, None, None, None]}, [1, 7, 5, 0]),
        ({"predecessors": {3: [2]}}, [6, 3, 0, 2]),
    ]:
        assert starts_after(*one_pass(with_a_jig([4, 3, 2, 1], **rules), range(4), 4)) == starts


def test_a_job_is_put_off_by_at_most_two_windows():
    assert starts_after(*one_pass(with_a_jig([9] + [1] * 9), range(10), 2))[0] == 4


def test_a_pass_that_is_stopped_gives_its_plan():
    run, window = one_pass(with_a_jig([4, 3, 2, 1]), range(4), 4)
    window.stop()
    assert starts_after(run, window) == [0, 4, 7, 9]
    with pytest.raises(ValueError, match="each job once"):
        one_pass(run.instance, [0, 0, 1, 2], 2)


@pytest.mark.parametrize("seed", range(25))
def test_its_plans_keep_every_rule(seed, monkeypatch):
    monkeypatch.setattr(rolling, "_width", lambda _: 3)
    monkeypatch.setattr(rolling, "_FEWEST_WINDOWS", 1)
    floor = floors.random_floor(seed, lengths=(3, 2, 2, 1, 3, 2))
    run = Run(floors.shop_of(floor), seed, max_evaluations=3000)
    search = search_for(run)
    run.execute(search._rankings(), lookahead=2)
    run.archive = Archive(run.shop)
    run.execute(search._passes(), lookahead=2)
    assert len(run.archive)
    with contextlib.suppress(jsspmo.NoPlanFound):
        for schedule in run.result(""):
            assert floors.faults(floor, floors.plan_of(schedule)) == []


def test_it_pays_on_a_floor_of_many_jobs_and_keeps_the_promises_of_a_run(many_cores):
    shop, limits = made_up_floor(120), {"objectives": "flow_time", "max_evaluations": 5000}
    one, three = (jsspmo.solve(shop, 1, threads=count, **limits) for count in (1, 3))
    assert (one.schedules, one.evaluations) == (three.schedules, 5000)
    without = Run(shop, 1, **limits)
    search_for(without, rolling_share=0).search()
    assert one.front[0, 0] < 0.98 * without.result("").front[0, 0]
