"""Work lists on their way back: pins, edits, short lists and the names that they hold."""

import csv
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from jsspmo import Result, Schedule, load, load_result

SHOP = """Order,Step,Machine,Duration (h),Due
A,1,Saw 1/Saw 2,2,2027-03-01 04:00
A,2,Mill,2,2027-03-01 04:00
B,1,Saw 1/Saw 2,2,2027-03-01 06:00
B,2,Mill,2,2027-03-01 06:00
C,1,Saw 1/Saw 2,2,2027-03-01 08:00
C,2,Mill,2,2027-03-01 08:00
"""
QUICK = "--seed 1 --max-evaluations 2000 --threads 1 --best tardiness"
WORK_LIST = "Work list"


def at(hour, minute=0):
    return datetime(2027, 3, 1, hour, minute)


@pytest.fixture(autouse=True)
def plan(jsspmo):
    """Saw 1 does A, B and C from 0, 2 and 4, and the mill each of them two hours later."""
    Path("shop.csv").write_text(SHOP)
    shop = load("shop.csv", start="2027-03-01")
    saw, mill = map(shop.machine_names.index, ("Saw 1", "Mill"))
    Result([Schedule(shop, [[0, 2], [2, 4], [4, 6]], [[saw, mill]] * 3)]).save("plan.json")
    jsspmo("export plan.json -o list.xlsx")
    jsspmo("export plan.json --by machine -o list.csv")


def edit(path, job, step, **cells):
    """`pin` stands for the column that a CSV file gains by it."""
    cells = {"pin here" if title == "pin" else title: cell for title, cell in cells.items()}
    if path.endswith(".xlsx"):
        book = openpyxl.load_workbook(path)
        header, *rows = book[WORK_LIST].rows
        (row,) = (row for row in rows if (row[2].value, row[3].value) == (job, step))
        for title, cell in zip(header, row, strict=True):
            cell.value = cells.get(title.value, cell.value)
        return book.save(path)
    rows = list(csv.DictReader(Path(path).read_text().splitlines()))
    next(row for row in rows if (row["job"], row["step"]) == (job, step)).update(cells)
    with Path(path).open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0] | cells))
        writer.writeheader()
        return writer.writerows(rows)


def steps_of(path):
    """Each step's machine and start, and whether it is marked."""
    frame = load_result(path).best("tardiness").to_frame("machine")
    return {
        row["job"] + row["step"]: (row["machine"], row["start"], row.get("pin here") == "x")
        for row in frame.to_dict("records")
    }


def replan(jsspmo, keep, command="replan", shop="shop.csv", now="00:30"):
    return jsspmo(f"{command} {shop} --keep {keep} --now 2027-03-01T{now} {QUICK} -o new.json")


@pytest.mark.parametrize("command", ["replan", "solve"])
@pytest.mark.parametrize("keep", ["list.xlsx", "list.csv"])
def test_the_plan_is_mended_around_a_pin(jsspmo, command, keep):
    edit(keep, "C", "1", machine="Saw 2", start=at(1), pin="x")
    edit(keep, "C", "2", start=at(3), pin="Yes")
    code, _, err = replan(jsspmo, keep, command)
    assert code == 0 and "It pins 2 rows" in err and "warning" not in err
    steps = steps_of("new.json")
    assert steps["C1"] == ("Saw 2", at(1), True) and steps["C2"] == ("Mill", at(3), True)
    assert sorted(steps[step][1:] for step in ("A2", "B2")) == [(at(5), False), (at(7), False)]
    assert "Mill,pinned,C,2,2027-03-01 03:00" in jsspmo("export new.json --by change").out


def test_a_pin_lasts_until_its_mark_is_cleared(jsspmo):
    edit("list.xlsx", "B", "1", machine="Saw 2", start=at(9, 20), pin="x")
    replan(jsspmo, "list.xlsx")
    Path("new.json").rename("first.json")
    jsspmo("export first.json --chosen -o second.xlsx")
    for keep in "first.json", "second.xlsx":
        assert replan(jsspmo, keep, now="01:00").code == 0
        assert steps_of("new.json")["B1"] == ("Saw 2", at(9, 20), True)
    edit("second.xlsx", "B", "1", machine="Saw 1", pin=None)
    for shop in "shop.csv", "first.json":
        assert replan(jsspmo, "second.xlsx", shop=shop).code == 0
        _, start, is_pinned = steps_of("new.json")["B1"]
        assert start <= at(4) and not is_pinned


