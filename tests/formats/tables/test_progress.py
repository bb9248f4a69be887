"""What the floor reports: as a table of its own, or as columns of the routes or the orders."""

import pytest

import jsspmo
from tests.formats.files import routes, workbook

MONDAY = {"start": "2027-03-01T06:00"}
BY_PRODUCT = {
    "Orders": "Order|Product|Quantity\nA|P|100\nB|P|10",
    "Routes": "Product|Step|Machine|Setup (h)|Hours per piece\n"
    "P|10|Saw|1|0.1\nP|20|M1/M2|2|0.2\nP|30|Gauge|0|0.01",
}
B = "; B: Saw 2, M1 4 or M2 4, Gauge 0.1"
WHOLE = "A: Saw 11, M1 22 or M2 22, Gauge 1"


def with_progress(text, title="Progress"):
    return workbook(BY_PRODUCT | {title: text})


@pytest.mark.parametrize(
    ("progress", "left", "is_running"),
    [
        ("Order|Step|Status", WHOLE, False),
        ("Order|Step|Status\nA|10|Finished", "A: M1 22 or M2 22, Gauge 1", False),
        ("Order|Step|Status|Machine\nA|10|Done|\nA|20|Running|M2", "A: M2 20, Gauge 1", True),
        ("Order|Op|Qty done\nA|0010|100\nA|0020|0", "A: M1 22 or M2 22, Gauge 1", False),
        ("Order|Step|Good qty\nA|10|90", "A: Saw 1, M1 22 or M2 22, Gauge 1", True),
        ("Order|Step|Remaining (pcs)\nA|10|25", "A: Saw 2.5, M1 22 or M2 22, Gauge 1", True),
        ("Order|Step|Qty left\nA|10|100", WHOLE, False),
        ("Order|Machine|Time left (min)\nA|Saw|90", "A: Saw 1.5, M1 22 or M2 22, Gauge 1", True),
        ("Order|Step|% complete\nA|10|100\nA|20|25", "A: M1 15, Gauge 1", True),
        ("Order|Step|Progress\nA|10|1\nA|20|0.25", "A: M1 15, Gauge 1", True),
        ("Order|Step|Status\nA|10|100%\nA|20|25 %", "A: M1 15, Gauge 1", True),
        ("Order|Step|Done\nA|10|100\nA|20|25", "A: M1 15, Gauge 1", True),
        ("Order|Step|Done\nA|10|x\nA|20|", "A: M1 22 or M2 22, Gauge 1", False),
        ("Order|Step|Status|Qty done\nA|20|Paused|50", "A: M1 12 or M2 12, Gauge 1", False),
        ("Order|Step|Qty done\nA|10|40\nA|10|30", "A: Saw 3, M1 22 or M2 22, Gauge 1", True),
        ("Order|Step|Actual end\nA|10|2027-03-01 05:00", "A: M1 22 or M2 22, Gauge 1", False),
        ("Order|Step|Actual end\nA|10|00.00.0000", WHOLE, False),
        ("Order|Step|Start\nA|10|2027-03-01 02:00", "A: Saw 7, M1 22 or M2 22, Gauge 1", True),
        ("Order|Step|Status|End\nA|10|Open|2027-03-01 05:00", WHOLE, False),
        ("Auftrag|Vorgang|Gutmenge\nA|10|90", "A: Saw 1, M1 22 or M2 22, Gauge 1", True),
        ("Orden|Paso|Cantidad pendiente\nA|10|10", "A: Saw 1, M1 22 or M2 22, Gauge 1", True),
        ("Ordre|Étape|Avancement (%)\nA|10|90", "A: Saw 1, M1 22 or M2 22, Gauge 1", True),
        ("Order|Current step\nA|30", "A: Gauge 1", False),
        ("Order|Current machine\nA|M2", "A: M1 22 or M2 22, Gauge 1", False),
    ],
)
def test_a_table_of_progress_beside_routes_by_product(told, progress, left, is_running):
    shop, _ = told(with_progress(progress), **MONDAY)
    assert routes(shop) == left + B and shop.running == ((0,) if is_running else ())


@pytest.mark.parametrize(
    ("progress", "left", "words"),
    [
        ("A|20|Finished|", "A: Gauge 1", "lacks steps before one that has begun"),
        ("A|10|Open|\nA|20|Finished|", "A: Saw 11, Gauge 1", "finished out of order"),
        ("A|10|Open|\nA|20|Running|M2", "A: M2 20, Saw 11, Gauge 1", "running out of order"),
        ("A|10|Running|Laser", "A: Laser 10, M1 22 or M2 22, Gauge 1", "does not list Laser"),
        ("A|10|Running|M1", "A: M1 10, M1 22 or M2 22, Gauge 1", "does not list M1"),
        ("A|15|Finished|\nZ|10|Done|", WHOLE, "progress of A step 15, Z fits no step"),
    ],
)
def test_what_departs_from_the_routes_is_taken_with_a_remark(told, progress, left, words):
    shop, said = told(with_progress(f"Order|Step|Status|Machine\n{progress}", "Sheet3"))
    assert routes(shop) == left + B and words in said


