"""What the fuzzer calls. Any bytes must give a valid object or an InputError of one line."""

import math
import re
import warnings
from functools import partial
from pathlib import Path

import jsspmo
from jsspmo.experiments._spec import read_spec
from jsspmo.formats.edited import read_schedules
from jsspmo.formats.edited.table import Spelling
from jsspmo.formats.export_headings import is_export
from jsspmo.formats.recognition import may_hold_a_shop
from jsspmo.formats.source import is_workbook
from tests.formats.files import bare_workbook, grid, sheet_xml

# The first byte of an input chooses among these.
_OPTIONS = (
    {},
    {"start": "2027-01-18T06:00", "time_unit": "h"},
    {"start": "2027-01-18T00:00+01:00", "day_first": True, "decimal": ","},
    {"name": "2", "start": "2027-01-18", "shifts": "Mon-Fri 6-22", "due_time": "17:00"},
    {"columns": {"setup": "setup", "quantity": "qty", "weight": None}},
)


def _outcome(read, data, folder, **options):
    path = Path(folder) / "input"
    path.write_bytes(data)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", UserWarning)
        try:
            return read(path, **options)
        except jsspmo.InputError as error:
            assert "\n" not in str(error) and len(str(error)) < 3000, repr(error)
            return None


def _load(data, folder, wrap=bytes, **options):
    options |= _OPTIONS[sum(data[:1]) % len(_OPTIONS)]
    shop = _outcome(jsspmo.load, wrap(data[1:]), folder, **options)
    is_spared = may_hold_a_shop(Path(folder) / "input", is_export)
    if shop is not None:
        assert is_spared or options or any(word in data for word in (b"written_by", b"end", b"<"))
        assert shop.jobs and all(shop.jobs)
        steps = (dict([s]) if isinstance(s, tuple) else s for job in shop.jobs for s in job)
        for machine, duration in (pair for step in steps for pair in step.items()):
            assert 0 <= machine < len(shop.machine_names) and 0 <= duration < math.inf
        for values in (shop.due_dates, shop.release_dates, shop.weights):
            assert len(values) == len(shop.jobs) and all(math.isfinite(v or 0) for v in values)
    return shop


def text(data, folder):
    return _load(data, folder)


def json(data, folder):
    return _load(data, folder, format="json")


def workbook(data, folder):
    return _load(data, folder, _as_workbook)


def _as_workbook(data):
    """A changed byte would only break a zip's checksum, so inputs are sheets, to be packed here.

    Sheets are parted by NUL. Each is a line with its name, then XML or text for `grid`.
    """
    if is_workbook(data):
        return data
    sheets = {}
    for part in data.split(b"\0")[:7]:
        name, _, body = part.partition(b"\n")
        xml = body if body.startswith(b"<") else sheet_xml(grid(body.decode(errors="replace")))
        sheets[name.decode(errors="replace")] = xml
    return bare_workbook(sheets)


def result(data, folder):
    loaded = _outcome(jsspmo.load_result, data, folder)
    if loaded is not None:
        assert repr(loaded) and loaded.compromise() in loaded.schedules
        for schedule in loaded.schedules:
            again = jsspmo.Schedule(loaded.instance, schedule.starts, modes=schedule.modes)
            assert again == schedule
    return loaded


_PLANNED = jsspmo.Instance(
    [[(0, 3), (1, 1.5)], [(1, 4)]],
    job_names=["A", "007"],
    machine_names=["Saw", "Mill"],
    start="2027-01-18T06:00",
    time_unit="h",
)


def schedule(data, folder):
    read = partial(read_schedules, _PLANNED, spelling=Spelling())
    found = _outcome(read, _as_workbook(data) if data.startswith(b"Sheet") else data, folder)
    for edited in found or ():
        if not list(edited.faults()):
            assert math.isfinite(edited.schedule().objectives["makespan"])
    return found


def spec(data, folder):
    """A spec names files to read, so those that could lead out of the folder are not tried."""
    return None if re.search(rb"[/\\~]", data) else _outcome(read_spec, data, folder)


def _with_options(*files):
    return [bytes([choice]) + file.encode() for file in files for choice in range(len(_OPTIONS))]


