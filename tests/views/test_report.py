"""The report, driven in headless Chromium."""

import numpy as np
import pytest

from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule, table_of
from jsspmo.views._export import write_export
from jsspmo.views._lanes import job_places, machine_places
from jsspmo.views._report import data
from jsspmo.views._resources import levels_of
from tests.model import test_plant
from tests.views import shops


def rows_of(page, table):
    rows = page.locator(f"{table} tbody tr").all()
    return [row.locator("td").all_inner_texts() for row in rows]


def wait_for_row(page, row):
    page.wait_for_selector(f'body[data-row="{row}"]')


def click_point(page, index):
    box = page.locator("#front .trace").first.locator(".point").nth(index).bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*middle)
    page.locator("#front .hovertext", has_text=f"Row {index}").wait_for()
    page.mouse.click(*middle)
    wait_for_row(page, index)


def point_at(page, time, row):
    """Moves the mouse over the Gantt chart, and returns what its tip says."""
    x, y = page.evaluate("([time, row]) => [gantt.x(time), gantt.y(row + 0.5)]", [time, row])
    page.locator("#gantt").hover(position={"x": x, "y": y})
    return page.inner_text("#tip")


def downloaded(page, by):
    with page.expect_download() as download:
        page.click(f'[data-table="{by}"]')
    return download.value.path().read_bytes()


def assert_downloads_equal_exports(page, schedule, folder, given_up=()):
    for by in ("machine", "operation", "job"):
        write_export(schedule, folder / "plan.csv", by, given_up)
        assert downloaded(page, by) == (folder / "plan.csv").read_bytes()


def test_clicking_a_point_shows_its_schedule_and_its_trade_offs(open_report, tmp_path):
    result = shops.four_ways()
    page = open_report(result)
    assert page.inner_text("#chosen-title") == "Row 2: compromise"
    assert rows_of(page, "#late") == [
        ["B", "1", "Machine 0, 5", "work: 2 · machine 0: 5", "6", "7"],
        ["C", "1", "Machine 0, 1", "work: 4 · machine 0: 1", "4", "5"],
    ]
    assert point_at(page, 0.5, 0).startswith("Job A\n")

    click_point(page, 1)
    assert page.locator(".tile b").all_inner_texts() == ["1", "16", "7", "1 of 3"]
    assert rows_of(page, "#late") == [
        ["B", "1", "Machine 0, 5", "work: 2 · machine 0: 5", "6", "7"]
    ]
    assert rows_of(page, "#trade-offs") == [
        ["Row 2: compromise", "−1", "+3", "−1"],
        ["Row 0: best total tardiness", "+1", "−1", "+1"],
        ["Row 3: best total flow time", "−2", "+5", "same"],
    ]
    assert point_at(page, 0.5, 0).startswith("Job C\n")
    assert_downloads_equal_exports(page, result.schedules[1], tmp_path)

    page.click("#previous")
    wait_for_row(page, 0)
    assert page.inner_text("#late-title") == "No job is late"
    assert page.is_disabled("#previous")
    page.click("#landmarks >> text=Best total flow time")
    wait_for_row(page, 3)
    assert rows_of(page, "#late") == [
        ["C", "3", "Machine 0, 3", "work: 4 · machine 0: 3", "4", "7"]
    ]


def test_the_gantt_chart_shows_dates_follows_a_job_and_zooms(open_report, tmp_path):
    page = open_report(Result([shops.dated()]))
    assert page.is_hidden("#front")
    assert "Step 2 on Lathe, 3 h\nFrom Mon 18 Jan 2027, 08:00" in point_at(page, 3, 1)
    page.mouse.down()
    page.mouse.up()
    assert page.inner_text("#followed") == (
        "Order 007 ends Mon 18 Jan 2027, 11:00 · due Mon 18 Jan 2027, 10:00 · 1 h late"
    )
    page.fill("#find", "rus")
    assert page.inner_text("#followed").endswith("2.5 h early")

    page.click("text=By order")
    assert point_at(page, 2, 0).startswith("Order Müller")
    page.mouse.down()
    point_at(page, 4, 0)
    page.mouse.up()
    assert page.evaluate("gantt.times") == pytest.approx([2, 4], abs=0.02)
    page.click("#reset")
    assert page.evaluate("gantt.times[0]") == 0
    assert_downloads_equal_exports(page, shops.dated(), tmp_path)