def test_a_pin_goes_to_a_shop_with_another_start_and_ends_when_its_step_starts(jsspmo):
    edit("list.csv", "C", "2", start=at(9), pin="x")
    assert jsspmo("check plan.json list.csv -o checked.json").code == 0
    assert jsspmo("check shop.csv --start 2027-03-01 checked.json").code == 0
    replan(jsspmo, "checked.json", shop="shop.csv --start 2027-03-01T01:00", now="01:00")
    assert steps_of("new.json")["C2"] == ("Mill", at(9), True)
    replan(jsspmo, "checked.json", now="10:00")
    assert steps_of("new.json")["C2"] == ("Mill", at(9), False)


@pytest.mark.parametrize("keep", ["list.xlsx", "list.csv"])
def test_an_edit_without_a_mark_keeps_its_turn_and_is_named(jsspmo, keep):
    edit(keep, "A", "2", start=at(5))
    code, out, err = jsspmo(f"check plan.json {keep}")
    told = "job A step 2 was moved to 2027-03-01 05:00 on Mill, but is not pinned"
    assert code == 1 and "overlap on machine Mill" in out
    assert told in err and "write x in a column 'pin here'" in err and err.count("was moved") == 1
    err = replan(jsspmo, keep).err
    assert told in err and "write x in a column 'pin here'" in err
    assert [mill for _, mill in load_result("new.json").best("moved_steps").starts] == [6, 4, 8]


@pytest.mark.parametrize(
    ("edits", "code", "words"),
    [
        ([("C", "2", at(1), "x")], 2, "job C step 2 is pinned to 2027-03-01 01:00, before what it"),
        ([("C", "2", at(5), "x"), ("B", "2", at(4), "x")], 2, "where the pinned job B step 2"),
        ([("C", "1", at(1), "x")], 4, "the pin of job C step 1"),  # A is on that saw until 2
        ([("C", "2", at(7), "maybe")], 2, "'pin here' is 'maybe': write x"),
        ([("C", "2", "", "x")], 2, "it is pinned, but lacks a start"),
    ],
)
def test_a_pin_that_cannot_hold(jsspmo, edits, code, words):
    for job, step, start, mark in edits:
        edit("list.csv", job, step, start=start, pin=mark)
    outcome = replan(jsspmo, "list.csv")
    assert outcome.code == code and words in outcome.err
    if code == 4:
        assert not any(is_pinned for *_, is_pinned in steps_of("new.json").values())


def test_a_saved_pin_is_refused_by_name_when_the_shop_has_changed(jsspmo):
    edit("list.csv", "C", "1", pin="x")
    jsspmo("check plan.json list.csv -o checked.json")
    Path("shop.csv").write_text(SHOP.replace("C,1,Saw 1/Saw 2", "C,1,Saw 2"))
    assert "C step 1 is pinned to machine Saw 1, which can" in replan(jsspmo, "checked.json").err
    fixed = SHOP.replace("Due", "Due,Fixed start").replace("8:00", "8:00,2027-03-01 03:00", 1)
    Path("shop.csv").write_text(fixed)
    assert "the shop fixes its start at 2027-03-01 03:00" in replan(jsspmo, "checked.json").err


def test_a_shops_own_column_called_pin_pins_nothing(jsspmo):
    Path("shop.csv").write_text(SHOP.replace("Due", "Due,Pin").replace(":00\n", ":00,6 mm\n"))
    jsspmo("check shop.csv list.csv --start 2027-03-01 -o own.json")
    assert "6 mm" in jsspmo("export own.json --by machine").out
    jsspmo("export own.json --by machine -o own.csv")
    assert jsspmo("check own.json own.csv").code == 0


@pytest.mark.parametrize("name", ["today.xlsx", "today.csv"])
def test_a_short_list_is_not_taken_for_a_plan(jsspmo, name):
    for _ in range(2):  # it is known as an export, and so may be replaced
        code, _, err = jsspmo(f"export plan.json --until 3h -o {name}")
        assert code == 0 and "Cut to the 3 steps from Mon 1 Mar 2027, 00:00 until" in err
    for code, _, err in jsspmo(f"check plan.json {name}"), replan(jsspmo, name):
        assert code == 2 and "until Mon 1 Mar 2027, 03:00, and is no whole plan" in err
    if name == "today.csv":
        Path(name).write_text(Path(name).read_text().upper())
        assert "is no whole plan" in replan(jsspmo, name).err


