""".xls, .ods and .xlsb."""

import io
import struct
import zipfile
from pathlib import Path

import pytest

from jsspmo.views._template import SMALL_PLANT, plant_workbook
from tests.formats.files import routes


@pytest.mark.parametrize("name", ["plant.xls", "plant.ods"])
def test_the_template_as_libreoffice_saves_it(load, name):
    """The files are `jsspmo template`'s, after `soffice --convert-to`."""
    shop = load(Path(__file__).with_name(name).read_bytes())
    assert shop == load(plant_workbook(SMALL_PLANT)) and len(shop.calendars) == 6


@pytest.mark.parametrize("name", ["error.xls", "error.ods"])
def test_a_failed_formula_is_no_empty_cell(refused, name):
    """LibreOffice saved them, with =1/0 as the last release."""
    refused(Path(__file__).with_name(name).read_bytes(), "row 4", "release", "#ERROR!")


def record(kind, body=b""):
    head = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
    return bytes([*head, len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(rows):
    """By [MS-XLSB]. None stands for #N/A."""
    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, 3)) + record(145)
    for number, row in enumerate(rows):
        sheet += record(0, struct.pack("<I13x", number))
        for column, value in enumerate(row):
            cell = struct.pack("<I4x", column)
            if isinstance(value, str):
                sheet += record(6, cell + wide(value))
            else:
                sheet += (
                    record(5, cell + struct.pack("<d", value)) if value else record(3, cell + b"*")
                )
    listed = record(156, struct.pack("<2I", 0, 1) + wide("rId1") + wide("Plan"))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = f'<Relationship Id="rId1" Type="{kinds}/{{}}" Target="{{}}"/>'
    link = f"<Relationships>{link}</Relationships>"
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("_rels/.rels", link.format("officeDocument", "xl/workbook.bin"))
        archive.writestr(
            "xl/workbook.bin", record(131) + record(143) + listed + record(144) + record(132)
        )
        archive.writestr(
            "xl/_rels/workbook.bin.rels", link.format("worksheet", "worksheets/sheet1.bin")
        )
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return data.getvalue()


def test_xlsb(load, refused):
    rows = [["Job", "Machine", "Hours", "Release"], ["A", "Saw", 1.5, 2], ["B", "Saw", 3]]
    shop = load(xlsb(rows))
    assert (routes(shop), shop.release_dates) == ("A: Saw 1.5; B: Saw 3", (2, 0))
    refused(xlsb([*rows, ["C", "Saw", 1, None]]), "row 4", "#ERROR!")
