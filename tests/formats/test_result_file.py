"""Saving a result, and opening it."""

import json
import os
import pickle
import random
from datetime import datetime
from math import nan
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from numpy.testing import assert_equal

from jsspmo import solve
from jsspmo.errors import InputError
from jsspmo.formats.result_file import load_result
from jsspmo.model.instance import Instance, details_of
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule, table_of
from tests import plant_reference as plants
from tests import reference
from tests.model.example_floor import example_schedule
from tests.model.test_plant import MACHINES, RULES, STARTS

VERSION_1 = Path(__file__).with_name("result_v1.json")
VERSION_2 = Path(__file__).with_name("result_v2.json")
VERSION_3 = Path(__file__).with_name("result_v3.json")
VERSION_4 = Path(__file__).with_name("result_v4.json")
REPLAN_4 = Path(__file__).with_name("result_v4_replan.json")
RUN = ("objectives", "algorithm", "seed", "evaluations", "seconds", "stop_reason", "options")


@pytest.fixture
def result():
    return load_result(VERSION_1)


@pytest.mark.parametrize("seed", range(20))
def test_saving_and_pickling_lose_nothing(seed, tmp_path):
    shop, rng = reference.random_shop(seed), random.Random(seed)
    starts = [reference.build(shop, reference.random_job_order(shop, rng)) for _ in range(8)]
    result = Result([Schedule(shop, one) for one in starts], seed=2**100, options={"alpha": 0.98})
    result.save(tmp_path / "result.json")
    for twin in (load_result(tmp_path / "result.json"), pickle.loads(pickle.dumps(result))):
        assert twin.front.tolist() == result.front.tolist() and twin.schedules == result.schedules
        assert [getattr(twin, name) for name in RUN] == [getattr(result, name) for name in RUN]


def test_version_1_opens():
    result = load_result(VERSION_1)
    assert result.front.tolist() == [[3.5, 3.5, 8.5], [3.75, 3.125, 8.125]]
    assert result.schedules[1].starts == ((0, 1.75), (0.5, 1.5, 1.75))
    assert (result.algorithm, result.seed, result.evaluations) == ("cmosa", 7, 1200)
    assert result.options == {"variant": "standard", "starts": 30}
    shop = result.instance
    assert (shop.job_names, shop.machine_names) == (("007", "=A1"), ("Säge", "Mill"))
    assert shop.operation_names == (("10", "20"), ("10", "20", "30"))
    assert (shop.start, shop.time_unit) == (datetime(2027, 1, 18, 6), "h")


def test_version_2_opens():
    result = load_result(VERSION_2)
    shop = Instance(**RULES, running=[0])
    assert result.instance == shop and result.instance.families == ("red", "blue", ("red",))
    assert result.schedules == (Schedule(shop, STARTS, MACHINES),)
    assert details_of(result.instance)[:5] == (
        {"Customer": ["North", "North", "", 7]},
        ["", "Metal", "Metal"],
        ["operators are not modelled"],
        True,
        {"shifts": "Mon-Fri 6-22"},
    )
    assert table_of(result.schedules[0]).now == 7
    assert (result.objectives, result.front.tolist()) == (("late_jobs", "makespan"), [[2, 31.5]])


def test_version_3_opens():
    result = load_result(VERSION_3)
    assert result.instance.start == datetime(2027, 3, 1, 7, tzinfo=ZoneInfo("Europe/Berlin"))
    assert str(result.instance.start.tzinfo) == "Europe/Berlin"
    # D left the booth dark, and dries for 4 h from 06:30.
    assert result[0].starts == ((210,), (90,)) and result[0].value("total_setup_time") == 90
    for starts in [[209], [90]], [[210], [89]]:
        with pytest.raises(InputError, match="infeasible"):
            Schedule(result.instance, starts)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('"followers":[0]', '"followers":[2]'),
        ('"followers":[0]', '"followers":0'),
        ('"machine":1', '"machine":9'),
        ('"lag":240', '"lag":-1'),
        ('"lag":240', '"wait":240'),
        ('"end":-30', '"end":"soon"'),
        ('"Europe/Berlin"', "7"),
    ],
)
def test_damage_to_what_version_3_added_is_named(before, after, tmp_path):
    assert before in VERSION_3.read_text()
    (tmp_path / "damaged.json").write_text(VERSION_3.read_text().replace(before, after))
    with pytest.raises(InputError, match=r"damaged\.json"):
        load_result(tmp_path / "damaged.json")


def test_version_4_opens():
    result, expected = load_result(VERSION_4), example_schedule()
    assert result.schedules == (expected,) and result.front.tolist() == [[66, 2.5]]
    for name in "steps", "resources", "batches", "unlimited", "deadlines":
        assert getattr(result.instance, name) == getattr(expected.instance, name)


