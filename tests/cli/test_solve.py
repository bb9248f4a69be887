import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import jsspmo as library

EXAMPLES = Path(__file__).parents[2] / "examples"
QUICK = "--seed 3 --threads 1 --max-evaluations 20000"
KEYWORDS = {"threads": 1, "max_evaluations": 20000}


def test_it_says_what_it_read_and_prints_the_whole_front(jsspmo):
    code, out, err = jsspmo(f"solve FT06 {QUICK}")
    assert code == 0
    assert err.startswith("Read ft06: 6 jobs, 6 machines, 36 operations; due dates made up")
    assert err.count("\n") == 1
    printed = [list(map(float, line.split()[1:4])) for line in out.splitlines()[2:]]
    assert printed == library.solve("ft06", 3, **KEYWORDS).front.tolist()


@pytest.mark.parametrize(
    ("options", "solver", "keywords"),
    [
        ("--algorithm cmosa --variant published", "run_cmosa", {"variant": "published"}),
        ("--algorithm run_cmota", "run_cmota", {}),
        ("--algorithm AMOSA", "run_amosa", {}),
        ("--algorithm sa", "run_sa", {}),
        (
            "--objectives flow-time,makespan",
            "solve",
            {"objectives": ["total_flow_time", "makespan"]},
        ),
    ],
)
def test_json_holds_what_the_library_returns(jsspmo, options, solver, keywords):
    printed = json.loads(jsspmo(f"solve la01 {QUICK} --json -o saved.json {options}").out)
    expected = getattr(library, solver)("la01", 3, **KEYWORDS, **keywords)
    assert printed["front"] == expected.front.tolist()
    assert printed["objectives"] == list(expected.objectives)
    assert library.load_result("saved.json").schedules == expected.schedules


def test_a_result_can_be_continued_in_place(jsspmo):
    jsspmo(f"solve la21 {QUICK} --objectives makespan,tardiness -o saved.json")
    before = library.load_result("saved.json")
    more = "--seed 4 --threads 1 --max-evaluations 100"
    assert jsspmo(f"solve saved.json --initial saved.json {more} -o saved.json").code == 0
    after = library.load_result("saved.json")
    assert (after.seed, after.objectives) == (4, before.objectives)
    assert all(np.all(after.front <= point, axis=1).any() for point in before.front)


def test_a_limit_that_no_schedule_meets_loses_nothing(jsspmo):
    line = f"solve ft06 {QUICK} --at-most makespan=50 -o a.json --export a.csv --report a.html"
    code, out, err = jsspmo(line)
    assert code == 2
    assert "no schedule has makespan at most 50" in err
    assert "total_flow_time" in out
    assert sorted(path.name for path in Path().glob("a.*")) == ["a.html", "a.json"]


def test_from_the_example_spreadsheet_to_a_checked_work_list(jsspmo):
    shutil.copy(EXAMPLES / "orders.xlsx", ".")
    shop = "orders.xlsx --start 2027-01-18T06:00"
    code, _, err = jsspmo(f"solve {shop} {QUICK} --best tardiness --export plan.xlsx")
    doubt, read, chose, wrote = err.splitlines()
    assert "a larger one matters more" in doubt and "--column weight='Priority'" in doubt
    assert (code, wrote) == (0, "Wrote plan.xlsx")
    assert "14 jobs, 6 machines, 62 operations" in read
    code, out, err = jsspmo(f"check {shop} plan.xlsx")
    assert code == 0 and out.startswith("plan.xlsx, sheet Work list: feasible: ")
    assert chose.partition(": ")[2] in err


def test_both_examples_hold_one_shop():
    text, book = (
        library.load(EXAMPLES / name, start="2027-01-18T06:00")
        for name in ("orders.csv", "orders.xlsx")
    )
    assert text == book
    assert (book.job_names[1], book.due_dates[1], book.weights[1]) == ("W4102", 12, 2)
