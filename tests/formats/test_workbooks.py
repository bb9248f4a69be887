"""Workbooks: their sheets, and their kinds of cell."""

import io
import zipfile
from datetime import date, datetime, time, timedelta

import pytest

from tests.formats.files import bare_workbook, routes, sheet_xml, workbook

SHOP = "A: Saw 3, Mill 2; B: Mill 4"
OPERATIONS = "Job|Machine|Time\nA|Saw|3\nA|Mill|2\nB|Mill|4"
HEADER = ["Job", "Machine", "Time", "Due"]
DUE = "Job|Due date\nB|7\nA|9"
TIMES = "Job|O1|O2\nA|3|2\nB|4"
ROUTES = "Job|O1|O2\nA|Saw|Mill\nB|Mill"

SHEETS = {
    "orders apart": {"Routing": OPERATIONS},
    "notes first": {"Read me": "Orders for week 3\nAsk|planning", "Data": OPERATIONS},
    "list of machines": {"Machines": "Machine|Rate\nSaw|40\nMill|55", "Data": OPERATIONS},
    "pivot": {"Pivot": "Job|Saw|Mill\nA|3|2\nB||4", "Data": OPERATIONS},
    "empty sheet": {"Sheet1": "", "Data": OPERATIONS},
    "matrices": {"Processing Time": TIMES, "Machines Sequence": ROUTES},
    "matrices with plain titles": {"Sheet1": TIMES, "Sheet2": ROUTES},
    "rows in another order": {"Times": "Job|O1|O2\nB|4\nA|3|2", "Routes": ROUTES},
    "columns in another order": {"Times": "O2|O1|Time\n2|3|A\n|4|B", "Routes": ROUTES},
    "all in the first column": {"Data": [[row] for row in OPERATIONS.replace("|", ";").split()]},
    "padded with zeros": {"Times": "Job|O1|O2|O3\nA|3|2|0\nB|4|0|0", "Routes": ROUTES},
    "with totals": {"Times": "Job|O1|O2|Total\nA|3|2|5\nB|4||4\nTotal|7|2|9", "Routes": ROUTES},
    "numbered steps": {"Times": "|1|2\nA|3|2\nB|4", "Routes": "|1|2\nA|Saw|Mill\nB|Mill"},
    "ordinal steps": {
        "Times": "Job|1st|2nd\nA|3|2\nB|4",
        "Routes": ROUTES.replace("O1|O2", "1st|2nd"),
    },
    "times by machine": {"Times": "Job|Mill|Saw\nA|2|3\nB|4", "Routes": ROUTES},
    "routes as places": {"Times": "Job|Mill|Saw\nA|2|3\nB|4", "Routes": "Job|Mill|Saw\nA|2|1\nB|1"},
    "routes as lists": {"Times": TIMES, "Routes": "Job|Route\nA|Saw > Mill\nB|Mill"},
    "series of machines and times": {
        "Times": "Job|Time 1|Time 2\nA|3|2\nB|4",
        "Routes": "Job|Machine 1|Machine 2\nA|Saw|Mill\nB|Mill",
    },
    "no headers": {"Times": "A|3|2\nB|4", "Machines": "A|Saw|Mill\nB|Mill"},
    "long, by step": {
        "Routes": "Job|Step|Machine\nA|2|Mill\nA|1|Saw\nB|1|Mill",
        "Times": "Job|Step|Time\nB|1|4\nA|1|3\nA|2|2",
    },
    "long, by machine": {
        "Routes": "Job|Step|Machine\nA|2|Mill\nA|1|Saw\nB|1|Mill",
        "Times": "Job|Machine|Time\nA|Mill|2\nA|Saw|3\nB|Mill|4",
    },
    "long routes, wide times": {
        "Routes": "Job|Step|Machine\nA|2|Mill\nA|1|Saw\nB|1|Mill",
        "Times": "Job|Mill|Saw\nA|2|3\nB|4",
    },
    "wide routes, long times": {
        "Routes": ROUTES,
        "Times": "Job|Machine|Time\nA|Mill|2\nA|Saw|3\nB|Mill|4",
    },
    "machine columns": {"Times": "Job|Saw|Mill\nA|3|2\nB||4"},
}


