"""Dictionaries and open files, as an application has them."""

import io
import json
import math
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import pytest

import jsspmo
from jsspmo import InputError, Instance, Result, load, load_result, views
from tests import floor_reference as floors
from tests import plant_reference as plants
from tests.release import observed

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
TABLE = "job,machine,duration,due\nSäge,A,2,9\n=B,A,3,9\n"


@pytest.fixture(scope="module")
def result():
    return jsspmo.solve(load(io.StringIO(TABLE)), 1, max_evaluations=50)


@pytest.mark.parametrize("seed", range(10))
def test_a_shop_passes_through_json(seed, tmp_path):
    for shop in (
        plants.shop_of(plants.random_plant(seed)),
        floors.shop_of(floors.random_floor(seed)),
    ):
        (tmp_path / "shop.json").write_text(text := json.dumps(shop.to_dict()))
        assert json.loads(text) == shop.to_dict()
        twins = (
            Instance.from_dict(json.loads(text)),
            load(shop.to_dict()),
            load(tmp_path / "shop.json"),
        )
        assert [(twin, twin.to_dict()) for twin in twins] == [(shop, shop.to_dict())] * 3


def test_the_first_stored_shop_opens_whole():
    stored = json.loads((HERE / "shop_v4.json").read_text("utf-8"))
    assert Instance.from_dict(stored) == load_result(HERE / "result_v4.json").instance
    assert jsspmo.solve(stored, 1, max_evaluations=2000).instance.to_dict() == stored


@pytest.mark.parametrize("path", sorted(HERE.glob("result_v*.json")), ids=lambda path: path.stem)
def test_a_result_of_each_version_passes_through_a_dictionary(path):
    saved = load_result(path)
    for document in json.loads(path.read_bytes()), saved.to_dict():
        assert observed.plant_contents(Result.from_dict(document)) == observed.plant_contents(saved)


@pytest.mark.parametrize("path", sorted(HERE.glob("result_v*.json")), ids=lambda path: path.stem)
def test_a_result_passes_through_a_store_whose_numbers_are_all_floats(path):
    saved = load_result(path)
    twin = Result.from_dict(json.loads(path.read_bytes(), parse_int=float))
    assert observed.plant_contents(twin) == observed.plant_contents(saved)
    shop = json.loads(json.dumps(saved.instance.to_dict()), parse_int=float)
    assert Instance.from_dict(shop) == saved.instance


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"jsspmo_shop": 99}, "upgrade jsspmo"),
        ({"due_date": [1, 2]}, "unknown key 'due_date'"),
        ({"weights": [1]}, "1 weights for 2 jobs"),
        ({"name": {1, 2}}, "not one that JSON can hold"),
        ({"weights": [1, float("nan")]}, "weight of job =B is nan"),
        ({"job_names": ["A", float("nan")]}, "not one that JSON can hold"),
        ({"due_after_release": "yes"}, "is 'yes', not true or false"),
    ],
)
def test_a_damaged_shop_is_refused(result, change, words):
    with pytest.raises(InputError, match=words):
        load(result.instance.to_dict() | change)


def test_a_dictionary_of_another_kind_and_an_idle_option_are_refused(result):
    for call, words in [
        (lambda: Instance.from_dict(result.to_dict()), "a shop's to_dict"),
        (lambda: Result.from_dict(result.instance.to_dict()), "a result's to_dict"),
        (lambda: Result.from_dict("{}"), "a dictionary is needed"),
        (lambda: Result.from_dict(result.to_dict() | {"options": {"now": math.inf}}), "can hold"),
        (lambda: Instance.from_dict({"jsspmo_shop": 4}), 'whole shop: "name" is missing'),
        (lambda: load(result.instance.to_dict(), time_unit="h"), "leave time_unit= out"),
        (lambda: load(result.instance.to_dict(), due_factor=2), "leave due_factor= out"),
    ]:
        with pytest.raises(InputError, match=words):
            call()


@pytest.mark.filterwarnings("ignore")
def test_an_open_file_reads_as_its_path_does():
    with (EXAMPLES / "plant.xlsx").open("rb") as file:
        assert load(file).to_dict() == load(EXAMPLES / "plant.xlsx").to_dict()
        assert not file.closed
        with pytest.raises(InputError, match=r"plant\.xlsx: .*seek\(0\)"):
            load(file)
    with pytest.raises(InputError, match='use "rb"'):
        load(io.TextIOWrapper(io.BytesIO((EXAMPLES / "plant.xlsx").read_bytes()), "utf-8"))
    for file in io.BytesIO(TABLE.encode("utf-16")), io.StringIO("\ufeff" + TABLE):
        assert load(file, encoding="utf-16").job_names == ("Säge", "=B")


def test_several_uploads_are_one_shop():
    steps, orders = "job,machine,duration\nA,Saw,2\nB,Saw,3\n", "job,due\nA,7\nB,4\n"
    assert load([io.StringIO(steps), io.BytesIO(orders.encode())]).due_dates == (7, 4)


@pytest.mark.parametrize(
    "make",
    [io.StringIO, io.BytesIO, tempfile.SpooledTemporaryFile, partial(tempfile.TemporaryFile, "w+")],
)
def test_a_result_is_saved_into_an_open_file(result, make):
    with make() as file:
        result.save(file)
        file.seek(0)
        assert load_result(file).to_dict() == result.to_dict()


def test_exports_and_the_report_are_what_a_path_gets(result, tmp_path):
    def written(write, make=io.BytesIO, **options):
        write(result if write is views.write_report else result[0], file := make(), **options)
        return file.getvalue()

    views.export_schedule(result[0], tmp_path / "plan.tsv")
    views.write_report(result, tmp_path / "plan.html")
    assert written(views.export_schedule, format="tsv") == (tmp_path / "plan.tsv").read_bytes()
    assert written(views.write_report) == (tmp_path / "plan.html").read_bytes()
    assert written(views.export_schedule, io.StringIO).startswith("job,")
    assert zipfile.is_zipfile(io.BytesIO(written(views.export_schedule)))
    with (tmp_path / "named.csv").open("wb") as file:
        views.export_schedule(result[0], file)
    assert "'=B," in (tmp_path / "named.csv").read_text("utf-8-sig")


def test_a_file_that_cannot_take_it_is_named(result, tmp_path):
    closed = io.BytesIO()
    closed.close()
    with (tmp_path / "a.csv").open("w", encoding="ascii") as narrow:
        for file, format, words in [
            (io.StringIO(), "xlsx", 'open it with "wb"'),
            (io.StringIO(), "pdf", "choose from csv"),
            (closed, None, "closed file"),
            (narrow, None, r'a\.csv: open it with encoding="utf-8"'),
        ]:
            with pytest.raises(InputError, match=words):
                views.export_schedule(result[0], file, format=format)
        with pytest.raises(InputError, match="not open for reading"):
            load_result(narrow)
