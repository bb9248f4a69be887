"""Against a real Dask cluster on loopback, with workers in processes of their own."""

import asyncio
import os
import socket
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from jsspmo import cli
from jsspmo.errors import InputError
from jsspmo.experiments import run_experiment

from .doubles import fronts_in, shuffled, wait_for

distributed = pytest.importorskip("distributed")
dask = pytest.importorskip("dask")
SPEC = {"instances": ["ft06"], "algorithms": [shuffled], "runs": 1}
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
    monkeypatch.setattr("jsspmo.experiments._connection._CONNECT_SECONDS", 2)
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
    monkeypatch.setattr("jsspmo.experiments._connection._CONNECT_SECONDS", 0.2)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach"):
            run_experiment(SPEC, tmp_path, scheduler=f"tcp://127.0.0.1:{held.getsockname()[1]}")


@pytest.mark.parametrize(
    ("greeting", "words"), [(b"", "does not answer"), (b"SSH-2.0-Server\r\n", "does not speak")]
)
@pytest.mark.parametrize("in_a_notebook", [False, True])
def test_a_port_of_another_program(tmp_path, monkeypatch, greeting, words, in_a_notebook):
    monkeypatch.setattr("jsspmo.experiments._connection._CONNECT_SECONDS", 3 if greeting else 0.2)

    def run():
        return run_experiment(SPEC, tmp_path, scheduler=f"127.0.0.1:{server.getsockname()[1]}")

    async def cell():
        return run()

    def greet():
        connection, _ = server.accept()
        connection.sendall(greeting)
        return connection

    with socket.create_server(("127.0.0.1", 0)) as server, ThreadPoolExecutor() as aside:
        greeted = aside.submit(greet)
        with pytest.raises(InputError, match=words):
            asyncio.run(cell()) if in_a_notebook else run()
        greeted.result().close()


def test_tls_without_certificates(tmp_path):
    with pytest.raises(InputError, match=r"TLS needs certificates.*TLS__CA_FILE"):
        run_experiment(SPEC, tmp_path, scheduler="tls://127.0.0.1:0")
    absent = {
        "distributed.comm.tls.ca-file": "absent",
        "distributed.comm.tls.client.cert": "absent",
    }
    with dask.config.set(absent), pytest.raises(InputError, match="certificates cannot be read"):
        run_experiment(SPEC, tmp_path, scheduler="tls://127.0.0.1:0")


def test_a_scheduler_without_workers_says_so_and_goes_on_when_one_joins(tmp_path):
    said = []
    with (
        distributed.LocalCluster(n_workers=0, processes=False, protocol="tcp", **LOOPBACK) as one,
        warnings.catch_warnings(),
    ):

        def add_a_worker(message, *_):
            if "waiting for one to join" in str(message):
                said.append(message)
                one.scale(1)

        warnings.simplefilter("always")
        warnings.showwarning = add_a_worker
        report = run_experiment(SPEC, tmp_path, scheduler=one.scheduler_address)
        assert (len(said), len(report.runs)) == (1, 1)
        with pytest.raises(InputError, match="that is a Dask worker"):
            run_experiment(SPEC, tmp_path, scheduler=next(iter(one.workers.values())).address)
