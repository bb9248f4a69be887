import errno
import functools
import json
import os
import shutil
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import psutil
import pytest

import jsspmo
from jsspmo.errors import InputError
from jsspmo.experiments import reproduce, run_experiment

from .doubles import fronts_in, rows_of, wait_for

TOML = """
instances = ["ft06"]
algorithms = [{name = "cmosa", starts = 2, max_evaluations = 50_000}]
runs = 4
"""
SPEC = tomllib.loads(TOML)
STORED = Path(__file__).parent / "folder_v1"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run_experiment(SPEC, tmp_path_factory.mktemp("whole"), workers=1).folder


@pytest.fixture
def out(whole, tmp_path):
    return shutil.copytree(whole, tmp_path / "out")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}


def test_a_finished_experiment_runs_nothing_and_writes_the_same_files(out):
    before = contents(out)
    (out / "summary.md").unlink()
    assert "0 new and 4 reused" in str(run_experiment(SPEC, out))
    assert contents(out) == before


def test_missing_and_damaged_runs_are_made_again(whole, out):
    (out / "runs/ft06.cmosa.001.json").unlink()
    os.truncate(out / "runs/ft06.cmosa.002.json", 400)
    (out / "runs/.0123.partial").touch()
    text = str(run_experiment(SPEC, out, workers=1))
    assert "2 new and 2 reused" in text
    assert "ft06.cmosa.002.json was damaged" in text
    assert fronts_in(out) == fronts_in(whole)
    assert len(os.listdir(out / "runs")) == 4


def test_resuming_takes_the_shared_cooling_from_a_saved_run(tmp_path, monkeypatch):
    spec = SPEC | {"tune_once": True, "runs": 2}
    run_experiment(spec, tmp_path, workers=1)
    before = fronts_in(tmp_path)
    (tmp_path / "runs/ft06.cmosa.001.json").unlink()
    monkeypatch.setattr("jsspmo.experiments._runner.tune", lambda *_, **__: pytest.fail("tuned"))
    run_experiment(spec, tmp_path, workers=1)
    assert fronts_in(tmp_path) == before


def test_a_full_disk_stops_the_experiment_and_loses_nothing(whole, tmp_path, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def fill_the_disk(status):
        if status.finished == 2:
            monkeypatch.setattr(os, "fsync", no_space)

    with pytest.raises(InputError, match=r"No space left.*resumes"):
        run_experiment(SPEC, tmp_path, workers=1, progress=fill_the_disk)
    monkeypatch.undo()
    assert "2 new and 2 reused" in str(run_experiment(SPEC, tmp_path, workers=1))
    assert fronts_in(tmp_path) == fronts_in(whole)


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("how", "code"), [("ctrl-c", 130), ("kill", -9)])
def test_a_stopped_command_leaves_no_worker_and_resumes(whole, tmp_path, how, code):
    # One worker is held in an endless run while the other makes the short one.
    endless = TOML.replace("}]", '}, {name = "cmota", starts = 100_000}]')
    (tmp_path / "s.toml").write_text(endless.replace("runs = 4", "runs = 1"))
    command = [sys.executable, "-m", "jsspmo", "experiment", "s.toml", "--out=.", "--workers=2"]
    process = subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        wait_for(lambda: fronts_in(tmp_path) or process.poll() is not None)
        assert process.poll() is None, process.stderr.read()
        assert psutil.Process(process.pid).children()
        if how == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
        else:
            process.kill()
        # The workers hold this pipe too, so it closes only when they are all gone.
        _, errors = process.communicate(timeout=60)
    finally:
        process.kill()
    assert process.returncode == code
    assert "Traceback" not in errors
    assert "3 new and 1 reused" in str(run_experiment(SPEC, tmp_path, workers=1))
    assert fronts_in(tmp_path) == fronts_in(whole)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"algorithms": [{"name": "cmosa", "starts": 3}]}, "starts was 2, now 3"),
        ({"algorithms": [SPEC["algorithms"][0] | {"name": "cmota", "label": "CMOSA"}]}, "name was"),
        ({"time_limit": 9}, "time_limit was unset"),
        ({"seed": 1}, "seed was 0, now 1"),
        ({"tune_once": True}, "tune_once"),
        ({"objectives": ["makespan"]}, "objectives"),
        ({"instances": [{"source": "ft06", "due_factor": 1.2}]}, "the shop differs"),
    ],
)
def test_a_changed_spec_is_refused_and_the_folder_untouched(out, change, message):
    before = contents(out)
    with pytest.raises(InputError, match=message):
        run_experiment(SPEC | change, out)
    assert contents(out) == before


