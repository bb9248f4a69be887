"""No command replaces the user's own shop without --force. Earlier outputs are replaced."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.formats.files import bare_workbook, workbook
from tests.manual import ROOT
from tests.release.conftest import FIRST

SOLVE = "solve ft06 --max-evaluations 100"
TABLE = "Job|Machine|Time\nA|Saw|3\nB|Mill|4"
SHOPS = {
    "needs --start": (ROOT / "examples/orders.xlsx").read_bytes(),
    "as CSV": (ROOT / "examples/orders.csv").read_bytes(),
    "UTF-16": TABLE.replace("|", "\t").encode("utf-16"),
    "needs --column": "Tilaus;Kone;Kesto\n007;Sahä;1,5\n".encode("cp1252"),
    "needs --column, in a workbook": workbook({"Työt": "Tilaus|Kone|Kesto\n7|Saha|1.5"}),
    "is refused": b"job,machine,duration\nA,M1/M2,-3\n",
    "orders alone": b"Order,Due\nA,2027-01-19\n",
    "on a later sheet": workbook({"Notes": "Ask the foreman", "Week 3": TABLE}),
    "in one column": workbook({"Sheet": "Job;Machine;Time\nA;Saw;3"}),
    "benchmark": b"# two jobs\n2 2\n0 3 1 2\n1 4 0 1\n",
    "flexible benchmark": b"1 2 2\n1 2 1 3 2 4\n",
    "JSON": b'{"jobs": [[[0, 3], [1, 2]]]}',
    "JSON, cut off": b'[{"job": "A", "machine": "Saw", "dur',
    "JSON by name": b'{"A": [["Saw", 3], ["Mill", 2]]}',
    "bare matrices": workbook({"Times": "3|2\n4|1", "Machines": "1|2\n2|1"}),
    "sheets that we cannot find": bare_workbook({}),
    "old Excel": b"\xd0\xcf\x11\xe0" + bytes(600),
    "an export with a column added": b"job,step,machine,start,end,duration,due\nA,1,Saw,0,3,3,9\n",
}
WRITERS = {
    "mine.xlsx": ["export press.json -o", f"{SOLVE} --export"],
    "mine.csv": ["export press.json --by job -o", "export dated.json --by machine -o"],
    "mine.tsv": ["export dated.json -o"],
    "mine.json": [f"{SOLVE} --out"],
    "mine.html": ["report press.json -o", f"{SOLVE} --report"],
    "mine.png": ["plot press.json -o"],
    "mine.svg": ["plot press.json -o"],
    "mine.pdf": ["plot press.json -o"],
}


def assert_spared(jsspmo, line, name):
    before = Path(name).read_bytes()
    code, out, err = jsspmo(f"{line} {name}")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert f"{name}: it may hold a shop" in err and "--force" in err
    assert Path(name).read_bytes() == before


@pytest.mark.parametrize("kind", SHOPS)
def test_a_shop_is_spared_by_every_command_under_any_name(jsspmo, kind):
    for name, lines in WRITERS.items():
        Path(name).write_bytes(SHOPS[kind])
        for line in lines:
            assert_spared(jsspmo, line, name)


@pytest.mark.parametrize("name", WRITERS)
def test_force_replaces_it_and_then_it_is_an_earlier_output(jsspmo, name):
    for line in WRITERS[name]:
        Path(name).write_bytes(SHOPS["as CSV"])
        assert jsspmo(f"{line} {name} --force").code == 0
        assert Path(name).read_bytes() != SHOPS["as CSV"]
        assert jsspmo(f"{line} {name}").code == 0


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"last week's",
        b"Call the 2 fitters\n",
        b"{}",
        b'{"a": 1}',
        b"a,b\n1,2\n",
        bytes(range(99)),
    ],
)
def test_what_is_no_shop_is_replaced(jsspmo, content):
    Path("other.csv").write_bytes(content)
    assert jsspmo("export press.json -o other.csv").code == 0


@pytest.mark.parametrize("name", ["edited.xlsx", "edited.csv"])
def test_an_edited_export_of_the_first_release_is_replaced(jsspmo, name):
    shutil.copy(FIRST / name, name)
    assert jsspmo(f"export press.json -o {name}").code == 0


def test_an_export_that_was_given_a_shop_of_its_own_is_spared(jsspmo):
    jsspmo("export press.json -o plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    orders = book.create_sheet("Next week")
    for row in ("Job", "Machine", "Time"), ("A", "Saw", 3):
        orders.append(row)
    book.save("plan.xlsx")
    assert_spared(jsspmo, "export press.json -o", "plan.xlsx")


def test_force_does_not_let_a_command_replace_its_own_input(jsspmo):
    Path("shop.csv").write_text(TABLE)
    assert "it is also an input" in jsspmo("solve shop.csv --export shop.csv --force").err
    assert Path("shop.csv").read_text() == TABLE


@pytest.mark.parametrize("name", ["instances.csv", "runs/ft06.sa.001.json"])
def test_an_experiment_spares_a_shop_in_its_folder(jsspmo, name):
    spec = 'instances = ["ft06"]\nalgorithms = ["sa"]\nobjectives = "makespan"\nruns = 1\n'
    Path("spec.toml").write_text(spec + "max_evaluations = 100")
    assert jsspmo("experiment spec.toml --out out").code == 0
    Path("out", name).write_bytes(SHOPS["JSON"])
    code, _, err = jsspmo("experiment spec.toml --out out")
    assert code == 2 and "may hold a shop" in err
    assert Path("out", name).read_bytes() == SHOPS["JSON"]
