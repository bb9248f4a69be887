"""Which tables and columns say how far the work is."""

import re

from jsspmo.formats.cells.dates import is_date
from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.guessing.columns import give, product_beside, settle, surest
from jsspmo.formats.guessing.dictionary import DOUBTFUL, ID_WORDS
from jsspmo.formats.guessing.floor_headings import suggests
from jsspmo.formats.guessing.headings import heading
from jsspmo.formats.guessing.titles import topic
from jsspmo.formats.options import Options
from jsspmo.formats.roles import PROGRESS_ROLES, ROLES_OF_KIND
from jsspmo.formats.tables.heading import Heading, plain, words_of
from jsspmo.formats.tables.labels import sort_key
from jsspmo.formats.tables.rows import check_row_lengths, lone_text, skip_remarks
from jsspmo.formats.tables.statuses import status_of
from jsspmo.formats.tables.table import Found, Table, filled_in, is_blank

_TITLE = re.compile(
    r"progress|actual|\bstatus|\bwip\b|confirmation|booking|feedback|reported|completions"
    r"|fortschritt|rue?ckmeld|\bbde\b|\bist.?(?:daten|stand)|avance|progreso|seguimiento|\bsuivi"
    r"|avanzament|andamento|apontament|voortgang|postep|postup|进度|报工|進捗|実績|진행|실적"
)
_PIECES = (
    "qty|quantity|pieces|pcs|parts|units|count|menge|stuck|stk|stuckzahl|anzahl|cantidad|cant"
    "|piezas|unidades|quantite|qte|quantita|pezzi|quantidade|qtde?|pecas|aantal|ilosc|mnozstvi"
)
_DONE = (
    "done|completed?|compl|finished|made|produced|good|confirmed|reported|booked|actual|fertige?"
    "|gefertigte?|erledigte?|(?:ruck|fertig)?gemeldete?|produzierte?|gut|ist|ruckmelde"
    "|(?:hech|terminad|completad|producid|fabricad|realizad|buen|concluid|produzid)[oa]s?"
    "|(?:fait|termine|realise|produit|fabrique|acheve|bonn)e?s?|(?:completat|prodott|fatt)[aeio]"
    "|gereed|wykonana|hotove"
)
_LEFT = (
    "left|remaining|remain|rem|open|outstanding|togo|todo|balance|rest|offene?|verbleibende?"
    "|restantes?|pendientes?|residu[aeio]|rimanent[ei]|pendentes?|resterend|pozostala"
)
_SHARE = "percent|percentage|pct|prozent|porcentaje|pourcentage|percentuale"
_PROGRESS = (
    "progress|completion|fortschritt|fertigstellungs?(?:grad)?|avance|progreso|avancement"
    "|avanzamento|progresso|voortgang|进度|進捗率?|진행률"
)
_STEP = (
    "(?:op|oper|operation|step|seq|sequence|task|stage|machine|workcent(?:er|re)|schritt|ag|avo"
    "|arbeitsgang|vorgang|paso|operacion|etapa|etape|fase|operazione|operacao|bewerking|stap)"
)
_WHEN = "(?:date|time|datetime|at|on|am|datum|zeit|termin)*"
_ACTUAL = "actual|act|real|ist|tatsachliche[rs]?"
_IS_ACTUAL = "actual|real|reel|reelle|effettiv[ao]"
_START = "start|begin|beginn|anfang|inicio|debut|inizio"
_END = "end|finish|ende|fin|fine|fim"
_DATE_OF = "(?:(?:fecha|date|data|hora|heure)(?:de|di)?)?"
# The first that fits all the words of a heading counts, with % as a word.
_HEADINGS = {
    "share done": f"(?:{_SHARE})(?:de|d)?(?:{_DONE}|{_PROGRESS})|(?:{_DONE}|{_PROGRESS})(?:in|en)?"
    f"(?:{_SHARE})",
    "quantity done": f"(?:{_PIECES})(?:{_DONE})(?:sofar|todate)?|(?:{_DONE})(?:{_PIECES})"
    "|yield(?:qty|quantity)?|produced|(?:完成|完工|完了|实际|実績)(?:数量|数)|완료수량",
    "quantity left": f"(?:{_PIECES})(?:{_LEFT})|(?:{_LEFT})(?:{_PIECES})|resteafaire"
    "|剩余数量|残数量?|잔량",
    "remaining": "(?:tiempo|temps|tempo|duree|horas|heures)(?:restante?s?|residuo|rimanente)"
    "(?:h|min)?|剩余(?:时间|工时)|残り?時間",
    "actual start": f"(?:{_ACTUAL})(?:{_START}){_WHEN}|{_DATE_OF}(?:{_START}){_WHEN}"
    f"(?:{_IS_ACTUAL})|(?:started|begun|began|gestartet|begonnen){_WHEN}|runningsince"
    "|实际开始(?:时间)?|実績開始",
    "actual end": f"(?:{_ACTUAL})(?:{_END}){_WHEN}|{_DATE_OF}(?:{_END}){_WHEN}(?:{_IS_ACTUAL})"
    "|(?:ended|beendet|fertig|erledigt)am|ended|(?:finished|completed)(?:date|time)|datecompleted"
    "|実績終了",
    "actual machine": f"(?:{_ACTUAL})(?:machine|resource|workcent(?:er|re)|maschine|arbeitsplatz)"
    f"|(?:machine|resource|maquina|macchina)(?:used|{_IS_ACTUAL})|runningon",
    "current step": f"(?:current|curr|present|at|aktuelle[rs]?|huidige){_STEP}(?:{ID_WORDS})?"
    f"|{_STEP}(?:actual|actuel|actuelle|encours|encurso|attuale|corrente|atual)|当前工序|現在工程",
    "next step": f"(?:next|nachste[rs]?|siguiente|prochaine?){_STEP}(?:{ID_WORDS})?"
    f"|{_STEP}(?:siguiente|suivante?)",
    "hold": "(?:is|order|job)?(?:on)?hold(?:flag|status|code|reason)?|held|blocked|suspended"
    "|gesperrt|sperre|sperrkennzeichen|angehalten|(?:bloquead|retenid|suspendid)[oa]|bloquee?"
    "|suspendue?|bloccat[oa]|sospes[oa]|geblokkeerd|暂停|保留|보류",
    # These depend on what their cells hold.
    "share": _PROGRESS,
    "done": "done|completed?|finished|fertig|erledigt",
    "start": f"{_DATE_OF}(?:{_START}){_WHEN}",
    "end": f"{_DATE_OF}(?:{_END}){_WHEN}",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in _HEADINGS.items()}