_OPERATIONS = (
    "Orders\n\njob|step|machine|duration (h)|release|due|priority|qty\n"
    "007|Op10|Säge|1.5|0|18.01.2027 15:00|2|3\n|Op2|Mill|1:30||||\n"
    "NA|Op1|Mill|90 min|2.5|2027-01-19|1|4\nTotal|||4.5||||"
)
_TABLES = (
    _OPERATIONS,
    "job|machine|time|unit|setup|predecessor\nA|Saw|3|h|0|\nA|Mill|20|min|0|1",
    "Job|Saw|Mill|Due\n|min|min|min\nA|3||10\nB|1|2|12",
    "Job|Route|Saw|Mill\nA|Mill > Saw|3|4\nB|Saw|1|",
    "Job|Machine 1|Time 1|Machine 2|Time 2\nA|Saw|3|Mill|2\nB|Mill|4||",
    "Job|Op1|Op2\nA|Saw (3)|Mill (2)\nB|Mill (4)|",
    "Job|Route|Times\nA|Saw > Mill|3 > 2\nB|Mill|4",
    "Times\nJob|O1|O2\nA|3|2\nB|4|1\n\nRoutes\nJob|O1|O2\nA|1|2\nB|2|1\n\nJob|Due\nA|5\nB|6",
)
_PLANT = {
    "Routes": "Order|Step|Work centre|Setup (min)|Run (min/pc)|Wait (h)|Status|Alt machine\n"
    "A|1|Turn|5|2|0|Running|\nA|2|Booth|0|1|2||M3\nB|1|M1/M2|5|3|||\nB|2|Booth|0|1|1|Done|",
    "Orders": "Order|Part|Qty|Due|Family|Needs|Customer\n"
    "A|Hub|5|2027-01-19|Red||N\nB|Rim|2||Blue|A|S",
    "Machines": "Machine|Work centre|Count|Calendar\nM1|Turn|1|Day\nM2|Turn|2|24/7\nBooth||1|Day",
    "Shifts": "Calendar|Days|From|To|Break\nDay|Mon-Fri|06:00|22:00|12-13\n|Sat|22:00|6|",
    "Downtime": "Machine|From|To|Date\nM1|2027-01-18 09:00|2027-01-18 11:00|\n|||2027-01-20",
    "Setups": "Machine|From|To|Minutes\nBooth|Red|Blue|9\n|*|Red|3",
    "Setups M1 (min)": "From/To|Red|Blue\nRed|-|9\nBlue|3|0",
}
_FLOOR = {
    "Routes": "Order|Step|Machine|Setup (h)|Hours|Setter|Skill|Operators|Tool|Max wait after (h)"
    "|Transfer quantity|Interruptible|After step|Material available|Fixed start|Cost|Status\n"
    "A|10|Lathe 1|1|2|Setters|Turn|1|F1||5|||||3|Running\nA|20|Mill|1|1||P1|0.5||9|||none|||4|\n"
    "A|30|Oven|0|3||||||||10+20|2027-01-19|||\nB|10|Lathe|1|2||||F1/F2|||N||||1|Done\n"
    "B|20|Plater|0|9|||||||||||2|\nB|30|Mill|0|1|||||||no|||2027-01-21 08:00||",
    "Orders": "Order|Qty|Due|Firm|Hard deadline|Family\nA|20|2027-02-19|Y||X\nB|9|||2027-03-01|X",
    "Machines": "Machine|Count|Load size|Finite|Efficiency|Crew\nLathe|2|||80%|\nMill|||||Hands\n"
    "Oven||50|||\nPlater|||N||",
    "People": "Name|Crew|Count|Calendar|Skills\nP1|Hands||Day|Turn\nP2|Hands|||Turn\n|Setters|2||",
    "Tools": "Tool|Count\nF1|2",
    "Shifts": "Calendar|Days|From|To|Valid from|Valid to\nDay|Mon-Fri|06:00|22:00||\n"
    "Day|Sat|06:00|12:00|2027-01-20|2027-02-01\nDay|2027-01-24|22:00|04:00||",
    "Exceptions": "Machine|Crew|Count|From|To|Type\n|P1||2027-01-20|2027-01-20|Holiday\n"
    "Mill|Hands|1|2027-01-31 06:00|2027-01-31 09:00|Overtime",
}
_TABLES += (
    "\n\n".join(f"{title}\n{rows}" for title, rows in _FLOOR.items()),
    "\n\n".join(f"{title}\n{rows}" for title, rows in _PLANT.items()),
    "Product|Op|M1|M2\nHub|1|3|0\nHub|2|1|2\n\nOrder|Product|Status\n1|Hub|Open\n2|Hub|Done",
    "Job|Machine|Hours\nA|Saw|3\n\nMachine|Mon|Tue|Wed|Thu|Fri\nSaw|6-22|off|8-12|6-22|6-22",
)
_WORK_LIST = (
    "job|step|machine|start|end|exact start (h)\nA|1|Saw|2027-01-18 06:00|18.01.2027 09:00|0\n"
    "A|2|Mill|2027-01-18 10:00||4\n007|1|Mill|2027-01-18 06:00|4|"
)
_SPEC = """instances = ["ft06", { source = "la01", label = "b", due_factor = 2, time_unit = "h" }]
algorithms = ["solve", { name = "cmosa", starts = 2, variant = "published" }, { name = "amosa", \
cooling = { t_initial = 9, t_final = 1, alpha = 0.9, beta = 1, l_min = 2 }, hard_limit = 5 }]
runs = 2
seed = 3
objectives = ["makespan", "total_tardiness"]
time_limit = 1.5
tune_once = true
"""
_CELLS = (
    '<sheetData><row r="1">'
    + "".join(f'<c t="str"><v>{word}</v></c>' for word in ("job", "machine", "time", "due"))
    + '</row><row r="2"><c r="A2"><v>7</v></c><c t="b"><v>1</v></c><c s="2"><v>0.0625</v></c>'
    '<c s="1"><v>46406.5</v></c></row><row r="3" hidden="1"><c r="B3"><v>2</v></c>'
    '<c r="C3" s="2"><f>1/8</f><v>0.125</v></c></row></sheetData>'
    '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'
)

