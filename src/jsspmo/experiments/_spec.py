"""What an experiment is to run, read from TOML or a dictionary and checked in full."""

import codecs
import inspect
import itertools
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from jsspmo._support.files import PathLike, as_path
from jsspmo._support.numbers import shown, whole_number
from jsspmo.errors import InputError
from jsspmo.experiments._algorithms import (
    BUDGETS,
    Algorithm,
    checked_budgets,
    read_algorithm,
    refuse_unknown,
)
from jsspmo.experiments._comparison import MEASURES, PAPERS_MEASURES
from jsspmo.formats import load
from jsspmo.formats.benchmarks.bundle import bundled_name, catalogue
from jsspmo.model.instance import Instance
from jsspmo.model.objectives import Objectives, check_objectives

MAX_RUNS = 1_000_000
_MAX_SPEC_BYTES = 2**20
_MAX_LABEL_BYTES = 100
_REQUIRED = ("instances", "algorithms", "runs")
_NEEDED = "an experiment needs a TOML spec with instances, algorithms and runs"
_KEYS = (*_REQUIRED, "seed", "objectives", *BUDGETS, "threads", "tune_once", "metrics")

_PAPER_70 = tuple(name for name, entry in catalogue().items() if entry.in_paper)
INSTANCE_SETS = {
    "paper70": _PAPER_70,
    "paper58": tuple(name for name in _PAPER_70 if name.startswith(("ft", "orb", "la", "abz"))),
    "paper15": (
        *("ft06", "ft10", "ft20", "abz5", "abz6", "abz7", "abz8", "la26", "la27", "la28"),
        *("orb01", "orb02", "orb03", "orb04", "orb05"),
    ),
}


class Spec(NamedTuple):
    instances: dict[str, Instance]
    algorithms: dict[str, Algorithm]
    runs: int
    seed: int
    objectives: Objectives
    threads: int
    tune_once: bool
    metrics: tuple[str, ...]

    def shares_tuning(self, label: str) -> bool:
        algorithm = self.algorithms[label]
        return self.tune_once and algorithm.takes("cooling") and "cooling" not in algorithm.options


def file_stem(label: str) -> str:
    """A label as part of a file name that is safe, and distinct, on every file system."""
    return re.sub(r"[^\w-]", "_", label.casefold())


def read_spec(source: PathLike | Mapping[str, Any]) -> Spec:
    if isinstance(source, Mapping):
        return _checked(source, Path())
    path = as_path(source)
    try:
        return _checked(_read_toml(path), path.parent)
    except InputError as error:
        raise type(error)(f"{source}: {error}") from error.__cause__


def _read_toml(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(_MAX_SPEC_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None
    if len(content) > _MAX_SPEC_BYTES:
        raise InputError("it is over 1 MB, too large for a spec")
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return tomllib.loads(
            re.sub("\r\n?", "\n", content.decode("utf-16" if wide else "utf-8-sig"))
        )
    except UnicodeDecodeError:
        raise InputError(f"it is not UTF-8 text: save it as UTF-8; {_NEEDED}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid TOML: {error}; {_NEEDED}") from None


def _checked(table: Mapping[str, Any], folder: Path) -> Spec:
    refuse_unknown("key", table, _KEYS)
    for key in _REQUIRED:
        if key not in table:
            raise InputError(f"{key} is missing: a spec needs {', '.join(_REQUIRED)} at its top")
    if not isinstance(tune_once := table.get("tune_once", False), bool):
        raise InputError(f"tune_once is {shown(tune_once)}: give true or false")
    spec = Spec(
        instances={},
        algorithms={},
        runs=whole_number("runs", table["runs"], 1, MAX_RUNS),
        seed=whole_number("seed", table.get("seed", 0), 0, 2**63 - 1),
        objectives=check_objectives(table.get("objectives")),
        threads=whole_number("threads", table.get("threads", 1), 1, 1024),
        tune_once=tune_once,
        metrics=_metrics(table),
    )
    if "moved_steps" in spec.objectives:
        raise InputError(
            "objectives has moved_steps, but an experiment keeps no plan: leave it out"
        )
    budgets = checked_budgets(table)
    for entry in _entries(table, "algorithms"):
        label, algorithm = read_algorithm(entry, budgets, spec.objectives, folder)
        _add(spec.algorithms, "algorithms", label, algorithm)
    for entry in _entries(table, "instances"):
        for label, shop in _instances(entry, folder):
            label = (shop.name or f"shop{len(spec.instances) + 1}") if label is None else label
            if spec.instances.get(str(label)) != shop:  # the paper's sets overlap
                _add(spec.instances, "instances", label, shop)
    if (total := len(spec.instances) * len(spec.algorithms) * spec.runs) > MAX_RUNS:
        raise InputError(f"that makes {total:,} runs, over the limit of {MAX_RUNS:,}: split it")
    for algorithm, shop in itertools.product(spec.algorithms.values(), spec.instances.values()):
        algorithm.check_shop(shop, spec.objectives)
    return spec


def _metrics(table: Mapping[str, Any]) -> tuple[str, ...]:
    if "metrics" not in table:
        return PAPERS_MEASURES
    given = (str(name).lower().replace("+", "_plus") for name in _entries(table, "metrics"))
    names = tuple(dict.fromkeys(given))
    refuse_unknown("such metric as", names, MEASURES)
    return names


def _entries(table: Mapping[str, Any], key: str) -> list[Any]:
    entries = list(table[key]) if isinstance(table[key], list | tuple) else [table[key]]
    if not entries:
        raise InputError(f"{key} is empty: list at least one")
    return entries


def _add(known: dict[str, Any], kind: str, label: object, item: object) -> None:
    if not (isinstance(label, str) and label.strip() and label.isprintable()):
        raise InputError(f"one of the {kind} is called {shown(label)}: give it a label of text")
    if len(file_stem(label).encode()) > _MAX_LABEL_BYTES:
        raise InputError(f"one of the {kind} is called {shown(label)}: give it a shorter label")
    if file_stem(label) in map(file_stem, known):
        raise InputError(f'two {kind} are called {shown(label)}: add label = "..." to one of them')
    known[label] = item


def _instances(entry: object, folder: Path) -> Iterator[tuple[object, Instance]]:
    """The shops that one entry of `instances` stands for, each with its label if it has one."""
    options: dict[str, Any] = dict(entry) if isinstance(entry, Mapping) else {"source": entry}
    keywords = list(inspect.signature(load).parameters)[1:]
    refuse_unknown("instance key", options, ["source", "label", *keywords])
    source, label = options.pop("source", None), options.pop("label", None)
    if isinstance(source, Instance) and not options:
        yield label, source
    elif not isinstance(source, str | os.PathLike):
        raise InputError(
            f"the instance {shown(entry)} is not a name, a path or a table with one as its source"
        )
    elif names := INSTANCE_SETS.get(str(source).lower()):
        for name in names:
            yield (None if label is None else f"{name}-{label}"), load(name, **options)
    else:
        beside = folder / as_path(source)
        is_name = isinstance(source, str) and bundled_name(source)
        yield label, load(beside if os.path.exists(beside) and not is_name else source, **options)