@pytest.mark.parametrize("sheets", SHEETS.values(), ids=SHEETS)
def test_layouts(load, sheets):
    shop = load(workbook({"Orders": DUE, **sheets}))
    assert routes(shop) == SHOP and shop.due_dates == (9, 7)


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Times": "3|2\n4|1", "Machines": "2|1\n1|2"}, "1: 2 3, 1 2; 2: 1 4, 2 1"),
        ({"Times": "O1|O2\n3|2", "Machines": "O1|O2\n2|1"}, "1: 2 3, 1 2"),
        ({"Times": "|0|1\n0|3|2", "Machines": "|0|1\n0|1|0"}, "0: 1 3, 0 2"),
        ({"Times": "Job|M1|M2\nA|3|2", "Routes": "Job|O1|O2\nA|2|1"}, "A: M2 2, M1 3"),
        ({"ft": "2|2\n0|3|1|2\n1|4|0|1"}, "0: 0 3, 1 2; 1: 1 4, 0 1"),
    ],
)
def test_numbered_matrices(load, sheets, expected):
    assert routes(load(workbook(sheets))) == expected


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Times": "Job|M1|M2\nA|3|2", "Routes": "Job|M1|M2\nA|2|1"}, ["a machine or a step"]),
        ({"Times": "Job|O1|O2\nA|3|2", "Routes": ROUTES}, ["sheet Routes, row 3", "'B'", "Times"]),
        ({"Times": "Job|O1|O2\nA|3\nB|4", "Routes": ROUTES}, ["sheet Times, row 2", "missing"]),
        ({"Times": "Job|O1|O2\nA|3|2\nB|4|5", "Routes": ROUTES}, ["row 3", "'5'"]),
        ({"Data": OPERATIONS, "Jobs": DUE + "\nC|3"}, ["sheet Jobs, row 4", "'C'"]),
        ({"Data": OPERATIONS, "Jobs": "Job|Due\nA|9"}, ["'B' has no due date"]),
        ({"Data": OPERATIONS, "Jobs": DUE + "\nA|8"}, ["'8'", "'9'"]),
        ({"Data": "Job|Machine|Time\nA|Saw|=1+2"}, ["row 2", "formula"]),
        ({"Data": [HEADER, ["A", "Saw", datetime(2027, 5, 1)]]}, ["row 2", "made a date"]),
        ({"Data": OPERATIONS, "Due dates": "Job|A|B\nDue|5|6"}, ["sheet Due dates, row 1"]),
        ({"Times": TIMES, "Routes": ROUTES.replace("B|Mill", "B|MILL")}, ["sheet Routes, row 3"]),
        ({"Data": ""}, ["empty"]),
    ],
)
def test_faults(refused, sheets, words):
    refused(workbook(sheets), *words)


@pytest.mark.parametrize("due", ["B|7\nA|9", "Job|Date\nB|7\nA|9", "|Due\nB|7\nA|9"])
def test_titles_give_roles_and_units(load, due):
    sheets = {"Times (h)": TIMES, "Routes": ROUTES, "Due dates": due, "Parts": "Part|Weight\nX|1"}
    shop = load(workbook(sheets))
    assert (routes(shop), shop.due_dates, shop.time_unit) == (SHOP, (9, 7), "h")


def test_name_chooses_a_sheet(load, refused):
    data = workbook({"Week 1": "Job|Machine|Time\nC|Saw|1", "Week 2": OPERATIONS})
    refused(data, "2 tables", "Week 1", "name=")
    assert routes(load(data, name="week 2")) == routes(load(data, name=2)) == SHOP


def test_a_hidden_sheet_gives_way(read):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    shop, summary = read(workbook({"New": OPERATIONS, "Old": "Job|Machine|Time\nC|Saw|1"}, hide))
    assert routes(shop) == SHOP and "ignored sheet Old" in summary


