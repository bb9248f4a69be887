"""`diff`, against dated.json. It starts at 06:00.

Saw:    007 0-2, Müller 2-3.5, Rush 3.5-7.5     007 is due at 4, Rush at 10, and Müller at 3
Lathe:  Rush 1-2, 007 2-5
"""

from pathlib import Path

import pytest

from jsspmo import Instance, Result, Schedule
from tests.cli.test_replan import lines


@pytest.fixture
def other(jsspmo):
    """In minutes from 05:00. Müller goes first on the saw, and Extra takes the place of Rush."""
    shop = Instance(
        [[(1, 90)], [(0, 30)], [(1, 120), (0, 180)]],
        due_dates=[240, 600, 300],
        job_names=["Müller", "Extra", "007"],
        machine_names=["Lathe", "Saw"],
        start="2027-01-18T05:00",
        time_unit="min",
    )
    Result([Schedule(shop, [[60], [0], [150, 270]])]).save("other.json")


def test_plans_of_shops_with_other_orders_units_and_starts(jsspmo, other):
    code, out, err = jsspmo("diff dated.json other.json --report both.html")
    assert (code, err) == (0, "Wrote both.html\n") and Path("both.html").exists()
    assert lines(out)[3:-1] == [
        "A B change",
        "Orders 3 3 same",
        "All done Mon 18 Jan 2027, 13:30 Mon 18 Jan 2027, 12:30 -1 h",
        "Late orders 2 1 -1",
        "Late in all 1.5 h 2.5 h +1 h",
        "Late at most 1 h 2.5 h +1.5 h",
        "Weighted tardiness 2.5 h 2.5 h same",
        "Weighted flow time 20 h 10.5 h -9.5 h",
        "",
        "Only in A: Rush",
        "Only in B: Extra",
        "Of 2 orders, 1 is less late and 1 is more late",
        "order ends in A ends in B change late in A late in B",
        "007 Mon 18 Jan 2027, 11:00 Mon 18 Jan 2027, 12:30 +1.5 h 1 h 2.5 h",
        "Müller Mon 18 Jan 2027, 09:30 Mon 18 Jan 2027, 07:30 -2 h 30 min -",
        "",
        "Of 3 steps, 1 moved; 2 keep their turn at another time",
        "order step machine in A starts in A machine in B starts in B",
    ]
    assert lines(out)[-1] in (  # Without either, the other keeps its order.
        "007 1 Saw Mon 18 Jan 2027, 06:00 Saw Mon 18 Jan 2027, 07:30",
        "Müller 1 Saw Mon 18 Jan 2027, 08:00 Saw Mon 18 Jan 2027, 06:00",
    )


def test_two_rows_of_one_result(jsspmo):
    out = lines(jsspmo("diff press.json press.json --row-b 3").out)
    assert out[:2] == ["A: press.json, row 2", "B: press.json, row 3"]
    assert {"C 5 7 +2 1 3", "B 7 3 -4 1 -"} <= set(out)


def test_an_edited_work_list_on_either_side(jsspmo):
    listed = jsspmo("export dated.json --by machine").out
    Path("list.csv").write_text(listed, "utf-8")
    assert "lateness changes, nor its end" in jsspmo("diff list.csv dated.json").out
    Path("list.csv").write_text(listed.replace("2,2027-01-18 09:30", "2,2027-01-18 13:00"), "utf-8")
    out = jsspmo("diff dated.json list.csv").out
    assert "Rush Mon 18 Jan 2027, 13:30 Mon 18 Jan 2027, 17:00 +3.5 h - 1 h" in lines(out)


def test_what_is_assumed_of_a_plan_without_dates_is_said(jsspmo):
    _, out, err = jsspmo("diff workshop.json dated.json")
    assert "only one plan has dates" in err and "only one plan has a unit" in err
    assert lines(out)[-1] == "Of 5 steps, none moved"
    assert "No job is in both plans" in jsspmo("diff workshop.json press.json").out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("diff dated.json missing.json", "missing.json"),
        ("diff dated.json press.json --row-b 9", "press.json: there is no row 9"),
        ("diff list.csv dated.json --row-a 0", "--row-a is for a saved result"),
        ("diff list.csv list.csv", "jsspmo check"),
        ("diff list.csv other.json", "no plan of the other's shop"),
        ("diff dated.json other.json --report both.png", "end the name with .html"),
        ("compare dated.json other.json", "jsspmo diff"),
        ("plot dated.json other.json -o both.png", "jsspmo diff"),
    ],
)
def test_refusals(jsspmo, other, line, words):
    jsspmo("export dated.json --by machine -o list.csv")
    code, _, err = jsspmo(line)
    assert code == 2 and words in err