def test_names_stay_text(open_report, tmp_path):
    schedule = shops.awkward()
    page = open_report(Result([schedule]))
    assert page.inner_text("h1") == "</title><i>$shop$"
    assert [row[0] for row in rows_of(page, "#late")] == shops.AWKWARD_NAMES
    assert point_at(page, 2, 9).startswith("Job <img src=x onerror=alert(1)>\n")
    assert page.locator("img, i").count() == 0
    assert_downloads_equal_exports(page, schedule, tmp_path)


def test_10_000_operations_with_times_between_seconds(open_report, tmp_path):
    shop = shops.random_shop(500, 20, unit=0.0137, start="2027-01-18T06:00", time_unit="min")
    result = Result([shops.dispatched(shop, seed) for seed in range(6)])
    page = open_report(result, result.schedules[0])
    page.click("#next")
    wait_for_row(page, 1)
    assert page.inner_text("#late-title") == "500 late orders"
    assert "No due dates were given" in page.inner_text("#notes")
    assert page.locator("#late tbody tr").count() == 25
    page.click("#more")
    assert page.locator("#late tbody tr").count() == 250
    assert_downloads_equal_exports(page, result.schedules[1], tmp_path)


def test_a_front_too_large_for_one_page_is_thinned_and_says_so(open_report, monkeypatch):
    result = Result(shops.four_ways().schedules)
    monkeypatch.setattr(data, "MOST_STARTS", 3 * 3)
    with pytest.warns(UserWarning, match="holds 3 of the 4 schedules"):
        page = open_report(result, result.schedules[3])
    assert page.inner_text("#chosen-title") == "Row 3: best total flow time"
    assert "holds 3 of the 4 schedules" in page.inner_text("#notes")
    page.select_option("#axes", index=2)
    page.locator("#front .xtitle", has_text="Total tardiness").wait_for()


def test_a_plant_is_shown_with_its_machines_pauses_and_missing_due_dates(open_report, tmp_path):
    on_the_mill = Schedule(test_plant.SHOP, test_plant.STARTS, test_plant.MACHINES)
    on_the_lathe = Schedule(test_plant.SHOP, [[6, 14.25], [0], [16.75]], [[0, 2], [2], [0]])
    result = Result([on_the_mill, on_the_lathe], ["late_jobs", "total_workload"])
    page = open_report(result, on_the_mill)
    assert page.locator(".tile b").all_inner_texts()[:2] == ["2", "10"]
    assert "no due date" in point_at(page, 19, 1) and "Job Cart" in point_at(page, 26, 0)
    assert_downloads_equal_exports(page, on_the_mill, tmp_path)
    page.click("#previous")
    wait_for_row(page, 0)
    assert "Step 2 on Lathe, 2.5" in point_at(page, 15, 2)
    page.click("text=By job")
    assert_downloads_equal_exports(page, on_the_lathe, tmp_path)


def test_a_planners_page_says_what_holds_orders_up_and_what_is_busy(open_report, tmp_path):
    page = open_report(Result([shops.tuesday()]))
    assert "Operators are not modelled" in page.inner_text("#notes")
    assert page.locator(".tile b").all_inner_texts()[0] == "Tue 2 Mar 2027, 14:00"
    assert [row[:3] for row in rows_of(page, "#late")] == [
        ["Cart", "2 h", "Its part Frame, 1.1 days"],
        ["Frame", "1 h", "Slack, 2 h"],
    ]
    assert rows_of(page, "#load") == [["50%", "50", "38"], ["43%", "50", "25"]]
    tip = point_at(page, 15, 1)
    assert "After a setup of 1 h\nPaused for 16 h\n<b>: =1+1\n2027: 7" in tip
    assert "Started" in point_at(page, 9, 0) and page.inner_text("#now-key").endswith(
        "1 Mar 2027, 09:00"
    )
    assert page.locator("b:not(.tile b)").count() == 0
    assert_downloads_equal_exports(page, shops.tuesday(), tmp_path)


