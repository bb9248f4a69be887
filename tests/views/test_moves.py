"""The marks and the table of what a replanned schedule changes."""

import openpyxl
import pytest

from jsspmo import InputError, Instance, Result, Schedule, load_result, replan, views
from jsspmo.views._export import delimited
from tests.views import shops


def test_the_table_of_changes_survives_saving(tmp_path):
    Result([shops.replanned()]).save(tmp_path / "new.json")
    assert delimited(load_result(tmp_path / "new.json")[0], "change").splitlines() == [
        "machine,what changed,job,step,start,end,comes after,former machine,former start",
        "Saw,moved,E,1,2,3,A step 1,Saw,5",
        "Mill,new,Rush,1,1,2,,,",
        "Mill,moved,D,1,2,3,Rush step 1,'=Old,4",
    ]


def test_the_work_list_marks_them_and_not_what_is_only_delayed():
    frame = shops.replanned().to_frame("machine").fillna("")
    assert dict(zip(frame["job"], frame["what changed"], strict=True)) == {
        **dict.fromkeys("ABC", ""),
        "E": "moved",
        "Rush": "new",
        "D": "moved from =Old",
    }


def test_a_short_list_has_what_left_its_hours_too(tmp_path):
    views.export_schedule(shops.replanned(), tmp_path / "new.xlsx", since=3, until=5)
    book = openpyxl.load_workbook(tmp_path / "new.xlsx")
    assert book.sheetnames == ["Work list", "Changes", "Summary"]
    assert [job.value for job in book["Changes"]["C"]] == ["job", "D"]
    assert (book["Changes"]["H2"].value, book["Changes"]["H2"].data_type) == ("=Old", "s")
    assert ("Moved steps", 2) in book["Summary"].values


def test_a_first_plan_has_no_changes():
    with pytest.raises(InputError, match="was not replanned"):
        shops.dated().to_frame("change")


def test_an_empty_sheet_of_changes_says_so(tmp_path):
    shop = Instance([[(0, 2)], [(0, 2)]])
    plan = replan(shop, Schedule(shop, [[0], [2]]), 1, 1, max_evaluations=10)[0]
    views.export_schedule(plan, tmp_path / "new.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "new.xlsx")["Changes"]
    assert [cell.value for cell in sheet["A"]] == ["machine", "Nothing changes"]


def test_a_date_has_room_for_bold_type(tmp_path):
    views.export_schedule(shops.dated(), tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Work list"]
    # In DejaVu Sans, a bold "Wed 2027-03-03 12:00" is 20.1 plain digits wide. Margins add one.
    assert sheet["E1"].value == "start" and sheet.column_dimensions["E"].width > 21.1
