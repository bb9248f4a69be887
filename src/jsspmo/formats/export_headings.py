"""The headings of the exports, by which they are known again."""

from jsspmo.formats.cells.sheet import Sheet, cell_text

EXACT_START = "exact start"
SHEET_TITLES = {
    "machine": "Work list",
    "person": "People",
    "job": "Jobs",
    "operation": "Operations",
    "delay": "Why late",
}
SUMMARY_TITLE = "Summary"
# Without their units. The work list may go on with the order's columns, and then ends with DUE.
HEADINGS = {
    "operation": ["job", "step", "machine", "start", "end", "duration"],
    "machine": ["machine", "position", "job", "step", "start", "end", "duration", "next machine"],
    "job": ["job", "release", "start", "end", "due", "late", "lateness", "flow time", "weight"],
    "person": ["person or crew", "position", "job", "step", "machine", "part", "start", "end"],
    "delay": ["job", "late", "cause", "waits for", "time", "main cause"],
}
DUE = "due"
# Only a shop with the rule has the column.
SETUP_CREW, CREW, TOOL, MODE, LOAD = "setup crew", "crew", "tool", "mode", "load"
DEADLINE, HOW_MANY = "deadline", "how many"
NEAREST = "nearest plan"  # ends a text file whose plan breaks rules
_OF_SOME_SHOPS = {
    "operation": (SETUP_CREW, CREW, TOOL, MODE, LOAD),
    "job": (DEADLINE,),
    "person": (HOW_MANY, TOOL),
}


def is_export(sheets: list[Sheet]) -> bool:
    """Whether `sheets` are only what an export holds, even if edited and saved again since."""
    return all(_is_exported(sheet) for sheet in sheets if sheet.rows)


def is_list_of_people(sheet: Sheet) -> bool:
    """It has jobs, steps and starts, but is no schedule: a step may be in it twice, or never."""
    return any(list(map(cell_text, row[:2])) == HEADINGS["person"][:2] for row in sheet.rows[:1])


def _is_exported(sheet: Sheet) -> bool:
    texts = (cell_text(cell).partition(" (")[0] for cell in sheet.rows[0])
    header = [text for text in texts if text not in ("", EXACT_START, NEAREST)]
    if sheet.name == SUMMARY_TITLE:
        return header[:1] == ["Shop"] and all(len(row) <= 2 for row in sheet.rows)
    if header[:2] == HEADINGS["machine"][:2] and header[-1] == DUE:
        header = header[: len(HEADINGS["machine"])]
    is_a_file = sheet.separator is not None
    return any(
        [text for text in header if text not in _OF_SOME_SHOPS.get(by, ())] == HEADINGS[by]
        for by, title in SHEET_TITLES.items()
        if is_a_file or sheet.name == title
    )
