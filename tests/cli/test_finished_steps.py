"""What a finished step leaves behind: its wait, and its machine's family. All worked by hand."""

from pathlib import Path

import pytest

import jsspmo as library
from jsspmo.model.clock import Clock

QUICK = "--seed 1 --max-evaluations 500 --objectives makespan --force"
MONDAY, TUESDAY = "--start 2027-03-01T06:00", "2027-03-02T06:00"
PLATING = "Order,Step,Machine,Hours,Wait after (h),Status\nA,10,Lathe,4,72,{}\nA,20,Gauge,1,,\n"
BOOTH = (
    "Order,Step,Machine,Minutes,Family,Status\nD,10,Booth,60,Dark,{}\nL,10,Booth,30,Light,\n"
    "\nFrom,To,Setup (min)\nDark,Light,90\nLight,Dark,200\n"
)


@pytest.fixture
def plan(jsspmo):
    """Solves a file, and returns when each job's steps start and what was said."""

    def solve(text, flags, out="new.json"):
        Path("plant.csv").write_text(text)
        code, _, err = jsspmo(f"solve plant.csv {QUICK} {flags} --out {out}")
        assert code == 0, err
        schedule = library.load_result(out)[0]
        clock, names = Clock(schedule.instance), schedule.instance.job_names
        dates = ([f"{clock.moment(start):%a %H:%M}" for start in job] for job in schedule.starts)
        return dict(zip(names, dates, strict=True)), err

    return solve


@pytest.mark.parametrize("start", [MONDAY, f"--start {TUESDAY}"])
@pytest.mark.parametrize("keep", ["monday.json", "monday.csv", "monday.xlsx"])
def test_the_wait_runs_from_the_kept_plans_end(plan, keep, start):
    export = "monday.csv" if keep == "monday.json" else keep
    plan(PLATING.format(""), f"{MONDAY} --export {export}", "monday.json")
    starts, said = plan(PLATING.format("Finished"), f"--keep {keep} {start} --now {TUESDAY}")
    assert starts == {"A": ["Thu 10:00"]} and "unknown" not in said


@pytest.mark.parametrize("is_deleted", [False, True])
def test_the_wait_is_carried_from_plan_to_plan(plan, is_deleted):
    plan(PLATING.format(""), MONDAY, "1.json")
    text = PLATING.format("Finished")
    text = text.replace("A,10,Lathe,4,72,Finished\n", "") if is_deleted else text
    for day in 2, 3, 4:
        now = f"2027-03-0{day}T06:00"
        flags = f"--keep {day - 1}.json --start {now} --now {now}"
        assert plan(text, flags, f"{day}.json")[0] == {"A": ["Thu 10:00"]}


def test_a_step_that_finished_early_ended_by_now(plan):
    plan(PLATING.format(""), MONDAY, "monday.json")
    starts, _ = plan(PLATING.format("Finished"), "--keep monday.json --now 2027-03-01T08:00")
    assert starts == {"A": ["Thu 08:00"]}


def test_a_cancelled_step_leaves_no_wait(plan):
    plan(PLATING.format(""), MONDAY, "monday.json")
    starts, said = plan(PLATING.format("Cancelled"), f"--keep monday.json --now {TUESDAY}")
    assert starts == {"A": ["Tue 06:00"]} and "unknown" not in said


@pytest.mark.parametrize("algorithm", ["solve", "sa"])
def test_without_a_plan_or_an_end_the_wait_is_unknown(plan, algorithm):
    starts, said = plan(PLATING.format("Finished"), f"--start {TUESDAY} --algorithm {algorithm}")
    assert starts == {"A": ["Tue 06:00"]}
    assert "warning: the wait after job A step 10 is unknown" in said


def with_ends(text, end):
    return text.replace("Status", "Status,Actual end").format(f"Finished,{end}")


