"""Shifts, downtime and holidays. The shop starts on Monday 1 March 2027, and counts in hours."""

import json
from datetime import datetime, time

import pytest

from jsspmo import Calendar
from tests.formats.files import workbook

START = {"start": "2027-03-01T00:00"}
ROUTES = "Job|Machine|Hours\nA|Saw|3\nA|Mill|2"
ALWAYS = [(0, 168)]


def week(*hours, days=range(5)):
    return [(24 * day + begin, 24 * day + end) for day in days for begin, end in hours]


def calendars(saw, mill, closed=((), ())):
    pairs = enumerate(zip((saw, mill), closed, strict=True))
    return {machine: Calendar(own, 168, off) for machine, (own, off) in pairs if own}


DAYS, LUNCH = week((6, 22)), week((8, 12), (13, 17))
SHIFTS = {
    "for all": ({"Shifts": "Days|From|To\nMon-Fri|06:00|22:00"}, DAYS, DAYS),
    "time cells": (
        {"Blatt": [["Day", "Start", "End"], ["Mon-Fri", time(6), time(22)]]},
        DAYS,
        DAYS,
    ),
    "German": ({"Schichten": "Wochentage|Beginn|Ende\nMo-Fr|6.00|22.00"}, DAYS, DAYS),
    "French": ({"Horaires": "Jours|De|À\nlun-ven|6h|22h"}, DAYS, DAYS),
    "Spanish": ({"Turnos": "Días|Desde|Hasta\nL-V|6|22"}, DAYS, DAYS),
    "Chinese": ({"班次": "星期|开始时间|结束时间\n周一至周五|6:00|22:00"}, DAYS, DAYS),
    "a row for each day": (
        {
            "Shifts": "Tag|Von|Bis\n"
            + "\n".join(f"{d}|6|22" for d in ("Mo", "Di", "Mi", "Do", "Fr"))
        },
        DAYS,
        DAYS,
    ),
    "one cell": ({"Shifts": "Days|Hours\nWeekdays|8-12, 13-17"}, LUNCH, LUNCH),
    "a break": ({"Shifts": "Days|From|To|Break\nMon-Fri|8|17|12:00-13:00"}, LUNCH, LUNCH),
    "a sheet of breaks": (
        {"Shifts": "Days|From|To\nMon-Fri|8|17", "Breaks": "Days|From|To\nDaily|12:00|13:00"},
        LUNCH,
        LUNCH,
    ),
    "a column for each day": (
        {
            "Hours": "Machine|Mon|Tue|Wed|Thu|Fri|Sat\nSaw"
            + "|6-22" * 5
            + "|off\nMill"
            + "|0-24" * 6
        },
        DAYS,
        [(0, 144)],
    ),
    "by machine, past midnight": (
        {"Shifts": "Machine|Days|From|To\nsaw|Sun|10 pm|6 am\nMill|Daily|00:00|24:00"},
        [(166, 174)],
        ALWAYS,
    ),
    "calendars": (
        {
            "Machines": "Machine|Calendar\nSaw|Early + Late\nMill|early",
            "Shifts": "Shift|Days|From|To\nEarly|Mon-Fri|6|14\nLate|Mon-Fri|14|22",
        },
        DAYS,
        week((6, 14)),
    ),
    "spelt out": ({"Machines": "Machine|Shifts\nSaw|Mon-Fri 6-22\nMill|24/7"}, DAYS, ALWAYS),
    "an extra day": (
        {"Shifts": "Machine|Days|From|To\n|Mon-Fri|6|22\nMill|Sat|6|22"},
        DAYS,
        week((6, 22), days=range(6)),
    ),
    "a setting": ({"Settings": "Setting|Value\nShifts|Mon-Fri 06:00-22:00"}, DAYS, DAYS),
}


@pytest.mark.parametrize(("sheets", "saw", "mill"), SHIFTS.values(), ids=SHIFTS)
def test_shifts(told, sheets, saw, mill):
    shop, said = told(workbook({"Routes": ROUTES, **sheets}), **START)
    assert (shop.calendars, said) == (calendars(saw, mill), "")


@pytest.mark.parametrize(
    ("rows", "saw", "mill", "words"),
    [
        ("Machine|Days|From|To\nSaw|Mon-Fri|6|22", DAYS, None, "Mill, which therefore work"),
        ("Machine|Days|From|To\n|Mon-Fri|6|22\nSwa|Sat|6|9", DAYS, DAYS, "machine 'Swa'"),
        ("Machine|Days|From|To\n|Mon-Fri|6|22\nMill|Mon-Fri|8|9", DAYS, week((8, 9)), "replace"),
        ("Shift|Days|From|To\nA|Mon-Fri|6|14\nB|Mon-Fri|14|22", DAYS, DAYS, "every machine works"),
        ("From|To\n00:00|24:00", ALWAYS, ALWAYS, "all seven"),
        ("Days|From|To\n1-5|6|22", DAYS, DAYS, "Monday as 1"),
        (
            "Machine|From|To\nSaw|2027-03-06 06:00|2027-03-06 12:00",
            None,
            None,
            "Shifts, with 2 rows",
        ),
    ],
)
def test_doubtful_shifts_are_told(told, rows, saw, mill, words):
    shop, said = told(workbook({"Routes": ROUTES, "Shifts": rows}), **START)
    assert shop.calendars == calendars(saw, mill) and words in said


