"""A planner's week: the template, a look at it, Monday's plan, an edit, and Tuesday's plan."""

from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

import jsspmo as library
from jsspmo.model.schedule import table_of

QUICK = "--seed 1 --max-evaluations 20000"
ROUTES = "Order,Op,Machine,Hours,Due,Status\n"
MONDAY = "--start 2027-03-01 --shifts 'Mon-Fri 08:00-16:00'"


def edit(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)


def test_the_template_solves_as_it_is_and_explains_each_column(jsspmo):
    assert jsspmo("template plant.xlsx").code == 0
    assert all(c.comment.text for sheet in openpyxl.load_workbook("plant.xlsx") for c in sheet[1])
    code, out, err = jsspmo(f"solve plant.xlsx {QUICK}")
    assert code == 0 and "warning" not in err and "Wed 3 Mar 2027" in out
    assert "--force" in jsspmo("template plant.xlsx").err


def test_inspect(jsspmo):
    jsspmo("template plant.xlsx")

    def change(book):
        book["Orders"]["F2"] = datetime(2027, 3, 1, 12)
        book.create_sheet("Vans").append(["Name", "Plate"])

    edit("plant.xlsx", change)
    code, out, err = jsspmo("inspect plant.xlsx")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert (code, err) == (0, "")
    assert {"Run time (min/pc) duration", "Reason ignored", "Sheet Vans: ignored, 1 row"} <= set(
        lines
    )
    assert "Ignored for the plan: sheet Vans, with 1 row. To settle that" in out
    # Three shafts at 10 min and 2 min a piece: 270 min of the 75 h until Friday 17:00.
    assert "Saw Mon-Fri 06:00-22:00; 1 closure 4.5 h 6% Mon 1 Mar 2027, 10:30" in lines
    # Sawn by 07:30, turned by 16:00, painted by 09:00 on Tuesday, and dry 2 h later.
    assert lines[-1] == "W101 Mon 1 Mar 2027, 12:00 Tue 2 Mar 2027, 11:00 23 h"
    assert jsspmo("inspect ft06").code == jsspmo("inspect dated.json").code == 0


@pytest.fixture
def monday(jsspmo):
    """A runs from 08:00 to 12:00, and B from then to 16:00."""
    Path("plant.csv").write_text(
        f"{ROUTES}A,1,Saw 1,4,2027-03-01 14:00,\nA,2,Mill,2,2027-03-01 14:00,\n"
        "B,1,Saw 1,4,2027-03-01 16:00,\n"
    )
    line = f"solve plant.csv {MONDAY} {QUICK} --best late_jobs -o monday.json --export monday.xlsx"
    assert "no order late" in jsspmo(line).err
    jsspmo("export monday.json --best late_jobs --by machine -o monday.csv")


@pytest.mark.parametrize("keep", ["monday.json", "monday.xlsx", "monday.csv"])
def test_a_rush_order_and_a_breakdown(jsspmo, monday, keep):
    with Path("plant.csv").open("a") as file:
        file.write("Rush,1,Saw 1,1,2027-03-01 14:00,\n\nMachine,From,To\n")
        file.write("Saw 1,2027-03-01 10:00,2027-03-01 11:00\n")
    shifts = "" if keep == "monday.json" else "--shifts 'Mon-Fri 8-16'"
    line = f"solve plant.csv --keep {keep} --now 2027-03-01T10:00 {shifts} {QUICK} -o new.json"
    code, _, err = jsspmo(f"{line} --best tardiness")
    plan = library.load_result("new.json").best("total_tardiness")
    assert code == 0 and plan.starts == ((8, 13), (14,), (13,)) and table_of(plan).now == 10
    assert "New, on time: Rush" in err and "Became late: A, B" in err
    assert "1 started step kept. Of 2 open steps, none moved; 2 keep their turn at another" in err
    assert "use `jsspmo replan`" in err


