import csv
import zipfile
from datetime import datetime

import openpyxl
import pytest

from jsspmo import views
from jsspmo.errors import InputError
from jsspmo.formats.cells import read_sheets
from jsspmo.model.instance import Instance
from jsspmo.model.schedule import Schedule
from tests.views import shops


def exported(schedule, path, by=None):
    views.export_schedule(schedule, path, by)
    return path.read_text(encoding="utf-8-sig").splitlines()


def test_by_operation(tmp_path):
    assert exported(shops.by_hand(), tmp_path / "plan.csv") == [
        "job,step,machine,start,end,duration",
        "007,1,Saw,0,2,2",
        "007,2,Lathe,2,5,3",
        "Rush,1,Lathe,1,2,1",
        "Rush,2,Saw,3.5,7.5,4",
        "Müller,1,Saw,2,3.5,1.5",
    ]


def test_the_work_list_runs_machine_by_machine_in_time_order(tmp_path):
    assert exported(shops.dated(), tmp_path / "plan.csv", "machine") == [
        "machine,position,job,step,start,end,duration (h),next machine,due",
        "Saw,1,007,1,2027-01-18 06:00,2027-01-18 08:00,2,Lathe,2027-01-18 10:00",
        "Saw,2,Müller,1,2027-01-18 08:00,2027-01-18 09:30,1.5,,2027-01-18 09:00",
        "Saw,3,Rush,2,2027-01-18 09:30,2027-01-18 13:30,4,,2027-01-18 16:00",
        "Lathe,1,Rush,1,2027-01-18 07:00,2027-01-18 08:00,1,Saw,2027-01-18 16:00",
        "Lathe,2,007,2,2027-01-18 08:00,2027-01-18 11:00,3,,2027-01-18 10:00",
    ]


def test_by_job_gives_lateness(tmp_path):
    assert exported(shops.by_hand(), tmp_path / "plan.tsv", "job") == [
        "job\trelease\tstart\tend\tdue\tlate\tlateness\tflow time\tweight",
        "007\t0\t0\t5\t4\tyes\t1\t5\t2",
        "Rush\t1\t1\t7.5\t10\tno\t-2.5\t6.5\t1",
        "Müller\t0\t2\t3.5\t3\tyes\t0.5\t3.5\t1",
    ]


def test_a_job_that_ends_on_its_due_date_is_not_late(tmp_path):
    shop = Instance([[(0, 0.1), (0, 0.2)]], due_dates=[0.3])
    rows = exported(Schedule(shop, [[0, 0.1]]), tmp_path / "plan.csv", "job")
    assert rows[1] == "0,0,0,0.3,0.3,no,0,0.3,1"


def test_only_text_beyond_ascii_gets_a_byte_order_mark(tmp_path):
    views.export_schedule(shops.by_hand(), tmp_path / "umlaut.csv")
    views.export_schedule(shops.four_ways().compromise(), tmp_path / "plain.csv")
    assert (tmp_path / "umlaut.csv").read_bytes().startswith(b"\xef\xbb\xbfjob,")
    assert (tmp_path / "plain.csv").read_bytes().startswith(b"job,")


@pytest.mark.parametrize("by", ["operation", "machine", "job"])
def test_no_name_in_a_csv_starts_a_formula(tmp_path, by):
    rows = list(csv.DictReader(exported(shops.awkward(), tmp_path / "plan.csv", by)))
    expected = ["'=1+1", "'+SUM(A1)", "'-2", "'@cell", "''quoted", "a;'=1+1"]
    expected += shops.AWKWARD_NAMES[len(expected) :]
    for column in rows[0].keys() & {"job", "step", "machine"}:
        assert [row[column] for row in rows] == expected


def test_names_in_a_workbook_are_text_as_typed(tmp_path):
    path = tmp_path / "plan.xlsx"
    views.export_schedule(shops.awkward(), path)
    book = openpyxl.load_workbook(path)
    for sheet in ("Work list", "Jobs", "Operations"):
        cells = [(cell.value, cell.data_type) for cell in book[sheet]["A"][1:]]
        assert cells == [(name, "s") for name in shops.AWKWARD_NAMES]
    with zipfile.ZipFile(path) as parts:
        assert not any(b"<f>" in parts.read(part) for part in parts.namelist())


