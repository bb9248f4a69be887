"""Against a real Dask cluster on loopback, with workers in processes of their own."""

import os
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from jsspmo import InputError, cli
from jsspmo.experiments import run_experiment

from .doubles import fronts_in, shuffled, wait_for

distributed = pytest.importorskip("distributed")
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
LOOPBACK |= {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
TOML = 'instances = ["ft06"]\nalgorithms = ["cmosa"]\nruns = 1\nmax_evaluations = 20_000'


def test_a_worker_killed_mid_run_changes_no_front(tmp_path):
    victim = tmp_path / "victim"

    def hangs_once(shop, seed):
        if seed % 6 == 0 and not victim.exists():
            victim.write_text(str(os.getpid()))
            time.sleep(600)
        return shuffled(shop, seed)

    def kill_it():
        wait_for(lambda: victim.exists() and victim.read_text() and fronts_in(tmp_path / "dask"))
        saved = len(fronts_in(tmp_path / "dask"))
        psutil.Process(int(victim.read_text())).kill()
        return saved

    algorithms = [hangs_once, {"name": "cmosa", "max_evaluations": 20_000}]
    spec = {"instances": ["ft06"], "algorithms": algorithms, "runs": 6}
    with (
        distributed.LocalCluster(n_workers=2, **LOOPBACK) as cluster,
        ThreadPoolExecutor() as aside,
    ):
        killed = aside.submit(kill_it)
        report = run_experiment(spec, tmp_path / "dask", scheduler=cluster.scheduler_address)
        (tmp_path / "s.toml").write_text(TOML)
        arguments = [str(tmp_path / "s.toml"), "--out", str(tmp_path / "command")]
        assert cli.run(["experiment", *arguments, "--scheduler", cluster.scheduler_address]) == 0
    assert 0 < killed.result() < 12
    assert (len(report.runs), report.failures) == (12, [])
    run_experiment(spec, tmp_path / "local", workers=1)
    local = fronts_in(tmp_path / "local")
    assert fronts_in(tmp_path / "dask") == local
    assert fronts_in(tmp_path / "command") == {"ft06.cmosa.001.json": local["ft06.cmosa.001.json"]}


def test_a_lost_scheduler_is_reported_and_the_runs_so_far_are_kept(tmp_path, monkeypatch):
    monkeypatch.setattr("jsspmo.experiments._cluster._CONNECT_SECONDS", 2)
    spec = {"instances": ["ft06"], "algorithms": [shuffled], "runs": 400}
    with (
        distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **LOOPBACK) as one,
        pytest.raises(InputError, match="lost the Dask scheduler"),
    ):
        run_experiment(
            spec,
            tmp_path,
            scheduler=one.scheduler_address,
            progress=lambda status: status.finished == 2 and one.close(),
        )
    assert 2 <= len(fronts_in(tmp_path)) < 400


def test_an_address_where_nothing_listens(tmp_path, monkeypatch):
    monkeypatch.setattr("jsspmo.experiments._cluster._CONNECT_SECONDS", 0.2)
    spec = {"instances": ["ft06"], "algorithms": [shuffled], "runs": 1}
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach"):
            run_experiment(spec, tmp_path, scheduler=f"tcp://127.0.0.1:{held.getsockname()[1]}")
