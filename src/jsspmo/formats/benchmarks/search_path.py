"""Shops that are named without a path, and are not bundled."""

import contextlib
import difflib
import os
from pathlib import Path

from jsspmo._support.files import as_path
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.benchmarks import bundle

_VARIABLE = "JSSPMO_PATH"
_PUBLISHED_AT = "https://github.com/ScheduleOpt/benchmarks"


def _folders() -> list[Path]:
    return [as_path(entry) for entry in os.environ.get(_VARIABLE, "").split(os.pathsep) if entry]


def _files_in(folder: Path) -> list[Path]:
    with contextlib.suppress(OSError):  # `not_found` names a folder that is missing
        return sorted(path for path in folder.iterdir() if path.is_file())
    return []


def find_on_path(name: str) -> Path | None:
    """The file of that name, in any case and with any ending, in the first folder that has one."""
    for folder in _folders():
        found = [path for path in _files_in(folder) if path.stem.casefold() == name.casefold()]
        if len(found) > 1:
            names = listed([path.name for path in found])
            raise InputError(f"{folder} has {names}: give the path of the one that you mean")
        if found:
            return found[0]
    return None


def not_found(name: str) -> InputError:
    folders = _folders()
    known = [*bundle.catalogue(), *(path.stem for one in folders for path in _files_in(one))]
    close = difflib.get_close_matches(name[:20].lower(), known, n=1)
    remedy = f"did you mean {close[0]}?" if close else "`jsspmo instances` lists them."
    missing = [str(folder) for folder in folders if not os.path.isdir(folder)]
    return InputError(
        f"there is no such file or bundled instance: {remedy} Other public sets, such as mk01 or"
        f" dmu01, are at {_PUBLISHED_AT}: name their folders in {_VARIABLE}"
        + (f", whose {missing[0]} is no folder" if missing else "")
    )
