"""Text in xlsx, where _x0041_ stands for the letter A (ECMA-376, ST_Xstring)."""

import re

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_BEFORE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def to_xlsx(text: str) -> str:
    return _BEFORE_AN_ESCAPE.sub("_x005F_", text)


def from_xlsx(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text).replace("\0", "")
    # The escapes are UTF-16, so two may be one character.
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
