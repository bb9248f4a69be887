"""Finding a map's tables in today's sheets, by their headings."""

import itertools
from typing import NamedTuple

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import Cell, Sheet, cell_text
from jsspmo.formats.maps.filters import leave_out_rows
from jsspmo.formats.options import Options
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.heading import ONE_STEP, Heading, with_chosen
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.map import Map, TableMap, labels_of
from jsspmo.formats.tables.rows import (
    check_row_lengths,
    is_a_rule,
    lone_text,
    skip_notes,
    skip_remarks,
    skip_totals,
)
from jsspmo.formats.tables.sheets import one_for_all_jobs, turned
from jsspmo.formats.tables.table import JOINED, Found, Table

_MOST_CANDIDATES = 2000


class _Place(NamedTuple):
    sheet: int
    header: int


def find_by_map(found: Found, known: Map, options: Options) -> None:
    """Fills in the tables of `found.sheets`. Raises InputError if one or a column has gone."""
    found.is_by_map = True
    _rearrange(found, known)
    sheets, names = found.sheets, {table.sheet for table in known.tables}
    places: dict[int, _Place] = {}
    for number, table in enumerate(known.tables):
        # A file's name may hold the day, so a sheet that the map does not know may stand in.
        own = [at for at, sheet in enumerate(sheets) if sheet.name == table.sheet]
        if not own and table.header_rows:
            own = [at for at, sheet in enumerate(sheets) if sheet.name not in names - {None}]
        taken = [
            p for n, p in places.items() if not (table.span and known.tables[n].span != table.span)
        ]
        if place := _best_place(table, sheets, own, taken):
            places[number] = place
        elif table.kinds not in ([], ["ignore"]):
            where = f" of sheet {table.sheet}" if table.sheet else ""
            columns = f", with the columns {listed(list(table.columns))}," if table.columns else ""
            raise InputError(
                f"the map's table of {table.kinds[0]}{where}{columns} is not there: export it"
                " again, or take it out of the map"
            )
    for number, place in places.items():
        later = [p.header for p in places.values() if p.sheet == place.sheet and p > place]
        sheet = sheets[place.sheet]
        found.tables.append(_table_at(known.tables[number], sheet, place.header, later, options))


def _rearrange(found: Found, known: Map) -> None:
    across = {table.sheet for table in known.tables if table.across}
    found.sheets = [turned(sheet) if sheet.name in across else sheet for sheet in found.sheets]
    jobs = [s for s in found.sheets if list(map(cell_text, s.rows[0])) == known.header_of_jobs]
    if jobs:
        found.header_of_jobs = jobs[0].rows[0]
        found.sheets = [one_for_all_jobs(jobs), *(s for s in found.sheets if s not in jobs)]


def _labels_at(table: TableMap, sheet: Sheet, index: int) -> list[str]:
    """As the map spells them, where only letter case, width or spaces differ."""
    header = sheet.rows[index : index + table.header_rows]
    if table.span:
        labels = labels_of(header, table.span[0] - 1, table.span[1] - table.span[0] + 1)
    else:
        labels = labels_of(header, 0, max(map(len, header or sheet.rows)))
    missing = {loosely(label): label for label in sorted(table.columns.keys() - set(labels))}
    if not missing:
        return labels
    return [one if one in table.columns else missing.pop(loosely(one), one) for one in labels]


def _best_place(
    table: TableMap, sheets: list[Sheet], searched: list[int], taken: list[_Place]
) -> _Place | None:
    """The row with most of its headings; among equals by its title, and then by its old row."""
    if not table.header_rows:
        return next((_Place(sheet, 0) for sheet in searched), None)
    named = {label for label in table.columns if not label.startswith("column ")}
    texts = {part for label in named for part in (label, *label.split(" / "))}
    cells: set[Cell | None] = {*texts, *map(parse_number, texts)}
    best, most = None, (0, False, 0)
    for at in searched:
        sheet = sheets[at]
        rows = (i for i, row in enumerate(sheet.rows) if i < 60 or not cells.isdisjoint(row))
        for index in itertools.islice(rows, _MOST_CANDIDATES):
            count = len(named.intersection(_labels_at(table, sheet, index)))
            title = lone_text(sheet.rows[index - 1]) if index else ""
            fit = count, title == table.title, -abs(sheet.row_numbers[index] - table.row)
            if fit > most and 2 * count >= len(named) > 0 and _Place(at, index) not in taken:
                best, most = _Place(at, index), fit
                if fit == (len(named), True, 0):
                    return best
    return best


def _table_at(
    known: TableMap, sheet: Sheet, index: int, later: list[int], options: Options
) -> Table:
    """`later` are the headers of the tables below it."""
    labels, end = _labels_at(known, sheet, index), min(later, default=len(sheet.rows))
    if later and end - 1 > index and lone_text(sheet.rows[end - 1]):
        is_apart = sheet.row_numbers[end - 1] > sheet.row_numbers[end - 2] + 1
        end -= 1 if is_apart or len(labels) > 1 else 0
    left, header = known.span[0] - 1 if known.span else 0, sheet.rows[index]
    indices = [
        at
        for at, row in enumerate(
            sheet.rows[index + known.header_rows : end], index + known.header_rows
        )
        if not (known.header_rows and row == header) and not is_a_rule(row)
    ]
    if known.span:
        indices = [i for i in indices if any(c != "" for c in sheet.rows[i][left : known.span[1]])]
    title = "\n".join(filter(None, (sheet.name, known.title)))
    table = Table(sheet, title, index, [], left, indices, known.header_rows, list(known.kinds))
    table.same_step, table.zero = known.same_step or "choice", known.zero
    table.is_beside = bool(known.span)
    if table.kinds in ([], ["ignore"], ["settings"]):
        table.headings = [Heading(label, label) for label in labels]
        return table
    _give_headings(table, known, labels, options)
    _skip_rows(table, known, labels)
    _remark_on_short_keys(table)
    if _is_one_step_each(table, known):
        table.headings.append(ONE_STEP)
    return table