def test_control_characters_in_a_name_become_spaces(tmp_path):
    schedule = Schedule(Instance([[(0, 1)]], job_names=["a\x07b\nc"]), [[0]])
    assert exported(schedule, tmp_path / "plan.csv")[1].startswith("a b c,")
    views.export_schedule(schedule, tmp_path / "plan.xlsx")
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Jobs"]["A2"].value == "a b c"


def test_a_workbook_has_date_cells_a_page_for_each_machine_and_a_summary(tmp_path):
    views.export_schedule(shops.dated(), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Work list", "Jobs", "Operations", "Summary"]
    span = datetime(2027, 1, 18, 9, 30), datetime(2027, 1, 18, 13, 30)
    assert list(book["Work list"].values)[3] == (
        "Saw",
        3,
        "Rush",
        "2",
        *span,
        4,
        None,
        datetime(2027, 1, 18, 16),
        None,
    )
    assert [cell.number_format for cell in book["Work list"][4][3:6]] == [
        "@",
        *["ddd yyyy-mm-dd hh:mm"] * 2,
    ]
    assert [page.id for page in book["Work list"].row_breaks.brk] == [4]
    summary = dict(book["Summary"].values)
    assert (summary["Weighted tardiness (h)"], summary["Late jobs"]) == (2.5, 2)
    assert summary["Ends"] == span[1]


def test_a_workbook_says_when_due_dates_are_made_up(tmp_path):
    views.export_schedule(Schedule(Instance([[(0, 1)]]), [[0]]), tmp_path / "plan.xlsx", "job")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Jobs", "Summary"]
    assert "No due dates were given" in book["Summary"]["A"][-1].value


def test_a_time_that_no_date_can_show_stays_a_number(tmp_path):
    shop = Instance([[(0, 1)]], due_dates=[1e9], start="2027-01-18", time_unit="d")
    rows = exported(Schedule(shop, [[0]]), tmp_path / "plan.csv", "job")
    assert next(csv.DictReader(rows))["due"] == "1000000000"


@pytest.mark.parametrize(
    ("what", "name", "by", "words"),
    [
        (shops.by_hand(), "plan.xls", None, "end the name with .xlsx"),
        (shops.by_hand(), "plan.csv", "day", "choose from operation, machine, job"),
        (shops.by_hand(), "nowhere/plan.csv", None, "folder does not exist"),
        (shops.four_ways(), "plan.csv", None, "try result.compromise"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, what, name, by, words):
    with pytest.raises(InputError, match=words):
        views.export_schedule(what, tmp_path / name, by)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "name", ["_x0041_", "a_x005F_b", "_x0041_x0042_", "x005F_", "_x00e9_ _x41_"]
)
def test_a_name_like_an_escape_stays_as_typed_in_a_workbook(tmp_path, name):
    shop = Instance([[(0, 1)]], name=name, job_names=[name], machine_names=[name])
    views.export_schedule(Schedule(shop, [[0]]), tmp_path / "plan.xlsx")
    sheets = read_sheets((tmp_path / "plan.xlsx").read_bytes())
    assert sheets[0].rows[1][:3] == [name, 1, name] and sheets[-1].rows[0] == ["Shop", name]


def test_the_underscore_of_an_escape_is_itself_escaped(tmp_path):
    shop = Instance([[(0, 1)]], job_names=["_x0041_"])
    views.export_schedule(Schedule(shop, [[0]]), tmp_path / "plan.xlsx")
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        assert b">_x005F_x0041_<" in archive.read("xl/worksheets/sheet1.xml")


def test_a_work_list_has_no_more_page_breaks_than_excel_takes(tmp_path):
    shop = Instance([[(machine, 1)] for machine in range(1030)])
    views.export_schedule(Schedule(shop, [[0]] * 1030), tmp_path / "plan.xlsx", by="machine")
    assert len(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Work list"].row_breaks.brk) == 1023