_OF_ORDERS = ("hold", "current step", "next step")


def _meaning(own: Heading) -> str | None:
    whole = "".join(words_of(own.text.replace("%", " percent ")))
    keys = (whole, own.key) if own.key != "value" else ()
    return next(
        (name for key in keys for name, pattern in _PATTERNS.items() if pattern.fullmatch(key)),
        None,
    )


def speaks_of_orders(table: Table) -> bool:
    """Whether it says which orders are on hold, or where they are."""
    return any(own.role in _OF_ORDERS or _meaning(own) in _OF_ORDERS for own in table.headings)


def set_aside_progress(tables: list[Table], options: Options) -> list[Table]:
    """Settles the tables of progress, and returns the others."""
    candidates = [table for table in tables if _may_be_progress(table, options)]
    others = [table for table in tables if table not in candidates and table.indices]
    for table in candidates:
        if _stands_beside_routes(table, others):
            _settle_table(table, options)
    return [table for table in tables if not table.kinds]


def _stands_beside_routes(table: Table, others: list[Table]) -> bool:
    """With durations it may be the shop; with machines, the routes whose times stand apart."""
    timed = [other for other in others if other.has("machine", "duration")]
    if _has_durations(table) or not others:
        return bool(timed)
    if _is_titled(table) or not table.has("machine"):
        return True
    may_be_routes = table.has("operation") or topic(table.title) == "routes"
    return any(
        other.has("operation") or not may_be_routes or _jobs(table).isdisjoint(_jobs(other))
        for other in timed
    )


def _jobs(table: Table) -> set[str]:
    return {cell_text(cell) for c in table.with_role("job")[:1] for cell in _values(table, c)}


def _is_titled(table: Table) -> bool:
    above = lone_text(table.sheet.rows[table.header_index - 1]) if table.header_index else ""
    return bool(_TITLE.search(plain(f"{table.sheet.name or ''}\n{above}")))


def _has_durations(table: Table) -> bool:
    """Time left stands in for them where there are no others."""
    own = (table.headings[column] for column in table.with_role("duration"))
    return any(heading(one.text).role != "remaining" for one in own)


def _may_be_progress(table: Table, options: Options) -> bool:
    if options.name and options.name.strip().casefold() == (table.sheet.name or "").casefold():
        return False
    if not (table.has("job", "operation") or table.has("job", "machine")):
        return False
    meanings = {_meaning(own) for own in table.headings} | {own.role for own in table.headings}
    if _is_titled(table):
        meanings |= {heading(own.text).role for own in table.headings}
        return not meanings.isdisjoint((*PROGRESS_ROLES, "status", "start", "end", "share"))
    # Columns of numbers may be the times on each machine.
    has_times = _has_durations(table) or any(
        own.number is not None
        or (own.role is None and not _meaning(own) and _are_numbers(table, c))
        for c, own in enumerate(table.headings[:99])
    )
    is_of_steps = table.has("operation") or not table.has("due")
    return is_of_steps and not has_times and not meanings.isdisjoint((*PROGRESS_ROLES, "status"))