def test_of_two_steps_on_one_machine_the_later_is_there_now(told):
    rows = "A|10|2027-03-01 01:00|50\nB|10|2027-03-01 05:00|5"
    shop, said = told(with_progress(f"Order|Step|Actual start|Qty done\n{rows}"), **MONDAY)
    assert [job[0][1] for job in shop.jobs] == [6, 0.5] and shop.running == (1,)
    assert "so is that in sheet Progress, row 3, on the same machine" in said


@pytest.mark.parametrize(
    ("columns", "cells", "left"),
    [
        ("Qty completed", ("90", "0"), "A: Lathe 1, Mill 12"),
        ("Status,Qty completed", ("Released,100", "Released,"), "A: Mill 12"),
        ("Qty completed", ("90", "40"), "A: Lathe 1, Mill 8"),
        ("Hours left", ("0", "4"), "A: Mill 4"),
        ("Hours left", ("10", "10"), "A: Lathe 12, Mill 12"),
        ("Status,Remaining hours", ("Open,0", "Open,0"), "A: Lathe 12, Mill 12"),
        ("Status,Actual machine", ("Done,", "Running,Drill"), "A: Drill 10"),
        ("Current op", ("20", "20"), "A: Mill 12"),
        ("Qty completed,Actual end", ("60,2027-03-01 05:00", ","), "A: Lathe 6, Mill 12"),
    ],
)
def test_columns_of_the_routes(told, columns, cells, left):
    text = f"Order,Step,Machine,Setup (h),Hours,Qty,{columns}\n"
    text += "A,10,Lathe,2,10,100,{}\nA,20,Mill,2,10,100,{}\n".format(*cells)
    assert routes(told(text, **MONDAY)[0]) == left


def test_statuses_of_steps_that_have_a_column_for_each_machine(told):
    shop, _ = told("Job,Op,M1,M2,Status\nA,1,3,4,Done\nA,2,5,6,Open\n")
    assert routes(shop) == "A: M1 5 or M2 6"


@pytest.mark.parametrize(("downtime", "left"), [("", 2), ("Saw|2027-02-26 21:00|2027-02-27", 3)])
def test_an_actual_start_counts_the_working_hours_since(told, downtime, left):
    sheets = {
        "Routes": "Order|Machine|Hours|Actual start\nA|Saw|5|2027-02-26 19:00",
        "Downtime": f"Machine|From|To\n{downtime}",
    }
    shop, _ = told(workbook(sheets), shifts="Mon-Fri 06:00-22:00", **MONDAY)
    assert shop.jobs == (((0, left),),)


def test_a_step_that_should_have_ended_ends_at_once(told):
    shop, said = told("Order,Machine,Hours,Actual start\nA,Saw,5,2027-02-26 19:00\n", **MONDAY)
    assert shop.jobs == (((0, 0),),) and "should have ended" in said


