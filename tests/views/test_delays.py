"""Why a job is late: cases worked by hand, and sums on random floors."""

import numpy as np
import pytest

from jsspmo import Calendar, Instance, Mode, Schedule, Step
from jsspmo.model.schedule import replanned_at, table_of
from jsspmo.views import _delays
from jsspmo.views._delays import causes_of, delays_of
from tests.views import shops


def divided(schedule, job=0):
    """The job's time by cause, and its main cause."""
    delays = delays_of(table_of(schedule))
    names = [name or kind for kind, name in causes_of(schedule.instance)]
    own = np.flatnonzero(delays.job == job)
    main = [names[delays.cause[row]] for row in delays.main_rows() if row in own]
    return {names[delays.cause[row]]: delays.time[row] for row in own}, "".join(main)


def plan(jobs, starts, **keywords):
    names = ["Saw", "Booth", "Oven"]
    return Schedule(Instance(jobs, machine_names=names, **keywords), starts)


def test_a_wait_that_began_after_the_due_date_is_not_the_main_cause():
    jobs, starts = [[(0, 2), (1, 1)], [(0, 3)], [(1, 20)]], [[3, 20], [0], [0]]
    parts = {"work": 3, "Saw": 3, "Booth": 15}
    assert divided(plan(jobs, starts, due_dates=[4, 99, 99])) == (parts, "Saw")
    assert divided(plan(jobs, starts, due_dates=[6, 99, 99])) == (parts, "Booth")
    assert divided(plan(jobs, starts, due_dates=[0, 99, 99])) == (parts, "")


def test_closed_hours_lags_slack_and_parts():
    schedule = replanned_at(shops.tuesday(), None)
    frame = {"work": 6, "closed hours": 24, "lags": 1, "Saw": 2, "slack": 2}
    assert divided(schedule, 1)[0] == frame  # the booth could have been ready at noon
    assert divided(schedule, 2) == ({"work": 3, "Frame": 35}, "Frame")


def test_a_change_of_family_is_a_wait_for_the_machine():
    keywords = {"families": ["a", "b"], "setups": {1: {("a", "b"): 3}}}
    schedule = plan([[(1, 2)], [(1, 1)]], [[0], [5]], **keywords)
    assert divided(schedule, 1)[0] == {"work": 1, "Booth": 5}


def test_what_is_past_is_one_part():
    assert divided(shops.tuesday(), 2) == ({"before now": 9, "work": 3, "Frame": 26}, "Frame")


def test_crews_tools_loads_material_and_branches():
    assert [divided(shops.cell(), job) for job in range(3)] == [
        ({"work": 11, "Anna": 1, "a load": 3}, "a load"),
        ({"work": 10, "Mill": 2, "jig": 3}, "jig"),
        ({"work": 7, "material": 1}, ""),  # the wait for the setter was on the shorter branch
    ]


def test_a_gap_that_is_too_short_counts_for_what_ends_it():
    jobs = [[Mode(0, 3, {"jig": 1})], [Mode(1, 4, {"jig": 1})]]
    assert divided(plan(jobs, [[6], [2]], resources={"jig": 1}))[0] == {"work": 3, "jig": 6}


def test_a_crew_that_is_not_in_is_waited_for_while_the_machine_is_open():
    crew, days = {"Ann": [(1, Calendar([(10, 14)], 24))]}, {0: Calendar([(8, 16)], 24)}
    schedule = plan([[Mode(0, 5, {"Ann": 1})]], [[10]], resources=crew, calendars=days)
    assert divided(schedule)[0] == {"work": 5, "closed hours": 24, "Ann": 6}


def test_a_setup_that_is_put_off_waits_for_the_crew_of_its_run():
    jobs = [[Mode(0, 3, {"Ann": 1}, 2)], [Mode(1, 1, {"Ann": 1})]]
    schedule = plan(jobs, [[1], [2]], resources={"Ann": [(1, None)]})
    assert divided(schedule)[0] == {"work": 3, "Ann": 1}


@pytest.mark.parametrize(
    ("route", "starts", "parts"),
    [
        ([Step((0, 1), start=5)], [5], {"work": 1, "a pin": 5}),
        ([(0, 1), Step((1, 1), max_wait=0)], [5, 6], {"work": 2, "a longest wait": 5}),
        (
            [Step((2, 4), may_pause=False)],
            [4],
            {"work": 4, "closed hours": 1, "hours without a pause": 3},
        ),
        ([Step((0, 8), transfer=0.25), (1, 8)], [0, 2], {"work": 10}),
        ([(0, 9), Step((1, 2), after=[])], [0, 6], {"work": 9}),
    ],
)
def test_limits_transfers_and_a_branch_that_never_joins(route, starts, parts):
    schedule = plan([route], [starts], calendars={2: Calendar([(0, 3), (4, 24)], 24)})
    assert divided(schedule)[0] == parts


@pytest.mark.parametrize("seed", range(30))
def test_the_parts_add_up(seed, monkeypatch):
    monkeypatch.setattr(_delays, "_ROWS_AT_ONCE", 7)
    schedule = shops.random_floor(seed, seed % 2)[1]
    for now in None, 0.7, 9:
        table = table_of(replanned_at(schedule, now))
        delays = delays_of(table)
        assert (delays.time > 0).all() and (delays.decisive <= delays.time).all()
        sums = np.bincount(delays.job, delays.time, len(table.due))
        assert sums.round(6).tolist() == table.flow_time.tolist()
