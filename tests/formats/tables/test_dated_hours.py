"""Shifts that hold for some days only, overtime and exceptions. Time 0 is Monday at 06:00."""

import pytest

from jsspmo import Calendar
from tests.formats.files import workbook

MONDAY = {"start": "2027-03-01T06:00", "time_unit": "h"}
USUAL = "Days|From|To\nMon-Tue|06:00|14:00"
EARLY, LATE = [(0, 8), (24, 32)], [(8, 16), (32, 40)]
VALID = "Days|From|To|Valid from|Valid to\n"


@pytest.fixture
def hours(told):
    def hours(**sheets):
        shop, said = told(workbook({"Routes": "Job|Machine|Hours\nA|Lathe|4"} | sheets), **MONDAY)
        return shop.calendars.get(0), said

    return hours


@pytest.mark.parametrize(
    "sheets",
    [
        {"Overtime": "Machine|From|To\nLathe|2027-03-06 06:00|2027-03-06 10:00"},
        {"Überstunden": "Datum|Von|Bis\n06.03.2027|06:00|10:00"},
        {"Exceptions": "Date|Hours|Type\n2027-03-06|06:00-10:00|Extra shift"},
        {"Dates": "Date|From|To|Working\n2027-03-06|06:00|10:00|yes"},
        {"Shifts": f"{USUAL}\n2027-03-06|06:00|10:00"},
        {"Shifts": "Days|Date|From|To\nMon-Tue||06:00|14:00\n|2027-03-06|06:00|10:00"},
        {"Shifts": f"{VALID}Mon-Tue|06:00|14:00\nSat|06:00|10:00|2027-02-01|2027-03-06"},
    ],
)
def test_a_further_saturday(hours, sheets):
    calendar, _ = hours(**{"Shifts": USUAL} | sheets)
    assert calendar == Calendar(EARLY, 168, extra=[(120, 124)])


def test_exceptions_open_and_close(hours):
    rows = "2027-03-03|06:00|08:00|Overtime\n2027-03-02|||Holiday\n2027-03-08|06:00|07:00|Audit"
    calendar, said = hours(Shifts=USUAL, Exceptions=f"Date|From|To|Type\n{rows}")
    assert calendar == Calendar(EARLY, 168, [(18, 42), (168, 169)], [(48, 50)])
    assert "Audit under 'Type' is read as downtime" in said


def test_one_pattern_follows_another(hours):
    rows = "Mon-Tue|06:00|14:00||2027-03-07\nMon-Tue|14:00|22:00|2027-03-08|9999-12-31"
    assert hours(Shifts=VALID + rows)[0] == Calendar(LATE, 168, closed=LATE, extra=EARLY)


def test_overtime_holds_where_a_shift_is_not_yet_valid(hours):
    shifts = f"{VALID}Mon-Tue|06:00|14:00|2027-03-02"
    calendar, _ = hours(Shifts=shifts, Overtime="From|To\n2027-03-01 06:00|2027-03-01 08:00")
    assert calendar == Calendar(EARLY, 168, closed=[(2, 8)], extra=[(0, 2)])


def test_a_short_day_and_a_day_off(hours):
    calendar, said = hours(Shifts=f"{USUAL}\n2027-03-01|06:00|10:00\n2027-03-02|closed")
    assert calendar == Calendar(EARLY, 168, [(4, 8), (24, 32)]) and "replace them" in said


def test_a_night_with_a_date_keeps_its_break_after_midnight(hours):
    shifts = "Days|From|To|Break\nMon-Tue|06:00|14:00\n2027-03-07|22:00|04:00|01:00-02:00"
    assert hours(Shifts=shifts)[0] == Calendar(EARLY, 168, extra=[(160, 163), (164, 166)])


def test_the_last_shifts_go_on(hours):
    calendar, said = hours(Shifts=f"{VALID}Mon-Tue|06:00|14:00|2027-01-01|2027-12-31")
    assert calendar == Calendar(EARLY, 168) and "valid to 2027-12-31" in said


def test_overtime_without_shifts_is_told(hours):
    calendar, said = hours(Overtime="From|To\n2027-03-06 06:00|2027-03-06 08:00")
    assert calendar is None and "overtime there changes nothing" in said


def test_validity_must_not_end_before_it_begins(hours):
    with pytest.raises(ValueError, match="sheet Shifts, row 2: the last day under 'Valid to'"):
        hours(Shifts=f"{VALID}Mon|06:00|14:00|2027-04-01|2027-03-01")
