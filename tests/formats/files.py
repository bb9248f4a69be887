"""Writing files for the readers, and describing what they read."""

import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def routes(shop):
    """Each job's route by name, as in "A: Saw 3, Mill 2; B: Mill 4"."""

    def step(own):
        ways = [own] if isinstance(own, tuple) else own.items()
        return " or ".join(f"{shop.machine_names[machine]} {time:g}" for machine, time in ways)

    return "; ".join(
        f"{name}: " + ", ".join(map(step, job))
        for name, job in zip(shop.job_names, shop.jobs, strict=True)
    )


def grid(text):
    """Rows of cells from lines with | between cells. Plain numbers become numbers."""

    def cell(word):
        for kind in (int, float):
            try:
                if str(kind(word)) == word:
                    return kind(word)
            except ValueError:
                pass
        return word or None

    return [[cell(word) for word in line.split("|")] for line in text.split("\n")]


def workbook(sheets, edit=None):
    """An .xlsx as openpyxl writes it. Each sheet is a list of rows, or text for `grid`."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in grid(rows) if isinstance(rows, str) else rows:
            sheet.append(row)
    if edit:
        edit(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def sheet_xml(rows):
    """What goes inside <worksheet>, with text in the cells themselves."""

    def cell(value):
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return "<c/>" if value is None else f"<c><v>{value}</v></c>"

    lines = (f'<row r="{n}">{"".join(map(cell, row))}</row>' for n, row in enumerate(rows, 1))
    return f"<sheetData>{''.join(lines)}</sheetData>".encode()


def bare_workbook(sheets, shared_texts=()):
    """The least .xlsx around the XML of each sheet. Styles 1 and 2 are a date and a time."""
    numbers = range(1, len(sheets) + 1)
    listed = "".join(
        f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="r{n}"/>'
        for n, name in zip(numbers, sheets, strict=True)
    )
    links = "".join(
        f'<Relationship Id="r{n}" Type="{_OFFICE}/worksheet" Target="{n}.xml"/>' for n in numbers
    )
    links += f'<Relationship Id="t" Type="{_OFFICE}/sharedStrings" Target="texts.xml"/>'
    formats = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 22, 20))
    texts = "".join(f"<si><t>{text}</t></si>" for text in shared_texts)
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types"><Override'
        f' PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/><Override'
        f' PartName="/xl/texts.xml" ContentType="{_TYPE}.sharedStrings+xml"/></Types>',
        "xl/texts.xml": f'<sst xmlns="{_MAIN}">{texts}</sst>',
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_OFFICE}"><sheets>{listed}'
        "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">{links}'
        "</Relationships>",
        "xl/styles.xml": f'<styleSheet xmlns="{_MAIN}"><cellXfs>{formats}</cellXfs></styleSheet>',
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
        for n, xml in zip(numbers, sheets.values(), strict=True):
            opening = f'<worksheet xmlns="{_MAIN}">'.encode()
            archive.writestr(f"xl/{n}.xml", opening + xml + b"</worksheet>")
    return stream.getvalue()


SHOP = "A: Saw 3, Mill 2; B: Mill 4"
OPERATIONS = "Job|Machine|Time\nA|Saw|3\nA|Mill|2\nB|Mill|4"
HEADER = ["Job", "Machine", "Time", "Due"]
