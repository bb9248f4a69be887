"""What the ladder, the pictures and the pages show of a schedule that replaces another."""

import dataclasses

import numpy as np
import pytest
from matplotlib.collections import PolyCollection

from jsspmo import Calendar, Instance, Result, Schedule, views
from jsspmo.model.matching import Match
from jsspmo.model.schedule import table_of, trusted_schedule
from jsspmo.views._colouring import job_colours
from jsspmo.views._difference import Difference
from jsspmo.views._ladder import Ladder
from tests.views.test_report import point_at, rows_of, wait_for_row

NEW, MILL = "<img src=x onerror=alert(1)>", "<i>Mill"


def shop_of(names, **keywords):
    """Each order takes 2 on either machine."""
    dues = {"A": 2, "B": 4, "C": 6, NEW: 4}
    return Instance(
        [[{0: 2, 1: 2}]] * len(names),
        due_dates=[dues[name] for name in names],
        job_names=names,
        **{"machine_names": ["Saw", MILL], **keywords},
    )


def plan_of(shop, starts, machines):
    return Schedule(shop, [[one] for one in starts], [[one] for one in machines])


def replanned():
    """The saw was to do A, B and C. It is 1, and a new order comes before C.

    row 0  Saw: A 0-2, B 2-4, new 4-6, C 6-8
    row 1  Saw: A 0-2, B 2-4, new 4-6           Mill: C 3-5
    """
    kept, shop = plan_of(shop_of(["A", "B", "C"]), [0, 2, 4], [0] * 3), shop_of([*"ABC", NEW])
    former = Match(shop, table_of(kept)).former_plan()
    plans = plan_of(shop, [0, 2, 6, 4], [0] * 4), plan_of(shop, [0, 2, 3, 4], [0, 0, 1, 0])
    tables = (dataclasses.replace(table_of(plan), now=1, former=former) for plan in plans)
    return Result(
        map(trusted_schedule, tables), ["tardiness", "moved_steps"], options={"freeze": 2}
    )


@pytest.mark.parametrize(
    ("moves", "won", "recommended"),
    [
        ([0], [0], 0),
        ([0, 1, 30, 100], [0, 0.45, 0.6, 1], 30),  # one move wins less than half
        ([0, 7, 30, 107], [0, 0.77, 0.8, 1], 7),
        ([0, 7, 13, 358], [0, 0.85, 0.97, 1], 13),
        ([0, 1, 4], [0, 0.9, 1], 4),  # three more moves win 10%
        ([0, 1, 14], [0, 0.9, 1], 1),  # but thirteen are too many for that
    ],
)
def test_the_recommended_plan_is_at_the_bend(moves, won, recommended):
    ladder = Ladder("total_tardiness", np.array(moves), np.array(moves), np.array(won))
    assert ladder.recommended == recommended


def test_a_long_ladder_is_printed_short_with_its_ends_and_its_tail():
    moves = np.arange(300)
    ladder = Ladder("total_tardiness", moves, moves, (1 - 0.7**moves) * 0.9 + moves / 2990)
    rungs = ladder.rungs(9, keep=77)
    assert len(rungs) <= 11 and {0, 77, 299, ladder.recommended} <= set(rungs)
    assert max(np.diff(rungs)) < 100


def test_the_picture_marks_what_moved_where_it_was_and_what_is_new():
    (axes,) = views.plot_gantt(replanned().best("tardiness"), "machine").axes
    marks = {
        shape.get_label(): [(round(b.y0), b.x0, b.x1) for b in (p.get_extents() for p in paths)]
        for shape in axes.collections
        if isinstance(shape, PolyCollection) and (paths := shape.get_paths())
    }
    assert marks["Moved"] == [(1, 3, 5)]
    assert marks["Where it was"] == marks["New"] == [(0, 4, 6)]


def test_the_report_of_a_replan(open_report):
    page = open_report(replanned())
    assert page.inner_text("#chosen-title") == "Row 0: recommended, best total tardiness"
    assert page.locator("#front .xtitle").text_content() == "Moved steps"
    assert "Freeze until 3" in page.inner_text("#freeze-key")
    assert rows_of(page, "#moves") == [
        ["Saw", NEW, "1", "new", "4", ""],
        [MILL, "C", "1", "moved from Saw", "3", "4"],
    ]
    assert rows_of(page, "#gains")[0] == ["C", "6", "5", "−1", "", "on time", "on time"]
    assert "Moved: it was on Saw from 4" in point_at(page, 4, 1)
    assert "New: not in the kept plan" in point_at(page, 5, 0)
    assert point_at(page, 5, -0.45).startswith("Job C in the kept plan\nStep 1 on Saw\nFrom 4")
    pixel = page.evaluate("[...gantt.pen.getImageData(gantt.x(4.5), gantt.y(1.3), 1, 1).data]")
    assert [f"#{bytes(pixel[:3]).hex()}"] == job_colours(["C"])
    page.select_option("#machine", label="Saw")
    changes = [row[1::2][:2] for row in rows_of(page, "#moves")]
    assert changes == [["B", ""], ["C", f"moved to {MILL}"], [NEW, "new"]]

    page.click("#next")
    wait_for_row(page, 1)
    assert page.inner_text("#moves-hint").startswith("Of 2 open steps, none moved")
    assert rows_of(page, "#gains")[0] == ["C", "6", "8", "+2", "", "on time", "2"]
    page.click("#both")
    assert point_at(page, 5, -0.25).startswith("Job C in the kept plan")
    assert point_at(page, 5, 0.1).startswith(f"Job {NEW}\n")
    assert page.locator("img, i").count() == 0


def test_two_plans_in_one_page(open_report):
    """The first has an order of its own, and overtime from 8 to 10 on a machine of its own."""
    hours = {"time_unit": "h", "start": "2027-03-01"}
    days = dict.fromkeys((0, 1), Calendar([(0, 8)], 24))
    first = plan_of(shop_of([NEW, "C"], **hours), [0, 8], [0, 1])
    second = plan_of(
        shop_of(["C"], machine_names=["Saw", "Drill"], calendars=days, **hours), [24], [0]
    )
    page = open_report(Difference(first, second))
    assert page.inner_text("#plans") == "A: <i>first\n\nB: second"
    assert ["Late in all", "4 h", "20 h", "+16 h"] in rows_of(page, "#figures")
    assert page.inner_text("#lone") == f"Only in A: {NEW}"
    assert rows_of(page, "#moves")[0][3] == f"moved from {MILL}"
    assert point_at(page, 1, -0.25).startswith(f"Order {NEW} in plan A\nOn Saw")
    assert point_at(page, 9, 1.75).startswith(f"Order C in plan A\nStep 1 on {MILL}")
    usual, overtime = (page.evaluate(f"gantt.x({t + 2}) - gantt.x({t})") for t in (0, 8))
    assert overtime == pytest.approx(usual)
    page.click("text=By order")
    assert point_at(page, 25, 0.1).startswith("Order C\nStep 1 on Saw")
    assert page.locator("img, i").count() == 0


@pytest.mark.parametrize("row", [0, 1])
def test_a_replan_draws_the_row_that_the_commands_take(monkeypatch, row):
    plans = replanned()
    options = {"chosen": plans.front[row].tolist()}
    result = Result(plans.schedules, plans.objectives, algorithm="replan", options=options)
    monkeypatch.setattr(views, "plot_gantt", lambda schedule, *_, **__: schedule)
    assert result.plot_gantt() is result[row]
