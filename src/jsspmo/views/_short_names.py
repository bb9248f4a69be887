"""What a bar is labelled with when it is too narrow for the whole name."""

import re
from collections import Counter
from collections.abc import Sequence

_SHORTEST, _LONGEST = 4, 28
_CUT = re.compile(r"(?=\d)|(?<=[\W_])(?=\w)")  # before a digit or a word


def short_names(names: Sequence[str]) -> list[str]:
    """Each without a beginning that another has too, as long as its end still tells it apart."""
    cuts = [_cuts_in(name) for name in names]
    heads = Counter(name[:cut] for name, own in zip(names, cuts, strict=True) for cut in own)
    tails = Counter(name[cut:] for name, own in zip(names, cuts, strict=True) for cut in own)
    tails.update(names)

    def short(name: str, own: list[int]) -> str:
        fitting = (cut for cut in own if heads[name[:cut]] > 1 and tails[name[cut:]] == 1)
        return name[max(fitting, default=0) :]

    return list(map(short, names, cuts))


def _cuts_in(name: str) -> list[int]:
    places = (found.start() for found in _CUT.finditer(name, max(len(name) - _LONGEST, 1)))
    return [place for place in places if len(name) - place >= _SHORTEST]
