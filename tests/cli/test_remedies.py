"""Each remedy that a reader offers works when it is typed as the message has it."""

import ast
import re
import shlex
import sys
from pathlib import Path

import pytest

from jsspmo import formats, load_result
from jsspmo.formats.tables import table
from tests.formats.files import routes, workbook

A, AB = "A: Saw 3", "A: Saw 3; B: Saw 1"
STEPS = "Job|Machine|Hours\nA|Saw|3\nB|Saw|1"
DATED = "--start 2027-03-01"
# The file or its sheets; other flags; what HEADER stands for; and the routes after the remedy.
COLUMNS = [
    ("Tilaus,Machine,Hours\nA,Saw,3", "", "Tilaus", A),
    ({"R": "Tilaus|1|2\nA|3|2"}, "", "Tilaus", "A: 1 3, 2 2"),
    ("Job,Kone,Op,Hours\nA,Saw,1,3", "", "Kone", A),
    ("Job,Machine,Kesto\nA,Saw,3", "", "Kesto", A),
    ("Job,Machine,Duration,Processing time\nA,Saw,3,4", "", "", A),
    ("Job,Machine,Hours,Priority\nA,Saw,3,High", "", "", A),
    ("Job,Machine,Hours,Priority (1 = high)\nA,Saw,3,1", "", "", A),
    ("Job,Machine,Hours,Priority\nA,Saw,3,1\nB,Saw,1,2", "", "", AB),
    ("Job,Saw,Pallet\nA,3,1\nB,1,left", "", "", AB),
    ("Job,Saw,Pallet\nA,3,1\nB,1,2", "", "", AB),
    ("Job,Machine,Hours per piece,Kpl\nA,Saw,1,3", "", "Kpl", A),
    ("Job,Machine,Hours,Qty\nA,Saw,1,3", "", "", A),
    ("Job,Machine,Hours per piece,Qty\nA,Saw,3,5\nB,Saw,1,", "", "", AB),
    ("Job,Machine,Total time (h),Setup (h)\nA,Saw,2,1", "", "", A),
    ("Job,Machine,Total time (h),Teardown (h)\nA,Saw,2,1", "", "", A),
    ("Job,M1,M2,Setup\nA,3,2,1", "", "", "A: M1 3, M2 2"),
    ("Job,Machine,Hours,Status\nA,Saw,3,50", "", "", A),
    ("Job,Machine,Hours,Needs\nA,Saw,3,\nB,Saw,1,A;X", "", "", AB),
    ("Job,Machine,Hours,Parent\nA,Saw,3,B;X\nB,Saw,1,", "", "", AB),
    (
        "Job,Op,Machine,Time,Predecessor\nA,1,L,1,\nA,2,R,1,\nA,3,J,1,L",
        "",
        "",
        "A: L 1, R 1, J 1",
    ),
    ("Job,Machine,Hours\nA,Wash/Dry,3", "", "", "A: Wash 3 or Dry 3"),
    ("Order,Part,Machine,Time\nA,Pin,Saw,3\nA,Hub,Saw,1", "", "", "A: Saw 3, Saw 1"),
    ("Job,Step,Task,Machine,Time\nA,1,x,Saw,3\nA,1,y,Mill,1", "", "", "A: Saw 3 or Mill 1"),
    ({"R": STEPS, "Due dates": "Job|A|B\nDue|5|6"}, "", "", AB),
    ({"R": STEPS, "Downtime": "From|To\n2027-03-02 10:00|"}, DATED, "", AB),
    (
        {"R": STEPS, "Shifts": "Calendar|Days|From|To\nX|Mon|6:00|14:00\nY|Mon|6:00|22:00"},
        DATED,
        "",
        AB,
    ),
    (
        {
            "R": STEPS,
            "Machines": "Machine|Calendar\nSaw|Z",
            "Shifts": "Calendar|Days|From|To\nX|Mon|6:00|14:00",
        },
        DATED,
        "",
        AB,
    ),
    (
        {"R": "Job|Machine|Hours|Qty\nA|Saw|3|7\nB|Saw|1|8", "Setups": "From|To|Hours\n7|8|1"},
        "--column quantity=",
        "Qty",
        AB,
    ),
    ("Job,Machine,Hours,Setter\nA,Saw,3,Ann", "", "", A),
    ("Job,Machine,Hours,Cost per piece\nA,Saw,3,2", "", "", A),
    ("Job,Machine,Hours,Transfer quantity\nA,Saw,3,5\nA,Mill,1,", "", "", "A: Saw 3, Mill 1"),
    ("Job,Machine,Hours,Operator,Operators needed\nA,Saw,3,Ann,2", "", "", A),
    ("Job,Step,Machine,Hours,After step\nA,1,Saw,3,2\nA,2,Mill,1,", "", "", "A: Saw 3, Mill 1"),
    (
        "Job,Op,Machine,Time,Predecessor\nA,1,L,1,\nA,2,R,1,\nA,3,J,1,1;2",
        "",
        "",
        "A: L 1, R 1, J 1",
    ),
    ("Job,Machine,Hours,Release\nA,Saw,3,\nA,Mill,1,5", "", "", "A: Saw 3, Mill 1"),
    ("Job,Machine,Hours,Material date\nA,Saw,3,5", "", "", A),
    (
        "Job,Machine,Hours,Interruptible\nA,Saw,3,no\nB,Saw,1,yes\nA,Mill,1,perhaps",
        "",
        "",
        "A: Saw 3, Mill 1; B: Saw 1",
    ),
    ("Job,Machine,Hours,Deadline\nA,Saw,3,5", "", "", A),
]
# The file; other flags; the words that offer the remedy; and the remedy as it is then typed.
OPTIONS = [
    ("Job,Machine,Hours,Due\nA,Saw,3,2027-03-02 06:00", "", "set --start to", DATED),
    ("Job,Machine,Time,Due\nA,Saw,3,5 h", "", "set --time-unit to", "--time-unit h"),
    ("Job;Machine;Time\nA;Saw;3.000", "", "set --decimal to", "--decimal ."),
    ("Job,Machine,Hours,Due\nA,Saw,3,2/3/2027 6:00", DATED, "--day-first or", "--day-first"),
    ("Job,Machine,Hours,Due\nA,Saw,3,2027-03-02", DATED, "set --due-time to", "--due-time 17:00"),
    ("Job,Machine,Hours,Shift\nA,Saw,3,Days", DATED, "set --shifts", "--shifts 'Mon-Fri 6-14'"),
    (
        "Job,Machine,Hours,Note\nA,Saw,3,Größe".encode("cp1252"),
        "",
        "--encoding",
        "--encoding cp1250",
    ),
    ({"One": STEPS[:25], "Two": STEPS}, "", "set --name to", "--name One"),
    ({"R": STEPS[:25], "Settings": "Start|soon"}, "", "set --start", DATED),
]


