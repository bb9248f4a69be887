"""The second promise: what users stored with a release opens, whole."""

import json
import pickle
from pathlib import Path

import pytest

import jsspmo
from jsspmo import cli, experiments, views
from tests import reference
from tests.release import observed, record
from tests.release.conftest import FIRST, only

pytestmark = pytest.mark.usefixtures("stored")
RESULTS = [
    name + form
    for name in ("dated", "released")
    for form in (".json", "-unused.pickle", "-used.pickle")
]


def opened(name):
    is_json = name.endswith(".json")
    return jsspmo.load_result(name) if is_json else pickle.loads(Path(name).read_bytes())


def recorded(name):
    return json.loads(Path("contents.json").read_text())[name.replace("-", ".").split(".")[0]]


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_opens_whole_and_can_be_stored_again(name):
    result = opened(name)
    result.save("again.json")
    for twin in result, jsspmo.load_result("again.json"), pickle.loads(pickle.dumps(result)):
        assert observed.contents(twin) == recorded(name)
        assert twin.instance == result.instance and twin.schedules == result.schedules
    with pytest.raises(AttributeError):
        result.instance.name = "changed"


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_can_be_searched_on_from_and_exported(name):
    result = opened(name)
    better = jsspmo.solve(result.instance, 2, initial=result, max_evaluations=1000)
    reference.check_result(better)
    assert all((better.front <= point).all(axis=1).any() for point in result.front)
    views.export_schedule(result.compromise(), "plan.csv")
    rows = Path("plan.csv").read_text("utf-8").splitlines()[1:]
    assert len(rows) == sum(map(len, result.instance.jobs))


@only(FIRST)
@pytest.mark.parametrize("name", RESULTS[3:])
def test_made_up_due_dates_still_leave_out_the_release_and_are_known_as_made_up(name):
    result = opened(name)
    assert result.instance.due_dates == (8.775, 8.775, 8.125, 11.7, 6.5)  # 1.3 × each job's work
    assert "No due dates were given" in result.plot_gantt().legends[0].get_title().get_text()


def test_other_pickles_open():
    pytest.importorskip("pymoo")
    others, result = opened("others.pickle"), opened("released.json")
    assert others["cooling"] == jsspmo.Cooling(100, 1, 0.9, 1.5, 20)
    assert isinstance(others["progress"], jsspmo.Progress)
    assert others["progress"].front.tolist() == result.front.tolist()
    assert isinstance(others["interrupted"], jsspmo.Interrupted)
    assert others["interrupted"].result.schedules == result.schedules
    assert isinstance(others["error"], jsspmo.InputError)
    stored, anew = others["comparison"], experiments.compare({"all": result})
    for measure in "points", "mid", "hypervolume", "igd":
        assert stored.scores["all"][measure] == anew.scores["all"][measure]
    assert f"{anew.scores['all']['mid']:,.2f}" in repr(stored)
    assert repr(stored).split("Shared bounds")[1] == repr(anew).split("Shared bounds")[1]
    assert len(others["report"].runs) == 8 and "Hypervolume" in repr(others["report"])
    names = "solve", "run_cmosa", "tune", "load", "load_result"
    assert others["solvers"] == [getattr(jsspmo, name) for name in names]
    order = list(range(others["problem"].n_var))
    found = others["problem"].result([order])
    reference.check_result(found)
    assert others["problem"].evaluate([order]).tolist() == found.front.tolist()


@pytest.mark.parametrize("name", ["edited.xlsx", "edited.csv"])
def test_an_edited_export_is_checked(name, capsys):
    before = opened("dated.json").compromise().objectives["makespan"]
    assert cli.run(["check", "dated.json", name]) == 0
    assert f": feasible: makespan {before + 1:g} h" in capsys.readouterr().out


def test_an_experiment_resumes():
    before = {path: path.read_bytes() for path in Path("experiment/runs").iterdir()}
    report = experiments.run_experiment(record.spec(2), "experiment")
    assert "8 new and 8 reused" in repr(report) and not report.failures
    assert {path: path.read_bytes() for path in before} == before
    assert "0 new and 16 reused" in repr(experiments.run_experiment(record.spec(2), "experiment"))
    for path in before:
        reference.check_result(jsspmo.load_result(path))


@only(FIRST)
def test_a_result_can_be_searched_on_from_with_the_shop_made_anew():
    old, shop = opened("released.json"), observed.awkward_shop()
    assert shop.due_dates == (8.775, 10.275, 12.125, 13.7, 12.75)
    better = jsspmo.solve(shop, 2, initial=old, max_evaluations=1)
    assert better.instance is shop and all(
        (better.front <= point).all(axis=1).any() for point in old.front
    )
