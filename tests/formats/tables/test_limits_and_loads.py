"""A step's own rules, hard deadlines, and machines that take several steps or are slow."""

import pytest

import jsspmo
from jsspmo import Mode
from jsspmo.model.instance import finished_work_of
from tests.formats.files import routes, workbook

MONDAY = {"start": "2027-03-01T06:00", "time_unit": "h"}


def route(heading, *cells):
    """One job, with a step of two hours on a machine of its own for each cell."""
    rows = (f'A,{10 * n},M{n},2,"{cell}"\n' for n, cell in enumerate(cells, 1))
    return f"Order,Step,Machine,Hours,{heading}\n" + "".join(rows)


def each(shop, rule):
    return [getattr(step, rule) for job in shop.steps for step in job]


@pytest.mark.parametrize(
    ("heading", "cells", "rule", "values"),
    [
        ("Max wait after (min)", (0, 90, ""), "max_wait", [None, 0, 1.5]),
        ("max_wait_before_h", ("", 1, "none"), "max_wait", [None, 1, None]),
        ("Max wait (h)", (1, 2, ""), "max_wait", [None, 1, 2]),
        ("Max wait (h)", ("", 1, 2), "max_wait", [None, 1, 2]),
        ("Interruptible", ("N", "", "yes"), "may_pause", [False, True, True]),
        ("No interruption", ("x", "", "no"), "may_pause", [False, True, True]),
        ("Fixed start", ("", "2027-03-01 11:00"), "start", [None, 5]),
        ("Material available", ("", "2027-03-02 06:00"), "release", [0, 24]),
        ("Transfer batch", ("25%", "50%"), "transfer", [0.25, 1]),
        ("After step", ("", "", "10, 20"), "after", [None, (), (0, 1)]),
        ("Predecessors", ("", 10, 10, "20;30"), "after", [None, None, (0,), (1, 2)]),
        ("Waits for", ("", "", "", "20 30"), "after", [None, None, (), (1, 2)]),
        ("Previous step", ("", "0010", "010"), "after", [None, None, (0,)]),
        ("After op", ("", 10, ""), "after", [None, None, None]),
    ],
)
def test_a_steps_own_rules(load, heading, cells, rule, values):
    assert each(load(route(heading, *cells), **MONDAY), rule) == values


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("After step", (20, ""), "row 2: the predecessor under 'After step' is '20'"),
        ("After step", ("", 15), "'15' is no earlier step of job 'A'"),
        ("Fixed start", ("2027-02-01 06:00",), "before the plan's start"),
        ("Hard deadline", ("2027-02-01 06:00",), "row 2: the hard deadline is"),
        ("Interruptible", ("perhaps",), "write yes or no"),
        ("Transfer quantity", (5, ""), "the job has no quantity"),
    ],
)
def test_faulty_rules(refused, heading, cells, words):
    refused(route(heading, *cells), words, **MONDAY)


def test_a_longest_wait_below_the_lag_is_refused(refused):
    text = "Job,Machine,Hours,Wait after (h),Max wait after (h)\nA,M,1,3,2\nA,N,1,,\n"
    refused(text, "row 2", "must wait 3")


def test_a_release_on_the_first_step_is_the_jobs(told):
    shop, said = told(route("Release (h)", 3, 3, ""))
    assert (shop.release_dates, each(shop, "release"), said) == ((3,), [0, 0, 0], "")
    shop, said = told(route("Release (h)", 3, 9))
    assert (shop.release_dates, each(shop, "release")) == ((3,), [0, 9]) and "step alone" in said


def test_a_matrix_of_releases(load):
    matrices = '"duration_matrix": [[3, 2]], "machines_matrix": [[0, 1]]'
    shop = load(f'{{{matrices}, "release_dates_matrix": [[1, 6]]}}')
    assert (shop.release_dates, each(shop, "release")) == ((1,), [0, 6])


def test_material_holds_back_its_own_branch_only(load):
    header = "Order,Step,Machine,Hours,After step,Material available (h)\n"
    shop = load(header + "A,10,L,1,,7\nA,20,M,1,,\nA,30,N,1,10+20,\n")
    assert (shop.release_dates, each(shop, "release")) == ((0,), [7, 0, 0])


def test_branches_with_finished_cancelled_and_running_steps(load):
    text = (
        "Order,Step,Machine,Hours,After step,Status,Wait after (h),Actual end\n"
        "A,10,Saw,3,,Finished,5,2027-03-01 04:00\nA,20,Mill,4,10,Open,,\n"
        "A,30,Drill,4,10,Running,,\nA,35,Gauge,1,20,Cancelled,,\nA,40,Weld,2,30;35,Open,,\n"
    )
    shop = load(text, **MONDAY)
    assert routes(shop) == "A: Drill 4, Mill 4, Weld 2" and shop.running == (0,)
    assert shop.operation_names == (("30", "20", "40"),)
    assert each(shop, "after") == [None, (), (0, 1)]
    assert finished_work_of(shop).steps[0].followers == (0, 1)
    assert jsspmo.solve(shop, 1, max_evaluations=1)[0].starts == ((0, 3, 7),)