def test_a_replanned_export_is_known_again_and_its_changes_are_no_plan(jsspmo):
    edit("list.csv", "C", "2", start=at(9), pin="x")
    replan(jsspmo, "list.csv")
    for _ in range(2):
        for output in "-o a.xlsx", "--by machine -o a.csv", "--by change -o b.csv":
            assert jsspmo(f"export new.json {output}").code == 0
    code, out, err = jsspmo("check new.json a.xlsx")
    assert code == 0 and "Changes" not in out and "warning" not in err
    assert "a list of changes lacks the steps that stayed" in jsspmo("check new.json b.csv").err


def test_a_member_of_a_crew_is_named_alone(jsspmo):
    Path("shop.csv").write_text(
        "Order,Step,Machine,Duration,Operator\nA,1,Saw,2,Ed/Al\nB,1,Mill,2,Setters\n"
        "C,1,Drill,2,Ed + Jo\n\nName,Crew\nEd,Setters\nAl,Setters\nJo,Helpers\n"
    )
    jsspmo(f"solve shop.csv {QUICK} -o crew.json")
    jsspmo("export crew.json --by machine -o list.csv")
    rows = csv.DictReader(Path("list.csv").read_text().splitlines())
    crews = {row["job"]: row["crew"] for row in rows}
    assert crews.pop("A") in ("Ed", "Al") and crews == {"B": "Setters", "C": "Ed + Jo"}
    for cell, mode in ("Ed", 0), ("al", 1), ("Setters, Al", 1):
        edit("list.csv", "A", "1", start=10, crew=cell)
        assert jsspmo("check crew.json list.csv -o mine.json").code == 0
        assert load_result("mine.json")[0].modes[0] == (mode,)
    edit("list.csv", "C", "1", crew="Ed")
    assert "takes the crew Ed + Jo, not 'Ed'" in jsspmo("check crew.json list.csv").out


def test_a_mark_holds_the_machine_of_a_step_whose_start_the_shop_fixes(jsspmo):
    fixed = SHOP.replace("Due", "Due,Fixed start").replace("8:00", "8:00,2027-03-01 04:00", 1)
    Path("shop.csv").write_text(fixed)
    edit("list.csv", "C", "1", machine="Saw 2", pin="x")
    replan(jsspmo, "list.csv", "solve")
    assert steps_of("new.json")["C1"] == ("Saw 2", at(4), True)
    edit("list.csv", "C", "1", start=at(3), pin="")
    assert "1 h before its pin at 2027-03-01 04:00" in jsspmo("check new.json list.csv").out


def test_a_pin_that_the_floor_missed_is_lifted_with_a_warning(jsspmo):
    edit("list.csv", "B", "1", pin="x")
    jsspmo("check plan.json list.csv -o checked.json")
    rows = SHOP.replace("Due", "Due,Status").splitlines()
    rows[1] = "A,1,Saw 2,1,2027-03-01 04:00,Running"
    rows[3] += ",Not started"
    Path("shop.csv").write_text("\n".join(rows))
    code, _, err = replan(jsspmo, "checked.json", now="03:00")
    assert code == 0 and "job B step 1 did not start as pinned" in err
    assert steps_of("new.json")["B1"][1:] == (at(3), False)


def test_a_list_outlives_a_machine_of_a_route(jsspmo):
    Path("shop.csv").write_text(SHOP.replace("C,1,Saw 1/Saw 2", "C,1,Saw 2"))
    line = f"replan shop.csv --keep list.csv --now 2027-03-01T01:00 {QUICK} --out new.json"
    code, _, err = jsspmo(line)
    assert code == 0 and "1 step will be planned anew" in err and "Saw 2, not Saw 1" in err
    plan = load_result("new.json")[0]
    assert plan.instance.machine_names[plan.machines[2][0]] == "Saw 2" and plan.starts[0][0] == 0
    edit("list.csv", "C", "1", pin="x")
    code, _, err = jsspmo(line)
    assert code == 2 and "job C step 1 is on machine Saw 2, not Saw 1" in err


def test_check_says_that_a_replans_list_goes_with_its_result(jsspmo):
    Path("now.csv").write_text(f"{SHOP}\nOrder,Step,Status,Machine\nC,1,Running,Saw 1\n")
    jsspmo(f"replan now.csv --keep plan.json --now 2027-03-01T05:00 {QUICK} -o 2.json")
    jsspmo("export 2.json --by machine -o 2.csv")
    assert "jsspmo check RESULT 2.csv" in jsspmo("check now.csv 2.csv --start 2027-03-01").err
    assert jsspmo("check 2.json 2.csv").code == 0
