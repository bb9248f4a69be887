"""The function that a spec names as "module:function"."""

import importlib
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError


def function_named(name: str, folder: Path) -> Callable[..., Any]:
    """Its module is installed, or lies in the spec's folder or the current one."""
    module_name, _, attribute = name.partition(":")
    if not all(part.isidentifier() for part in (*module_name.split("."), attribute)):
        raise InputError('write it like "my_module:climb", with no .py and no folder')
    # Workers get this process's path. At its end, a folder can hide no library.
    folders = dict.fromkeys(str(one.resolve()) for one in (folder, Path()))
    sys.path.extend(one for one in folders if one not in sys.path)
    importlib.invalidate_caches()
    try:
        module = importlib.import_module(module_name)
    except (Exception, SystemExit) as error:
        raise InputError(_why_not(module_name, error, folder)) from error
    found, beside = getattr(module, "__file__", None), folder / f"{module_name}.py"
    if beside.is_file() and not (found and Path(found).resolve() == beside.resolve()):
        raise InputError(f"another module is called {module_name} too: rename {beside}")
    if not callable(function := getattr(module, attribute, None)):
        raise InputError(f"{found or module_name} has no function {shown(attribute)}")
    named: Callable[..., Any] = function
    return named


def _why_not(module: str, error: BaseException, folder: Path) -> str:
    if isinstance(error, ModuleNotFoundError) and f"{module}.".startswith(f"{error.name}."):
        return f"there is no module {module}: put its file in {folder.resolve()}, or install it"
    frames = [one for one in traceback.extract_tb(error.__traceback__) if one.name == "<module>"]
    is_placed = isinstance(error, SyntaxError) or not frames
    place = "" if is_placed else f" in line {frames[-1].lineno} of {frames[-1].filename}"
    return f"importing {module} raised {type(error).__name__}{place}: {error}"