@pytest.mark.parametrize("algorithm", ["solve", "sa"])
@pytest.mark.parametrize(
    ("end", "expected"), [("2027-03-01 10:00", "Thu 10:00"), ("2027-03-01", "Fri 00:00")]
)
def test_an_actual_end_gives_the_wait(plan, end, expected, algorithm):
    starts, said = plan(with_ends(PLATING, end), f"--start {TUESDAY} --algorithm {algorithm}")
    assert starts == {"A": [expected]} and "unknown" not in said


def test_an_actual_end_outranks_the_kept_plan(plan):
    plan(PLATING.format(""), MONDAY, "monday.json")
    text = with_ends(PLATING, "2027-03-01 15:00")
    assert plan(text, f"--keep monday.json --now {TUESDAY}")[0] == {"A": ["Thu 15:00"]}
    # By the plan, step 20 would be under way.
    starts, said = plan(text, "--keep monday.json --now 2027-03-04T10:30")
    assert starts == {"A": ["Thu 15:00"]} and "1 step cannot have started" in said


def test_an_end_that_cannot_be_read_is_reported(plan):
    starts, said = plan(with_ends(PLATING, "soon"), f"--start {TUESDAY}")
    assert starts == {"A": ["Tue 06:00"]} and "'soon'" in said and "is unknown" in said


def test_only_the_last_finished_step_leaves_its_wait(plan):
    text = (
        "Order,Step,Machine,Hours,Wait after (h),Status,Actual end\n"
        "A,30,Gauge,1,,,\nA,20,Oven,1,30,Done,2027-03-01 12:00\n"
        "A,10,Saw,1,99,Done,2027-03-01 07:00\n"
        "A,40,Oven,1,100,Done,2027-03-01 14:00\nA,50,Saw,1,,,\n"
    )
    assert plan(text, f"--start {TUESDAY}")[0] == {"A": ["Tue 18:00", "Fri 18:00"]}


@pytest.mark.parametrize(("column", "part", "whole"), [("Needs", "", "P"), ("Parent", "W", "")])
@pytest.mark.parametrize("is_kept", [False, True])
def test_an_assembly_waits_for_its_finished_part(plan, column, part, whole, is_kept):
    text = (
        f"Order,Step,Machine,Hours,Wait after (h),{column},Status\n"
        f"P,10,Lathe,4,72,{part},{{}}\nW,10,Bench,1,,{whole},\n"
    )
    if is_kept:
        plan(text.format(""), MONDAY, "monday.json")
        starts, _ = plan(text.format("Finished"), f"--keep monday.json --now {TUESDAY}")
    else:
        starts, _ = plan(with_ends(text, "2027-03-01 10:00"), f"--start {TUESDAY}")
    assert starts == {"W": ["Thu 10:00"]}


def test_a_finished_order_of_a_product_leaves_its_wait(plan):
    text = (
        "Order,Product,Needs,Status\nP,Pin,,{}\nW,Wheel,P,\n"
        "\nProduct,Step,Machine,Hours,Wait after (h)\nPin,10,Lathe,4,72\nWheel,10,Bench,1,\n"
    )
    plan(text.format(""), MONDAY, "monday.json")
    starts, _ = plan(text.format("Finished"), f"--keep monday.json --now {TUESDAY}")
    assert starts == {"W": ["Thu 10:00"]}
    assert "job P step 10 is unknown" in plan(text.format("Finished"), MONDAY)[1]


@pytest.mark.parametrize("now", ["07:00", "07:45"])
@pytest.mark.parametrize("keep", ["early.json", "early.csv"])
def test_the_booth_keeps_its_family(plan, keep, now):
    starts, _ = plan(BOOTH.format(""), f"{MONDAY} --export early.csv", "early.json")
    assert starts == {"D": ["Mon 06:00"], "L": ["Mon 08:30"]}
    flags = f"--keep {keep} {MONDAY} --now 2027-03-01T{now}"
    assert plan(BOOTH.format("Finished"), flags)[0] == {"L": ["Mon 08:30"]}
    assert library.load_result("new.json")[0].value("total_setup_time") == 90


