"""One algorithm of an experiment: which function it is, and with what options."""

import dataclasses
import difflib
import functools
import hashlib
import importlib
import inspect
import json
import marshal
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import jsspmo
from jsspmo._numbers import positive_number, shown, whole_number
from jsspmo.errors import InputError
from jsspmo.instance import Instance

BUILT_IN = {
    "solve": ("jsspmo", "solve"),
    **{name: ("jsspmo", f"run_{name}") for name in ("cmosa", "cmota", "amosa", "sa")},
    **{name: ("jsspmo.rivals", f"run_{name}") for name in ("nsga2", "moead", "spea2")},
}
BUDGETS = ("time_limit", "max_evaluations")
_SET_BY_THE_EXPERIMENT = ("objectives", "threads", "progress", "initial")


class Algorithm(NamedTuple):
    name: str
    function: Callable[..., Any]
    options: dict[str, Any]

    @property
    def is_built_in(self) -> bool:
        return self.name in BUILT_IN

    @property
    def is_compiled(self) -> bool:
        return self.is_built_in and BUILT_IN[self.name][0] == "jsspmo"

    def takes(self, keyword: str) -> bool:
        """Whether the function has a parameter of that name, or takes any keyword."""
        parameters = inspect.signature(self.function).parameters
        return keyword in parameters or any(p.kind is p.VAR_KEYWORD for p in parameters.values())

    def definition(self) -> dict[str, Any]:
        """All that decides its results, as JSON. Saved runs are reused only while this is equal."""
        code = {} if self.is_built_in else {"code": _code_digest(self.function)}
        return {**json.loads(json.dumps(self.options, default=_as_json)), **code, "name": self.name}


def refuse_unknown(kind: str, given: Iterable[object], known: Iterable[str]) -> None:
    choices = list(known)
    for word in given:
        if word not in choices:
            near = difflib.get_close_matches(str(word), choices, n=1)
            remedy = f'did you mean "{near[0]}"?' if near else f"choose from {', '.join(choices)}"
            raise InputError(f"there is no {kind} {shown(word)}: {remedy}")


def checked_budgets(table: Mapping[str, Any]) -> dict[str, Any]:
    budgets: dict[str, Any] = {}
    if table.get("time_limit") is not None:
        budgets["time_limit"] = positive_number("time_limit", table["time_limit"])
    if table.get("max_evaluations") is not None:
        budgets["max_evaluations"] = whole_number("max_evaluations", table["max_evaluations"], 1)
    return budgets


def read_algorithm(
    entry: object, budgets: Mapping[str, Any], objectives: tuple[str, ...]
) -> tuple[object, Algorithm]:
    """The label and the algorithm that one entry of `algorithms` stands for."""
    options = dict(entry) if isinstance(entry, Mapping) else {"name": entry}
    if "name" not in options:
        raise InputError(f'the algorithm {shown(entry)} has no name: add one, as in name = "cmosa"')
    name, label = options.pop("name"), options.pop("label", None)
    try:
        options = {**budgets, **options, **checked_budgets(options)}
        if callable(name):
            title = getattr(getattr(name, "func", name), "__name__", type(name).__name__)
            return title if label is None else label, _own(name, f"function {title}", options)
        key = str(name).lower().replace("-", "").replace("/", "").replace("nsgaii", "nsga2")
        refuse_unknown("such algorithm as", [key], BUILT_IN)
        return name if label is None else label, _built_in(key, options, objectives)
    except InputError as error:
        where = label or getattr(name, "__name__", name)
        raise type(error)(f"algorithm {shown(where)}: {error}") from None


def _built_in(name: str, options: dict[str, Any], objectives: tuple[str, ...]) -> Algorithm:
    module, attribute = BUILT_IN[name]
    function = getattr(importlib.import_module(module), attribute)
    keywords = list(inspect.signature(function).parameters)[2:]
    known = [word for word in keywords if word not in _SET_BY_THE_EXPERIMENT]
    for key in {"objectives", "threads", "seed"} & set(options):
        raise InputError(f"{key} is the same for all algorithms: set it at the top of the spec")
    refuse_unknown("option", options, ["label", *known])
    if isinstance(cooling := options.get("cooling"), Mapping):
        fields = list(inspect.signature(jsspmo.Cooling).parameters)
        refuse_unknown("cooling value", cooling, fields)
        try:
            options["cooling"] = jsspmo.Cooling(**cooling)
        except TypeError:
            raise InputError(f"cooling is incomplete: give {', '.join(fields)}") from None
    # The solver knows best which values it takes, so ask it, with next to no work to do.
    trial = {**options, "max_evaluations": 1, "time_limit": 0.001, "threads": 1}
    function(Instance([[(0, 1)], [(0, 2)]]), 0, objectives=objectives, **trial)
    return Algorithm(name, function, options)


def _own(function: Callable[..., Any], name: str, options: dict[str, Any]) -> Algorithm:
    import cloudpickle

    algorithm = Algorithm(name, function, options)
    try:
        shared = {key: None for key in ("objectives", "threads") if algorithm.takes(key)}
        inspect.signature(function).bind("instance", "seed", **shared, **options)
    except (TypeError, ValueError) as error:
        call = ", ".join(["instance", "seed", *(f"{key}=..." for key in options)])
        raise InputError(f"it must be callable as f({call}): {error}") from None
    try:
        algorithm.definition()
        cloudpickle.dumps(algorithm)
    except Exception as error:
        raise InputError(f"it cannot be recorded and sent to a worker: {error}") from None
    return algorithm


def _as_json(value: Any) -> object:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return dataclasses.asdict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"the option value {shown(value)} is not a number, text, list or table")


def _code_digest(function: Any) -> str:
    """Of its source and the plain values that it is bound to, but not of what it calls."""
    bound: list[Any] = []
    while isinstance(function, functools.partial):
        bound += [function.args, function.keywords]
        function = function.func
    if not inspect.isroutine(function):
        function = function.__call__
    bound.append(getattr(getattr(function, "__self__", None), "__dict__", None))
    if hasattr(function, "__code__"):
        outer = inspect.getclosurevars(function)
        bound += [function.__defaults__, function.__kwdefaults__, outer.nonlocals, outer.globals]
    values = json.dumps(bound, default=_as_json_or_type, skipkeys=True)
    return hashlib.sha256(_source(function) + values.encode()).hexdigest()[:16]


def _as_json_or_type(value: Any) -> object:
    try:
        return _as_json(value)
    except TypeError:
        return type(value).__name__


def _source(function: Any) -> bytes:
    try:
        return inspect.getsource(function).encode()
    except (OSError, TypeError):  # typed at a prompt, or compiled
        code = getattr(function, "__code__", None)
        # Version 2 has no back-references, which vary with reference counts.
        return marshal.dumps((code.co_code, code.co_names, code.co_consts), 2) if code else b""
