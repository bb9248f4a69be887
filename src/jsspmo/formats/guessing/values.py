"""What the columns beside the routes' and the orders' names mean."""

import re

from jsspmo._support.numbers import shown
from jsspmo._support.text import listed
from jsspmo.formats.cells.numerals import is_amount, parse_number
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.columns import give, set_aside_the_rest, settle, surest
from jsspmo.formats.guessing.dictionary import DOUBTFUL, PRIORITY
from jsspmo.formats.guessing.floor import settle_floor
from jsspmo.formats.guessing.floor_headings import suggests
from jsspmo.formats.guessing.headings import heading, is_for_a_batch
from jsspmo.formats.guessing.progress import settle_progress_columns
from jsspmo.formats.options import Options
from jsspmo.formats.remarks import remark
from jsspmo.formats.roles import JOB_ROLES
from jsspmo.formats.tables.heading import words_of
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.statuses import percent_in, status_of
from jsspmo.formats.tables.table import Found, Table, filled_columns, is_blank, mapping

# Of a step, these may as well mean that it is running, or done.
_OPEN_ORDER = dict.fromkeys(("active", "aktiv", "activo", "actif", "confirmed", "partial"), "open")
_TICKS = dict.fromkeys(("yes", "y", "x", "true", "ja", "si", "oui"), "finished") | dict.fromkeys(
    ("no", "n", "false", "nein", "non"), "open"
)


def settle_values(found: Found, options: Options) -> None:
    tables = found.of_kind("routes", "times", "orders", "products")
    timed = found.of_kind("times", "routes")[0]
    settle_progress_columns(found, options)
    for table in found.of_kind("progress"):
        _settle_statuses(table, of_steps=True)
        set_aside_the_rest(table)
    _find_families(tables, timed, found.of_kind("setups", "setup matrix"))
    names = {
        loosely(cell_text(cell))
        for table in tables
        if any(own.has("predecessor") or own.has("successor") for own in tables)
        for column in (0, *table.with_role("job"), *table.with_role("operation"))
        for cell in set(table.cells(column))
    }
    _find_material(timed)
    for table in tables:
        settle(table, *JOB_ROLES, "remaining", "actual end", "family", "calendar", "lag")
        _settle_statuses(table, of_steps=table is timed and table.has("machine", "duration"))
        _settle_priority(table)
        _settle_needs(table, names)
        _settle_setups(table, timed)
    _doubt_machine_columns(timed, found, options)
    for table in tables:
        set_aside_the_rest(table)
    settle_floor(found, options)
    _settle_quantities(tables, timed, found)
    for table in tables:
        _doubt_deadlines(table)


def _find_material(table: Table) -> None:
    """Beside the job's release may stand that of each step."""
    columns = table.with_role("release")
    own = [c for c in columns if suggests(table.headings[c], "material") and not table.is_chosen(c)]
    is_beside = len(columns) > 1 or table.is_by_product
    if len(own) == 1 and is_beside and table.has("machine", "duration"):
        table.change(own[0], role="material")


def _settle_statuses(table: Table, of_steps: bool) -> None:
    settle(table, "status")
    if not table.has("status"):
        return
    own = table.headings[column := table.with_role("status")[0]]
    further = {} if of_steps else _OPEN_ORDER
    is_ticked = status_of(own.key) == "finished"
    words = {"yes": "finished", "x": "finished", "no": "open"} if is_ticked else {}
    unknown = []
    for text in sorted(set(map(cell_text, set(table.cells(column)))) - {"", "-"}):
        key = "".join(words_of(text))
        if percent_in(text) is not None:
            continue
        if (
            status := status_of(text)
            or further.get(key)
            or (_TICKS.get(key) if is_ticked else None)
        ):
            words[text] = status
        else:
            unknown.append(text)
    if unknown and own.rank >= DOUBTFUL:
        give(table, "status", [])
        return
    # A number or a sign may mean anything, so reading refuses it.
    if worded := [text for text in unknown if any(map(str.isalpha, text)) and text[0] != "#"]:
        words |= dict.fromkeys(worded, "open")
        remark(
            f"{listed(worded)} under {shown(own.text)} is no status that is known here, and is read"
            " as open: a map can say otherwise"
        )
    table.change(column, words=words)


def _settle_priority(table: Table) -> None:
    for entries, _ in filled_columns(table, "weight"):
        text = entries.heading().text
        if entries.heading().rank != PRIORITY:
            continue
        if vocabulary.LOW_IS_URGENT.search(text):
            raise table.fault(
                f"{shown(text)} ranks the other way from a weight, where larger matters more: give"
                f" weights, or leave it out with {mapping('weight', '')}"
            )
        note = f"{text} is read as a weight, so a larger one matters more"
        table.guesses.append(note)
        values = {parse_number(cell) for cell in set(entries.cells) if not is_blank(cell)}
        if len(values) > 1 and not vocabulary.HIGH_IS_URGENT.search(text):
            remark(
                f"{note}: if 1 is the most urgent, give weights instead; if not, confirm it with"
                f" {mapping('weight', text)}"
            )


