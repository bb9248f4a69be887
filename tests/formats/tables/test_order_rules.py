"""Statuses, waits, assemblies, quantities and the planner's own columns."""

import pytest

import jsspmo
from jsspmo.model.instance import details_of
from tests.formats.files import routes, workbook

STATUS = "Job,Op,Machine,Hours,Status\n"


@pytest.mark.parametrize(
    "words",
    [
        ("Complete", "Open", "Cancelled", "In progress"),
        ("fertig", "", "storniert", "läuft"),
        ("Terminé", "En attente", "Annulé", "en cours"),
    ],
)
def test_statuses(told, words):
    rows = "A,10,Saw,8,{0}\n,20,Mill,1,{1}\n,30,Saw,6,{1}\nB,10,,,{2}\nC,10,Mill,3,{3}\n"
    shop, said = told(STATUS + rows.format(*words))
    assert (routes(shop), shop.running, said) == ("A: Mill 1, Saw 6; C: Mill 3", (1,), "")
    assert jsspmo.solve(shop, 1, max_evaluations=500).best("makespan").starts == ((3, 4), (0,))


def test_a_running_step_is_set_up_and_may_say_what_remains(load):
    text = (
        "Job,Machine,Setup (h),Hours,Remaining hours,Status\nA,Saw,1,8,2,Running\nB,Saw,1,8,,Open"
    )
    assert routes(load(text)) == "A: Saw 2; B: Saw 9"


def test_steps_keep_their_labels_as_others_finish(load):
    shop = load("Job,Machine,Hours,Done\nA,Saw,1,x\nA,Mill,1,\n")
    assert shop.operation_names == (("2",),)


def test_the_status_of_orders(told):
    orders = "Order|Product|Status\n1|Hub|Shipped\n2|Hub|Active\n3|Old|Cancelled\n4|Hub|Started"
    shop, said = told(workbook({"Orders": orders, "Routes": "Product|Machine|Time\nHub|Saw|1"}))
    assert shop.job_names == ("2", "4") and "the status of 4 is running" in said


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,1,Saw,1,50", ["row 2", "'50'", "'status': None"]),
        ("A,1,Saw,1,Done", ["nothing to plan"]),
    ],
)
def test_faulty_statuses(refused, rows, words):
    refused(f"{STATUS}{rows}\n", *words)


def test_a_running_step_with_a_choice(told):
    shop, said = told(f"{STATUS}A,1,M1/M2,2,Running\nB,1,M1,3,Running\nC,1,M3/M4,1,Running\n")
    assert routes(shop) == "A: M2 2; B: M1 3; C: M3 1" and said.count("is assumed") == 1


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Wait after (h)", "1.5"),
        ("Move time hours", "1.5"),
        ("Liegezeit (min)", "90"),
        ("Cooling time,Transport", "1 h,0:30"),
    ],
)
def test_waits(told, header, cells):
    shop, said = told(f"Job,Machine,Hours,{header}\nA,Saw,2,{cells}\nA,Mill,1\n")
    assert (shop.lags, said) == (((1.5, 0),), "")


def test_a_column_called_drying_may_still_be_a_machine(load):
    assert routes(load("Job,Paint,Drying\nA,1,2\n")) == "A: Paint 1, Drying 2"


PARTS = "Job,Op,Machine,Hours,{}\nFrame,10,Weld,4,{}\nWheel,10,Saw,5,{}\nCart,10,Bench,6,{}\n"


@pytest.mark.parametrize(
    "cells",
    [
        ("Needs", "", "-", '"Frame, Wheel"'),
        ("Predecessors", "", "", "Frame;wheel"),
        ("Vorgänger", "", "", "Frame + Wheel"),
        ("Depends on", "", "", "Frame-10 | Wheel-10"),
        ("Parent order", "Cart", "Cart", ""),
    ],
)
def test_assemblies(told, cells):
    shop, said = told(PARTS.format(*cells))
    assert (shop.predecessors, said) == ({2: (0, 1)}, "")


def test_a_finished_part_is_not_waited_for(load):
    orders = "Job|Needs|Status\nA||Done\nB||Open\nC|A, B|Open"
    shop = load(workbook({"R": "Job|Machine|Time\nA|S|1\nB|S|1\nC|S|1", "Orders": orders}))
    assert shop.job_names == ("B", "C") and shop.predecessors == {1: (0,)}


