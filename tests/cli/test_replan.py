"""`replan` and `promise`, on one saw. It is 01:00, and the order Rush of 1 h is due at 05:00.

order  kept plan  due
A      0-2        2
B      2-4        4
C      4-6        20
D      6-8        8
"""

from pathlib import Path

import pytest

import jsspmo as library

ORDERS = "Order,Machine,Hours,Due\nA,Saw,2,2\nB,Saw,2,4\nC,Saw,2,20\nD,Saw,2,8\n"
KEEP = "--keep monday.json --now 2027-03-01T01:00 --seed 1 --max-evaluations 3000 --threads 1"


@pytest.fixture(autouse=True)
def files(jsspmo):
    Path("monday.csv").write_text(ORDERS)
    Path("today.csv").write_text(ORDERS + "Rush,Saw,1,5\n")
    shop = library.load("monday.csv", start="2027-03-01")
    library.Result([library.Schedule(shop, [[0], [2], [4], [6]])]).save("monday.json")


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def order_in(jsspmo, arguments):
    rows = jsspmo(f"export {arguments} --by machine").out.splitlines()[1:]
    return " ".join(row.split(",")[2] for row in rows)


def test_the_front_is_a_ladder_and_later_commands_take_its_choice(jsspmo):
    code, out, err = jsspmo(f"replan today.csv {KEEP} -o new.json")
    assert code == 0
    heading, none, one = (line.partition(" ")[2] for line in lines(out)[1:4])
    assert heading == "moved steps late orders late in all won all done"
    assert none.startswith("0 1 1 h 0% Mon 1 Mar 2027, 09:00 fewest moves")
    assert one.startswith("1 0 - 100% Mon 1 Mar 2027, 09:00 recommended")
    assert "few moves that win 100% of the total tardiness" in err
    assert "1 started step kept. Of 3 open steps, 1 moved; 1 keeps its turn at another" in err
    assert order_in(jsspmo, "new.json") == "A B Rush D C"
    assert order_in(jsspmo, "new.json --at-most moved_steps=0") == "A B Rush C D"
    again = "replan today.csv --keep new.json --now 1.5 --max-evaluations 500 --threads 1"
    assert "Of 4 open steps, none moved" in jsspmo(again).err


def test_a_choice_of_ones_own_lasts(jsspmo):
    jsspmo(f"replan today.csv {KEEP} --best moved-steps -o new.json")
    assert order_in(jsspmo, "new.json") == "A B Rush C D"
    assert "as `replan` did" in jsspmo("export new.json").err
    assert order_in(jsspmo, "new.json --best tardiness") == "A B Rush D C"
    assert "B: new.json, row 0" in jsspmo("diff monday.json new.json").out


def test_a_result_from_python_is_chosen_from_in_the_same_way(jsspmo):
    shop, kept = library.load("today.csv", start="2027-03-01"), library.load_result("monday.json")
    library.replan(shop, kept[0], 1, 1, max_evaluations=3000, threads=1).save("new.json")
    assert order_in(jsspmo, "new.json") == "A B Rush D C"
    assert "recommended" in jsspmo("show new.json").out


def test_with_a_freeze_no_move_wins_anything(jsspmo):
    _, out, err = jsspmo(f"replan today.csv {KEEP} --freeze 240min -o new.json")
    assert order_in(jsspmo, "new.json") == "A B C Rush D"
    assert "won" not in out and "none moved" in err and "by 3 h in all" in err


def test_a_promise_and_who_would_pay_for_a_sooner_one(jsspmo):
    code, out, _ = jsspmo(f"promise today.csv {KEEP} --order ' rush' -o new.json")
    assert code == 0 and order_in(jsspmo, "new.json") == "A B Rush D C"
    assert lines(out) == [
        "At no cost to other orders, Rush is done Mon 1 Mar 2027, 05:00: on time",
        "Of 3 open steps, 1 moved; 1 keeps its turn at another time",
        "Held up by Saw (3 h)",
        "The rest of its time is work (1 h)",
        "",
        "If 1 other order may slip, it is done 2 h sooner, Mon 1 Mar 2027, 03:00: on time, with 2 h"
        " to spare",
        "Of 3 open steps, 1 moved; 2 keep their turn at another time",
        "order would end slips by late by",
        "B Mon 1 Mar 2027, 05:00 1 h 1 h",
    ]
    jsspmo(f"promise today.csv {KEEP} --order Rush --soonest -o new.json")
    assert order_in(jsspmo, "new.json") == "A Rush B D C"


def test_a_promise_keeps_the_freeze(jsspmo):
    out = jsspmo(f"promise today.csv {KEEP} --order Rush --freeze 4h").out
    assert "Rush is done Mon 1 Mar 2027, 09:00: 4 h after its due date" in out
    assert lines(out)[-1] == "D Mon 1 Mar 2027, 09:00 1 h 1 h"


