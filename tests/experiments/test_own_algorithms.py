"""A researcher's own function, objective and measures."""

import json
import math
import sys

import pytest

import jsspmo
from jsspmo import InputError, views
from jsspmo.experiments import compare, run_experiment
from jsspmo.experiments._spec import read_spec

from .doubles import rows_of

MODULE = """\
import numpy as np
import jsspmo

def climb(shop, seed, max_evaluations, excess=1):
    jobs = np.tile(np.repeat(range(6), 6), (excess * max_evaluations, 1))
    rows = np.random.default_rng(seed).permuted(jobs, axis=1)
    best = min(rows, key=lambda row: jsspmo.evaluate(shop, row)[0])
    return jsspmo.Result([jsspmo.decode(shop, best)], algorithm="pymoo")

def broken(shop, seed, max_evaluations):
    return {}["oops"]
"""
SPEC = """\
instances = ["ft06"]
runs = 7
max_evaluations = 200
metrics = ["spacing", "IGD+"]
algorithms = [
    "my_module:climb",
    { name = "my_module:climb", label = "greedy", excess = 3 },
    "my_module:broken",
    "dispatching",
]
"""


@pytest.fixture(scope="module", autouse=True)
def own_imports():
    path = list(sys.path)
    yield
    sys.path[:] = path
    sys.modules.pop("my_module", None)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "my_module.py").write_text(MODULE)
    (folder / "spec.toml").write_text(SPEC)
    return run_experiment(folder / "spec.toml", folder / "out", workers=1, pictures=False)


def test_its_label_evaluations_and_trace_are_recorded(report):
    run = jsspmo.load_result(report.folder / "runs" / "ft06.greedy.001.json")
    assert (run.algorithm, run.evaluations) == ("greedy", 600)
    trace = json.loads((report.folder / "traces" / "ft06.climb.001.json").read_text())
    least = [min(point[0] for point in front) for _, front in trace["fronts"]]
    assert trace["evaluations"][0] == 1 and least == sorted(least, reverse=True) != least[:1]


def test_a_run_far_past_its_budget_is_flagged(report):
    assert {row["algorithm"] for row in report.runs if row["over_budget"]} == {"greedy"}
    assert "greedy went far past its budget in 7 runs" in str(report)


def test_its_error_comes_with_a_traceback(report):
    row = rows_of(report.folder / "failures.csv")[0]
    assert row["error"] == "KeyError: 'oops'"
    assert 'my_module.py", line 11, in broken' in row["traceback"].splitlines()[1]
    assert str(report).count(row["traceback"]) == 1


def test_a_front_of_one_point_wins_no_test_of_spacing(report):
    assert all(math.isnan(row["spacing"]) for row in report.runs if row["algorithm"] == "climb")
    tests = [row for row in rows_of(report.folder / "wilcoxon.csv") if not row["instance"]]
    pairs = [(row["measure"], row["pairs"]) for row in tests]
    assert pairs == [("spacing", "0")] * 3 + [("igd_plus", "7")] * 3


def test_the_chosen_measures_are_ranked(report):
    rows = [row for row in rows_of(report.folder / "friedman.csv") if row["measure"] == "igd_plus"]
    ranks = {row["algorithm"]: float(row["mean_rank"]) for row in rows}
    assert (ranks["dispatching"], sum(ranks.values())) == (1, pytest.approx(6))
    assert "Friedman's p" in str(report) and "Spacing on each instance" in str(report)


def test_a_users_own_file_of_ranks_is_spared(report):
    (path := report.folder / "friedman.csv").write_text("mine")
    spec = {"instances": ["ft06"], "algorithms": "dispatching", "runs": 7, "max_evaluations": 200}
    assert "another file has its name" in str(run_experiment(spec, report.folder))
    assert path.read_text() == "mine"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("absent:f", None, "there is no module absent"),
        ("faulty:f", "\nimport absent", r"ModuleNotFoundError in line 2 of .*faulty\.py"),
        ("garbled:f", "def f(:", r"SyntaxError: .*garbled\.py, line 1"),
        ("bare:f", "g = 1", "has no function 'f'"),
        ("random:f", "def f(shop, seed): ...", "another module is called random"),
        ("my/module.py:f", None, "write it like"),
    ],
)
def test_a_function_that_cannot_be_imported_is_refused(tmp_path, name, text, words):
    if text:
        (tmp_path / f"{name[:-2]}.py").write_text(text)
    (tmp_path / "spec.toml").write_text(f'instances = "ft06"\nruns = 1\nalgorithms = "{name}"')
    with pytest.raises(InputError, match=words):
        read_spec(tmp_path / "spec.toml")


def test_an_unknown_measure_is_refused():
    with pytest.raises(InputError, match='did you mean "hypervolume"'):
        read_spec({"instances": "ft06", "algorithms": "solve", "runs": 1, "metrics": "hypervol"})


def test_plain_arrays_get_tables_and_figures():
    fronts, names = {"mine": [[0, 4], [4, 0]], "theirs": [[2, 4]]}, ["energy", "$x$ _"]
    comparison = compare(fronts, names)
    assert comparison.scores["mine"]["hypervolume"] == pytest.approx(0.21)
    assert comparison.scores["theirs"]["igd_plus"] == pytest.approx((0.5 + 1) / 2)
    assert comparison.coverage["mine", "theirs"] == 1 and "energy" in repr(comparison)
    (axes,) = views.plot_fronts(fronts, objectives=names).axes
    assert [axes.get_xlabel(), axes.get_ylabel()] == names
    assert [dots.get_offsets().tolist() for dots in axes.collections] == list(fronts.values())
    assert [*compare([[[1]], [[2]]]).scores] == ["front 1", "front 2"]
    assert views.plot_fronts([[[-1]], [[2]]]).axes[0].get_xlabel() == "objective 1"


@pytest.mark.parametrize("function", [compare, views.plot_fronts])
@pytest.mark.parametrize(
    ("fronts", "names", "words"),
    [
        ([[[1, 2]], [[1]]], None, "has 2 objectives and front 2 has 1"),
        ([[1, 2], [2, 1]], None, "give a row for each point"),
        ([[[1, math.nan]]], None, "give finite numbers"),
        ([[[1, 2]]], ["a"], "1 names for 2 columns"),
    ],
)
def test_arrays_that_do_not_fit_are_refused(function, fronts, names, words):
    with pytest.raises(InputError, match=words):
        function(fronts, objectives=names)
