"""The commands on shops with people, tools, loads and limits on time."""

from pathlib import Path

import openpyxl
import pytest

from jsspmo import Calendar, Instance, Mode, Result, Schedule, Step, load_result
from tests.views import shops

QUICKLY = "--seed 1 --threads 1 --max-evaluations 2000"


@pytest.fixture
def work_list(jsspmo):
    """Saves the cell, and returns a function that writes its work list with changes."""
    Result([shops.cell()]).save("cell.json")
    text = jsspmo("export cell.json --by machine").out

    def write(old="", new=""):
        assert old in text
        Path("list.csv").write_text(text.replace(old, new, 1), encoding="utf-8")

    return write


def test_inspect_shows_the_load_of_crews_tools_and_furnaces(jsspmo, work_list):
    lines = [" ".join(line.split()) for line in jsspmo("inspect cell.json").out.splitlines()]
    assert "Furnace a load of 4 always 1.8 h 12% Mon 1 Mar 2027, 01:45" in lines
    assert "Plater unlimited always 14 h - -" in lines
    assert "Bob 1 (always) 4 h 29%" in lines and "jig 1 7 h 50%" in lines
    assert "a hard deadline for 1 order" in lines


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
@pytest.mark.parametrize("seed", range(2))
def test_an_export_comes_back_with_its_modes(jsspmo, seed, name):
    schedule = shops.random_floor(seed, seed % 2)[1]
    Result([schedule]).save("floor.json")
    for _ in range(2):  # an export of a floor is known again, and so may be replaced
        assert jsspmo(f"export floor.json -o {name}").code == 0
    outcome = jsspmo(f"check floor.json {name} -o back.json")
    assert outcome.code == 0 and "warning" not in outcome.err
    assert load_result("back.json")[0] == schedule
    assert jsspmo("check floor.json back.json").code == 0


def test_a_step_may_be_given_to_another_person(jsspmo, work_list):
    work_list("Anna", " bob")
    assert "Bob" in jsspmo("check cell.json list.csv").out  # who is at the mill from 2 to 3
    work_list("Anna", "Carl")
    assert (
        "row 2: job Axle step 1 on machine Lathe takes the crew Anna or Bob, not 'Carl'"
        in jsspmo("check cell.json list.csv").out
    )
    work_list("Anna", "")
    assert "can be done in 2 ways: give its crew" in jsspmo("check cell.json list.csv").out


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Axle,1,2027-03-01 00:00", "Axle,1,2027-03-01 00:30", "pin"),
        ("Axle,3,2027-03-01 11:00", "Axle,3,2027-03-01 17:00", "deadline"),
        ("Bolt,1,2027-03-01 05:00", "Bolt,1,2027-03-01 04:00", "jig"),
        ("Cart,1,2027-03-01 01:00", "Cart,1,2027-03-01 00:00", "setters"),
        ("Cart,3,2027-03-01 07:00", "Cart,3,2027-03-01 06:00", "its own release"),
        ("Cart,2,2027-03-01 00:00", "Cart,2,2027-03-01 02:00", "before job Cart step 2 ends"),
        ("Axle,2,2027-03-01 08:00", "Axle,2,2027-03-01 07:00", "overlap on machine Furnace"),
    ],
)
def test_check_names_a_breach(jsspmo, work_list, old, new, fault):
    work_list(old, new)
    outcome = jsspmo("check cell.json list.csv")
    assert outcome.code == 1 and fault in outcome.out


@pytest.mark.parametrize(
    ("starts", "fault"),
    [
        ("0 9 \n 0 \n 2", "longest wait"),
        ("0 1 \n 0 \n 2", "first pieces"),
        ("6 9 \n 0 \n 2", "though it may not"),
        ("0 3 \n 0 \n 0", "only 1 fits"),
    ],
)
def test_check_names_a_breach_of_a_wait_a_transfer_a_pause_or_a_load(jsspmo, starts, fault):
    route = [Step((0, 4), transfer=0.5, may_pause=False), Step((1, 4), max_wait=1)]
    days = {0: Calendar([(0, 8)], 9)}
    shop = Instance([route, [(2, 2)], [(2, 2)]], batches={2: 1}, calendars=days)
    Result([Schedule(shop, [[0, 2], [0], [2]])]).save("shop.json")
    Path("starts.txt").write_text(starts, encoding="utf-8")
    outcome = jsspmo("check shop.json starts.txt")
    assert outcome.code == 1 and fault in outcome.out, outcome.out