@pytest.mark.parametrize("command", ["replan", "promise --order Rush"])
def test_the_nearest_plan_is_written_if_a_deadline_cannot_be_kept(jsspmo, command):
    header, *rows = ORDERS.splitlines()
    table = [f"{header},Hard deadline", *(f"{row}," for row in rows), "Rush,Saw,1,2,2"]
    Path("today.csv").write_text("\n".join(table))
    code, _, err = jsspmo(f"{command} today.csv {KEEP} -o new.json")
    assert code == 4 and "Rush" in err.splitlines()[-1]
    assert "Nearest plan" in jsspmo("diff monday.json new.json").out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("replan today.csv --now 1", "--keep"),
        ("replan today.csv --keep monday.json", "--now"),
        (f"replan today.csv {KEEP} --freeze soon", "--freeze is 'soon'"),
        (f"replan today.csv {KEEP} --algorithm cmosa", "--algorithm"),
        (f"replan today.csv {KEEP} -o monday.json", "also an input"),
        (f"promise today.csv {KEEP} --order Rusk", "did you mean Rush?"),
        (f"promise today.csv {KEEP} --order Rush --out plan.xlsx", "use --export"),
        ("solve today.csv --objectives moved_steps", "use replan"),
        ("export monday.json --best moved_steps", "use replan"),
        ("experiment moves.toml --out runs", "an experiment keeps no plan"),
    ],
)
def test_refusals(jsspmo, line, words):
    spec = 'instances = ["ft06"]\nalgorithms = ["solve"]\nruns = 1\nobjectives = ["moved_steps"]'
    Path("moves.toml").write_text(spec)
    code, _, err = jsspmo(line)
    assert code == 2 and words in err


@pytest.mark.parametrize("status", ["finished", "on hold"])
def test_a_promise_for_an_order_that_is_left_out_says_why(jsspmo, status):
    Path("today.csv").write_text(f"{ORDERS}\nOrder,Machine,Status\nA,Saw,{status}\n")
    code, _, err = jsspmo(f"promise today.csv {KEEP} --order a")
    assert code == 2 and f"A is {status}," in err


def write_a_break(status):
    """The saw stands from 01:00 to 02:00."""
    Path("today.csv").write_text(f"{ORDERS}\nOrder,Machine,Status,Time left (h)\n{status}\n")
    Path("downtime.csv").write_text("Machine,From,To\nSaw,2027-03-01 01:00,2027-03-01 02:00\n")


@pytest.mark.parametrize("plan", ["new.json", "new.xlsx"])
def test_a_running_step_that_goes_on_after_a_break_has_not_started_early(jsspmo, plan):
    write_a_break("A,Saw,Running,1")
    replan = f"replan today.csv downtime.csv {KEEP}"
    assert jsspmo(f"{replan} -o new.json --export new.xlsx").code == 0
    assert library.load_result("new.json")[0].starts[0] == (2,)
    code, _, err = jsspmo(replan.replace("monday.json", plan))
    assert code == 0 and "started early" not in err


@pytest.mark.parametrize("plan", ["monday.json", "monday.xlsx"])
def test_a_step_that_runs_before_its_turn_has_started_early(jsspmo, plan):
    jsspmo("export monday.json -o monday.xlsx")
    write_a_break("C,Saw,Running,1")
    err = jsspmo(f"replan today.csv downtime.csv {KEEP.replace('monday.json', plan)}").err
    assert "started early: job C" in err


@pytest.mark.parametrize(("now", "is_told"), [("00:30", True), ("01:00", False)])
def test_a_now_before_the_kept_plans_own_is_told(jsspmo, now, is_told):
    jsspmo(f"replan today.csv {KEEP} -o new.json")
    again = KEEP.replace("monday.json", "new.json").replace("01:00", now)
    code, _, err = jsspmo(f"replan today.csv {again}")
    assert code == 0 and ("the kept plan was made later, at 2027-03-01 01:00" in err) == is_told


@pytest.mark.parametrize("machines", ["Saw", "Saw/Laser"])
def test_a_work_list_with_only_a_header_is_called_empty(jsspmo, machines):
    Path("today.csv").write_text(ORDERS.replace("Saw", machines))
    Path("list.csv").write_text("machine,position,job,step,start,end\n")
    code, _, err = jsspmo("replan today.csv --keep list.csv --now 1")
    assert code == 2 and "list.csv lists no step" in err
    code, out, _ = jsspmo("check today.csv list.csv")
    assert code == 1 and out.count("is missing") == 4


def test_orders_that_have_left_the_plan_are_named_by_cause(jsspmo):
    orders = ORDERS.replace("D,Saw,2,8\n", "")
    Path("today.csv").write_text(f"{orders}\nOrder,Machine,Status\nA,Saw,Finished\nB,Saw,On hold\n")
    said = lines(jsspmo(f"replan today.csv {KEEP}").err)
    assert {"Finished: A", "On hold: B", "No longer in the shop: D"} <= set(said)
