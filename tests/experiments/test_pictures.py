import json

import numpy as np
import pytest

import jsspmo
from jsspmo.experiments import _pictures, run_experiment
from jsspmo.experiments._analysis import Analysis
from jsspmo.experiments._folder import Folder
from jsspmo.experiments._spec import read_spec
from jsspmo.experiments._tasks import Key, Record
from jsspmo.experiments._traces import Tracer, read_trace, trace_text

from .doubles import shuffled

pytestmark = pytest.mark.usefixtures("with_pictures")

SPEC = {"instances": ["ft06"], "algorithms": ["solve", shuffled], "runs": 2}


def test_an_experiment_draws_them_and_spares_other_files(tmp_path):
    spec = SPEC | {"algorithms": [{"name": "cmosa", "starts": 10**6, "time_limit": 0.6}, shuffled]}
    run_experiment(spec, tmp_path, workers=1, pictures=False)
    assert not (tmp_path / "pictures").exists()
    (tmp_path / "pictures").mkdir()
    (tmp_path / "pictures" / "measures.png").write_text("mine")
    for _ in range(2):
        assert "other files have their names: measures.png." in str(run_experiment(spec, tmp_path))
    begins = {file.name: file.read_bytes()[:4] for file in (tmp_path / "pictures").iterdir()}
    drawn = dict.fromkeys(
        ["fronts-ft06.png", "quality-against-time.png", "quality-against-evaluations.png"],
        b"\x89PNG",
    )
    assert begins == {"measures.png": b"mine", **drawn}


@pytest.mark.parametrize(("kind", "begins"), [("pdf", b"%PDF"), ("svg", b"<?xm")])
def test_figures_for_a_paper_are_known_again_as_its_own(tmp_path, kind, begins):
    spec = SPEC | {"algorithms": [shuffled], "metrics": ["IGD+"]}
    for _ in range(2):
        assert "Not drawn" not in str(run_experiment(spec, tmp_path, workers=1, pictures=kind))
    found = {file.name: file.read_bytes() for file in (tmp_path / "pictures").iterdir()}
    names = "fronts-ft06", "measures", "quality-against-time"
    assert {name: found[name][:4] for name in found} == {f"{one}.{kind}": begins for one in names}
    assert not any(b"/Type3" in content for content in found.values())
    with pytest.raises(jsspmo.InputError, match="choose from png, pdf, svg"):
        run_experiment(spec, tmp_path, pictures="jpg")


@pytest.fixture
def by_hand(tmp_path):
    """Two runs that end on (0, 0) and (1, 1), so that those are the bounds."""
    spec = read_spec(SPEC | {"algorithms": ["solve"], "objectives": ["makespan", "flow_time"]})
    for name in "runs", "traces":
        (tmp_path / name).mkdir()
    folder = Folder(tmp_path, spec)
    for run, seconds, point in (1, 4.0, [0, 0]), (2, 3.0, [1, 1]):
        folder.records[Key("ft06", "solve", run)] = Record(
            0, seconds, 100 * run, "", np.array([point], float)
        )
    stored = '{"seconds":4.0,"fronts":[[1,[[5,5]]],[2,[[0.6,0.1]]]]}'
    (tmp_path / "traces" / "ft06.solve.001.json").write_text(stored)
    return folder, Analysis(spec, folder.records)


def test_quality_against_time_is_the_mean_hypervolume_so_far(by_hand):
    (line,) = _pictures.growth_figure(*by_hand, "seconds").axes[0].lines
    assert line.get_xdata().tolist() == [1, 2, 3, 4]
    assert 2 * line.get_ydata() == pytest.approx([0, 0.5, 0.5 + 0.01, 1.21 + 0.01])


@pytest.mark.parametrize(
    ("counts", "evaluations", "volumes"),
    [([10, 20], [10, 20, 100, 200], [0, 0.5, 1.21, 1.22]), (None, [100, 200], [1.21, 1.22])],
)
def test_quality_against_evaluations_needs_a_trace_that_has_them(
    by_hand, tmp_path, counts, evaluations, volumes
):
    path = tmp_path / "traces" / "ft06.solve.001.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"evaluations": counts}))
    (line,) = _pictures.growth_figure(*by_hand, "evaluations").axes[0].lines
    assert line.get_xdata().tolist() == evaluations
    assert 2 * line.get_ydata() == pytest.approx(volumes)


def test_a_box_spans_the_runs_quartiles(by_hand):
    panels = {axes.get_xlabel(): axes for axes in _pictures.measures_figure(by_hand[1]).axes}
    corners = panels["Hypervolume"].patches[0].get_path().vertices[:, 0]
    assert (corners.min(), corners.max()) == pytest.approx((0.31, 0.91))


def test_a_trace_keeps_fronts_that_are_new_and_well_apart(tmp_path):
    tracer, path = Tracer(None, ()), tmp_path / "trace.json"
    for seconds, front in (0.1, []), (1, [9]), (1.1, [8]), (2, [9]), (3, [7]):
        tracer(jsspmo.Progress(seconds, 0, 0.5, np.array(front, float).reshape(-1, 1)))
    path.write_text(trace_text(tracer.trace, 5.0))
    assert json.loads(path.read_text())["fronts"] == [[1, [[9]]], [3, [[7]]]]
    assert [len(read_trace(path, *run)) for run in [(5.0, 1), (6.0, 1), (5.0, 2)]] == [2, 0, 0]
