"""Tables with a row for each job."""

import pytest

from tests.formats.files import routes

SHOP = "A: Saw 3, Mill 2; B: Mill 4"

ORDINARY = {
    "machine columns": "Job,Saw,Mill\nA,3,2\nB,,4\n",
    "job last": "Saw,Mill,Order\n3,2,A\n,4,B\n",
    "dash for empty": "Job,Saw,Mill\nA,3,2\nB,-,4\n",
    "empty corner": ",Saw,Mill\nA,3,2\nB,,4\n",
    "corner of both": "Job\\Machine,Saw,Mill\nA,3,2\nB,,4\n",
    "units": "Job,Saw (h),Mill (min)\nA,0.05,2\nB,,4\n",
    "units row": "Job,Saw,Mill\n,min,min\nA,3,2\nB,,4\n",
    "time in the headings": "Job,Saw time,Mill time\nA,3,2\nB,,4\n",
    "other columns": "No.,Job,Customer,Qty,Saw,Unused,Mill,Total,Price,Ordered\n"
    "1,A,Acme,5,3,,2,5,9.5,2027-01-04\n2,B,Best,6,,,4,4,8,2027-01-05\n",
    "total time": "Job,Saw,Mill,Total time\nA,3,2,5\nB,,4,4\n",
    "sum called duration": "Job,Saw,Mill,Duration\nA,3,2,5\nB,,4,4\n",
    "totals row": "Job,Saw,Mill\nA,3,2\nB,,4\nTotal,3,6\n",
    "totals without a label": "Job,Saw,Mill\nA,3,2\nB,,4\n,3,6\n",
    "title and footer": "Week 3\nJob,Saw,Mill\nA,3,2\nB,,4\nAll times in hours\n",
    "group name over machines": "Job,Machines,\n,Saw,Mill\nA,3,2\nB,,4\n",
    "group name over all": ",Processing time,\nJob,Saw,Mill\nA,3,2\nB,,4\n",
    "route column": "Job,Route,Mill,Saw\nA,Saw > Mill,2,3\nB,Mill,4,\n",
    "sequence column": "Job,Sequence,Mill,Saw\nA,Saw-Mill,2,3\nB,Mill,4,\n",
    "route code": "Job,Routing,Saw,Mill\nA,R100,3,2\nB,R200,,4\n",
    "a row for each step": "Job,Step,Mill,Saw\nA,2,2,\nA,1,,3\nB,1,4,\n",
    "pairs": "Job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,3,Mill,2\nB,Mill,4,,\n",
    "short pairs": "Job,M1,M2,T1,T2\nA,Saw,Mill,3,2\nB,Mill,,4,\n",
    "pairs by step": "Job,Op1 Machine,Op1 Time,Op2 Machine,Op2 Time\nA,Saw,3,Mill,2\nB,Mill,4\n",
    "repeated pairs": "Job,Machine,Time,Machine,Time\nA,Saw,3,Mill,2\nB,Mill,4,,\n",
    "pandas pairs": "Job,Machine,Time,Machine.1,Time.1\nA,Saw,3,Mill,2\nB,Mill,4,,\n",
    "pairs under steps": "Job,Op 1,,Op 2,\n,Machine,Time,Machine,Time\n"
    "A,Saw,3,Mill,2\nB,Mill,4,,\n",
    "steps and times": "Job,Step 1,Time 1,Step 2,Time 2\nA,Saw,3,Mill,2\nB,Mill,4,,\n",
    "step cells": "Job,Op1,Op2\nA,Saw (3),Mill (2)\nB,Mill (4),\n",
    "step cells as pairs": 'Job,Step 1,Step 2\nA,"(Saw, 3)","(Mill, 2)"\nB,"(Mill, 4)",\n',
    "lists": 'Job,Route,Times\nA,"Saw, Mill","3, 2"\nB,Mill,4\n',
    "lists of machines": "Job,Machines,Durations\nA,Saw;Mill,3;2\nB,Mill,4\n",
    "one list": "Job,Routing\nA,Saw(3) -> Mill(2)\nB,Mill(4)\n",
    "two matrices": "Processing times\nJob,O1,O2\nA,3,2\nB,4,\n\n"
    "Machine sequence\nJob,O1,O2\nA,Saw,Mill\nB,Mill,\n",
}


