"""Noticing that a function which made an experiment's runs has changed since."""

import dataclasses
import functools
import hashlib
import inspect
import json
import marshal
from types import CodeType
from typing import Any

from jsspmo._support.numbers import shown


def identity_of(function: Any) -> dict[str, str]:
    """A digest of its source and the plain values that it is bound to, but not of what it calls.

    Our own solvers change with each release, so of them only the bound values count.
    """
    bound: list[Any] = []
    while isinstance(function, functools.partial):
        bound += [function.args, function.keywords]
        function = function.func
    if _is_ours(function):
        return {"binding": _digest(b"", bound)}
    if not inspect.isroutine(function):
        function = function.__call__
    bound.append(getattr(getattr(function, "__self__", None), "__dict__", None))
    if hasattr(function, "__code__"):
        outer = inspect.getclosurevars(function)
        bound += [function.__defaults__, function.__kwdefaults__, outer.nonlocals, outer.globals]
    if _is_ours(inspect.unwrap(function)):  # under functools.wraps, the source found is ours
        return {"binding": _digest(b"", bound)}
    return {"code": _digest(_source(function), bound)}


def _is_ours(function: Any) -> bool:
    return str(getattr(function, "__globals__", {}).get("__name__")).startswith("jsspmo.")


def _digest(source: bytes, bound: list[Any]) -> str:
    values = json.dumps(bound, default=_as_json_or_type, skipkeys=True)
    return hashlib.sha256(source + values.encode()).hexdigest()[:16]


def as_json(value: Any) -> object:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return dataclasses.asdict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"the option value {shown(value)} is not a number, text, list or table")


def _as_json_or_type(value: Any) -> object:
    try:
        return as_json(value)
    except TypeError:
        return type(value).__name__


def _source(function: Any) -> bytes:
    try:
        return inspect.getsource(function).encode()
    except (OSError, TypeError):  # typed at a prompt, or compiled
        code = getattr(function, "__code__", None)
        # Version 2 has no back-references, which vary with reference counts.
        return (
            marshal.dumps((code.co_code, code.co_names, _portable(code.co_consts)), 2)
            if code
            else b""
        )


def _portable(constant: Any) -> Any:
    """Python 3.14 keeps slices among a function's constants, and version 2 cannot hold them."""
    if isinstance(constant, slice):
        return "slice", constant.start, constant.stop, constant.step
    if isinstance(constant, CodeType):
        return constant.replace(co_consts=_portable(constant.co_consts))
    return tuple(map(_portable, constant)) if isinstance(constant, tuple) else constant