def test_orders_take_their_product_s_routing(load):
    shop = load(
        workbook(
            {
                "Orders": "Order|Product|Qty|Due\n101|Gear|10|90\n102|Shaft|5|80\n103|Gear|2|70",
                "Routings": "Product|Op|Machine|Minutes per piece\n"
                "Gear|10|Saw|3\nGear|20|Mill|2\nShaft|10|Mill|4\nPin|10|Lathe|1",
            }
        )
    )
    assert routes(shop) == "101: Saw 30, Mill 20; 102: Mill 20; 103: Saw 6, Mill 4"
    assert shop.due_dates == (90, 80, 70) and shop.machine_names == ("Saw", "Mill")


def test_a_sheet_of_setups_is_announced(load):
    with pytest.warns(UserWarning, match="setup times are not modelled"):
        shop = load(workbook({"Data": OPERATIONS, "Setup times": "Job|A|B\nA|0|1\nB|2|0"}))
    assert routes(shop) == SHOP


def test_merged_cells(load):
    def merge(book):
        for cells in ("A1:D1", "A3:A4", "D3:D4", "B4:B5"):
            book["S"].merge_cells(cells)

    shop = load(workbook({"S": "Plan\nJob|Machine|Time|Due\nA|Saw|3|9\n|Mill|2\nB||4|7"}, merge))
    assert routes(shop) == SHOP and shop.due_dates == (9, 7)


def test_merged_header(load):
    def merge(book):
        for cells in ("A1:A2", "B1:C1", "D1:D2"):
            book["S"].merge_cells(cells)

    shop = load(workbook({"S": "Job|Processing time (h)||Due\n|Saw|Mill\nA|3|2|9\nB||4|7"}, merge))
    assert routes(shop) == SHOP and shop.due_dates == (9, 7) and shop.time_unit == "h"


def test_date_and_time_cells(load):
    rows = [
        HEADER,
        ["A", "Saw", time(1, 30), datetime(2027, 1, 18, 15, 30)],
        ["B", "Saw", timedelta(hours=26), date(2027, 1, 20)],
    ]
    shop = load(workbook({"S": rows}), start="2027-01-18T06:00", time_unit="min")
    assert routes(shop) == "A: Saw 90; B: Saw 1560" and shop.due_dates == (570, 42 * 60)


def test_names_are_what_the_cell_shows(load):
    def pad(book):
        book["S"]["A2"].number_format = "000"

    shop = load(workbook({"S": [HEADER, [7, 1.0, 3], [12, 2, 4]]}, pad))
    assert routes(shop) == "007: 1 3; 12: 2 4"


def test_cells_as_other_programs_write_them(load):
    header = sheet_xml([HEADER]).removesuffix(b"</sheetData>")
    rows = (
        '<row><c t="inlineStr"><is><r><t>A</t></r><r><t>-1</t></r><rPh><t>x</t></rPh></is></c>'
        '<c t="str"><f>X1</f><v>Saw</v></c><c s="2"><v>1.0833333333</v></c>'
        '<c t="d"><v>2027-01-19T06:00:00</v></c></row>'
        '<row r="9" hidden="1"><c r="C9"><f>1+1</f><v>2</v></c><c s="1"><v>46405.5</v></c>'
        '<c r="A9" t="b"><v>1</v></c><c><v>5</v></c></row></sheetData>'
    )
    data = bare_workbook({"S": header + rows.encode()})
    shop = load(data, start="2027-01-18T06:00", time_unit="h")
    assert routes(shop) == "A-1: Saw 26; TRUE: 5 2" and shop.due_dates == (24, 6)


def test_dates_counted_from_1904(load):
    def as_an_old_mac(book):
        book.epoch = datetime(1904, 1, 1)

    data = workbook({"S": [HEADER, ["A", "Saw", 1, datetime(2027, 1, 19)]]}, as_an_old_mac)
    assert load(data, start="2027-01-18", time_unit="h").due_dates == (24,)


def test_other_archives(refused):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("content.xml", "<a/>")
    refused(stream.getvalue(), ".ods", "save it as")
    refused(workbook({"S": OPERATIONS})[:-200], "damaged or cut off")
    refused(b"\xd0\xcf\x11\xe0" + bytes(99), ".xls")