@pytest.mark.parametrize("text", ORDINARY.values(), ids=ORDINARY)
def test_ordinary_files(load, text):
    assert routes(load(text)) == SHOP


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Job,1,2,3\n1,3,2,4\n2,4,1,5\n", "1: 1 3, 2 2, 3 4; 2: 1 4, 2 1, 3 5"),
        ("Job,Machine 1,Machine 2\nA,3,0\n", "A: Machine 1 3, Machine 2 0"),
        ("job M1 M2\n1 3 2\n2 4 1\n", "1: M1 3, M2 2; 2: M1 4, M2 1"),
        (
            "Job,M1,M2,T1,T2\nA,3,5,7,9\nB,4,6,8,1\n",
            "A: M1 3, M2 5, T1 7, T2 9; B: M1 4, M2 6, T1 8, T2 1",
        ),
        ("Job,Saw,Mill,Saw\nA,3,2,1\n", "A: Saw 3, Mill 2, Saw 1"),
        ("Job,Stage 1,Stage 2\nA,3,2\n", "A: Stage 1 3, Stage 2 2"),
        ("Job,Saw,Finish,Piano,Grid\nA,3,2,1,4\n", "A: Saw 3, Finish 2, Piano 1, Grid 4"),
        ("Job,Saw\nA,3\n", "A: Saw 3"),
        ("Job,Saw,Mill\nA,3,\n", "A: Saw 3"),
        ("Job,CNC no. 1,Part no.,Mill\nTotal 5,3,77,2\n", "Total 5: CNC no. 1 3, Mill 2"),
        ("Job,Route,M1,M2\nA,2-1,3,4\n", "A: M2 4, M1 3"),
    ],
)
def test_machine_headings(load, text, expected):
    assert routes(load(text)) == expected


def test_job_data_is_not_a_machine(read):
    shop, summary = read("Due,Job,Saw,Weight,Mill,Release\n9,A,3,2,2,0\n7,B,,1,4,1\n")
    assert routes(shop) == SHOP and "machines=Saw, Mill" in summary
    assert (shop.due_dates, shop.weights, shop.release_dates) == ((9, 7), (2, 1), (0, 1))


def test_a_column_of_numbers_can_be_left_out(load):
    text = "Job,Saw,Pallets,Mill\nA,3,8,2\nB,,9,4\n"
    assert routes(load(text, columns={"ignore": "Pallets"})) == SHOP


FAULTS = {
    "word in a machine column": ("Job,Saw,Mill\nA,3,2\nB,tbd,4\nC,1,1\n", "row 3", "Saw", "tbd"),
    "mostly words": ("Job,Saw,Mill,Lathe\nA,3,2,1\nB,x,4,1\nC,x,1,1\n", "row 3", "Saw", "'x'"),
    "only an error": ("Job,Saw,Mill,Lathe\nA,#REF!,2,1\nB,,4,1\n", "row 2", "#REF!"),
    "negative": ("Job,Saw,Mill\nA,3,-2\n", "row 2", "-2"),
    "job twice": ("Job,Saw,Mill\nA,3,2\nA,1,4\n", "row 3", "row 2"),
    "no operation": ("Job,Saw,Mill,Due\nA,3,2,9\nB,,,7\n", "row 3"),
    "no job name": ("Job,Saw,Mill\nA,3,2\n,1,4\nC,1,1\n", "row 3", "job"),
    "steps with no machines": ("Job,Op1,Op2\nA,3,2\n", "row 2", "machine"),
    "jobs across": ("Machine,J1,J2\nSaw,3,2\nMill,1,4\n", "no job"),
    "pair without a time": ("Job,M1,T1,M2,T2\nA,Saw,3,Mill,\n", "row 2", "T2", "missing"),
    "time without a machine": ("Job,M1,T1,M2,T2\nA,Saw,3,,2\n", "row 2", "T2"),
    "lists that differ": ("Job,Route,Times\nA,Saw > Mill,3\n", "row 2", "2 machines"),
    "route that skips a time": ("Job,Route,Saw,Mill\nA,Saw,3,2\n", "row 2", "Mill"),
}


@pytest.mark.parametrize("case", FAULTS.values(), ids=FAULTS)
def test_faults(refused, case):
    refused(*case)
