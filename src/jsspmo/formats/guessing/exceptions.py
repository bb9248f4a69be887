"""Dates in the tables of hours: when a shift is valid, and whether a day opens or closes."""

import re

from jsspmo._support.text import listed
from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.cells.shifts import parse_days
from jsspmo.formats.guessing.dictionary import TABLE_KINDS
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.answers import answer
from jsspmo.formats.tables.heading import plain
from jsspmo.formats.tables.table import Table, is_blank

_VALID = re.compile(r"valid|effective|gultig|valable|vigen")
_TYPE = re.compile("(?:exception|entry|day)?(?:type|kind|category)|exception|art|typ|tipo|status")
_WORKS = re.compile("(?:is)?(?:working|work|open|available)(?:day|time)?")
_CLOSES = re.compile(
    rf"{TABLE_KINDS['downtime'].words}|\b(?:no|non|not)\b|non.?work|\b(?:off|down|frei)\b|repair"
    "|service|sick|training|geschlossen|cerrado|chiuso"
)
_OPENS = re.compile(
    rf"{TABLE_KINDS['overtime'].words}|^(?:ot|work|working|open|available|offen|abierto|ouvert)\b"
    "|extra|additional|zusatz|sonderschicht|workday"
)


def find_validity(table: Table, titled: str | None) -> None:
    """Beside weekly hours, a From or a To that holds dates says when they are valid."""
    days = [cell for c in table.with_role("days") for cell in table.cells(c)]
    is_weekly = any(map(parse_days, days)) or table.has("weekday") or titled == "shifts"
    for role in ("from", "to") if is_weekly else ():
        columns = table.with_role(role)
        for column in (
            columns if len(columns) > 1 or table.has("hours") or table.has("weekday") else ()
        ):
            cells = [cell for cell in table.cells(column) if not is_blank(cell)]
            is_said = _VALID.search(table.headings[column].key)
            if is_said or (titled not in ("downtime", "overtime") and all(map(is_date, cells))):
                table.change(column, role=f"valid {role}")


def _meaning(text: str) -> str | None:
    if _CLOSES.search(plain(text)) and not re.search("overtime", plain(text)):
        return "downtime"
    return "overtime" if _OPENS.search(plain(text)) else None


def type_column(table: Table) -> tuple[int, dict[str, str | None]] | None:
    """The column that says whether each row opens or closes, and what its words mean."""
    for column, own in enumerate(table.headings[:20]):
        texts = sorted({cell_text(cell) for cell in table.cells(column) if not is_blank(cell)})
        words: dict[str, str | None] = {}
        if table.is_chosen(column) and own.role != "type":
            continue
        if _WORKS.fullmatch(own.key) and all(answer(text) is not None for text in texts):
            words = {text: "overtime" if answer(text) else "downtime" for text in texts}
        elif _TYPE.fullmatch(own.key) or own.role == "type":
            words = {text: _meaning(text) for text in texts}
        # Under Status, Open may say that a repair is still to be done.
        is_sure = own.key != "status" or any("overtime" in text.lower() for text in texts)
        if is_sure and (any(words.values()) or own.role == "type"):
            return column, words
    return None


def settle_types(table: Table) -> None:
    if not (found := type_column(table)):
        return
    column, words = found
    usual = table.kinds[0]
    if unknown := [text for text, meaning in words.items() if meaning is None]:
        remark(
            f"{listed(unknown)} under {table.label(column)!r} is read as {usual}: a map can say"
            " otherwise"
        )
    meanings = {text: meaning or usual for text, meaning in words.items()}
    table.change(column, role="type", words=meanings)