def test_a_list_of_people_is_no_schedule(jsspmo, work_list):
    assert jsspmo("export cell.json --by person -o people.csv").code == 0
    assert "give the work list" in jsspmo("check cell.json people.csv").err


def test_a_kept_work_list_keeps_its_people(jsspmo):
    ways = Step([Mode(0, 2, {name: 1}) for name in ("Ann", "Bob")])
    shop = Instance([[ways], [ways]], resources={"Ann": [(1, None)], "Bob": [(1, None)]})
    Result([Schedule(shop, [[0], [2]], modes=[[1], [0]])]).save("two.json")
    jsspmo("export two.json --by machine -o list.csv")
    assert jsspmo(f"solve two.json --keep list.csv --now 1 {QUICKLY} -o new.json").code == 0
    assert load_result("new.json")[0].modes[0] == (1,)


def test_cost_is_no_time(jsspmo, monkeypatch):
    ways = Step([Mode(0, 1, cost=1500), Mode(0, 3, cost=20.5)])
    shop = Instance([[ways]], start="2027-03-01", time_unit="h")
    plans = [Schedule(shop, [[0]], modes=[[mode]]) for mode in (0, 1)]
    Result(plans, ["makespan", "total_cost"]).save("costs.json")
    assert "total cost 20.5" in jsspmo("export costs.json --best cost").err
    assert "Chose row 1" in jsspmo("export costs.json --at-most cost=100").err
    assert jsspmo("export costs.json --at-most cost=3d").err.endswith("give a number\n")
    assert load_result("costs.json").plot().axes[0].get_ylabel() == "Total cost"
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert " 1,500  " in jsspmo("show costs.json").out


def test_the_nearest_plans_are_written_and_marked(jsspmo):
    shop = Instance([[(0, 3)], [(0, 3)]], deadlines=[6, 7], job_names=["A", "B"])
    Result([Schedule(shop, [[0], [3]])]).save("shop.json")
    solve = f"solve shop.json --now 2 {QUICKLY}"
    outcome = jsspmo(f"{solve} -o near.json --export near.xlsx")
    assert outcome.code == 4 and "jsspmo: no plan was found" in outcome.err
    assert load_result("near.json").instance != shop
    for text in outcome.out, jsspmo("show near.json").out, jsspmo("export near.json").err:
        assert "No plan was found that keeps every rule" in text and "Job B" in text
    header, *rows = jsspmo("export near.json --by job").out.splitlines()
    assert header.endswith(",nearest plan") and all(row.endswith(",breaks rules") for row in rows)
    for _ in range(2):  # the second replaces the first, which is still known for an export
        assert jsspmo("export near.json --by machine -o near.csv").code == 0
    assert Path("near.csv").read_text("utf-8").endswith(",breaks rules\n")
    assert jsspmo("check near.json near.csv").code == 0
    book = openpyxl.load_workbook("near.xlsx")
    assert any(str(row[0]).startswith("Job B") for row in book.active.values)
    assert book["Work list"].oddHeader.left.text.startswith("Nearest plan, breaks rules")
    assert "its shop lacks the 1 rule" in jsspmo("inspect near.json").err
    assert jsspmo("plot near.json --gantt -o near.svg").code == 0
    assert "Nearest plan, breaks rules" in Path("near.svg").read_text("utf-8")
    assert jsspmo(f"{solve} --at-most makespan=1").code == 4


def test_a_work_list_keeps_its_exact_starts_under_another_time_0(jsspmo):
    rows = "".join(f"{job},Saw,100.4,Anna\n" for job in "ABCD")
    Path("shop.csv").write_text(f"Job,Machine,Time (s),Operator\n{rows}", encoding="utf-8")
    solve = "solve shop.csv --threads 1 --max-evaluations 10"
    assert jsspmo(f"{solve} --start 2027-03-01T06:00 --export list.csv").code == 0
    assert jsspmo(f"{solve} --keep list.csv --now 2027-03-01T06:04 -o new.json").code == 0
    starts = sorted(start for (start,) in load_result("new.json")[0].starts)
    assert starts == [21600, 21700.4, 21800.8, 21901.2]