def test_runs_that_a_spec_drops_are_left_out_but_still_guarded(out):
    report = run_experiment(
        SPEC | {"algorithms": [{"name": "cmota", "max_evaluations": 99}]}, out, workers=1
    )
    assert {row["algorithm"] for row in report.runs} == {"cmota"}
    assert "left out: 4" in str(report)
    with pytest.raises(InputError, match="starts was 2, now unset"):
        run_experiment(SPEC | {"algorithms": ["cmosa"]}, out)


@pytest.mark.parametrize(
    ("manifest", "message"),
    [(None, "is missing"), ("[]", "damaged"), ('{"version": 2}', "upgrade")],
)
def test_runs_of_unknown_origin_are_refused(out, manifest, message):
    (out / "experiment.json").unlink()
    if manifest:
        (out / "experiment.json").write_text(manifest)
    with pytest.raises(InputError, match=message):
        run_experiment(SPEC, out)


@pytest.mark.parametrize("name", ["experiment.json", "instances.csv", "summary.md", "tables.md"])
def test_a_users_own_file_is_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text('{"mine": 1}')
    command = reproduce if name == "tables.md" else functools.partial(run_experiment, SPEC)
    for _ in range(2):
        with pytest.raises(InputError, match=name):
            command(tmp_path, progress=lambda _: pytest.fail("it began"))
    assert (tmp_path / name).read_text() == '{"mine": 1}'


@pytest.mark.skipif(sys.platform == "win32", reason="folders have no locks there")
def test_two_commands_cannot_share_a_folder(out):
    with pytest.raises(InputError, match="another experiment is running"):
        run_experiment(SPEC, out, progress=lambda _: run_experiment(SPEC, out))
    assert "4 reused" in str(run_experiment(SPEC, out))


def test_timings_are_saved_along_the_way_and_count_each_run_once(tmp_path, monkeypatch):
    def timed_runs(_=None):
        timings = json.loads((tmp_path / "experiment.json").read_text())["timings"]
        seen.append(sum(timing["runs"] for timing in timings))

    seen = []
    monkeypatch.setattr("jsspmo.experiments._runner._SECONDS_BETWEEN_TIMINGS", 0)
    run_experiment(SPEC, tmp_path, workers=1, progress=timed_runs)
    timed_runs()
    assert seen == [0, 0, 1, 2, 3, 4]


def test_a_run_under_the_wrong_name_is_refused(out):
    shutil.copy(out / "runs/ft06.cmosa.001.json", out / "runs/ft06.cmosa.002.json")
    with pytest.raises(InputError, match="not a run of this experiment"):
        run_experiment(SPEC, out)


def test_a_folder_of_format_version_1_opens(tmp_path):
    out = shutil.copytree(STORED, tmp_path / "out")
    report = run_experiment(out / "spec.toml", out)
    assert "0 new and 8 reused" in str(report)
    assert report.overhead > 0
    for row, stored in zip(report.runs, rows_of(STORED / "runs.csv"), strict=True):
        for column in ("seed", "mid", "hypervolume", "igd"):
            assert row[column] == pytest.approx(float(stored[column]))
        for column in ("spacing", "spread"):
            expected = float(stored[column] if row["points"] > 2 else "nan")
            assert row[column] == pytest.approx(expected, nan_ok=True)
    saved = map(jsspmo.load_result, out.glob("runs/*"))
    assert sorted((one.seed, len(one)) for one in saved) == sorted(
        (row["seed"], row["points"]) for row in report.runs
    )
