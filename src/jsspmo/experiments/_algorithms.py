"""One algorithm of an experiment: which function it is, and with what options."""

import difflib
import inspect
import json
import math
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from jsspmo._support.numbers import positive_number, shown, whole_number
from jsspmo.errors import InputError
from jsspmo.experiments._code_digest import as_json, identity_of
from jsspmo.experiments._importing import function_named
from jsspmo.model.instance import Instance
from jsspmo.solvers.paper.tuning import Cooling
from jsspmo.solvers.registry import SOLVERS

BUILT_IN = (
    *SOLVERS,
    *("imoead", "cmoea", "momarla", "dispatching"),
    *("nsga2", "moead", "spea2", "spea", "mopso", "pyjobshop"),
)
_OVERRUN, _SECONDS_OF_GRACE = 1.25, 0.5  # beyond both, a run is far past its budget
BUDGETS = ("time_limit", "max_evaluations")
_SET_BY_THE_EXPERIMENT = ("objectives", "threads", "progress", "stop", "initial", "keep", "now")


class Algorithm(NamedTuple):
    name: str
    function: Callable[..., Any]
    options: dict[str, Any]

    @property
    def is_built_in(self) -> bool:
        return self.name in BUILT_IN

    @property
    def is_compiled(self) -> bool:
        return self.name in SOLVERS

    def takes(self, keyword: str) -> bool:
        """Whether the function has a parameter of that name, or takes any keyword."""
        parameters = inspect.signature(self.function).parameters
        return keyword in parameters or any(p.kind is p.VAR_KEYWORD for p in parameters.values())

    def is_overrun_by(self, seconds: float, evaluations: int) -> bool:
        most_seconds, most_evaluations = (self.options.get(key) or math.inf for key in BUDGETS)
        is_late = seconds > max(_OVERRUN * most_seconds, most_seconds + _SECONDS_OF_GRACE)
        return bool(is_late or evaluations > _OVERRUN * most_evaluations)

    def check_shop(self, shop: Instance, objectives: tuple[str, ...]) -> None:
        if self.name == "pyjobshop":
            from jsspmo.rivals._weighted_sums import exact_model

            exact_model(shop, objectives)

    def definition(self) -> dict[str, Any]:
        """All that decides its results, as JSON. Saved runs are reused only while this is equal."""
        code = {} if self.is_built_in else identity_of(self.function)
        return {**json.loads(json.dumps(self.options, default=as_json)), **code, "name": self.name}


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
    entry: object, budgets: Mapping[str, Any], objectives: tuple[str, ...], folder: Path
) -> tuple[object, Algorithm]:
    """The label and the algorithm that one entry of `algorithms` stands for."""
    options = dict(entry) if isinstance(entry, Mapping) else {"name": entry}
    if "name" not in options:
        raise InputError(f'the algorithm {shown(entry)} has no name: add one, as in name = "cmosa"')
    name, label = options.pop("name"), options.pop("label", None)
    try:
        options = {**budgets, **options, **checked_budgets(options)}
        if isinstance(name, str) and ":" in name:
            title, function = name.partition(":")[2], function_named(name, folder)
            return title if label is None else label, _own(function, f"function {title}", options)
        if callable(name):
            title = getattr(getattr(name, "func", name), "__name__", type(name).__name__)
            return title if label is None else label, _own(name, f"function {title}", options)
        key = str(name).lower().replace("-", "").replace("/", "").replace("nsgaii", "nsga2")
        refuse_unknown("such algorithm as", [key], BUILT_IN)
        return name if label is None else label, _built_in(key, options, objectives)
    except InputError as error:
        where = label or getattr(name, "__name__", name)
        raise type(error)(f"algorithm {shown(where)}: {error}") from error.__cause__


def _built_in(name: str, options: dict[str, Any], objectives: tuple[str, ...]) -> Algorithm:
    function = SOLVERS.get(name) or _rival(name)
    keywords = list(inspect.signature(function).parameters)[2:]
    known = [word for word in keywords if word not in _SET_BY_THE_EXPERIMENT]
    for key in {"objectives", "threads", "seed"} & set(options):
        raise InputError(f"{key} is the same for all algorithms: set it at the top of the spec")
    refuse_unknown("option", options, ["label", *known])
    if isinstance(cooling := options.get("cooling"), Mapping):
        fields = list(inspect.signature(Cooling).parameters)
        refuse_unknown("cooling value", cooling, fields)
        try:
            options["cooling"] = Cooling(**cooling)
        except TypeError:
            raise InputError(f"cooling is incomplete: give {', '.join(fields)}") from None
    # The solver knows best which values it takes, so ask it, with next to no work to do.
    trial = {**options, "max_evaluations": 1, "threads": 1}
    if "time_limit" in options or "max_evaluations" not in options:
        trial["time_limit"] = 60
    function(Instance([[(0, 1)], [(0, 2)]]), 0, objectives=objectives, **trial)
    return Algorithm(name, function, options)


def _rival(name: str) -> Any:
    import jsspmo.rivals as rivals

    return getattr(rivals, f"run_{name}")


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
