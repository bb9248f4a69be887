"""What a column's heading says: its role, its unit and its place in a numbered series."""

import re
from functools import lru_cache

from jsspmo.formats.cells.numerals import OTHER_UNITS, UNITS
from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.guessing import vocabulary
from jsspmo.formats.guessing.dictionary import HEADINGS
from jsspmo.formats.roles import ROLES
from jsspmo.formats.tables.heading import LONGEST, Heading, plain

_PATTERNS = {role: list(map(re.compile, patterns)) for role, patterns in HEADINGS.items()}
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_PER = r"(?:/ ?|\b(?:per|pro|je|por|par|na) )"
_PIECES = (
    r"(?:pcs?|pieces?|units?|parts?|items?|ea|each|stu?c?k|st|pieza|pza?|ud|unidad|ks|件|个|個)"
)
_PER_PIECE = re.compile(
    rf"{_PER}(?:(\d[\d,.' ]*?|hundred|thousand) ?{_PIECES}?|{_PIECES})(?![\w,.']*\w)"
    r"|(?<=[\w)] )(?:ea|each|apiece)\b\.?"
)
_PER_BATCH = re.compile(rf"{_PER}(?:batch|lot|order|run|job|los|lote|auftrag|charge)\b")
_RATE = re.compile(rf"\b{_PIECES} ?{_PER}(?=h\b|hr|hour|min|sec|s\b|std|stunde|day)")
_PIECE_TIME = re.compile(r"(?:cycle|unit|piece)time|stuckzeit")
_MASS = {"kg", "g", "t", "lb", "lbs", "oz", "tons", "tonnes"}
_CLOCKS = {"hh mm": "h", "h mm": "h", "hh mm ss": "h", "h mm ss": "h", "mm ss": "min"}
_UNITS = UNITS | OTHER_UNITS
_MEASURE = re.compile(r"(?<=\w)[ _](?:time|duration|hours|hrs|minutes|mins?)$", re.IGNORECASE)
_NUMBER = re.compile(r"(\D*)(\d{1,6})(st|nd|rd|th)?(\D*)")


def unit_in(text: str) -> str | None:
    """The unit in a remark such as "in minutes" or "hh:mm"."""
    words = re.findall(r"[^\W\d]+", _PER_PIECE.sub("", plain(text)))
    if words[:1] in (["working"], ["business"], ["work"]) and words[1:] == ["days"]:
        return "working days"
    units = {_UNITS[word] for word in words if word in _UNITS}
    is_date_pattern = any(word in ("y", "yy", "yyyy") for word in words)
    return _CLOCKS.get(" ".join(words)) or (
        units.pop() if len(units) == 1 and not is_date_pattern else None
    )


@lru_cache(maxsize=4096, typed=True)
def heading(cell: Cell) -> Heading:
    text = " ".join(cell_text(cell).split())
    whole = plain(text)
    remark = " ".join(_BRACKETS.findall(whole))
    bare = _PER_BATCH.sub("", _PER_PIECE.sub("", _BRACKETS.sub(" ", whole)))
    words = re.findall(r"[^\W_]+", bare if bare.strip() else remark)
    unit, key = unit_in(remark), "".join(words)
    name = _MEASURE.sub("", _BRACKETS.sub("", text[:LONGEST]).strip() if unit else text)
    found = Heading(text, name or text, key, unit=unit)
    if len(text) > LONGEST or _MASS & {*remark.split(), *words[1:]}:
        return found._replace(key="value")
    if rate := _RATE.search(whole):
        return found._replace(
            role="duration", rank=3, unit=unit_in(whole[rate.end() :]), pieces=1, is_rate=True
        )
    role, rank = _role(key)
    if not role and words and words[-1] in _UNITS and (len(words) > 1 or len(key) > 2):
        role, rank = _role_before_unit(words[:-1])
        unit = _UNITS[words[-1]] if role or len(words[-1]) > 2 else unit
    if not role and (parts := _NUMBER.fullmatch(key)):
        rest = parts[1] + parts[4] or ("step" if parts[3] else "")
        found = found._replace(number=int(parts[2]))
        role, rank = (
            _role(rest) if rest not in vocabulary.LETTERS else (vocabulary.LETTERS[rest], 9)
        )
    if not role and re.search(r"[/\\]", bare):
        # The corner of a matrix, as in Job\Machine, or one name in two languages.
        role, rank = _role(re.sub(r"[\W_]", "", re.split(r"[/\\]", bare)[0]))
    if role == "due" and re.search(r"\b(?:hard|firm|hart)\b", remark):
        role = "hard deadline"
    order = re.search(r"\b(?:(dd?|tt|jj)\W+mm?|mm?\W+dd?)\W+(?:yy|jj|aa)", remark)
    return found._replace(
        role=role,
        rank=rank,
        unit=unit,
        pieces=_pieces(whole) or bool(_PIECE_TIME.search(key)),
        day_first=bool(order[1]) if order else None,
    )


def _pieces(text: str) -> int:
    if not (found := _PER_PIECE.search(text)):
        return 0
    count = {"hundred": "100", "thousand": "1000"}.get(found[1], found[1] or "1")
    return int(re.sub(r"\D", "", count)[:9])


def is_for_a_batch(own: Heading) -> bool:
    """Whether a duration's heading says that it is for the whole quantity."""
    return bool(_PER_BATCH.search(plain(own.text))) or own.key.startswith("total")


def _role(key: str) -> tuple[str | None, int]:
    # Plurals such as "pieces" count things; they do not name them.
    for role in ("quantity", "count", *_PATTERNS):
        for rank, pattern in enumerate(_PATTERNS[role]):
            if pattern.fullmatch(key):
                return role, rank
    return None, 0


def _role_before_unit(words: list[str]) -> tuple[str | None, int]:
    """As in "Due in days", "Run hours" or just "Minutes"."""
    key = "".join(words[:-1] if words[-1:] in (["in"], ["en"]) else words)
    role, rank = _role(key)
    if role and ROLES[role].is_time:
        return role, rank
    role, rank = _role(key + "time")
    if role == "alternative duration":
        return role, rank
    return (role, rank + 1) if role == "duration" else (None, 0)
