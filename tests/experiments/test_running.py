import os
from statistics import fmean, stdev

import numpy as np
import pytest

import jsspmo
from jsspmo import cli
from jsspmo.errors import InputError
from jsspmo.experiments import run_experiment
from jsspmo.experiments._progress import Timing, overhead

from .doubles import fronts_in, rows_of, shuffled

BRIEF = {"starts": 2, "max_evaluations": 60_000}
ALGORITHMS = [{"name": "cmosa", **BRIEF}, {"name": shuffled, "label": "=by/chance"}]
SPEC = {"instances": ["ft06", "la01"], "algorithms": ALGORITHMS, "runs": 4}


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    statuses = []
    folder = tmp_path_factory.mktemp("experiment") / "new" / "out"
    return run_experiment(SPEC, folder, workers=2, progress=statuses.append), statuses


def test_each_run_is_the_result_of_calling_the_solver_with_its_seed(done):
    report, _ = done
    assert len(fronts_in(report.folder)) == len(report.runs) == 16
    saved = jsspmo.load_result(report.folder / "runs/la01.cmosa.003.json")
    assert np.array_equal(saved.front, jsspmo.run_cmosa("la01", saved.seed, **BRIEF).front)
    own = jsspmo.load_result(report.folder / "runs/la01._by_chance.003.json")
    assert own.seed == saved.seed
    assert np.array_equal(own.front, shuffled(own.instance, own.seed).front)
    assert len({row["seed"] for row in report.runs}) == 8


def test_fronts_do_not_depend_on_order_or_workers(done, tmp_path):
    backwards = SPEC | {"instances": ["la01", "ft06"], "algorithms": ALGORITHMS[::-1]}
    run_experiment(backwards, tmp_path, workers=1)
    assert fronts_in(tmp_path) == fronts_in(done[0].folder)


def test_the_tables_agree_with_plain_arithmetic_on_the_saved_runs(done):
    folder = done[0].folder
    fronts = {name: front for name, front in fronts_in(folder).items() if name.startswith("la01")}
    points = {tuple(point) for front in fronts.values() for point in front}
    best = sorted(p for p in points if sum(all(np.less_equal(q, p)) for q in points) == 1)

    def la01(file):
        return [row for row in rows_of(folder / file) if row["instance"] == "la01"]

    assert [tuple(map(float, [*row.values()][1:])) for row in la01("reference_fronts.csv")] == best
    low, high = np.min([*points], axis=0), np.max([*points], axis=0)
    assert [float(row["upper"]) for row in la01("bounds.csv")] == high.tolist()
    front = np.array(fronts["la01._by_chance.002.json"])
    gaps = [min(np.linalg.norm((front - point) / (high - low), axis=1)) for point in best]
    (row,) = (r for r in la01("runs.csv") if (r["algorithm"], r["run"]) == ("'=by/chance", "2"))
    assert float(row["igd"]) == pytest.approx(np.linalg.norm(gaps) / len(best))
    mids = [np.linalg.norm(f, axis=1).mean() for name, f in fronts.items() if "cmosa" in name]
    assert float(la01("instances.csv")[0]["mid"]) == pytest.approx(fmean(mids))
    volumes = [float(row["hypervolume"]) for row in la01("runs.csv")[:4]]
    cell = f"| la01 | {fmean(volumes):.3f} ± {stdev(volumes):.3f} |"
    assert cell in (folder / "summary.md").read_text(encoding="utf-8")
    assert [row["coverage"] for row in la01("coverage.csv")] == ["1.0", "0.0"]


def test_the_summary_names_the_winner_in_every_form(done):
    report, _ = done
    test = rows_of(report.folder / "wilcoxon.csv")[0]
    assert (test["measure"], test["pairs"], test["better"]) == ("mid", "8", "cmosa")
    assert float(test["p_holm"]) == pytest.approx(2 / 256)
    assert "| cmosa | =by/chance | A 0.008 |" in (report.folder / "summary.md").read_text("utf-8")
    assert "cmosa & =by/chance & A 0.008 &" in (report.folder / "summary.tex").read_text()
    assert "A 0.008" in str(report)
    assert f"Orchestration overhead: {report.overhead:.1%}" in str(report)


