"""Every way to give a step a choice of machines."""

import json

import pytest

from jsspmo.model.instance import details_of
from tests.formats.files import routes, workbook

H, STEPS = "Job,Machine,Hours\n", "Job,Step,Machine,Hours\n"
SAME, OWN = "A: M1 3 or M2 3", "A: M1 3 or M2 4"
CHOICES = {
    "slash": (f"{H}A,M1/M2,3\n", SAME),
    "comma": (f'{H}A,"M1, M2",3\n', SAME),
    "brackets": (f"{H}A,[1 3],6\nA,[2],1\n", "A: 1 6 or 3 6, 2 1"),
    "Python's list": (f"""{H}A,"['M1', 'M2']",3\n""", SAME),
    "words": (f"{H}A,Saw or Laser,3\n", "A: Saw 3 or Laser 3"),
    "German": ("Auftrag;Maschine;Dauer\nA;Säge oder Laser;1,5\n", "A: Säge 1.5 or Laser 1.5"),
    "a shared word": (f"{H}A,Old lathe / New lathe,3\n", "A: Old lathe 3 or New lathe 3"),
    "a known machine": (f"{H}A,Saw,1\nA,Saw/Mill,2\n", "A: Saw 1, Saw 2 or Mill 2"),
    "one stem": (f"{H}A,M1,1\nA,M2,1\nA,M1/2,2\n", "A: M1 1, M2 1, M1 2 or M2 2"),
    "listed times": (f"{STEPS}A,1,M1/M2,3/4\n", OWN),
    "bracketed times": (f'{STEPS}A,1,"[M1, M2]","[3, 4]"\n', OWN),
    "repeated step": (f"{STEPS}A,10,M2,4\nA,20,M1,1\nA,10,M1,3\n", f"{OWN}, M1 1"),
    "described step": (f"{STEPS}A,Cut,M1,3\nA,Cut,M2,4\nA,Pack,M1,1\n", f"{OWN}, M1 1"),
    "alternative": ("Job,Machine,Alt. machine,Hours\nA,M1,M2,3\nA,M1,-,1\n", f"{SAME}, M1 1"),
    "its own time": ("Job,Machine,Hours,Alt machine,Alt hours\nA,M1,3,M2,4\n", OWN),
    "alternatives": ("Job,Machine,Hours,Alternatives\nA,X,3,Y/Z\n", "A: X 3 or Y 3 or Z 3"),
    "eligible": ("Job,Eligible machines,Hours\nA,Haas/Okuma,3\n", "A: Haas 3 or Okuma 3"),
    "machine 2": ("Job,Machine,Hours,Machine 2\nA,M1,3,M2\n", SAME),
    "machines 1 and 2": ("Job,Op,Machine 1,Machine 2,Hours\nA,1,M1,M2,3\n", SAME),
    "pairs": (
        "Job,Op,Machine 1,Time 1,Machine 2,Time 2\nA,1,M1,3,M2,4\nA,2,M1,1,,\n",
        f"{OWN}, M1 1",
    ),
    "matrix": ("Job,Op,M1,M2\nA,2,1,\nA,1,3,4\n", f"{OWN}, M1 1"),
    "joined": ('Job,Op,Machines\nA,1,"M1:3, M2:4"\nA,2,M1:1\n', f"{OWN}, M1 1"),
    "step cells": ("Job,Op1,Op2\nA,M1 (3) / M2 (4),M1 (1)\n", f"{OWN}, M1 1"),
    "count": ("Job,Work centre,No. of machines,Hours\nA,Saw,2,3\n", "A: Saw 1 3 or Saw 2 3"),
    "bare count": ("Job,Work centre,Machines,Hours\nA,Saw,2,3\n", "A: Saw 1 3 or Saw 2 3"),
    "Anzahl": ("Auftrag,Arbeitsplatz,Anzahl Maschinen,Dauer\nA,S,2,3\n", "A: S 1 3 or S 2 3"),
    "machines below": (f"{H}A,Saw,3\n\nMachine,Count\nSaw,2\n", "A: Saw 1 3 or Saw 2 3"),
    "centre": (f"Machine,Work center\nM1,Cut\nM2,Cut\nM3,Idle\n\n{H}A,Cut,3\n", SAME),
    "no machine": (
        "Job,Work centre,Machine,Hours\nB,Cut,M1,1\nB,Cut,M2,1\nA,Cut,,3\n",
        f"B: M1 1, M2 1; {SAME}",
    ),
    "a machine before its centre": (
        f"{STEPS}A,1,Cut,3\nA,1,M2,4\n\nMachine,Group\nM1,Cut\nM2,Cut\n",
        OWN,
    ),
    "JSON pairs": (json.dumps({"A": [[["M1", 3], ["M2", 4]]]}), OWN),
    "JSON mapping": (json.dumps({"jobs": {"A": [{"M1": 3, "M2": 4}]}}), OWN),
    "JSON list": (json.dumps({"A": [{"machines": ["M1", "M2"], "duration": 3}]}), SAME),
    "JSON modes": (
        json.dumps(
            [
                {
                    "name": "A",
                    "steps": [
                        {"modes": [{"machine": "M1", "time": 3}, {"machine": "M2", "time": 4}]}
                    ],
                }
            ]
        ),
        OWN,
    ),
    "job_shop_lib": (
        json.dumps({"duration_matrix": [[3, 1]], "machines_matrix": [[[0, 1], [1]]]}),
        "0: 0 3 or 1 3, 1 1",
    ),
}


