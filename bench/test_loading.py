"""How fast files load, and that time and memory grow in step with size.

Each load runs in a fresh process and is judged by its CPU time. `pytest -s` prints the figures.
"""

import json
import random
import subprocess
import sys

import openpyxl
import pytest

from tests.formats.files import bare_workbook, sheet_xml

STEPS = 20
HEADER = ["Job", "Step", "Machine", "Duration", "Release", "Due", "Weight"]
MEASURE = """
import json, sys, time, jsspmo
def peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
memory, seconds = peak(), time.process_time()
shop = jsspmo.load(sys.argv[1])
print(json.dumps([time.process_time() - seconds, peak() - memory, sum(map(len, shop.jobs))]))
"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads its memory from /proc")


def jobs(operations):
    rng = random.Random(1)
    for _ in range(operations // STEPS):
        yield [(machine, rng.randint(1, 9999) / 100) for machine in rng.sample(range(STEPS), STEPS)]


def rows(operations):
    yield HEADER
    for job, route in enumerate(jobs(operations)):
        for step, (machine, time) in enumerate(route, 1):
            yield [f"W{job}", 10 * step, f"M{machine}", time, job % 50, 2000 + job, 1 + job % 5]


def write_csv(path, operations):
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows(operations)))


def write_machine_columns(path, operations):
    lines = [["Job", *(f"M{machine}" for machine in range(STEPS))]]
    lines += [[f"W{j}", *(time for _, time in route)] for j, route in enumerate(jobs(operations))]
    path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))


def write_xlsx(path, operations):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows(operations):
        sheet.append(row)
    book.save(path)


def write_narrow_xlsx(path, operations):
    """Seven columns of a million rows would unpack past 256 MB."""
    path.write_bytes(bare_workbook({"Sheet": sheet_xml(row[:4] for row in rows(operations))}))


def write_standard(path, operations):
    lines = (" ".join(f"{machine} {time}" for machine, time in job) for job in jobs(operations))
    path.write_text(f"{operations // STEPS} {STEPS}\n" + "\n".join(lines) + "\n")


def write_json(path, operations):
    keys = "job", "operation", "machine", "duration"
    _, *body = rows(operations)
    path.write_text(json.dumps({"data": [dict(zip(keys, row, strict=False)) for row in body]}))


def measured(write, operations, folder):
    """CPU seconds, and the megabytes by which the peak memory rose."""
    write(folder / "shop", operations)
    printed = subprocess.check_output([sys.executable, "-c", MEASURE, folder / "shop"])
    seconds, megabytes, loaded = json.loads(printed)
    assert loaded == operations
    print(f"\n{write.__name__[6:]}, {operations:,} operations: {seconds:.2f} s, {megabytes:.0f} MB")
    return seconds, megabytes


@pytest.mark.parametrize(("write", "most_seconds"), [(write_csv, 2), (write_xlsx, 15)])
def test_100_000_operations_load_quickly(write, most_seconds, tmp_path):
    assert measured(write, 100_000, tmp_path)[0] < most_seconds


@pytest.mark.parametrize(
    "write", [write_csv, write_standard, write_machine_columns, write_json, write_narrow_xlsx]
)
def test_time_and_memory_grow_in_step_with_size(write, tmp_path):
    seconds, megabytes = measured(write, 100_000, tmp_path)
    more_seconds, more_megabytes = measured(write, 1_000_000, tmp_path)
    # Ten times the size, with room for caches that the larger shop outgrows.
    assert more_seconds < 20 * seconds and more_megabytes < 13 * megabytes
