"""The headings of the exports, by which they are known again."""

from jsspmo.formats.cells.sheet import Sheet, cell_text

EXACT_START = "exact start"
SHEET_TITLES = {"machine": "Work list", "job": "Jobs", "operation": "Operations"}
SUMMARY_TITLE = "Summary"
# Without their units. The work list may go on with the order's columns, and then ends with DUE.
HEADINGS = {
    "operation": ["job", "step", "machine", "start", "end", "duration"],
    "machine": ["machine", "position", "job", "step", "start", "end", "duration", "next machine"],
    "job": ["job", "release", "start", "end", "due", "late", "lateness", "flow time", "weight"],
}
DUE = "due"


def is_export(sheets: list[Sheet]) -> bool:
    """Whether `sheets` are only what an export holds, even if edited and saved again since."""
    return all(_is_exported(sheet) for sheet in sheets if sheet.rows)


def _is_exported(sheet: Sheet) -> bool:
    texts = (cell_text(cell).partition(" (")[0] for cell in sheet.rows[0])
    header = [text for text in texts if text not in ("", EXACT_START)]
    if sheet.name == SUMMARY_TITLE:
        return header[:1] == ["Shop"] and all(len(row) <= 2 for row in sheet.rows)
    if header[:2] == HEADINGS["machine"][:2] and header[-1] == DUE:
        header = header[: len(HEADINGS["machine"])]
    is_a_file = sheet.separator is not None
    return any(
        header == HEADINGS[by]
        for by, title in SHEET_TITLES.items()
        if is_a_file or sheet.name == title
    )
