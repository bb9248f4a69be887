"""Any shop, saved in any manner, loads as itself."""

import csv
import io
import json

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.formats.files import workbook

each_example_overwrites_the_file = settings(
    max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture]
)

JOB_NAMES = [
    "007",
    "7",
    "NA",
    "A-12",
    "Größe 3",
    'The "big" one',
    "a,b",
    "x;y",
    "=B2",
    "Lot",
    "1,5",
]
MACHINES = ["Säge", "Lathe 2", "Mill", "Paint", "QC", "5-axis"]
quarters = st.integers(0, 200).map(lambda n: n / 4)
jobs = st.fixed_dictionaries(
    {
        "route": st.lists(st.tuples(st.sampled_from(MACHINES), quarters), min_size=1, max_size=12),
        "due": quarters.map(lambda time: time - 5),
        "release": quarters,
        "weight": quarters,
    }
)
shops = st.dictionaries(st.sampled_from(JOB_NAMES), jobs, min_size=1, max_size=5)
numbered_shops = st.lists(
    st.lists(st.tuples(st.integers(0, 4), st.integers(0, 99)), min_size=1, max_size=6),
    min_size=1,
    max_size=6,
)


def described(shop):
    return {
        name: {
            "route": [(shop.machine_names[machine], time) for machine, time in shop.jobs[j]],
            "due": shop.due_dates[j],
            "release": shop.release_dates[j],
            "weight": shop.weights[j],
        }
        for j, name in enumerate(shop.job_names)
    }


def saved(rows, draw):
    """The rows as some program would save them."""
    if draw(st.booleans()):
        rows = [["Open orders"], [], *rows]
    separator = draw(st.sampled_from([",", ";", "\t", "xlsx"]))
    if separator == "xlsx":
        return workbook({"Sheet1": rows}, keep_as_text)
    mark, text = draw(st.sampled_from(".,")), io.StringIO()
    writer = csv.writer(
        text,
        delimiter=separator,
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    )
    for row in rows:
        writer.writerow(f"{c:g}".replace(".", mark) if isinstance(c, float) else c for c in row)
    return text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


def keep_as_text(book):
    for cell in (cell for sheet in book for row in sheet.rows for cell in row):
        if cell.data_type == "f":
            cell.data_type = "s"


@each_example_overwrites_the_file
@given(shop=shops, data=st.data())
def test_a_row_for_each_operation(load, shop, data):
    label = data.draw(st.sampled_from(["{}", "{}0", "Op{}", "{:04}"]))
    rows = [
        [name, label.format(step), machine, time, job["due"], job["release"], job["weight"], "x"]
        for name, job in shop.items()
        for step, (machine, time) in enumerate(job["route"], 1)
    ]
    header = ["Job", "STEP", "machine", "Duration", "Due date", "Release", "Weight", "Notes"]
    order = data.draw(st.permutations(range(len(header))))
    rows = [
        [row[column] for column in order] for row in [header, *data.draw(st.permutations(rows))]
    ]
    assert described(load(saved(rows, data.draw))) == shop


@each_example_overwrites_the_file
@given(shop=shops, data=st.data())
def test_a_row_for_each_job(load, shop, data):
    rows = [["Job", *MACHINES, "Due", "Release", "Weight"]]
    for name, job in shop.items():
        times = dict(job["route"])
        job["route"] = [(machine, times[machine]) for machine in MACHINES if machine in times]
        rows.append([name, *map(times.get, MACHINES), job["due"], job["release"], job["weight"]])
    assert described(load(saved(rows, data.draw))) == shop


@settings(each_example_overwrites_the_file, max_examples=20)
@given(shop=shops)
def test_separate_sheets(load, shop):
    header = ["Job", *(f"O{step}" for step in range(1, 13))]
    routes, times = (
        [header, *([name, *(step[part] for step in job["route"])] for name, job in shop.items())]
        for part in (0, 1)
    )
    roles = ["due", "release", "weight"]
    dates = [["Job", *roles], *([n, *map(job.get, roles)] for n, job in reversed(shop.items()))]
    sheets = {"Times": times, "Routes": routes, "Dates": dates}
    assert described(load(workbook(sheets, keep_as_text))) == shop


@each_example_overwrites_the_file
@given(shop=numbered_shops, layout=st.sampled_from(["standard", "fjsplib", "json"]))
def test_benchmarks(load, shop, layout):
    rows = {
        "standard": [f"{len(shop)} 5"]
        + [" ".join(f"{m} {time}" for m, time in job) + " -1 -1" for job in shop],
        "fjsplib": [f"{len(shop)} 5 1"]
        + [f"{len(job)} " + " ".join(f"1 {m} {time}" for m, time in job) for job in shop],
        "json": [json.dumps({"jobs": shop})],
    }[layout]
    loaded = described(load("\n".join(rows) + "\n"))
    assert [[(int(m), time) for m, time in job["route"]] for job in loaded.values()] == shop