def test_a_replan_of_version_4_opens_whole(tmp_path):
    """The old lathe has gone, C has become urgent, and Rush is new."""
    result = load_result(REPLAN_4)
    assert result.objectives == ("moved_steps", "total_tardiness", "total_flow_time")
    assert (result.algorithm, result.options) == ("replan", {"now": 1, "freeze": 0.5})
    assert result.front.tolist() == [[1, 2, 17], [2, 0, 17]]
    assert [plan.value("moved_steps") for plan in result] == [1, 2]
    assert result[1].starts == ((0, 2), (4,), (2,), (1,))
    for table in map(table_of, result):
        former = table.former
        assert (table.now, former.machine_names) == (1, ("Saw", "Lathe", "Old lathe"))
        assert former.machine.tolist() == [0, 2, 0, 0, -1]
        assert_equal(former.start, [0, 2, 2, 4, nan])
        assert_equal(former.end, [2, 5, 4, 6, nan])
        assert_equal(former.completion, [5, 4, 6, nan])
    result.save(tmp_path / "again.json")
    stored, again = (json.loads(path.read_text()) for path in (REPLAN_4, tmp_path / "again.json"))
    assert (again["kept_plans"], again["schedules"]) == (stored["kept_plans"], stored["schedules"])


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('"max_wait":4', '"longest_wait":4'),
        ('"max_wait":4', '"max_wait":1'),
        ('"needs":{"Ann":1}', '"needs":{"Bob":1}'),
        ('"needs":{"Ann":1}', '"needs":["Ann"]'),
        ('"modes":[{"machine":4,"duration":48}]', '"modes":[[4,48]]'),
        ('"Ann":[[1,', '"Ann":[[1,2,'),
        ('"extra":[[22,23]]', '"extra":7'),
        ('"batches":{"3":100}', '"batches":[3]'),
        ('"granule":1.0', '"granule":0.3'),
        ('"modes":[[0,0,0,0],[0,0,0]]', '"modes":[[1,0,0,0],[0,0,0]]'),
        (',"modes":[[0,0,0,0],[0,0,0]]', ""),
    ],
)
def test_damage_to_what_version_4_added_is_named(before, after, tmp_path):
    assert before in VERSION_4.read_text()
    (tmp_path / "damaged.json").write_text(VERSION_4.read_text().replace(before, after))
    with pytest.raises(InputError, match=r"damaged\.json"):
        load_result(tmp_path / "damaged.json")


def test_a_changed_format_needs_a_new_version(tmp_path):
    load_result(VERSION_4).save(tmp_path / "again.json")
    old, new = (json.loads(path.read_text()) for path in (VERSION_4, tmp_path / "again.json"))
    assert new | {"written_by": ""} == old | {"written_by": ""}


@pytest.mark.parametrize("seed", range(20))
def test_a_plant_is_saved_whole(seed, tmp_path):
    shop = plants.shop_of(plants.random_plant(seed), minute=0.1)
    result = solve(shop, seed, objectives=plants.OBJECTIVES, max_evaluations=300)
    result.save(tmp_path / "result.json")
    for twin in (load_result(tmp_path / "result.json"), pickle.loads(pickle.dumps(result))):
        assert twin.front.tolist() == result.front.tolist() and twin.schedules == result.schedules
        for name in RULES:
            assert getattr(twin.instance, name) == getattr(shop, name)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 5}, "upgrade"),
        ({"version": "1"}, "version"),
        ({"front": [[1, 1, 1], [2, 0, 0]]}, "edited"),
        ({"schedules": [{"starts": [[0, 0], [0, 0, 0]]}]}, "infeasible"),
        ({"schedules": []}, "one or more"),
        ({"instance": {}}, "missing"),
        ({"objectives": ["profit"]}, "no objective"),
        ({"seed": -1}, "seed"),
        ({"options": None}, "options"),
    ],
)
def test_damaged_files(tmp_path, change, words):
    (tmp_path / "bad.json").write_text(json.dumps(json.loads(VERSION_1.read_text()) | change))
    with pytest.raises(InputError, match=f"bad.json: .*{words}"):
        load_result(tmp_path / "bad.json")


def test_files_that_are_no_result(tmp_path):
    path = tmp_path / "other.json"
    with pytest.raises(InputError, match="cannot read"):
        load_result(path)
    for content in (b"", b"[]", b"\xff\xfe\x00", b"[" * 10**5, VERSION_1.read_bytes()[:-20]):
        path.write_bytes(content)
        with pytest.raises(InputError, match="not a saved result"):
            load_result(path)


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_earlier_file(result, tmp_path, monkeypatch, failure):
    def fail(descriptor):
        raise failure

    path = tmp_path / "result.json"
    path.write_text("earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError if isinstance(failure, OSError) else KeyboardInterrupt):
        result.save(path)
    assert path.read_text() == "earlier" and list(tmp_path.iterdir()) == [path]


def test_what_cannot_be_saved(result, tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        result.save(tmp_path / "no" / "result.json")
    with pytest.raises(InputError, match="JSON"):
        Result(result.schedules, options={"callback": print}).save(tmp_path / "result.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("seed", range(150))
def test_whatever_was_saved_opens_however_many_digits_its_times_have(seed, tmp_path):
    rng = random.Random(seed)
    scale = 10 ** rng.randint(0, 6)
    most = int(2 ** rng.uniform(44, 53)) // (8 if seed % 3 else 40)
    counts = [rng.randint(1, most) for _ in range(6)]
    if not seed:
        scale, counts = 10, [24449317073, 22871167089, 10, 10, 10, 10]
    jobs = [[(step % 2, count / scale) for step, count in enumerate(counts[j::2])] for j in (0, 1)]
    rules = {} if seed % 3 else {"lags": [[rng.randint(0, most) / scale] * 3] * 2}
    result = solve(Instance(jobs, [0, 0], **rules), 1, max_evaluations=200)
    result.save(tmp_path / "result.json")
    assert load_result(tmp_path / "result.json").schedules == result.schedules


def test_large_decimals_add_up_exactly():
    shop = Instance([[(0, 2444931707.3), (0, 2287116708.9), (0, 1)]])
    assert solve(shop, 1, max_evaluations=9)[0].ends == (
        (2444931707.3, 4732048416.2, 4732048417.2),
    )
    with pytest.raises(InputError, match="infeasible"):
        Schedule(shop, [[0, 2444931707.3, 4732048416.1]])
