"""The library's messages name Python keywords. On the command line they name flags instead."""

import re

_KEYWORDS = (
    "by|columns|day_first|decimal|due_factor|due_time|encoding|format|freeze|initial|keep"
    "|max_evaluations|map|name|now|objectives|seed|shifts|start|threads|time_limit|time_unit|variant"
)
_REWRITES = (
    (r"\bday_first=True or (day_first=)?False", "--day-first or --month-first"),
    (r"\bday_first=True", "--day-first"),
    (r"\bday_first=False", "--month-first"),
    (r"""(?<=\bcolumns=\{["'])(\w+) (?=\w+["']: )""", r"\1_"),
    (r"""\bcolumns=\{["'](\w+)["']: None\}""", r"--column \1="),
    (r"""\bcolumns=\{["'](\w+)["']: (.*?)\}""", r"--column \1=\2"),
)
# A keyword is one before "=", as the subject of a sentence, or wherever it has an underscore.
_KEYWORD = re.compile(
    rf"(?<![^ (])({_KEYWORDS})=|(?:^|(?<=: ))({_KEYWORDS})(?= (?:is|has|needs|gives) )"
    rf"|(?<= )(?=[a-z]+_)({_KEYWORDS})(?![^ ,:;])"
)


def with_flags(message: str) -> str:
    for pattern, replacement in _REWRITES:
        message = re.sub(pattern, replacement, message)
    return _KEYWORD.sub(_flag, message)


def _flag(found: re.Match[str]) -> str:
    keyword = found[0].removesuffix("=")
    has_value = found[1] and found.string[found.end() :][:1] not in " ,:;)"
    flag = "--" + keyword.replace("columns", "column").replace("_", "-")
    return f"{flag} " if has_value else flag