def test_pallets_are_rounded_finely_enough(load):
    header = "Order,Machine,Quantity,Setup (h),Hours per piece,Transfer quantity\n"
    shop = load(header + "A,Saw,100,1,0.04,25\nA,Mill,100,0,0.02,\n")
    assert shop.steps[0][0].modes == (Mode(0, 5, setup=1),)
    assert jsspmo.solve(shop, 1, max_evaluations=1)[0].ends == ((5, 5.5),)


@pytest.mark.parametrize(
    ("heading", "cell", "cost"),
    [("Cost", "$12.50", 12.5), ("Cost per piece", 2, 20), ("Cost (EUR/h)", 30, 45)],
)
def test_costs(load, heading, cell, cost):
    shop = load(f"Job,Machine,Qty,Minutes,{heading}\nA,Saw,10,90,{cell}\n")
    assert shop.steps[0][0].modes == (Mode(0, 90, cost=cost),)


@pytest.mark.parametrize(
    ("heading", "cells", "deadlines"),
    [
        ("Hard deadline", (7, ""), (7, None)),
        ("Deadline (hard)", ("", 7), (None, 7)),
        ("Firm", ("Y", "N"), (9, None)),
        ("Hard deadline", ("no", "yes"), (None, 8)),
        ("Deadline", (7, 7), None),
    ],
)
def test_deadlines(load, heading, cells, deadlines):
    orders = "Order|Due|{}\nA|9|{}\nB|8|{}".format(heading, *cells)
    shop = load(workbook({"R": "Order|Machine|Hours\nA|Saw|1\nB|Saw|1", "Orders": orders}))
    assert (shop.deadlines or None, shop.due_dates) == (deadlines, (9, 8))


def plant(machines, orders="Order|Product\nA|P"):
    steps = "Product|Work centre|Setup (h)|Hours|Operator\nP|Oven|1|4"
    return workbook({"Orders": orders, "Routes": steps, "Sheet3": machines})


@pytest.mark.parametrize("heading", ["Load size", "Batch size", "Capacity (pcs)"])
def test_a_load_is_of_pieces_of_one_family(load, heading):
    orders = "Order|Product|Qty|Family\nA|P|60|Steel\nB|P|40|steel"
    shop = load(plant(f"Machine|Count|{heading}\nOven|2|100", orders))
    assert (shop.batches, each(shop, "size")) == ({0: 100, 1: 100}, [60, 40])
    assert shop.families == (("Steel",), ("Steel",))


def test_an_order_must_fit_a_load(refused):
    content = plant("Machine|Load size\nOven|50", "Order|Product|Qty\nA|P|60")
    refused(content, "sheet Routes, row 2", "takes 50 pieces", "'A' has 60")


@pytest.mark.parametrize(
    "said", ["Finite\nOven|N", "Unlimited\nOven|yes", "Capacity\nOven|Infinite", "Count\nOven|∞"]
)
def test_unlimited_machines(load, said):
    assert load(plant(f"Machine|{said}")).unlimited == (0,)


def test_several_steps_may_be_running_at_a_subcontractor(load):
    steps = "Order|Machine|Hours|Status\nA|Plater|9|Running\nB|Plater|8|Running"
    shop = load(workbook({"R": steps, "Machines": "Machine|Finite\nPlater|no"}))
    assert shop.running == (0, 1)


@pytest.mark.parametrize("trait", ["Finite\nOven|no", "Load size\nOven|5"])
def test_a_running_step_keeps_the_fixed_time_of_a_shared_machine(load, trait):
    steps = (
        "Order|Machine|Setup (h)|Hours|Status|Remaining\nA|Oven|4|0|Running"
        "\nB|Oven|4|0|Running|1\nC|Saw|4|2|Running"
    )
    shop = load(workbook({"R": steps, "Machines": f"Machine|{trait}\nSaw"}))
    assert shop.jobs == (((0, 4),), ((0, 1),), ((1, 2),))


@pytest.mark.parametrize("cell", ["80%", "0.8", "80", "0,8"])
def test_efficiency_lengthens_the_run_alone(load, cell):
    assert routes(load(plant(f"Machine|Efficiency\nOven|{cell}"))) == "A: Oven 6"


def test_a_row_of_no_machine_is_told(told):
    assert "row 3 names no one machine" in told(plant("Machine|Efficiency\nOven\n|80"))[1]


def test_faulty_machines(refused):
    refused(plant("Machine|Efficiency\nOven|0"), "sheet Sheet3, row 2", "above 0")
    refused(plant("Machine|Efficiency\nOven|80\nOven|90"), "row 3", "row 2 gives the machine '80'")
    refused(plant("Machine|Load size|Finite\nOven|5|no"), "unlimited too")


def test_a_numbered_twin_is_one_of_a_count(load):
    steps = "Order|Machine|Hours\nA|Lathe 2|4\nB|Lathe|3\nC|Lathe 3|1"
    shop = load(workbook({"R": steps, "Machines": "Machine|Count\nLathe|2"}))
    assert routes(shop) == "A: Lathe 2 4; B: Lathe 1 3 or Lathe 2 3; C: Lathe 3 1"
