"""A workbook's kinds of cell."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta

import pytest

from jsspmo.formats.cells import read_sheets
from tests.formats.files import HEADER, OPERATIONS, SHOP, bare_workbook, routes, sheet_xml, workbook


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
    refused(stream.getvalue(), "damaged", "save it as")
    refused(workbook({"S": OPERATIONS})[:-200], "damaged or cut off")
    refused(b"\xd0\xcf\x11\xe0" + bytes(99), ".xls")


def test_merged_cells(load):
    def merge(book):
        for cells in ("A1:D1", "A3:A4", "D3:D4", "B4:B5"):
            book["S"].merge_cells(cells)

    shop = load(workbook({"S": "Plan\nJob|Machine|Time|Due\nA|Saw|3|9\n|Mill|2\nB||4|7"}, merge))
    assert routes(shop) == SHOP and shop.due_dates == (9, 7)


@pytest.mark.parametrize(
    ("stored", "meant"),
    [
        ("_x0041_", "A"),
        ("S_x00e4_ge_x0020_2", "Säge 2"),
        ("_x005F_x0041_", "_x0041_"),
        ("_x005f_x000D_", "_x000D_"),
        ("_x005F_x005F_x005F_x0041_", "_x005F_x0041_"),
        ("box005F_1", "box005F_1"),
        ("_xD83D__xDE00_", "\U0001f600"),
        ("a_xD83D_", "a\ufffd"),
        ("_x41_", "_x41_"),
    ],
)
def test_escapes_in_every_kind_of_text(stored, meant):
    cells = (
        f'<c t="s"><v>0</v></c><c t="inlineStr"><is><t>{stored}</t></is></c>'
        f'<c t="str"><f>A1</f><v>{stored}</v></c>'
    )
    content = bare_workbook(
        {stored: f"<sheetData><row>{cells}</row></sheetData>".encode()}, [stored]
    )
    (sheet,) = read_sheets(content)
    assert [sheet.name, *sheet.rows[0]] == [meant] * 4


def rewritten(data, change):
    """`change` takes a part's name and text, and gives new ones."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            part = zipfile.ZipInfo()  # given the name, it would turn backslashes on Windows
            part.filename, text = change(name, source.read(name).decode())
            target.writestr(part, text)
    return stream.getvalue()


def strict(name, text):
    for old, new in (
        ("spreadsheetml/2006", "spreadsheetml"),
        ("officeDocument/2006", "officeDocument"),
    ):
        text = text.replace(f"schemas.openxmlformats.org/{old}", f"purl.oclc.org/ooxml/{new}")
    return name, text


@pytest.mark.parametrize(
    "change",
    [
        strict,
        lambda name, text: (name.upper(), text),
        lambda name, text: (name.replace("/", "\\"), text),
        lambda name, text: (
            name,
            text.replace("<fills", '<fills odd="1"').replace("<patternFill />", ""),
        ),
        lambda name, text: (name, text.replace('<xf numFmtId="21"', '<xf numFmtId="32"')),
    ],
)
def test_packages_as_other_programs_write_them(load, change):
    data = workbook(
        {"S": [HEADER[:3], ["A", "Saw", time(3)], ["A", "Mill", time(2)], ["B", "Mill", time(4)]]}
    )
    assert rewritten(data, change) != rewritten(data, lambda *part: part)
    assert routes(load(rewritten(data, change))) == SHOP


def test_a_missing_part_is_named(refused):
    data = rewritten(workbook({"S": OPERATIONS}), lambda n, text: (n.replace("sheet1", "x"), text))
    refused(data, "lacks its part", "sheet1.xml")


def test_formulas_that_all_give_0_were_never_calculated(load, refused):
    def saved(*values):
        results = iter(values)
        data = workbook({"S": "Job|Machine|Time\nA|Saw|=1-1\nB|Saw|=2*2"})
        return rewritten(
            data, lambda n, t: (n, re.sub("<v ?/>|<v></v>", lambda _: f"<v>{next(results)}</v>", t))
        )

    refused(saved(0, 0), "row 2", "formula")
    assert routes(load(saved(0, 4))) == "A: Saw 0; B: Saw 4"


def with_formats(text, **formats):
    def edit(book):
        for cell, shape in formats.items():
            book["Plan"][cell].number_format = shape

    return workbook({"Plan": text}, edit)


@pytest.mark.parametrize("shape", ['0" min"', r"0.0\ \m\i\n", '#,##0 "Min."', 'General" minutes"'])
def test_a_unit_that_a_format_shows(load, shape):
    data = with_formats("Job|Machine|Time\nA|Saw|90\nA|Mill|1.125", C2=shape, C3='0" h"')
    assert routes(load(data, time_unit="h")) == "A: Saw 1.5, Mill 1.125"


def test_a_shown_unit_beside_plain_numbers(told):
    shop, said = told(with_formats("Job|Machine|Time|Due\nA|Saw|3|5", D2='0" h"'))
    assert shop.due_dates == (5,) and "5 h is read without its own" in said