def test_several_files_and_the_wait_after_an_order_of_a_product(tmp_path):
    files = {
        "orders": "Order;Product\nA;P\nB;P",
        "routes": "Product;Machine;Hours;Wait after (h)\nP;Lathe;4;72\nP;Gauge;1;",
        "monday": "Order;Machine;Ist-Ende\nA;Lathe;28.02.2027 06:00\nB;Lathe;28.02.2027 12:00",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    with pytest.warns(UserWarning, match="monday.csv as progress|made up"):
        shop = jsspmo.load(tmp_path, **MONDAY)
    plan = jsspmo.solve(shop, 1, objectives="total_flow_time", max_evaluations=50)[0]
    assert plan.starts == ((48,), (54,)) and shop.operation_names == (("2",), ("2",))


def test_one_load_is_running_and_what_cannot_be_in_it_waits(told):
    steps = "Order|Machine|Hours|Qty|Family|Status\nA|Oven|4|60|x|Running\nB|Oven|4|40|x|Running"
    sheets = {"R": f"{steps}\nC|Oven|4|10|x|Running", "Machines": "Machine|Load size\nOven|100"}
    shop, said = told(workbook(sheets))
    assert shop.running == (0, 1) and "row 4: the step is running, but so is" in said


def test_the_progress_names_who_is_at_a_running_step(told):
    sheets = {
        "R": "Order|Step|Machine|Hours|Operator\nA|1|Saw|4|Ann/Bob",
        "Progress": "Order|Step|Status|Operator\nA|1|Running|bob",
    }
    shop, said = told(workbook(sheets))
    assert shop.steps[0][0].modes[0].needs == {"Bob": 1} and "assumed" not in said


@pytest.mark.parametrize(
    "sheets",
    [
        {"Orders": "Order|Needs|Hold\nA||yes\nB||no\nC|A, B|\nD|C|"},
        {"Orders": "Order|Needs|Hold reason\nA||Credit\nB||\nC|A, B|\nD|C|"},
        {"Orders": "Order|Parent|Status\nA|C|Gesperrt\nB|C|\nC|D|\nD||"},
        {"Orders": "Order|Needs\nC|A\nD|C", "Progress": "Order|Step|Status\nA|1|On hold"},
    ],
)
def test_an_order_on_hold_is_left_out_with_what_waits_for_it(told, sheets):
    steps = "Order|Step|Machine|Hours\nA|1|Saw|1\nB|1|Saw|2\nC|1|Bench|3\nD|1|Bench|4"
    shop, said = told(workbook({"R": steps} | sheets))
    assert routes(shop) == "B: Saw 2"
    assert "left out of the plan: A. So is what cannot start without it: C, D" in said


@pytest.mark.parametrize(
    ("progress", "words"),
    [
        ("Order|Current step\nA|25", ["row 2", "'25'", "no such step"]),
        ("Order|Step|Qty done\nA|10|half", ["row 2", "'half'", "number"]),
        ("Order|Hold\nA|x\nB|x", ["every order is on hold"]),
        ("Order|Step|Status\nA||Done\nB|30|Done", ["nothing to plan"]),
    ],
)
def test_faulty_reports(refused, progress, words):
    refused(with_progress(progress), *words)


def test_progress_can_be_left_out(told):
    content = with_progress("Order|Step|Status\nA|10|Finished")
    assert routes(told(content, columns={"ignore": "Progress"})[0]) == WHOLE + B


def read_with(tmp_path, progress, **sheets):
    (tmp_path / "shop.xlsx").write_bytes(workbook(BY_PRODUCT | sheets | {"Progress": progress}))
    with pytest.warns(UserWarning) as caught:
        shop = jsspmo.load(tmp_path / "shop.xlsx", **MONDAY)
    return shop, [str(warning.message) for warning in caught]


def test_many_bookings_do_not_crowd_out_other_remarks(tmp_path):
    orders = "Order|Product|Quantity" + "".join(f"\nW{n}|P|10" for n in range(120))
    bookings = "".join(f"\nW{n}|10|Done|5" * 2 for n in range(1, 120))
    _, said = read_with(tmp_path, f"Order|Step|Status|Qty done\nW0||Hold|{bookings}", Orders=orders)
    assert sum("several rows of progress" in text for text in said) == 4
    assert any("left out of the plan: W0" in text for text in said)


@pytest.mark.parametrize(("bookings", "hours"), [("60\nA|10|-10", 5), ("-10", 11)])
def test_a_booking_may_take_pieces_back(tmp_path, bookings, hours):
    shop, _ = read_with(tmp_path, f"Order|Step|Qty done\nA|10|{bookings}")
    assert shop.jobs[0][0][1] == hours


@pytest.mark.parametrize(
    ("rows", "is_held"),
    [
        ("A|10|Hold||\nA|10|Running||", False),
        ("A||Hold||\nA||Open||", False),
        ("A|10|Running||\nA|10|Hold||", True),
        ("A|10|Hold||\nA|10|||5", True),
        ("A|10|Hold||\nA|20|Open||", True),
        ("A|10|Hold|2027-03-01 05:00|\nA|10|Running|2027-03-01 04:00|", True),
    ],
)
def test_a_later_status_lifts_a_hold(tmp_path, rows, is_held):
    shop, _ = read_with(tmp_path, f"Order|Step|Status|Actual start|Qty done\n{rows}")
    assert ("A" not in shop.job_names) == is_held


@pytest.mark.parametrize("title", ["Hourly rate", "Cost rate", "Hourly cost", "Cost (EUR/h)"])
def test_a_machines_rate_is_not_passed_over_in_silence(tmp_path, title):
    machines = f"Machine|Count|{title}\nSaw|1|40\nM1|1|50\nM2|1|90\nGauge|1|5"
    _, said = read_with(tmp_path, "Order|Step|Status", Machines=machines)
    assert any(f"ignored for the plan: the column '{title}'" in text for text in said)


def test_a_decimal_mark_from_another_kind_of_file_gets_a_remark(tmp_path):
    (tmp_path / "routes.csv").write_text("Product,Step,Machine,Hours per piece\nP,10,Saw,0.5\n")
    (tmp_path / "orders.csv").write_text("Order;Product;Quantity;Due\nA;P;1.200;9\n")
    with pytest.warns(UserWarning, match="row 2: '1.200' is read as 1.2, since"):
        jsspmo.load(tmp_path)
