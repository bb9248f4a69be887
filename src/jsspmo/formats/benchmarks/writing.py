"""Writing a shop in the layouts that other programs read."""

from collections.abc import Callable, Iterator, Mapping
from typing import Literal

from jsspmo._support.files import PathOrFile, write_to
from jsspmo._support.numbers import format_number, shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.benchmarks.layouts import is_order
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of, has_made_up_due_dates
from jsspmo.model.rules import binding_in
from jsspmo.model.steps import PlainStep

Layout = Literal["standard", "taillard", "fjsplib", "tardiness"]
_Rows = Iterator[list[float] | str]

_CHOICES, _DATES = "a choice of machines", "due dates, releases or weights"
_HOLDS = {"standard": (), "taillard": (), "fjsplib": (_CHOICES,), "tardiness": (_DATES,)}


def write_benchmark(instance: Instance, path: PathOrFile, format: Layout | None = None) -> None:
    """Writes a shop as a benchmark file. Names are left out, and so are due dates that are made up.

    Args:
        instance: It is the shop.
        path: A file of this name is made or replaced. An open file will do too.
        format: It is "standard", "taillard", "fjsplib" or "tardiness", and by default the first of
            those that can hold the shop.

    Raises:
        InputError: The layout cannot hold all of the shop, or the file cannot be written.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"write_benchmark needs an Instance, not {shown(instance)}")
    if format is not None and not (isinstance(format, str) and format in _HOLDS):
        raise InputError(f"format is {shown(format)}: choose from {', '.join(_HOLDS)}")
    features = _features(instance)
    fittest = min(_HOLDS, key=lambda one: len(set(features) - set(_HOLDS[one])))
    layout = format or fittest
    if lost := [feature for feature in features if feature not in _HOLDS[layout]]:
        raise InputError(
            f"the {layout} layout cannot hold {listed(lost)}: choose another, or store to_dict()"
            " as JSON"
        )
    machines = int(plant_of(arrays_of(instance)).demands.machine.max()) + 1
    rows = _WRITERS[layout](instance, machines)
    lines = (row if isinstance(row, str) else " ".join(map(format_number, row)) for row in rows)
    write_to(path, "\n".join(lines) + "\n")


def _features(shop: Instance) -> list[str]:
    features = [_CHOICES if rule == "choices" else rule for rule in binding_in(arrays_of(shop))]
    if None in shop.due_dates:
        features.append("a job without a due date")
    elif any(shop.release_dates) or set(shop.weights) != {1} or not has_made_up_due_dates(shop):
        features.append(_DATES)
    return sorted(features)


def _pairs(step: PlainStep) -> list[tuple[float, float]]:
    return list(step.items()) if isinstance(step, Mapping) else [step]


def _route(job: tuple[PlainStep, ...]) -> list[float]:
    return [number for step in job for number in _pairs(step)[0]]


def _standard(shop: Instance, machines: int) -> _Rows:
    yield [len(shop.jobs), machines]
    # Without the mark, a short row would look cut off.
    end = [] if all(len(job) == machines for job in shop.jobs) else [-1, -1]
    yield from (_route(job) + end for job in shop.jobs)


def _taillard(shop: Instance, machines: int) -> _Rows:
    routes = list(map(_route, shop.jobs))
    if not all(len(route) == 2 * machines and is_order(route[::2]) for route in routes):
        raise InputError("in the taillard layout each job visits each machine once: use standard")
    yield [len(routes), machines]
    yield "Times"
    yield from (route[1::2] for route in routes)
    yield "Machines"
    yield from ([machine + 1 for machine in route[::2]] for route in routes)


def _fjsplib(shop: Instance, machines: int) -> _Rows:
    counts = [len(_pairs(step)) for job in shop.jobs for step in job]
    yield [len(shop.jobs), machines, round(sum(counts) / len(counts), 2)]
    for job in shop.jobs:
        row: list[float] = [len(job)]
        for pairs in map(_pairs, job):
            row += [len(pairs), *(n for machine, time in pairs for n in (machine + 1, time))]
        yield row


def _tardiness(shop: Instance, machines: int) -> _Rows:
    yield [len(shop.jobs), machines]
    columns = shop.jobs, shop.release_dates, shop.due_dates, shop.weights
    for job, release, due, weight in zip(*columns, strict=True):
        yield [release, due or 0, weight, len(job), *_route(job)]


_WRITERS: dict[str, Callable[[Instance, int], _Rows]] = {
    "standard": _standard,
    "taillard": _taillard,
    "fjsplib": _fjsplib,
    "tardiness": _tardiness,
}