def solved(jsspmo, content, flags):
    """What was said, and the routes if they were read."""
    content = workbook(content) if isinstance(content, dict) else content
    Path("shop.dat").write_bytes(content.encode() + b"\n" if isinstance(content, str) else content)
    code, _, err = jsspmo(f"solve shop.dat {flags} --max-evaluations 1 --out r.json --force")
    return " ".join(err.split()), None if code else routes(load_result("r.json").instance)


@pytest.mark.parametrize(("content", "flags", "header", "expected"), COLUMNS)
def test_a_column(jsspmo, content, flags, header, expected):
    said, _ = solved(jsspmo, content, flags)
    remedy = re.search(r"--column \w+=(?:'[^']*')?", said)[0]
    typed = shlex.join(shlex.split(remedy.replace("HEADER", header)))
    after, read = solved(jsspmo, content, f"{flags} {typed}")
    assert read == expected and remedy not in after and "ignored for the plan" not in after


@pytest.mark.parametrize(("content", "flags", "offer", "typed"), OPTIONS)
def test_an_option(jsspmo, content, flags, offer, typed):
    assert offer in solved(jsspmo, content, flags)[0]
    after, read = solved(jsspmo, content, f"{flags} {typed}")
    assert read == A and offer not in after


def test_no_remedy_by_a_column_is_left_untried(jsspmo):
    tried = set()

    def note_the_caller(frame, event, _):
        if event == "call" and frame.f_code is table.mapping.__code__:
            tried.add((Path(frame.f_back.f_code.co_filename), frame.f_back.f_code.co_name))

    sys.setprofile(note_the_caller)
    try:
        for content, flags, *_ in COLUMNS:
            solved(jsspmo, content, flags)
    finally:
        sys.setprofile(None)
    offered = {
        (path, function.name)
        for path in Path(formats.__file__).parent.rglob("*.py")
        for function in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(function, ast.FunctionDef)
        and re.search(r"[{ ]mapping\(", ast.unparse(function.body))
    }
    assert offered == tried