def test_faulty_assemblies(refused):
    refused(PARTS.format("Needs", "", "", "Frame; Whel"), "row 4", "'Whel'")
    refused(PARTS.format("Needs", "Cart", "", "Frame"), "circle")
    refused(
        "Job,Op,Machine,Time,Predecessor\nA,1,L,1,\nA,1,R,1,\nA,2,J,1,L;R\n", "row 4", "own number"
    )


@pytest.mark.parametrize(
    ("heading", "cell", "hours"),
    [
        ("Run time (h/100 pcs)", 2, 10),
        ("Hours per 1000", 2, 1),
        ("Rate (pcs/h)", 250, 2),
        ("Hours per batch", 2, 2),
        ("Stückzeit (h/Stk)", 0.1, 50),
    ],
)
def test_quantities(told, heading, cell, hours):
    shop, said = told(f"Job,Machine,Qty,{heading}\nA,Saw,500,{cell}\n")
    assert (shop.jobs, shop.time_unit, said) == ((((0, hours),),), "h", "")


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        ("Hours,Qty", "A,Saw,1,5", "Qty changes nothing"),
        ("Hours per piece", "A,Saw,1", "no quantity was found"),
        ("Hours,Operator", "A,Saw,1,Crew 1", "'Operator' as operator"),
        ("Hours,Max wait", "A,Saw,1,2", "so all are ignored"),
        ("Hours,Deadline", "A,Saw,1,2", "is read as a due date, which a plan may miss"),
        ("Hours,Asetusaika", "A,Saw,1,2", "the column 'Asetusaika'"),
        ("Hours,Tila", "A,Saw,1,done", "the column 'Tila'"),
        ("Hours,Due", "A,Saw,1,2\nB,Saw,1,", "no due date is given for B"),
        ("Hours,Priority", "A,Saw,1,2\nB,Saw,1,1", "a larger one matters more"),
        ("Total time (h),Setup (h)", "A,Saw,3,1", "in the total already"),
        ("Hours,Op,Needs", "A,Saw,1,1,\nB,Saw,1,1,\nB,Saw,1,2,A", "its first step does"),
    ],
)
def test_what_could_change_a_plan_is_told(told, header, rows, words):
    shop, said = told(f"Job,Machine,{header}\n{rows}\n")
    assert words in said and said.splitlines() == list(details_of(shop).remarks)


def test_an_order_of_two_parts_is_two_jobs(told):
    rows = "Order|Part|Machine|Time\nA|Shaft|Saw|8\nA||Mill|1\nA|Hub|Saw|2\nB|Hub|Saw|3"
    data = workbook({"Routes": rows, "Orders": "Order|Due\nA|5\nB|6"})
    shop, said = told(data)
    assert routes(shop) == "A Shaft: Saw 8, Mill 1; A Hub: Saw 2; B: Saw 3" and "'Part'" in said
    assert shop.due_dates == (5, 5, 6)
    assert routes(told(data, columns={"job": "Order"})[0]) == "A: Saw 8, Mill 1, Saw 2; B: Saw 3"


def test_own_columns_are_carried_to_each_step(told):
    sheets = {
        "Orders": "Order|Customer|Product|Qty|Price\n2|North|Hub|10|9.5\n1|South|Hub|20|7",
        "Routes": "Product|Op|Machine|Minutes per piece|Note\nHub|2|Mill|1|Fine\nHub|1|Saw|1|",
    }
    shop, said = told(workbook(sheets))
    assert said == "" and details_of(shop).columns == {
        "product": ["Hub"] * 4,
        "quantity": [20, 20, 10, 10],
        "Customer": ["South", "South", "North", "North"],
        "Price": [7, 7, 9.5, 9.5],
        "Note": ["", "Fine", "", "Fine"],
    }


def test_a_product_spelt_two_ways_in_the_routes_is_told_of(told):
    routes_ = "Product|Machine|Hours\nHUB|Saw|1\nHub|Mill|2"
    shop, said = told(workbook({"Routes": routes_, "Orders": "Order|Product\nA|Hub"}))
    assert routes(shop) == "A: Saw 1, Mill 2" and "'Hub' and 'HUB' are read as one product" in said
