"""The headings of the exports, by which they are known again."""

import re

from jsspmo.formats.cells.sheet import Sheet, cell_text

EXACT_START = "exact start"
# These two end a work list that has a use for them. A planner's own columns are seldom so named.
WHAT_CHANGED, PIN = "what changed", "pin here"
PART_OF_PLAN = "part of the plan"  # ends a table that was cut short, and says which part
SHEET_TITLES = {
    "machine": "Work list",
    "change": "Changes",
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
    "change": [
        *("machine", WHAT_CHANGED, "job", "step", "start", "end", "comes after"),
        *("former machine", "former start"),
    ],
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
_ROWS_SEARCHED = 30


def is_export(sheets: list[Sheet]) -> bool:
    """Whether `sheets` are only what an export holds, even if edited and saved again since."""
    return all(_is_exported(sheet) for sheet in sheets if sheet.rows)


def is_list_by(by: str, sheet: Sheet) -> bool:
    return any(list(map(cell_text, row[:2])) == HEADINGS[by][:2] for row in sheet.rows[:1])


def part_of_plan_in(sheet: Sheet) -> str | None:
    """The words of a table that was cut short, which are empty if it has no rows. Else None."""
    for at, row in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        titles = [re.sub(r"[\W_]", "", cell_text(cell)[:60].lower()) for cell in row]
        if (wanted := PART_OF_PLAN.replace(" ", "")) in titles:
            column = titles.index(wanted)
            cells = (own[column] for own in sheet.rows[at + 1 :] if len(own) > column)
            return next(filter(None, map(cell_text, cells)), "")
    return None


def _is_exported(sheet: Sheet) -> bool:
    texts = (cell_text(cell).partition(" (")[0] for cell in sheet.rows[0])
    header = [text for text in texts if text not in ("", EXACT_START, NEAREST, PART_OF_PLAN)]
    if header[:2] == HEADINGS["machine"][:2]:
        header = [text for text in header if text not in (WHAT_CHANGED, PIN)]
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
