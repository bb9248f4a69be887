"""A header with its rows, and the role that each column plays."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from jsspmo._support.numbers import shown
from jsspmo._support.text import counted, listed
from jsspmo.errors import InputError
from jsspmo.formats.cells.numerals import parse_number, parse_span
from jsspmo.formats.cells.sheet import ANY_ERROR, UNCALCULATED, Cell, Sheet, cell_text
from jsspmo.formats.tables.answers import answer
from jsspmo.formats.tables.heading import MAPPED, Heading
from jsspmo.formats.tables.labels import loosely

AnyCell = TypeVar("AnyCell", bound=Cell)

_MOST_UNHEADED = 50
_DASHES = frozenset(("", "-", "--", "–", "—"))
DITTO = frozenset(("", '"', "''", "〃"))
_NOTHING = ("none", "no", "n/a", "na", "nan", "null", "[]")
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NV", "#BEZUG!")
ERROR_CELLS = frozenset((UNCALCULATED, ANY_ERROR, *_ERRORS))
# Roles that a table may have in any number of columns; in some that are joined to one key; and in
# a column of days beside one of times.
SEVERAL = (
    *("lag", "predecessor", "after", "successor", "weekday", "tool", "skill"),
    *("alternative", "alternative duration", "machine time", "machine place"),
)
JOINED = ("job", "product", "operation", "task", "machine", "family")
WITH_A_TIME = ("release", "due", "hard deadline", "actual start", "actual end", "from", "to")


def is_blank(cell: Cell) -> bool:
    return cell in _DASHES


def filled_in(cells: Iterable[AnyCell]) -> Iterator[AnyCell]:
    """The cells, with each empty one replaced by the last that was not."""
    last = None
    for cell in cells:
        last = cell if cell != "" or last is None else last
        yield last


def _as_an_outline(keys: Iterable[Sequence[Cell]]) -> Iterator[Sequence[Cell]]:
    """The keys in full, where an order is named on the first of its lines only."""
    last: Sequence[Cell] = ()
    for key in keys:
        first = next((place for place, cell in enumerate(key) if cell not in DITTO), None)
        if first is None:
            yield ()
        else:
            last = (*last[:first], *key[first:]) if last else key
            yield last


def mapping(role: str, header: str = "HEADER") -> str:
    """How to map a column, or with no `header` to leave it out."""
    return f"columns={{{role!r}: {repr(header) if header else None}}}"


@dataclass(eq=False)
class Table:
    """Rows are `sheet.rows[i]` for i in `indices`, and their columns start at `left`."""

    sheet: Sheet
    title: str
    header_index: int
    headings: list[Heading]
    left: int = 0
    indices: list[int] = field(default_factory=list)
    header_rows: int = 1
    kinds: list[str] = field(default_factory=list)  # of ROLES_OF_KIND; none if that is still open
    same_step: str = "choice"  # what several rows with one job and step are
    zero: str | None = None  # what a duration of zero is, in a row for each job
    is_by_product: bool = False  # so that its "job" is a product, whose route orders take
    is_beside: bool = False  # another table, in the same rows
    guesses: list[str] = field(default_factory=list)  # for the summary
    left_out: int = 0  # rows, by the map
    skipped: list[int] = field(default_factory=list)
    used: dict[int, str] = field(default_factory=dict)
    carried: set[int] = field(default_factory=set)  # to the work list
    _columns: dict[int, list[Cell]] = field(default_factory=dict)

    def cells(self, column: int) -> list[Cell]:
        if column not in self._columns:
            own = self.headings[column] if column < len(self.headings) else Heading("", "")
            if own.constant is not None:
                cells = [own.constant] * len(self.indices)
            elif len(own.sources) > 1:
                parts: Iterable[Sequence[Cell]] = zip(*map(self.cells, own.sources), strict=True)
                if own.role in ("job", "product"):
                    parts = _as_an_outline(parts)
                cells = [" ".join(cell_text(c) for c in row if c != "") for row in parts]
            else:
                cells = self.written(own.sources[0] if own.sources else column)
            if own.words:
                words = {loosely(word) or word: meaning for word, meaning in own.words.items()}
                texts = {cell: cell_text(cell) for cell in set(cells)}
                meant = {
                    cell: own.words.get(text, words.get(loosely(text) or text, cell))
                    for cell, text in texts.items()
                }
                cells = list(map(meant.__getitem__, cells))
            self._columns[column] = cells
        return self._columns[column]

    def written(self, column: int) -> list[Cell]:
        """As the file has them."""
        rows, at = list(map(self.sheet.rows.__getitem__, self.indices)), column + self.left
        try:
            return list(map(operator.itemgetter(at), rows))
        except IndexError:
            return [row[at] if at < len(row) else "" for row in rows]

    def change(self, column: int, **fields: Any) -> None:
        self.headings[column] = self.headings[column]._replace(**fields)
        if "words" in fields:
            self._columns.pop(column, None)

    def cover_all_columns(self) -> None:
        """Gives an empty heading to each column that has cells beyond the header."""
        own = sum(not heading.is_made for heading in self.headings)
        widest = max(map(len, map(self.sheet.rows.__getitem__, self.indices)), default=0)
        if not self.is_beside and widest > own:
            self.headings[own:own] = [Heading("", "")] * min(widest - own, _MOST_UNHEADED)
            self._columns.clear()

    def is_chosen(self, column: int) -> bool:
        """Whether `columns=` named it."""
        return self.headings[column].rank == MAPPED

    def series(self, role: str) -> list[int]:
        """The numbered columns of `role`, in their order."""
        own = [(h.number, c) for c, h in enumerate(self.headings) if h.role == role]
        return [column for _, column in sorted(one for one in own if one[0] is not None)]

    def columns_of_durations(self) -> list[int]:
        """Those that hold them, alone or else with their machines."""
        for roles in ("duration", "machine time", "alternative duration"), ("machine", "route"):
            if columns := [c for c, own in enumerate(self.headings) if own.role in roles]:
                return columns
        return []

    def count_pieces(self) -> None:
        """Makes the durations those of one piece, unless they say otherwise."""
        for column in self.columns_of_durations():
            self.change(column, pieces=self.headings[column].pieces or 1)

    def label(self, column: int) -> str:
        """Its heading, or its place if it has none."""
        return self.headings[column].text or f"column {self.left + column + 1}"

    def place(self, row: int) -> str:
        return self.sheet.place(self.indices[row])

    def with_role(self, role: str) -> list[int]:
        """The columns that could play `role`, surest first."""
        found = [c for c, heading in enumerate(self.headings) if heading.sole_role == role]
        return sorted(found, key=lambda column: self.headings[column].rank)

    def has(self, *roles: str) -> bool:
        return all(map(self.with_role, roles))

    def column(self, role: str) -> int | None:
        """The column for `role`, if it holds anything."""
        filled = (c for c in self.with_role(role) if not all(map(is_blank, self.cells(c))))
        return next(filled, None)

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

    def no_rows(self) -> InputError:
        if self.left_out:
            return self.fault(
                "the map leaves out every row under this header: check its `only` and `leave_out`"
            )
        return self.fault("there are no rows under this header: export the file again")

    def fault(self, problem: str) -> InputError:
        return InputError(f"{self.sheet.place(self.header_index)}: {problem}")

    def skip(self, rows: set[int]) -> None:
        if rows:
            self.skipped += [self.indices[row] for row in rows]
            self.indices = [index for row, index in enumerate(self.indices) if row not in rows]
            self._columns.clear()

    def leave_out(self, rows: set[int]) -> None:
        self.left_out += len(rows)
        self.indices = [index for row, index in enumerate(self.indices) if row not in rows]
        self._columns.clear()

    def drop_second_header(self) -> None:
        """Its first row has turned out to belong to the header."""
        self.indices, self.header_rows = self.indices[1:], 2
        self._columns.clear()

    def notes(self) -> list[str]:
        """The columns used and ignored, and the rows passed over."""
        texts = [heading.text for heading in self.headings]
        by_role: dict[str, list[str]] = {}
        for column, role in sorted(self.used.items()):
            if self.headings[column].constant is None:
                by_role.setdefault(role, []).append(self.label(column))
        used = ", ".join(f"{role}={listed(names)}" for role, names in by_role.items())
        notes = [f"{self.sheet.called}: used {used}".removeprefix(": ")]
        read = {*self.used, *(c for column in self.used for c in self.headings[column].sources)}
        if ignored := [text for c, text in enumerate(texts) if text and c not in read]:
            notes.append(f"ignored {listed(ignored)}")
        return notes + self.notes_on_rows()

    def notes_on_rows(self) -> list[str]:
        notes = []
        if self.skipped:
            numbers = [str(self.sheet.row_numbers[index]) for index in sorted(self.skipped)]
            notes.append(f"skipped totals or remarks in row {listed(numbers, 5)}")
        if self.left_out:
            notes.append(f"left out {counted(self.left_out, 'row')} by the map")
        if self.sheet.hidden_rows:
            notes.append(f"hidden rows were read too ({self.sheet.hidden_rows:,})")
        return notes


@dataclass
class Found:
    """A file's sheets, and the tables that a guess or a map found on them."""

    sheets: list[Sheet]
    tables: list[Table] = field(default_factory=list)
    is_by_map: bool = False
    header_of_jobs: Sequence[Cell] = ()  # of the sheets that each held one job
    hints: dict[str, str] = field(default_factory=dict)  # what an unread sheet lacks
    # What its cells proved, once it is read.
    decimal: str | None = None
    day_first: bool | None = None

    def of_kind(self, *kinds: str) -> list[Table]:
        return [table for kind in kinds for table in self.tables if kind in table.kinds]

    def unread_sheets(self) -> list[Sheet]:
        settled = {table.sheet.called for table in self.tables if table.kinds}
        return [sheet for sheet in self.sheets if sheet.called not in settled]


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


class Place(NamedTuple):
    """One of some entries."""

    entries: Entries
    entry: int

    @property
    def cell(self) -> Cell:
        return self.entries.cells[self.entry]

    @property
    def heading(self) -> Heading:
        return self.entries.heading(self.entry)

    @property
    def where(self) -> str:
        return self.entries.place(self.entry)

    def alone(self) -> Entries:
        return self.entries.pick([self.entry])

    def fault(self, what: str, remedy: str) -> InputError:
        return self.entries.fault(self.entry, what, remedy)

    def answer(self, role: str) -> bool:
        if (said := answer(self.cell, role)) is None:
            remedy = f"write yes or no, or leave the column out with {mapping(role, '')}"
            raise self.fault("answer", remedy)
        return said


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