def test_the_booth_keeps_its_family_when_the_order_is_deleted(plan):
    plan(BOOTH.format(""), MONDAY, "early.json")
    text = BOOTH.replace("D,10,Booth,60,Dark,{}\n", "")
    assert plan(text, "--keep early.json --now 2027-03-01T07:00")[0] == {"L": ["Mon 08:30"]}
    assert plan(text, "--keep new.json --now 2027-03-01T08:00", "3.json")[0] == {"L": ["Mon 08:30"]}


def test_without_a_plan_the_booth_keeps_its_only_family(plan):
    starts, said = plan(BOOTH.format("Finished"), "--start 2027-03-01T07:00")
    assert starts == {"L": ["Mon 08:30"]} and "warning: the family" not in said


def test_of_two_families_the_later_end_tells(plan):
    text = BOOTH.replace("L,10", "E,10,Booth,5,Light,Finished{}\nL,10")
    starts, said = plan(text.format("Finished", ""), "--start 2027-03-01T07:00")
    assert starts == {"L": ["Mon 07:00"]} and "the family that Booth did last is unknown" in said
    text = text.replace("Status", "Status,Actual end")
    for light, expected in ("05:00", "Mon 08:30"), ("06:30", "Mon 07:00"):
        ends = "Finished,2027-03-01 06:00", f",2027-03-01 {light}"
        assert plan(text.format(*ends), "--start 2027-03-01T07:00")[0] == {"L": [expected]}


def test_check_knows_what_was_left_behind(jsspmo):
    Path("plant.csv").write_text(with_ends(PLATING, "2027-03-01 10:00"))
    Path("plan.csv").write_text("job,step,start\nA,20,2027-03-04 09:00\n")
    code, out, _ = jsspmo(f"check plant.csv plan.csv --start {TUESDAY}")
    assert code == 1 and "before the wait after a finished step ends at 2027-03-04 10:00" in out
    assert "a wait left by 1 finished step" in jsspmo(f"inspect plant.csv --start {TUESDAY}").out


@pytest.mark.parametrize("start", [MONDAY, "--start 2027-03-01T06:30"])
@pytest.mark.parametrize(
    "shop",
    [
        BOOTH.format("Finished"),  # with no end, and not in the list
        "Order,Step,Machine,Minutes,Family\nL,10,Booth,30,Light\n"
        "\nFrom,To,Setup (min)\n,Light,90\n",
    ],
)
def test_a_listed_step_has_begun_though_nothing_shows_its_setup(plan, shop, start):
    Path("list.csv").write_text("job,step,machine,start\nL,10,Booth,2027-03-01 06:10\n")
    starts, said = plan(shop, f"--keep list.csv {start} --now 2027-03-01T06:30")
    assert starts == {"L": ["Mon 06:10"]} and "cannot have started" not in said
    assert ("the family that Booth did last is unknown" in said) == ("Finished" in shop)


@pytest.mark.parametrize(
    ("paused_start", "start"), [("07:00", "Mon 06:00"), ("06:30", "Mon 08:00")]
)
def test_a_paused_step_was_in_the_way_only_from_its_start(plan, paused_start, start):
    shop = (
        "Order,Step,Machine,Minutes,Family\nA,10,Booth,60,Dark\nB,10,Booth,90,Dark\n"
        "C,10,Booth,200,Light\n\nFrom,To,Setup (min)\nDark,Light,5\nLight,Dark,5\n"
        f"\nOrder,Step,Status,Actual start\nB,10,Paused,2027-03-01 {paused_start}\n"
    )
    Path("list.csv").write_text("job,step,machine,start\nA,10,Booth,2027-03-01 06:00\n")
    starts, _ = plan(
        shop, f"--keep list.csv {MONDAY} --now 2027-03-01T08:00 --objectives flow_time"
    )
    assert starts["A"] == [start]
