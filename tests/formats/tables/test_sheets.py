"""Shops that are spread over a workbook's sheets."""

from datetime import datetime

import pytest

from tests.formats.files import HEADER, OPERATIONS, SHOP, routes, workbook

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
        ({"Data": OPERATIONS, "Jobs": DUE + "\nA|8"}, ["'8'", "'9'"]),
        ({"Data": "Job|Machine|Time\nA|Saw|=1+2"}, ["row 2", "formula"]),
        ({"Data": [HEADER, ["A", "Saw", datetime(2027, 5, 1)]]}, ["row 2", "made a date"]),
        ({"Data": OPERATIONS, "Due dates": "Job|A|B\nDue|5|6"}, ["sheet Due dates, row 1"]),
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


def test_merged_header(load):
    def merge(book):
        for cells in ("A1:A2", "B1:C1", "D1:D2"):
            book["S"].merge_cells(cells)

    shop = load(workbook({"S": "Job|Processing time (h)||Due\n|Saw|Mill\nA|3|2|9\nB||4|7"}, merge))
    assert routes(shop) == SHOP and shop.due_dates == (9, 7) and shop.time_unit == "h"


def test_an_empty_sheet_with_a_known_title_beside_no_shop(refused):
    refused(workbook({"Plan": "Lorem|Ipsum\nA|1", "Due": []}), "no job or machine or duration")
