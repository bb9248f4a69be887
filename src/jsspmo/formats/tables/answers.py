"""The words for yes and no."""

from jsspmo.formats.cells.sheet import Cell, cell_text
from jsspmo.formats.tables.heading import plain

_YES = "y yes x true 1 ✓ ✔ j ja wahr s si sim verdadero vero o oui vrai tak ano да 是 はい 예"
_NO = "n no false 0 nein falsch non faux nao falso nee nie ne нет 否 いいえ 아니오"
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
# Columns of some roles may say it in their own words.
_UNLIMITED = (
    "unlimited infinite inf ∞ unbegrenzt unendlich ilimitado ilimitada infinito infinita illimite"
    " illimitee infini infinie illimitata"
)
_FINITE = (
    "finite limited begrenzt endlich limitado limitada finito finita limite limitee fini finie"
)
_IS_FINITE = dict.fromkeys(_FINITE.split(), True) | dict.fromkeys(_UNLIMITED.split(), False)
_OF_ROLE = {
    "finite": _IS_FINITE,
    "unlimited": {word: not is_finite for word, is_finite in _IS_FINITE.items()},
    "firm": dict.fromkeys(("firm", "hard", "fixed", "fest", "fix", "firme", "ferme"), True)
    | dict.fromkeys(("soft", "flexible", "flexibel", "weich", "souple"), False),
}


def answer(cell: Cell, role: str = "") -> bool | None:
    """None for any other word."""
    word = plain(cell_text(cell)).removesuffix(".0").rstrip(".")
    return _ANSWERS.get(word, _OF_ROLE.get(role, {}).get(word))


def says_no_limit(cell: Cell) -> bool:
    return plain(cell_text(cell)) in ("none", "no", "n/a", "na", "all") or says_unlimited(cell)


def says_unlimited(cell: Cell) -> bool:
    return answer(cell) is None and answer(cell, "unlimited") is True
