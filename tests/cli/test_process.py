"""What only a real process shows: a terminal, Ctrl-C, a closed pipe and what is imported."""

import contextlib
import os
import select
import signal
import subprocess
import sys

import pytest

import jsspmo

COMMAND = [sys.executable, "-m", "jsspmo"]
PATIENCE = 60  # seconds; only a hang reaches it

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal and signals")


@contextlib.contextmanager
def on_a_terminal(folder, line):
    """Yields the process, and a function that reads its standard error up to some words."""
    screen, device = os.openpty()
    seen = bytearray()

    def wait_for(words):
        while words.encode() not in seen:
            assert select.select([screen], [], [], PATIENCE)[0], seen
            seen.extend(os.read(screen, 4096))
        return seen.decode(errors="replace")

    process = subprocess.Popen(
        [*COMMAND, *line.split()],
        cwd=folder,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "100"},
        stdout=subprocess.PIPE,
        stderr=device,
        text=True,
        # A shell's background job, as under CI, would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with process, open(screen), open(device):
        try:
            yield process, wait_for
        finally:
            process.kill()


@posix_only
@pytest.mark.parametrize(("algorithm", "words"), [("solve", "best makespan"), ("cmosa", "Ctrl-C")])
def test_ctrl_c_after_live_progress_saves_the_front_and_exits_130(tmp_path, algorithm, words):
    line = f"solve ta71 --algorithm {algorithm} --threads 1 --time-limit 1000 --out front.json"
    with on_a_terminal(tmp_path, line) as (process, wait_for):
        assert "evaluations" in wait_for(words)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in wait_for("Wrote front.json")
        out, _ = process.communicate(timeout=PATIENCE)
    saved = jsspmo.load_result(tmp_path / "front.json")
    assert (process.returncode, saved.stop_reason) == (130, "interrupted")
    assert len(out.splitlines()) == len(saved) + 2


@posix_only
def test_ctrl_c_while_reading_exits_130(tmp_path):
    os.mkfifo(tmp_path / "plan.csv")
    with (
        on_a_terminal(tmp_path, "check ft06 plan.csv") as (process, _),
        open(tmp_path / "plan.csv", "w"),  # returns once the command has opened it too
    ):
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130


@posix_only
def test_a_closed_pipe_ends_quietly_and_loses_no_file(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    line = "solve ft06 --threads 1 --max-evaluations 1000 --out front.json"
    with open(writer) as closed:
        ended = subprocess.run(
            [*COMMAND, *line.split()], cwd=tmp_path, stdout=closed, stderr=subprocess.PIPE
        )
    assert b"Broken" not in ended.stderr
    assert jsspmo.load_result(tmp_path / "front.json").instance.name == "ft06"


def test_starting_up_imports_no_heavy_library():
    code = "import sys, jsspmo.cli; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numpy" in loaded
    assert not loaded & {"matplotlib", "openpyxl", "plotly", "scipy", "moocore", "dask"}