def test_overhead_is_wall_time_times_workers_over_the_runs_own():
    timings = [Timing("runs", 2, 50, 9, 100), Timing("analysis", 2, 2, 0, 0)]
    assert overhead(timings) == pytest.approx(0.04)
    assert overhead([*timings, Timing("tuning", 2, 30, 0, 0)]) == pytest.approx(0.04)
    assert overhead([]) is None


def test_progress_counts_every_run(done):
    _, statuses = done
    assert [status.finished for status in statuses] == list(range(17))
    assert statuses[0] == (0, 0, 16, 0, None)
    assert statuses[-1] == (16, 0, 16, 1, 0)


def test_long_runs_go_first_and_may_share_one_tuning(tmp_path):
    spec = {"instances": ["ft06", "la01"], "algorithms": ALGORITHMS[:1], "runs": 2}
    seen = []
    run_experiment(
        spec | {"tune_once": True, "objectives": ["total_flow_time", "makespan"]},
        tmp_path,
        workers=1,
        progress=lambda _: seen.append(list(fronts_in(tmp_path))),
    )
    assert seen[2] == ["la01.cmosa.001.json", "la01.cmosa.002.json"]
    one, other = (jsspmo.load_result(tmp_path / "runs" / name) for name in seen[2])
    assert one.options["cooling"] == other.options["cooling"]
    assert one.objectives == ("total_flow_time", "makespan")


def test_failed_runs_are_reported_and_retried_while_the_others_go_on(tmp_path):
    mended = tmp_path / "mended"

    def moody(shop, seed):
        print("chatter that must not reach the pipe")
        if mended.exists() or seed % 4 == 0:
            return shuffled(shop, seed)
        if seed % 4 == 1:
            os._exit(7)
        return 1 / (seed % 4 - 2)

    spec = {"instances": ["ft06"], "algorithms": [moody, shuffled], "runs": 4}
    report = run_experiment(spec, tmp_path, workers=1)
    assert len(report.runs) == 5
    assert sorted(row["error"] for row in rows_of(tmp_path / "failures.csv")) == [
        "InputError: it returned 1.0: return a jsspmo.Result",
        "ZeroDivisionError: division by zero",
        "its worker process died (exit status 7)",
    ]
    assert "Failed runs: 3" in str(report)
    mended.touch()
    report = run_experiment(spec, tmp_path, workers=1)
    assert (len(report.runs), report.failures, rows_of(tmp_path / "failures.csv")) == (8, [], [])


def test_means_leave_out_an_instance_that_an_algorithm_never_finished(tmp_path):
    def picky(shop, seed):
        return shuffled(jsspmo.load("ft06"), seed)

    spec = {"instances": ["ft06", "la01"], "algorithms": [picky, shuffled], "runs": 1}
    report = run_experiment(spec, tmp_path, workers=1)
    assert "another shop" in report.failures[0]["error"]
    assert "over 1 instance\n" in str(report)
    assert "for want of runs: la01" in str(report)


def test_the_command_exits_1_when_a_run_fails(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("jsspmo.experiments._local._Worker.perform", lambda *_: "no memory")
    (tmp_path / "s.toml").write_text('instances = ["ft06"]\nalgorithms = ["cmosa"]\nruns = 1')
    assert cli.run(["experiment", str(tmp_path / "s.toml"), "--out", str(tmp_path)]) == 1
    assert "cmosa on ft06, run 1: no memory" in capsys.readouterr().out


@pytest.mark.parametrize("out", ["file", "file/below", "taken"])
def test_an_unwritable_output_is_reported_before_any_run(tmp_path, out):
    (tmp_path / "file").touch()
    (tmp_path / "taken/summary.md").mkdir(parents=True)
    with pytest.raises(InputError, match="cannot write"):
        run_experiment(SPEC, tmp_path / out, progress=lambda _: pytest.fail("it began"))


@pytest.mark.parametrize("options", [{"workers": 0}, {"progress": 1}, {"scheduler": ""}])
def test_wrong_keywords_are_refused(tmp_path, options):
    with pytest.raises(InputError, match=next(iter(options))):
        run_experiment(SPEC, tmp_path, **options)