def test_the_week_is_counted_from_the_start(load):
    shop = load(workbook({"Routes": ROUTES}), start="2027-03-05T20:00", shifts="Fri 6-22; Mon 6-7")
    assert shop.calendars[0] == Calendar([(0, 2), (58, 59), (154, 168)], 168)


def test_the_option_is_for_machines_without_shifts_in_any_file(load):
    sheets = {"Routes": ROUTES, "Shifts": "Machine|Days|From|To\nSaw|Mon-Fri|6|22"}
    option = {"shifts": "Mon-Fri 08:00-12:00, 13:00-17:00", **START}
    assert load(workbook(sheets), **option).calendars == calendars(DAYS, LUNCH)
    assert load("1 2\n0 3 1 2\n", time_unit="h", **option).calendars == calendars(LUNCH, LUNCH)
    assert not load(workbook(sheets), columns={"calendar": None}).calendars


REPAIR, FRIDAY = [(33, 35)], [(96, 120)]
DOWNTIME = {
    "spans": (
        "Downtime",
        "Machine|From|To|Reason\nSaw|2027-03-02 09:00|2027-03-02 11:00|Oil",
        REPAIR,
        [],
    ),
    "a duration": ("Maintenance", "Machine|Start|Minutes\nSaw|2027-03-02 09:00|120", REPAIR, []),
    "hours of a date": (
        "Wartung",
        "Maschine|Datum|Von|Bis\nSaw|02.03.2027|09:00|11:00",
        REPAIR,
        [],
    ),
    "dates and times": (
        "Downtime",
        "Machine|Start date|Start time|End date|End time\nSaw|2027-03-02|09:00|2027-03-02|11:00",
        REPAIR,
        [],
    ),
    "numbers": ("Downtime", "Machine|From|To\nSaw|33|35", REPAIR, []),
    "holidays": ("Holidays", "Date|Name\n2027-03-05|Fair\n2027-01-01|Past", FRIDAY, FRIDAY),
    "one column": ("Feiertage", [["Datum"], [datetime(2027, 3, 5)]], FRIDAY, FRIDAY),
    "no header": ("Holidays", [[datetime(2027, 3, 5), "Fair"]], FRIDAY, FRIDAY),
    "both kinds": (
        "Downtime",
        "Machine|From|To|Date\nSaw|2027-03-02 09:00|2027-03-02 11:00\n|||2027-03-05",
        REPAIR + FRIDAY,
        FRIDAY,
    ),
    "none this week": ("Downtime", "Machine|From|To", [], []),
}


@pytest.mark.parametrize(("title", "rows", "saw", "mill"), DOWNTIME.values(), ids=DOWNTIME)
def test_downtime(told, title, rows, saw, mill):
    shop, said = told(workbook({"Routes": ROUTES, title: rows}), shifts="Mon-Fri 6-22", **START)
    assert (shop.calendars, said) == (calendars(DAYS, DAYS, (saw, mill)), "")


def test_the_last_day_of_a_closure_counts_and_an_unknown_title_is_told(told):
    shop, said = told(
        workbook({"Routes": ROUTES, "Seisokki": "From|To\n2027-03-02|2027-03-03"}), **START
    )
    assert shop.calendars[1].closed == ((24, 72),)
    assert "includes that day" in said and "read as downtime" in said


def test_breaks_in_json_need_no_start(told):
    machines = [{"name": "Saw", "breaks": [[2, 4]]}]
    shop, said = told(json.dumps({"jobs": [[["Saw", 6]]], "machines": machines, "crews": [1]}))
    assert shop.calendars[0].closed == ((2, 4),) and "'crews' is ignored" in said


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Shifts": "Days|From|To\nMon-Frx|6|22"}, ["Shifts, row 2", "Mon-Frx"]),
        ({"Shifts": "Days|From|To\nMon|6|25:00"}, ["row 2", "25:00"]),
        ({"Shifts": "Days|From|To\nMon|6|"}, ["row 2", "both its From"]),
        ({"Shifts": "Calendar|Days|From|To\nA|Mon|6|22\nB|Mon|8|16"}, ["no machine has any"]),
        ({"Machines": "Machine|Calendar\nSaw|C", "S": "Calendar|Days|From|To\nA|Mon|6|9"}, ["'C'"]),
        ({"Downtime": "From|To\n2027-03-02 09:00|2027-03-01 09:00"}, ["before its start"]),
        ({"Downtime": "From|To\n2027-03-02 09:00|"}, ["when it ends"]),
    ],
)
def test_faults(refused, sheets, words):
    refused(workbook({"Routes": ROUTES, **sheets}), *words, **START)


def test_shifts_need_a_start_which_a_setting_may_give(load, refused):
    sheets = {"Routes": ROUTES, "Shifts": "Days|From|To\nMon-Fri|6|22"}
    refused(workbook(sheets), "start=")
    sheets["Settings"] = [["Start", datetime(2027, 3, 1)]]
    assert load(workbook(sheets)).calendars == calendars(DAYS, DAYS)
    assert load(workbook(sheets), start="2027-03-02").start == datetime(2027, 3, 2)


@pytest.mark.parametrize(
    ("due_time", "dues"), [(None, (24, 33)), ("17:00", (41, 33)), ("24:00", (48, 33))]
)
def test_the_hour_of_due_dates(told, due_time, dues):
    text = "Job,Machine,Hours,Due\nA,Saw,1,2027-03-02\nB,Saw,1,2027-03-02 09:00\n"
    shop, said = told(text, due_time=due_time, **START)
    assert shop.due_dates == dues and ("due_time=" in said) == (due_time is None)
