"""A header with its rows, and the role that each column plays."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import parse_number, parse_span
from jsspmo.formats.cells.sheet import ANY_ERROR, UNCALCULATED, Cell, Sheet, cell_text
from jsspmo.formats.tables.headings import Heading

AnyCell = TypeVar("AnyCell", bound=Cell)

_DASHES = frozenset(("", "-", "--", "–", "—"))
_NOTHING = ("none", "no", "n/a", "na", "nan", "null", "[]")
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NV", "#BEZUG!")
ERROR_CELLS = frozenset((UNCALCULATED, ANY_ERROR, *_ERRORS))
# The rank of a column that the user named.
MAPPED = -1


def is_blank(cell: Cell) -> bool:
    return cell in _DASHES


def filled_in(cells: Iterable[AnyCell]) -> Iterator[AnyCell]:
    """The cells, with each empty one replaced by the last that was not."""
    last = None
    for cell in cells:
        last = cell if cell != "" or last is None else last
        yield last


def mapping(role: str, header: str = "HEADER") -> str:
    """How to map a column, or with no `header` to leave it out."""
    return f"columns={{{role!r}: {shown(header) if header else None}}}"


@dataclass(eq=False)
class Table:
    """Rows are `sheet.rows[i]` for i in `indices`, and their columns start at `left`."""

    sheet: Sheet
    title: str
    header_index: int
    headings: list[Heading]
    left: int = 0
    indices: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    used: dict[int, str] = field(default_factory=dict)
    carried: set[int] = field(default_factory=set)  # to the work list
    _columns: dict[int, list[Cell]] = field(default_factory=dict)

    def cells(self, column: int) -> list[Cell]:
        if column not in self._columns:
            rows, at = list(map(self.sheet.rows.__getitem__, self.indices)), column + self.left
            try:
                self._columns[column] = list(map(operator.itemgetter(at), rows))
            except IndexError:
                self._columns[column] = [row[at] if at < len(row) else "" for row in rows]
        return self._columns[column]

    def place(self, row: int) -> str:
        return self.sheet.place(self.indices[row])

    def with_role(self, role: str) -> list[int]:
        """The columns that could play `role`, surest first."""
        found = [c for c, heading in enumerate(self.headings) if heading.sole_role == role]
        return sorted(found, key=lambda column: self.headings[column].rank)

    def has(self, *roles: str) -> bool:
        return all(map(self.with_role, roles))

    def column(self, role: str) -> int | None:
        """The surest column for `role` that holds anything. Equally sure ones must agree."""
        filled = [c for c in self.with_role(role) if not all(map(is_blank, self.cells(c)))]
        if not filled:
            return None
        best, *others = filled
        for other in others:
            if self.headings[other].rank == self.headings[best].rank:
                self._check_agree(role, best, other)
        return best

    def _check_agree(self, role: str, one: int, other: int) -> None:
        pairs = set(zip(self.cells(one), self.cells(other), strict=True))
        if role in ("job", "machine"):
            agree = len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
        else:
            agree = all(a == b for a, b in pairs)
        if not agree:
            first, second = self.headings[one].text, self.headings[other].text
            raise self.fault(
                f"both {shown(first)} and {shown(second)} could be the {role}: rename one, or"
                f" choose with {mapping(role, first)}"
            )

    def take(self, role: str) -> "Entries | None":
        column = self.column(role)
        return None if column is None else self.take_column(column, role)

    def take_column(self, column: int, role: str) -> "Entries":
        """The cells of a column, which then counts as used."""
        self.used[column] = role
        rows = range(len(self.indices))
        return Entries(self, rows, [column] * len(rows), self.cells(column))

    def need(self, role: str) -> "Entries":
        if entries := self.take(role):
            return entries
        if empty := self.with_role(role):
            name = shown(self.headings[empty[0]].text)
            raise self.fault(f"the {role} column {name} is empty: fill it in")
        raise self.lacks(role)

    def lacks(self, *roles: str) -> InputError:
        names = listed([heading.text for heading in self.headings if heading.text])
        return self.fault(
            f"there is no {' or '.join(roles)} column among {names}: add one, or name it with"
            f" {mapping(roles[0])}"
        )

    def fault(self, problem: str) -> InputError:
        return InputError(f"{self.sheet.place(self.header_index)}: {problem}")

    def skip(self, rows: set[int]) -> None:
        if rows:
            self.skipped += [self.indices[row] for row in rows]
            self.indices = [index for row, index in enumerate(self.indices) if row not in rows]
            self._columns.clear()

    def notes(self) -> list[str]:
        """The columns used and ignored, and the rows passed over."""
        texts = [heading.text for heading in self.headings]
        by_role: dict[str, list[str]] = {}
        for column, role in sorted(self.used.items()):
            by_role.setdefault(role, []).append(texts[column] or f"column {self.left + column + 1}")
        used = ", ".join(f"{role}={listed(names)}" for role, names in by_role.items())
        notes = [f"{self.sheet.called}: used {used}".removeprefix(": ")]
        if ignored := [text for c, text in enumerate(texts) if text and c not in self.used]:
            notes.append(f"ignored {listed(ignored)}")
        return notes + self.notes_on_rows()

    def notes_on_rows(self) -> list[str]:
        notes = []
        if self.skipped:
            numbers = [str(self.sheet.row_numbers[index]) for index in sorted(self.skipped)]
            notes.append(f"skipped totals or remarks in row {listed(numbers, 5)}")
        if self.sheet.hidden_rows:
            notes.append(f"hidden rows were read too ({self.sheet.hidden_rows:,})")
        return notes


class Entries(NamedTuple):
    """Cells of a table, each with the row and the column that it came from."""

    table: Table
    rows: Sequence[int]
    columns: Sequence[int]
    cells: Sequence[Cell]

    def heading(self, entry: int = 0) -> Heading:
        return self.table.headings[self.columns[entry]]

    def place(self, entry: int) -> str:
        return self.table.place(self.rows[entry])

    def pick(self, entries: Sequence[int]) -> "Entries":
        if entries == range(len(self.cells)):
            return self
        rows, columns, cells = self.rows, self.columns, self.cells
        return Entries(
            self.table,
            [rows[i] for i in entries],
            [columns[i] for i in entries],
            [cells[i] for i in entries],
        )

    def fault(self, entry: int, what: str, remedy: str) -> InputError:
        text, header = cell_text(self.cells[entry]), self.heading(entry).text
        if text == UNCALCULATED:
            text, remedy = "=...", "the formula has no saved value; open the workbook and save it"
        under = f" under {shown(header)}" if header and header.lower() != what else ""
        problem = f"is {shown(text)}" if text else "is missing"
        return InputError(f"{self.place(entry)}: the {what}{under} {problem}: {remedy}")

    def names(self, what: str) -> list[str]:
        texts = {cell: cell_text(cell) for cell in set(self.cells)}
        if broken := ERROR_CELLS.intersection(texts):
            entry = next(i for i, cell in enumerate(self.cells) if cell in broken)
            raise self.fault(entry, what, "mend the formula, or type the name")
        return list(map(texts.__getitem__, self.cells))

    def distinct_names(self, what: str, remedy: str) -> list[str]:
        names = self.names(what)
        first_entries: dict[str, int] = {}
        for entry, name in enumerate(names):
            if not name:
                raise self.fault(entry, what, f"name the row's {what}")
            if (first := first_entries.setdefault(name, entry)) != entry:
                raise self.fault(entry, what, f"{self.place(first)} has it too; {remedy}")
        return names


def says_nothing(cell: Cell) -> bool:
    amounts = parse_number(cell), parse_span(cell)
    return is_blank(cell) or 0 in amounts or cell_text(cell).lower() in _NOTHING


def filled_columns(table: Table, role: str) -> Iterator[tuple[Entries, int]]:
    """Each column of `role` that says anything, with the first row where it does."""
    for column, own in enumerate(table.headings):
        if own.role == role:
            cells = table.cells(column)
            if filled := {cell for cell in set(cells) if not says_nothing(cell)}:
                entries = Entries(table, range(len(cells)), [column] * len(cells), cells)
                yield entries, next(row for row, cell in enumerate(cells) if cell in filled)