@pytest.mark.parametrize(("text", "expected"), CHOICES.values(), ids=CHOICES)
def test_choices(told, text, expected):
    shop, said = told(text)
    assert (routes(shop), said) == (expected, "")


@pytest.mark.parametrize(
    ("text", "expected", "words"),
    [
        (f"{H}A,Wash/Dry,3\n", "A: Wash/Dry 3", "columns={'alternative': 'Machine'}"),
        (f"{H}A,Mill,1\nA,MILL,2\nA,Ｍｉｌｌ,3\n", "A: Mill 1, Mill 2, Mill 3", "one machine"),  # noqa: RUF001
        (f"{H}A,Saw,1\nA,Jig,1\nA,Saw + Jig,2\n", "A: Saw 1, Jig 1, Saw + Jig 2", "at once"),
        ("Job,Op,M1,M2\nA,1,3,0\nA,2,9999,4\n", "A: M1 3, M2 4", "not on this machine"),
        (f"{H}A,Saw,3\nA,Swa,1\n\nMachine,Count\nSaw,1\n", "A: Saw 3, Swa 1", "Swa: not in"),
        ("Job,Machine,Hours,Count\nA,Saw,3,40\n", "A: Saw 3", "the column 'Count'"),
        (
            "Job,Machine,Hours,Vara\nA,Saw,3,Mill\nA,Mill,1,\n",
            "A: Saw 3, Mill 1",
            "the column 'Vara'",
        ),
        ("Job,Saw,Mill,Rush\nA,1,2,3\n", "A: Saw 1, Mill 2, Rush 3", "Saw, Mill, Rush"),
        ("Job,Time\nA,3\nB,1\n", "A: Machine 3; B: Machine 1", "share one machine"),
    ],
)
def test_doubts_are_told(told, text, expected, words):
    shop, said = told(text)
    assert routes(shop) == expected and words in said


def test_an_option_says_whether_cells_are_lists(told):
    shop, said = told(f"{H}A,Wash/Dry,3\n", columns={"alternative": "Machine"})
    assert (routes(shop), said) == ("A: Wash 3 or Dry 3", "")
    shop, said = told(f"{H}A,M1/M2,3\n", columns={"alternative": None})
    assert (routes(shop), said) == ("A: M1/M2 3", "")


def test_machines_come_in_the_lists_order_grouped_by_centre(load):
    machines = "Machine|Work centre\nZ|Turn\nB|Paint\nIdle|Other\nA|Turn"
    shop = load(workbook({"Routes": "Job|Machine|Time\nJ|B|1\nJ|Turn|2", "Machines": machines}))
    assert shop.machine_names == ("Z", "A", "B")
    assert details_of(shop).work_centres == ["Turn", "Turn", "Paint"]


def test_a_bad_count_is_refused(refused):
    refused(f"{H}A,Saw,3\n\nMachine,Count\nSaw,1.5\n", "row 5", "whole number")
    refused("Job,Work centre,Count,Time\nA,Saw,2,1\nB,Saw,3,1\n", "row 2", "another")


LATHES = "Machine,Count,Calendar,Backup machine\nLathe,2,,\n"


@pytest.mark.parametrize(
    ("cell", "rows", "expected"),
    [
        ("Lathe 2", "", "A: Lathe 2 3"),
        ("Lathe 1/2", "", "A: Lathe 1 3 or Lathe 2 3"),
        ("Mill", "Mill,1,,Lathe 2\n", "A: Lathe 2 3 or Mill 3"),
    ],
)
def test_the_names_that_a_count_gives_mean_the_same_when_they_come_back(told, cell, rows, expected):
    shop, remarks = told(f"{H}A,{cell},3\n\n{LATHES}{rows}")
    assert routes(shop) == expected and "not one more" in remarks


def test_one_of_a_count_may_have_its_own_hours_downtime_and_setups(told):
    shop, _ = told(
        f"Job,Machine,Hours,Family\nA,Lathe,3,a\nB,Lathe,3,b\n\n{LATHES}Lathe 2,,Mon-Fri 6-14,\n\n"
        "Machine,From,To\nLathe 2,2027-03-01 07:00,2027-03-01 08:00\n\n"
        "Machine,From family,To family,Setup (h)\nLathe 1,a,b,1\n",
        start="2027-03-01",
    )
    assert shop.machine_names == ("Lathe 1", "Lathe 2") and list(shop.setups) == [0]
    assert {m: (own.open[0], own.closed) for m, own in shop.calendars.items()} == {
        1: ((6, 14), ((7, 8),))
    }


def test_a_listed_machine_that_a_route_names_beside_a_count_is_one_more(told):
    shop, remarks = told(f"{H}A,Lathe,3\nB,Lathe 1,3\n\n{LATHES}Lathe 1,1,,\n")
    assert shop.machine_names == ("Lathe #1", "Lathe #2", "Lathe 1")
    assert "Lathe 1: each has a row of its own" in remarks
