"""A plant in several files, or in a folder."""

from pathlib import Path

import pytest

import jsspmo
from jsspmo import views
from tests.formats.files import routes, workbook

FILES = {
    "routes.csv": "Product;Machine;Hours\nHub;Saw;1,5\n",
    "orders.csv": "Order,Product,Due\nA,Hub,2027-03-02 12:00\n",
    "rush.tsv": "Order\tProduct\tDue\nB\tHub\t2027-03-01 12:00\n",
    "holidays.txt": "2027-03-05\n",
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "plant").mkdir()
    for name, text in FILES.items():
        (tmp_path / "plant" / name).write_text(text)
    (tmp_path / "plant/Settings.xlsx").write_bytes(workbook({"Sheet1": "Start|2027-03-01"}))
    return tmp_path / "plant"


@pytest.mark.filterwarnings("error")
def test_a_folder_is_its_tables_in_any_order_without_its_outputs(folder):
    shop = jsspmo.load(folder)
    assert (shop.name, routes(shop), shop.due_dates) == (
        "plant",
        "A: Saw 1.5; B: Saw 1.5",
        (36, 12),
    )
    assert shop.calendars[0].closed == ((96, 120),)
    files = sorted(folder.iterdir(), key=str)
    assert jsspmo.load(files) == jsspmo.load([*files[2:], *files[:2], files[0]]) == shop
    result = jsspmo.solve(shop, 1, max_evaluations=10)
    result.save(folder / "monday.json")
    views.export_schedule(result.compromise(), folder / "plan.xlsx")
    views.export_schedule(result.compromise(), folder / "list.csv", "machine")
    (folder / "~$Settings.xlsx").write_text("lock")
    assert jsspmo.load(folder) == shop


def test_a_folder_gives_its_jobs_in_one_order_on_every_system(folder):
    (folder / "rush.tsv").rename(folder / "Urgent.tsv")
    assert jsspmo.load(folder).job_names == ("B", "A")


def test_other_files_are_told_and_faults_name_their_file(folder):
    (folder / "crews.csv").write_text("Name,Skill\nCrew 1,Saw\n")
    (folder / "old").mkdir()
    with pytest.warns(UserWarning) as caught:
        jsspmo.load(folder)
    assert ["old" in str(caught[0].message), "crews.csv" in str(caught[1].message)] == [True] * 2
    (folder / "rush.tsv").write_text(FILES["rush.tsv"].replace("Hub", "Rim"))
    with pytest.raises(jsspmo.InputError, match=r"rush\.tsv, row 2: .*'Rim'"):
        jsspmo.load(folder)
    for source, words in (([], "empty"), ([folder, Path("absent.csv")], "absent.csv: there is no")):
        with pytest.raises(jsspmo.InputError, match=words):
            jsspmo.load(source)