@pytest.mark.parametrize(
    ("status", "start", "words"),
    [("Open", 13, "still open: job B step 1"), ("", 12, "nothing is reported of job B step 1")],
)
def test_statuses_outrank_the_kept_plan(jsspmo, monday, status, start, words):
    rows = (
        "A,1,Saw 1,4,,Done\nA,2,Mill,1.5,2027-03-01 14:00,Running\n"
        f"B,1,Saw 1,4,2027-03-01 16:00,{status}\n"
    )
    Path("plant.csv").write_text(ROUTES + rows)
    code, _, err = jsspmo(
        f"solve plant.csv --keep monday.json --now 2027-03-01T13:00 {QUICK} -o new.json"
    )
    assert code == 0 and words in err
    assert library.load_result("new.json").compromise().starts == ((13,), (start,))


def test_an_edited_plan_is_checked_saved_and_kept(jsspmo, monday):
    def delay_b(book):
        book["Work list"]["E3"] = datetime(2027, 3, 2, 8)

    edit("monday.xlsx", delay_b)
    code, _, err = jsspmo(
        "check monday.json monday.xlsx -o mine.json --export mine.xlsx --report mine.html"
    )
    assert code == 0 and "that of sheet Work list is taken" in err
    assert library.load_result("mine.json").compromise().starts == ((8, 12), (32,))
    for line in (
        "plot mine.json --gantt -o a.png",
        "plot mine.json --load -o a.png",
        "check mine.json mine.xlsx",
    ):
        assert jsspmo(line).code == 0
    jsspmo(f"solve monday.json --keep monday.xlsx --now 2027-03-01T15:00 {QUICK} -o new.json")
    assert library.load_result("new.json").compromise().starts == ((8, 12), (15,))


def test_a_faulty_plan_is_not_saved(jsspmo, monday):
    Path("plan.csv").write_text(
        Path("monday.csv").read_text().replace("B,1,2027-03-01 12", "B,1,2027-03-01 17")
    )
    code, out, _ = jsspmo("check monday.json plan.csv -o mine.json")
    assert code == 1 and "calendar is closed" in out and not Path("mine.json").exists()


def test_dates_rounded_to_seconds_are_saved_as_a_feasible_plan(jsspmo):
    shop = library.Instance([[(0, 0.004), (0, 1)]], start="2027-03-01", time_unit="min")
    library.Result([library.Schedule(shop, [[0, 0.004]])]).save("fine.json")
    Path("plan.csv").write_text("job,step,start\n0,1,2027-03-01 00:00\n0,2,2027-03-01 00:00\n")
    assert jsspmo("check fine.json plan.csv -o mine.json").code == 0
    assert library.load_result("mine.json").compromise().starts == ((0, 0.004),)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--keep monday.json", "--keep needs --now"),
        ("--keep monday.json --now noon", "--now is 'noon'"),
        ("--keep monday.json --now 9 --algorithm cmosa", "takes no --keep"),
        ("--keep monday.json --now 9 -o monday.json", "also an input"),
        ("--keep monday.csv --now 9 --keep-row 1", "for a saved result"),
        ("--keep plant.csv --now 9 --start 2027-03-01", "no table here is a schedule"),
    ],
)
def test_replanning_refusals(jsspmo, monday, options, words):
    code, _, err = jsspmo(f"solve plant.csv {QUICK} {options}")
    assert code == 2 and words in err


def test_limits_in_a_planners_words_and_the_plan_with_none_late(jsspmo):
    for limit in ("makespan=2027-01-18T13:30", "tardiness=150min"):
        assert jsspmo(f"export dated.json --at-most {limit}").code == 0
    assert "the least is 2.5" in jsspmo("export dated.json --at-most tardiness=149min").err
    assert "Row 0 has no late job" in jsspmo("show press.json").err
    assert "Chose row 0" in jsspmo("export press.json --best late_jobs").err