def _values(table: Table, column: int) -> list[Cell]:
    return [cell for cell in set(table.cells(column)) if not is_blank(cell)]


def _are_numbers(table: Table, column: int) -> bool:
    values = _values(table, column)
    return bool(values) and all(parse_number(cell) is not None for cell in values)


def _settle_table(table: Table, options: Options) -> None:
    ignored = [name.strip() for name in options.columns.get("ignore", "").split(",")]
    table.kinds = ["ignore" if table.sheet.name and table.sheet.name in ignored else "progress"]
    check_row_lengths(table)
    if table.indices:
        skip_remarks(table)
    for column, own in enumerate(table.headings):
        if own.role == "duration" and heading(own.text).role == "remaining":
            table.change(column, role="ignore" if options.leaves_out("remaining") else "remaining")
        elif own.role is None and suggests(own, "operator") and not table.has("operator"):
            table.change(column, role="ignore" if options.leaves_out("operator") else "operator")
    job = surest(table, "job")
    give(table, "product", [*table.with_role("product"), product_beside(table, job)][:1])
    give(table, "job", table.with_role("job")[:1] if job is None else [job])
    steps = sorted(
        table.with_role("operation"),
        key=lambda c: not any(sort_key(cell_text(cell)) for cell in _values(table, c)),
    )
    give(table, "operation", steps[:1])
    settle(table, "machine")


def settle_progress_columns(found: Found, options: Options) -> None:
    tables = found.of_kind("routes", "times", "orders", "progress")
    has_quantities = any(table.has("quantity") for table in tables)
    for table in tables:
        for column, own in enumerate(table.headings):
            is_free = own.role in (None, "quantity", "remaining") or (
                own.role == "status" and own.rank >= DOUBTFUL
            )
            if not (is_free and own.text) or own.is_made or table.is_chosen(column):
                continue
            role = _role(table, column, has_quantities)
            if not role or role == own.role or not _fits(table, role):
                continue
            if options.leaves_out(role):
                table.change(column, role="ignore")
            elif not any(map(table.is_chosen, table.with_role(role))):
                table.change(column, role=role, rank=0, number=None)
        if table.kinds == ["progress"] and not any(
            map(table.has, ("quantity done", "quantity left"))
        ):
            give(table, "quantity", [])  # which may be either, or the order's
        settle(table, *PROGRESS_ROLES, "hold", "current step")


def _fits(table: Table, role: str) -> bool:
    if role not in ROLES_OF_KIND[table.kinds[0]] or table.is_by_product:
        return False
    is_of_steps = table.has("operation") or table.has("machine")
    return is_of_steps or role in _OF_ORDERS


def _role(table: Table, column: int, has_quantities: bool) -> str | None:
    """Where the heading alone does not settle it."""
    meaning = _meaning(table.headings[column])
    values = _values(table, column) if meaning else []
    numbers = [number for number in map(parse_number, values) if number is not None]
    if meaning == "hold":  # A furnace may hold for so long.
        return meaning if set(numbers) <= {0, 1} and not table.headings[column].unit else None
    if meaning == "next step":
        return "current step" if table.kinds == ["orders"] else None
    if meaning == "current step":
        return meaning if _is_one_for_each_job(table, column) else None
    if meaning == "done" and values and all(map(is_date, values)):
        return "actual end"
    if meaning in ("share", "done"):
        if not numbers or any(parse_number(cell_text(c).rstrip("%")) is None for c in values):
            return None
        if meaning == "share" or (max(numbers) <= 1 and not has_quantities):
            return "share done"
        return "quantity done" if has_quantities and max(numbers) > 1 else None
    if meaning in ("start", "end"):
        return f"actual {meaning}" if _is_actual(table, column, f"actual {meaning}") else None
    if meaning == "actual start" and not all(re.search(r"\d", cell_text(c)) for c in values):
        return None
    return meaning


def _is_one_for_each_job(table: Table, column: int) -> bool:
    jobs = filled_in(table.cells(table.with_role("job")[0])) if table.has("job") else ()
    pairs = {pair for pair in zip(jobs, table.cells(column), strict=False) if not is_blank(pair[1])}
    return len(pairs) == len(dict(pairs))


def _is_actual(table: Table, column: int, role: str) -> bool:
    """A work list with statuses added has the planned times under Start and End."""
    if table.kinds != ["progress"] or not _is_titled(table) or _has_durations(table):
        return False
    if any(own.role == role or _meaning(own) == role for own in table.headings):
        return False
    return not any(
        status_of(status) not in ("running", "paused", "finished") and not is_blank(cell)
        for other in table.with_role("status")[:1]
        for status, cell in zip(table.cells(other), table.cells(column), strict=True)
    )