def _give_headings(table: Table, known: TableMap, labels: list[str], options: Options) -> None:
    roles = [own[0] for own in known.columns.values() if own[0].role in ("from", "to")]
    # A matrix has a column for each of today's families.
    family = roles[-1] if table.kinds == ["setup matrix"] and len(roles) > 2 else None
    _check_none_has_gone(table, known, labels, family)
    further = []
    for column, label in enumerate(labels):
        text = "" if label == f"column {table.left + column + 1}" else label
        new_one = family._replace(text=text, name=text) if family and text else Heading(text, text)
        own, *others = known.columns.get(label, [new_one])
        table.headings.append(own._replace(text=text))
        further += [other._replace(sources=(column,)) for other in others]
    table.headings += [*further, *known.constants]
    chosen = dict(options.columns)
    # This one may name the machines' joined key.
    lists = {"alternative": chosen.pop("alternative")} if "alternative" in chosen else {}
    _choose(table, chosen)
    table.cover_all_columns()
    _join_keys(table, known)
    _choose(table, lists)
    if table.kinds in (["routes"], ["times"]):
        for role, stand_in in (("job", "product"), ("machine", "centre")):
            if table.has(stand_in) and not table.has(role):
                table.change(table.with_role(stand_in)[0], role=role, is_centre=role == "machine")
                table.is_by_product |= role == "job"


def _check_none_has_gone(
    table: Table, known: TableMap, labels: list[str], family: Heading | None
) -> None:
    for label, (own, *_) in known.columns.items():
        is_optional = own.role in (None, "show", "ignore") or (family and own.role == family.role)
        if label in labels or (is_optional and label not in (*known.leave_out, *known.only)):
            continue
        new = [one for one in labels if one not in known.columns and not one.startswith("column ")]
        remedy = "take it out"
        if new:
            remedy = f"if it is now called {' or '.join(map(shown, new[:3]))}, say so"
        raise table.fault(
            f"the column {shown(label)} has gone: export it again, or {remedy} in the map"
        )


def _choose(table: Table, columns: dict[str, str]) -> None:
    """Applies `columns=`. A key that is also the family stays a key."""
    before, table.headings = table.headings, with_chosen(table.headings, columns)
    for column, own in enumerate(before):
        now = table.headings[column]
        if now.role == "family" and own.role in ("job", "product", "part"):
            table.headings[column] = own
            table.headings.append(now._replace(sources=own.sources or (column,)))


def _join_keys(table: Table, known: TableMap) -> None:
    for role in JOINED:
        columns = sorted(table.with_role(role), key=lambda c: _place_in(known, table.headings[c]))
        if len(columns) > 1:
            parts = [table.headings[column] for column in columns]
            text = " and ".join(own.text for own in parts)
            is_list = next((own.is_list for own in parts if own.is_list is not None), None)
            key = Heading(text, text, role=role, is_list=is_list, sources=tuple(columns))
            table.headings.append(key)
            for column in columns:
                table.change(column, role="show")


def _remark_on_short_keys(table: Table) -> None:
    for key in table.with_role("job"):
        names = table.cells(key)
        for column in table.headings[key].sources[1:]:
            cells = table.cells(column)
            short = (row for row, cell in enumerate(cells) if cell == "" and names[row] != "")
            if (row := next(short, None)) is not None:
                remark(
                    f"{table.place(row)}: {shown(table.headings[column].text)} is empty, so"
                    f" {shown(names[row])} is a name of its own: fill it in if it is not"
                )


def _is_one_step_each(table: Table, known: TableMap) -> bool:
    """Whether, with no column of steps, the rows of a job are a choice and not its route."""
    if table.kinds != ["routes"] or table.has("operation"):
        return False
    if not table.has("job", "machine", "duration") or known.same_step not in (None, "choice"):
        return False
    jobs = table.cells(table.with_role("job")[0])
    has_rates = table.is_by_product and table.headings[table.with_role("duration")[0]].is_rate
    return len(set(jobs) - {""}) < len(jobs) and (has_rates or known.same_step == "choice")


def _place_in(known: TableMap, own: Heading) -> int:
    return list(known.columns).index(own.text) if own.text in known.columns else -1


def _skip_rows(table: Table, known: TableMap, labels: list[str]) -> None:
    skip_notes(table)
    if known.header_rows and len(labels) > 1:
        check_row_lengths(table)
    skip_totals(table)
    leave_out_rows(table, known, labels)
    if table.indices and table.kinds[0] in ("routes", "times", "orders", "products", "progress"):
        skip_remarks(table)
