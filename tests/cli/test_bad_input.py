"""Bad input gets one line and exit code 2, and leaves every file as it was."""

import errno
import os
import sys
from pathlib import Path

import pytest

from tests.formats.files import workbook

# A search that began would outlast any test.
ENDLESS = "solve ta71 --threads 1 --time-limit 1e6"


def files():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def assert_refused(jsspmo, line, words, after_lines=0):
    before = files()
    code, out, err = jsspmo(line)
    *said, complaint = err.splitlines()
    assert len(said) == after_lines
    assert (code, out) == (2, "")
    assert complaint.startswith("jsspmo: ")
    assert words in complaint
    assert files() == before


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("slove ft06", "No such command"),
        ("solve", "Missing argument"),
        ("solve ft6x", "no such file or bundled instance"),
        ("solve absent.csv", "absent.csv: there is no such file"),
        ("solve .", "folder"),
        ("solve ft06 --sede 1", "No such option"),
        ("solve ft06 --seed one", "Invalid value for '--seed'"),
        ("solve ft06 --seed -1", "--seed is -1"),
        ("solve ft06 --time-limit nan", "--time-limit is nan"),
        ("solve ft06 --max-evaluations 0", "--max-evaluations is 0"),
        ("solve ft06 --threads 0", "--threads is 0"),
        ("solve ft06 --algorithm tabu", "no algorithm 'tabu'"),
        ("solve ft06 --algorithm sa --variant published", "sa takes no --variant"),
        ("solve ft06 --objectives speed", "no objective 'speed'"),
        ("solve ft06 --objectives makespan,makespan", "makespan twice"),
        ("solve ft06 --column job", "write it like job=Lot"),
        ("solve ft06 --start 2027-01-18", "--time-unit"),
        ("solve press.json --time-unit h", "leave out the reading options"),
        ("solve ft06 --initial press.json", "another shop"),
        ("solve ft06 --algorithm cmosa --variant old", "--variant is 'old'"),
        ("plot press.json --by day -o gantt.png", "--by is 'day'"),
        (f"{ENDLESS} --out absent/result.json", "its folder does not exist"),
        (f"{ENDLESS} --export absent/plan.xlsx", "its folder does not exist"),
        (f"{ENDLESS} --report absent/page.html", "its folder does not exist"),
        (f"{ENDLESS} --out .", "it is a folder"),
        (f"{ENDLESS} --out plan.xlsx", "use --export"),
        (f"{ENDLESS} --export plan.doc", "end the name with .xlsx"),
        (f"{ENDLESS} --report page.pdf", "end the name with .html"),
        (f"{ENDLESS} --best speed", "no objective 'speed'"),
        ("solve press.json --out ./press.json", "it is also an input"),
        ("show absent.json", "cannot read absent.json"),
        ("export press.json --row 4", "choose from 0 to 3"),
        ("export press.json --row -1", "choose from 0 to 3"),
        ("export press.json --row 1 --best makespan", "already names one schedule"),
        ("export press.json --at-most makespan", "write it like makespan=1000"),
        ("export press.json --at-most makespan=soon", "give a number"),
        ("export press.json --at-most makespan=6 -o plan.csv", "the least is 7"),
        ("export press.json --by day", "--by is 'day'"),
        ("plot press.json -o front.bmp", "end the name with .png"),
        ("plot press.json dated.json -o front.png", "different shops"),
        ("plot press.json press.json --gantt -o front.png", "give only one"),
        ("report press.json -o press.json", "end the name with .html"),
        ("check ft06 absent.csv", "absent.csv: there is no such file"),
        ("instances zz", "no bundled name starts with 'zz'"),
    ],
)
def test_refusal(jsspmo, line, words):
    assert_refused(jsspmo, line, words)


@pytest.mark.parametrize("line", [f"{ENDLESS} --report page.html", "report press.json -o a.html"])
def test_a_missing_extra_gives_its_install_command(jsspmo, monkeypatch, line):
    monkeypatch.setitem(sys.modules, "plotly", None)
    assert_refused(jsspmo, line, 'pip install ".[report]"')


@pytest.mark.parametrize(
    ("command", "name"),
    [("export", "a.csv"), ("export", "a.xlsx"), ("plot", "a.png"), ("report", "a.html")],
)
def test_a_failed_write_leaves_the_earlier_file(jsspmo, monkeypatch, command, name):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path(name).write_text("last week's")
    monkeypatch.setattr(os, "fsync", full_disk)
    line, words = f"{command} press.json -o {name}", f"{name}: No space left on device"
    assert_refused(jsspmo, line, words, after_lines=2 * (command == "export"))


@pytest.mark.parametrize(
    "line",
    [
        *(
            "show {}",
            "export {}",
            "report {} -o a.html",
            "plot {} -o a.png",
            "compare press.json {}",
        ),
        "solve ft06 --initial {}",
    ],
)
@pytest.mark.parametrize(
    "content",
    [
        *(workbook({"Plan": "job|start\nA|0"}), b"\x89PNG\xff\x00", "Säge;1".encode("cp1252"), b""),
        *(b"2 2\n0 3 1 2", b'{"jobs": [[[0, 3]]]}', b'{"version": 1, "settings": {}}', None),
    ],
    ids=["workbook", "picture", "table", "empty", "benchmark", "shop", "manifest", "missing"],
)
def test_a_file_that_is_no_result_is_told_how_to_make_one(jsspmo, line, content):
    if content is not None:
        Path("given").write_bytes(content)
    assert_refused(jsspmo, line.format("given"), "make one with `jsspmo solve SHOP --out")