def test_the_example_plant_on_a_phone_and_on_paper(open_report, example_plans):
    page = open_report(example_plans)
    page.set_viewport_size({"width": 390, "height": 800})
    # wait_for_function would need eval, which the page's policy forbids.
    assert any(
        page.wait_for_timeout(50) or page.evaluate("document.documentElement.scrollWidth") <= 390
        for _ in range(400)
    )
    page.click("[aria-label='Zoom in']")
    page.click("[aria-label=Later]")
    assert 0 < page.evaluate("gantt.times[0]") < page.evaluate("gantt.times[1]")
    page.click("text=By order")
    assert 3 <= page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") <= 6
    assert page.locator("#pages canvas").count() == 2


def test_a_schedule_with_no_late_job_is_offered(open_report):
    page = open_report(shops.four_ways())
    page.click("#on-time >> text=show row 0")
    wait_for_row(page, 0)
    assert page.is_hidden("#on-time")


def test_a_floor_is_shown_with_its_people_loads_and_limits(open_report, tmp_path):
    schedule = shops.cell(anna="<img src=x>", jig="=1+1")
    given_up = {"given_up": ["job <i>Axle</i> is 2 h past its deadline"]}
    page = open_report(Result([schedule], ["total_cost", "makespan"], options=given_up))
    assert page.inner_text("#given-up").endswith("Job <i>Axle</i> is 2 h past its deadline.")
    assert page.locator(".tile b").all_inner_texts()[::4] == ["10", "3 of 3"]
    assert [row[2:4] for row in rows_of(page, "#late")] == [
        ["A load, 3 h", "work: 11 h · a load: 3 h · <img src=x>: 1 h"],
        ["Nothing: its own steps take too long", "work: 7 h · material: 1 h"],
        ["=1+1, 3 h", "work: 10 h · =1+1: 3 h · Mill: 2 h"],
    ]
    tip = point_at(page, 4, 0)
    assert "Paused for 1 h\nSet up until Mon 1 Mar 2027, 01:00\nSetup crew: setters\n" in tip
    assert "Crew: <img src=x>\nTool: =1+1\nPinned" in tip and "hard deadline Mon 1 Mar" in tip
    upper, lower = (point_at(page, 10.5, 2 + lane) for lane in (-0.25, 0.25))
    assert upper.startswith("Order Axle") and lower.startswith("Order Bolt")
    assert "Load 1: 2 steps, 3 of 4 full" in lower and "Paused" not in lower
    assert point_at(page, 2.5, 5).endswith("0.5 of 1 in use")
    assert point_at(page, 2.5, 4).endswith("None is there")
    assert page.locator("img, i").count() == 0
    assert_downloads_equal_exports(page, schedule, tmp_path, given_up["given_up"])


def test_the_page_works_out_a_floor_as_the_model_does(open_report, tmp_path):
    schedule = shops.random_floor(5, 1)[1]
    page, table = open_report(Result([schedule])), table_of(schedule)
    in_page, levels = page.evaluate("state.schedule.levels"), levels_of(table)
    for resource, begin, size, taken in zip(*levels.spans[:2], *levels[1:], strict=True):
        *_, row = (row for row in in_page[resource] if row[0] <= begin)
        assert row[1:] == pytest.approx([size, taken])
    assert page.evaluate("gantt.places.tops") == pytest.approx(machine_places(table)[0].top)
    page.click("text=By job")
    places = job_places(table, np.array(page.evaluate("gantt.jobRow")))
    assert page.evaluate("gantt.places.tops") == pytest.approx(places.top)
    assert "other waits" not in page.inner_text("#late")
    assert_downloads_equal_exports(page, schedule, tmp_path)


def test_a_replanned_work_list_is_downloaded_with_its_marks(open_report, tmp_path):
    schedule = shops.replanned()
    assert_downloads_equal_exports(open_report(Result([schedule])), schedule, tmp_path)
