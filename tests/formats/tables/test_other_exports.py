"""Layouts that other people's files have. None may lose a rule in silence."""

import pytest

from jsspmo.model.instance import details_of
from tests.formats.files import routes, workbook

ORDERS = "Order|Product|Qty|Due\nA|Pin|100|9"
STEPS = "Job|Machine|Hours\nA|Saw|3\nB|Saw|1"
TASKS = "Task|Saw|Mill\nT1|3|4\nT2||2"


@pytest.mark.parametrize(
    ("content", "expected", "words"),
    [
        ("Job,Machine,Qty,Run time (min ea)\nA,Saw,10,3", "A: Saw 30", ""),
        ("Job,Machine,Hours,Status\nA,Saw,3,Delayed", "A: Saw 3", "Delayed under 'Status'"),
        ("Job,Machine,Hours,Cleanup (h)\nA,Saw,3,1", "A: Saw 4", ""),
        ("Job,Weg\nA,Saw (3) > Mill (2)\nB,Mill (1)", "A: Saw 3, Mill 2; B: Mill 1", ""),
        ("Job,M1,M2\nA,0,2", "A: M1 0, M2 2", "1 duration of zero"),
        ("Job,Step,Task,Machine,Time\nA,1,x,Saw,3\nA,1,y,Mill,1", "A: Saw 3, Mill 1", "'Task'"),
        ("Job,Op,Machine,Time,Stock\nA,1,Saw,3,bar\nA,1,Saw,3,oil", "A: Saw 3", "as one step"),
        (
            {"Orders": ORDERS, "Rates": "Product|Machine|Pieces per hour\nPin|L1|50\nPin|L2|25"},
            "A: L1 2 or L2 4",
            "a choice of machines",
        ),
        (
            {"Routes": "Product|Machine|Hours\nPin|Saw|1\nPIN|Mill|2", "Orders": ORDERS},
            "A: Saw 1, Mill 2",
            "are read as one product",
        ),
        ({"Jobs": "Job|Route\nA|T1, T2", "Times": TASKS}, "A: Saw 3 or Mill 4, Mill 2", ""),
        ({"Jobs": "Job|Task\nA|T2\nA|T1", "Times": TASKS}, "A: Mill 2, Mill 4 or Saw 3", ""),
        ({"R": STEPS, "Machines": "Machine|Setup (h)\nSaw|2"}, "A: Saw 5; B: Saw 3", ""),
        (
            {"R": STEPS, "Machines": "Machine|Backup machine\nSaw|Laser\nLaser|"},
            "A: Saw 3 or Laser 3; B: Saw 1 or Laser 1",
            "",
        ),
        (
            {"R": "Job|Machine|Hours\nA|Saw|3", "Machines": "Machine|Saw|Mill\nCount|2|1"},
            "A: Saw 1 3 or Saw 2 3",
            "",
        ),
        (
            {"Axle": "Machine|Hours\nSaw|3", "Hub": "Machine|Hours\nMill|1"},
            "Axle: Saw 3; Hub: Mill 1",
            "the job of its name",
        ),
    ],
)
def test_routes(told, content, expected, words):
    shop, said = told(workbook(content) if isinstance(content, dict) else content + "\n")
    assert routes(shop) == expected and (words in said if words else said == "")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Inspector", "Kim"),
        ("Labour hours", 2),
        ("Crew", 2),
        ("Operator needed", "yes"),
        ("Scrap limit", 0),
        ("Qty scrapped", 5),
        ("Hold", 30),
        ("Fixed Hrs", 2),
    ],
)
def test_a_column_that_shapes_no_plan_is_named_as_it_was_seen(told, heading, cell):
    _, said = told(f"Job,Machine,Hours,Customer,Notes,{heading}\nA,Saw,3,North,Rush,{cell}\n")
    assert said.startswith(f"ignored for the plan: the column {heading!r}. To settle")


def test_all_that_is_unread_is_in_one_warning(told):
    sheets = {
        "R": "Job|Machine|Hours|Alloy\nA|Saw|3|X",
        "Vans": "Who|Can\nKim|Saw",
        "Notes": "Hi",
    }
    (line,) = told(workbook(sheets))[1].splitlines()
    assert "the column 'Alloy' in sheet R; sheet Vans, with 2 rows. " in line


def test_a_row_called_break_is_no_work(told):
    shifts = "Shift|Days|From|To\nEarly|Mon|06:00|14:00\nBreak|Mon|09:00|10:00"
    shop, said = told(workbook({"R": STEPS, "Shifts": shifts}), start="2027-03-01T06:00")
    assert list(shop.calendars[0].open) == [(0, 3), (4, 8)] and "read as breaks" in said


def test_a_dash_between_two_families_is_told_of(told):
    _, said = told(workbook({"R": STEPS, "Setups": "Hours|A|B\nA|-|2\nB|-|-"}))
    assert "a dash for B to A, which" in said


@pytest.mark.parametrize("rows", ["||min\nA|B|30\nB|A|90", "A|B|0.5\nB|A|1.5\nTotal||2"])
def test_setups_with_a_row_of_units_or_totals(load, rows):
    shop = load(workbook({"R": STEPS, "Setups": f"From|To|Time\n{rows}"}))
    assert dict(shop.setups[0]) == {("A", "B"): 0.5, ("B", "A"): 1.5}


def test_orders_under_any_key_below_the_routes(told):
    shop, said = told("Job,Machine,Hours\nA,Saw,3\nB,Saw,1\n\nCode,Due\nB,5\nA,7\n")
    assert (shop.due_dates, said) == ((7, 5), "")


def test_route_is_a_role(load):
    shop = load("Job,Weg,Times\nA,Saw > Mill,3 > 2\n", columns={"route": "Weg"})
    assert routes(shop) == "A: Saw 3, Mill 2"


def test_roundings_are_one_warning_with_the_files_names(told):
    steps = "Job|Machine|Hours\nA|Saw|3\nB|Saw|1\nA|Mill|1\nB|Mill|1"
    setups = "Machine|From|To|Minutes\nSaw|A|B|10\nSaw|B|A|20\nMill|A|B|40"
    shop, said = told(workbook({"R": steps, "Setups": setups}))
    assert said.splitlines() == list(details_of(shop).remarks)
    assert said.count("rounded") == 1 and "Saw" in said and "machine 0" not in said
