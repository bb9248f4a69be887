"""Lists for a day or a shift, and how workbooks print."""

import csv
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from jsspmo import Calendar, InputError, Instance, Schedule, views
from jsspmo.model.schedule import replanned_at, table_of
from jsspmo.views._window import window_of
from tests.views import shops

MONDAY = {"start": "2027-03-01", "time_unit": "h"}


def listed(schedule, path, by, *titles, **window):
    views.export_schedule(schedule, path / "list.csv", by, **window)
    rows = csv.DictReader((path / "list.csv").read_text("utf-8-sig").splitlines())
    return [" ".join(row[title] for title in titles) for row in rows]


def workbook(schedule, path, **window):
    views.export_schedule(schedule, path / "list.xlsx", **window)
    return openpyxl.load_workbook(path / "list.xlsx")


@pytest.mark.parametrize(
    ("since", "until", "span"),
    [
        (None, "today", (9, 24)),
        (None, " Shift", (9, 16)),
        (None, "8h", (9, 17)),
        (None, "1h 30m", (9, 10.5)),
        (None, timedelta(days=1), (9, 33)),
        (None, "14:00", (9, 14)),
        (None, "9:00", (9, 33)),
        (None, time(6, 30), (9, 30.5)),
        (None, 12, (9, 12)),
        (None, "2027-03-02T10:00", (9, 34)),
        (None, "2 March 2027 10:00", (9, 34)),
        (None, date(2027, 3, 3), (9, 48)),
        ("2027-03-02", "today", (24, 48)),
        ("2027-03-02", "shift", (24, 40)),
        ("12:00", "2h", (12, 14)),
        ("1d", None, (33, float("inf"))),
    ],
)
def test_what_the_words_mean_on_monday_at_nine(since, until, span):
    assert window_of(table_of(shops.tuesday()), since, until) == span


@pytest.mark.parametrize(
    ("spans", "now", "end"),
    [
        ([[(6, 22)]], 0, 14),
        ([[(6, 22)]], 13.5, 14),
        ([[(6, 22)]], 14, 22),
        ([[(6, 22)]], 22, 38),
        ([[(8, 12), (13, 17)]], 9, 17),
        ([[(22, 30)]], 23, 30),
        ([[(22, 30)]], 2, 6),
        ([[(6, 18)]], 7, 18),
        ([[(6, 22)], [(8, 17)]], 6, 14),
        ([[(6, 22)], [(8, 17)]], 9, 17),
        ([[(6, 14)], [(0, 24)]], 7, 14),
    ],
)
def test_the_end_of_a_shift(spans, now, end):
    calendars = {machine: Calendar(own, 24) for machine, own in enumerate(spans)}
    shop = Instance([[(machine, 0)] for machine in calendars], calendars=calendars, **MONDAY)
    plan = replanned_at(Schedule(shop, [[0]] * len(spans)), now)
    assert window_of(table_of(plan), None, "shift") == (now, end)


@pytest.mark.parametrize(
    ("schedule", "until", "words"),
    [
        (shops.tuesday(), "2027-03-01", "but the list begins at 2027-03-01 09:00"),
        (shops.tuesday(), "soon", "give today, shift, a length"),
        (shops.tuesday(), "02/03/2027", "a date such as 2027-01-19"),
        (shops.dated(), "shift", "the shop has no shifts"),
        (shops.by_hand(), "today", "the shop has no dates"),
        (shops.by_hand(), "8h", "the shop has no time_unit"),
    ],
)
def test_a_moment_that_cannot_be_meant(tmp_path, schedule, until, words):
    with pytest.raises(InputError, match=words):
        views.export_schedule(schedule, tmp_path / "list.csv", until=until)


def test_each_table_keeps_the_work_that_is_under_way_or_starts(tmp_path):
    def between_5_and_8(by, *titles):
        return listed(shops.cell(), tmp_path, by, *titles, since=5, until=8)

    assert between_5_and_8("machine", "machine", "position", "job") == [
        "Lathe 2 Cart",
        "Mill 2 Bolt",
        "Plater 1 Cart",
    ]
    assert between_5_and_8("operation", "job", "step") == ["Bolt 1", "Cart 2", "Cart 3"]
    assert between_5_and_8("person", "person or crew", "job") == ["Bob Bolt", "setters Bolt"]
    assert set(between_5_and_8("delay", "job")) == {"Bolt", "Cart"}
    assert between_5_and_8("job", "job", "part of the plan") == [
        f"{job} from Mon 1 Mar 2027, 05:00 until Mon 1 Mar 2027, 08:00" for job in ("Bolt", "Cart")
    ]


def test_a_short_workbook_has_the_floors_sheets_and_says_what_it_holds(tmp_path):
    book = workbook(shops.cell(), tmp_path, until="8h")
    assert book.sheetnames == ["Work list", "People", "Summary"]
    sheet = book["Work list"]
    assert sheet.oddHeader.left.text.endswith("until Mon 1 Mar 2027, 08:00")
    assert not sheet.row_breaks.brk and sheet["E2"].number_format == "ddd dd mmm hh:mm"


def test_machines_share_a_page_of_a_short_list_but_are_not_torn(tmp_path):
    shop = Instance([[(machine, 1)] * 18 for machine in range(5)])
    book = workbook(Schedule(shop, [range(18)] * 5), tmp_path, until=18)
    assert [page.id for page in book["Work list"].row_breaks.brk] == [19, 37, 55, 73]
    book = workbook(Schedule(shop, [range(18)] * 5), tmp_path, until=15)
    assert [page.id for page in book["Work list"].row_breaks.brk] == [31, 61]


@pytest.mark.parametrize(("duration", "shown"), [(10.25, "hh:mm"), (0.25, "hh:mm:ss")])
def test_seconds_are_kept_but_shown_only_for_brief_steps(tmp_path, duration, shown):
    shop = Instance([[(0, duration)] * 2], start="2027-03-01", time_unit="min")
    start = workbook(Schedule(shop, [[0, duration]]), tmp_path)["Work list"]["E3"]
    assert start.value == datetime(2027, 3, 1) + timedelta(minutes=duration)
    assert start.number_format == f"ddd yyyy-mm-dd {shown}"


def test_why_late_is_filtered_to_the_late_jobs(tmp_path):
    sheet = workbook(shops.cell(), tmp_path)["Why late"]
    assert sheet.page_setup.orientation == "portrait"
    shop = Instance([[(0, 1)], [(0, 1)]], due_dates=[5, 0], job_names=["A", "B"], unlimited=[0])
    sheet = workbook(Schedule(shop, [[0], [0]]), tmp_path)["Why late"]
    assert [(job.value, sheet.row_dimensions[job.row].hidden) for job in sheet["A"][1:]] == [
        ("A", True),
        ("B", False),
    ]
