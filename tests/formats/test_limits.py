"""Files past the limits are refused before they fill the memory."""

import subprocess
import sys
import zipfile

import pytest

from tests.formats.files import bare_workbook, sheet_xml

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

# Half a gigabyte and 20 s of CPU beyond what the imports took. A cap that is hit fails the test.
CAPPED = """
import resource, sys, openpyxl, jsspmo
taken = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (taken + 2**29, taken + 2**29))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
try:
    getattr(jsspmo, sys.argv[2])(sys.argv[1])
except jsspmo.InputError as error:
    print(error)
"""


def refusal(path, function="load"):
    command = [sys.executable, "-c", CAPPED, path, function]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


FAR_CELL = b'<sheetData><row r="999999999"><c r="XFD999999999"><v>1</v></c></row></sheetData>'
WIDE_ROWS = b'<row><c r="XFD1"><v>1</v></c></row>' * 10**5
FILES = {
    "a billion jobs": (lambda: b"1000000000 5\n0 1 1 2\n", "1,000,000,000 jobs"),
    "a billion machines": (lambda: b"1 1000000000\n0 1\n", "1,000,000,000 machines"),
    "only the header": (lambda: b"1000000000 1000000000\n", "limit"),
    "too many rows": (lambda: b"job,machine,time\n" + b"A,M,1\n" * 3 * 10**6, "too many rows"),
    "one long job": (lambda: b"1 2\n" + b"0 1 " * 4 * 10**6, "too many"),
    "too many cells": (lambda: b"job,machine,time\nA,M,1" + b"," * 5 * 10**7, "too many cells"),
    "too much JSON": (lambda: b'{"jobs": [[' + b"[0,1]," * 5 * 10**6, "too many"),
    "a far cell": (lambda: bare_workbook({"S": FAR_CELL}), "too many"),
    "wide rows": (
        lambda: bare_workbook({"S": b"<sheetData>" + WIDE_ROWS + b"</sheetData>"}),
        "too many cells",
    ),
}


@pytest.mark.parametrize(("content", "words"), FILES.values(), ids=FILES)
def test_too_large_a_shop(tmp_path, content, words):
    (tmp_path / "shop").write_bytes(content())
    assert words in refusal(tmp_path / "shop")


def test_a_workbook_that_unpacks_past_the_limit(tmp_path):
    path = tmp_path / "shop.xlsx"
    path.write_bytes(bare_workbook({"S": sheet_xml([["job", "machine", "time"], ["A", "M", 1]])}))
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(257):
            member.write(b" " * 2**20)
    assert "over 256 MB" in refusal(path)


@pytest.mark.parametrize("function", ["load", "load_result"])
def test_a_file_past_the_limit(tmp_path, function):
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(2**32)
    assert "256 MB" in refusal(tmp_path / "sparse", function)