# For each name, the function and the inputs to start from.
TARGETS = {
    "benchmark": (
        text,
        _with_options(
            "# instance a\n2 2\n0 3 1 2\n1 4 0 1\ninstance b\n2 3\n1 2 -1 -1\n3 1 2 2 -1 -1\n",
            "Nb of jobs, Nb of Machines\n2 2 1 2 9 8\nTimes\n3 2\n4 1\nMachines\n1 2\n2 1\n",
            "2 2 1\n2 1 1 3 1 2 2\n1 1 2 4\n",
            "2 2 1.5\n2 2 1 3 2 5 1 2 2\n1 2 2 4 1 1\n",
            "2 2 7\n0 12 2.5 2 1 4 2 5\n3 9 1 1 2 6\n",
        ),
    ),
    "table": (text, _with_options(*(t.replace("|", s) for t in _TABLES for s in ",;\t"))),
    "json": (
        json,
        _with_options(
            '{"name": "a", "duration_matrix": [[3, 2], [4]], "machines_matrix": [[0, [1]], [1]],'
            ' "due_dates_matrix": [[null, 9], [8]], "release_dates_matrix": [[1, 0], [0]]}',
            '{"jobs": 1, "data": [{"job": 0, "operation": 0, "machine": 1, "duration": 21},]}',
            '{"a": {"jobs": [[[0, 3], [1, 2]]], "weights": [2]}, "b": {"jobs": [[[0, 1]]]}}',
            '{"jobs": {"A": [[["M", 1], ["N", 2]], {"modes": [{"machine": "M", "time": 1}]}]},'
            ' "machines": [{"name": "M", "count": 2, "breaks": [[2, 4]]}]}',
            '// x\n[{"name": "A", "due": 5, "operations": [{"machine": "Saw", "time": 1.5}]}]',
        ),
    ),
    "workbook": (
        workbook,
        _with_options(
            *(f"Sheet\n{table}" for table in (*_TABLES, _CELLS)),
            "Times\n|M1|M2\nA|3|2\nB|4|1\0Routes\n|O1|O2\nA|1|2\nB|2|1\0Due\nJob|Due\nA|5\nB|6",
            *("\0".join(map("\n".join, sheets.items())) for sheets in (_PLANT, _FLOOR)),
            "Settings\nStart|2027-03-01\nShifts|Mo-Fr 6-22\0S\nJob|Machine|Hours\nA|Saw|1",
            "Times\n3|2\n4|1\0Machines\n1|2\n2|1",
            "Routes\njob|step|machine\nA|1|Saw\nA|2|Mill\0Times\njob|step|time\nA|2|3\nA|1|4",
        ),
    ),
    "schedule": (
        schedule,
        [
            *(_WORK_LIST.replace("|", separator).encode() for separator in ",;"),
            f"Sheet\n{_WORK_LIST}".encode(),
            b"job,machine,start (min)\nA,Saw,0\n,Mill,240\n7,Mill,0",
            b"0 4 # A\n0",
            b'{"schedules": [{"starts": [[0, 4], [0]]}]}',
        ],
    ),
    "spec": (spec, [_SPEC.encode(), b'instances = "ft06"\nalgorithms = "solve"\nruns = 1']),
    "result": (
        result,
        [
            path.read_bytes()
            for path in sorted(Path(__file__).parents[1].glob("formats/result_v*.json"))
        ],
    ),
}