def _settle_needs(table: Table, names: set[str]) -> None:
    """A column such as Components may be about other things than orders."""
    for role in ("predecessor", "successor"):
        for entries, _ in list(filled_columns(table, role)):
            column, texts = entries.columns[0], set(map(cell_text, set(entries.cells)))
            if entries.heading().rank >= DOUBTFUL:
                continue
            pieces = {p for text in texts for p in (text, *re.split(r"[,;|+&\n、]", text))}
            pieces |= {word for text in texts for word in re.split(r"[\s/,;|+&、'\"\[\]{}]+", text)}
            pieces |= {re.split(r"[-/. _](?=[^-/. _]*$)", piece)[0] for piece in pieces}
            if names.isdisjoint(filter(None, map(loosely, pieces))):
                table.change(column, role=None)
            elif role == "predecessor" and _names_steps_only(table, pieces):
                table.change(column, role="after step")
    for column, own in enumerate(table.headings):
        if own.role in ("predecessor", "successor"):
            is_of_steps = own.role == "predecessor" and own.rank >= DOUBTFUL
            table.change(column, role="after" if is_of_steps else own.role, number=None)


def _names_steps_only(table: Table, names: set[str]) -> bool:
    jobs, steps = (
        {cell_text(cell) for column in table.with_role(role) for cell in set(table.cells(column))}
        - {""}
        for role in ("job", "operation")
    )
    return jobs.isdisjoint(names) and not steps.isdisjoint(names)


def _settle_setups(table: Table, timed: Table) -> None:
    is_total = any(timed.headings[c].key.startswith("total") for c in timed.with_role("duration"))
    for role in ("setup", "teardown"):
        settle(table, role)
        for entries, _ in list(filled_columns(table, role)):
            column, text = entries.columns[0], entries.heading().text
            if table is timed and is_total and not table.is_chosen(column):
                table.change(column, role="ignore")
                remark(
                    f"{shown(text)} is taken to be in the total already: to add it, set"
                    f" {mapping(role, text)}"
                )


def _doubt_deadlines(table: Table) -> None:
    for column in table.with_role("due"):
        text = table.headings[column].text
        if vocabulary.DEADLINE.search(text) and not table.has("firm"):
            remark(
                f"{shown(text)} is read as a due date, which a plan may miss: if it may not, set"
                f" {mapping('hard deadline', text)}"
            )


def _settle_quantities(tables: list[Table], timed: Table, found: Found) -> None:
    chosen = any(table.is_chosen(c) for table in tables for c in table.with_role("quantity"))
    columns = timed.columns_of_durations()
    is_per_piece = chosen or any(timed.headings[column].pieces for column in columns)
    for table in tables:
        if is_per_piece:
            surest(table, "quantity")  # Two that disagree would change the plan.
        filled = [entries.columns[0] for entries, _ in filled_columns(table, "quantity")]
        ranked = sorted(table.with_role("quantity"), key=lambda column: column not in filled)
        give(table, "quantity", ranked[:1])
    given = [e.heading().text for table in tables for e, _ in filled_columns(table, "quantity")]
    if given and not is_per_piece and columns and not is_for_a_batch(timed.headings[columns[0]]):
        timed.guesses.append("durations are for the whole quantity")
        users = "transfer", "load size", "cost", "quantity done", "quantity left"
        is_used = any(table.has(role) for table in found.tables for role in users)
        effect = "does not lengthen them" if is_used else "changes nothing"
        remark(
            f"durations are read as for the whole quantity, so {listed(given)} {effect}: if"
            f" they are for one piece, set {mapping('quantity', given[0])}"
        )


def _find_families(tables: list[Table], timed: Table, setups: list[Table]) -> None:
    """Without a column called so, they are in whichever holds the labels of the setups."""
    if not setups or any(surest(table, "family") is not None for table in tables):
        return
    labels = {
        loosely(cell_text(cell))
        for table in setups
        for column, own in enumerate(table.headings)
        if own.role in ("from", "to")
        for cell in ([own.text] if len(table.with_role(own.role)) > 1 else table.cells(column))
    } - {""}

    def may_hold_them(table: Table, column: int) -> bool:
        role = table.headings[column].role
        if role == "setup":
            return not any(map(is_amount, set(table.cells(column))))
        return role in (None, "job", "product", "part") and not table.headings[column].is_made

    def matches(place: tuple[Table, int]) -> int:
        return len(labels & {loosely(cell_text(cell)) for cell in set(place[0].cells(place[1]))})

    places = [(t, c) for t in tables for c in range(len(t.headings)) if may_hold_them(t, c)]
    # Among equals a job's own name goes first, since a matrix may well count its jobs.
    places.sort(
        key=lambda place: place[0].headings[place[1]].role != "job" or place[0].is_by_product
    )
    if (best := max(places, key=matches, default=None)) and matches(best):
        table, column = best
        own = table.headings[column]
        timed.guesses.append(f"setups are between the values of {own.text}")
        give(table, "family", [])
        if own.role in (None, "setup"):
            table.change(column, role="family", unit=None)
        else:
            table.headings.append(own._replace(role="family", sources=(column,)))


def _doubt_machine_columns(table: Table, found: Found, options: Options) -> None:
    declared = {
        loosely(cell_text(cell))
        for one in found.of_kind("machines")
        for column in one.with_role("machine") + one.with_role("centre")
        for cell in one.cells(column)
    }
    doubtful = [
        own.text
        for own in map(table.headings.__getitem__, table.with_role("machine time"))
        if heading(own.text).role not in ("machine", "operation")
        and loosely(own.name) not in declared
    ]
    is_named_by_routes = table.has("route") or table.kinds == ["times"]
    if doubtful and not is_named_by_routes and "ignore" not in options.columns:
        remark(
            f"columns of numbers are read as machines ({listed(doubtful, 30)}):"
            f" leave out any that is none with {mapping('ignore', doubtful[-1])}"
        )
