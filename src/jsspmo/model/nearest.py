"""What a solver says when its best plans break a deadline, a pin, a wait or a ban on pauses."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from jsspmo._support.text import counted
from jsspmo.errors import InputError
from jsspmo.model.feasibility import Broken, broken_limits
from jsspmo.model.instance import Instance
from jsspmo.model.objectives import Objectives
from jsspmo.model.result import Result
from jsspmo.model.schedule import trusted_schedule
from jsspmo.model.table import ScheduleTable
from jsspmo.model.variants import without_limits

_MOST_NAMED = 5


class NoPlanFound(InputError):
    """A search found no schedule that keeps every deadline, pin, longest wait and ban on pauses.

    Args:
        message: It names what the nearest plan breaks, and by how much.
        result: It holds the nearest plans, for the shop without just those rules, and is kept as
            the attribute `result`. Its `options["given_up"]` has a sentence for each rule.
    """

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.result), vars(self)


def no_plan_found(
    tables: Sequence[ScheduleTable], objectives: Objectives, **run_fields: Any
) -> NoPlanFound:
    """From plans of one shop that each break some limit, and keep every other rule.

    The nearest breaks its limits by the least in all. Plans that break any other are left out.
    """
    each = [broken_limits(table) for table in tables]
    nearest = min(each, key=lambda broken: (sum(one.amount for _, one in broken), len(broken)))
    given_up = {(rule, one.place) for rule, one in nearest}
    shop = giving_up(tables[0].shop, nearest)
    plans = [
        trusted_schedule(dataclasses.replace(table, shop=shop))
        for table, broken in zip(tables, each, strict=True)
        if all((rule, one.place) in given_up for rule, one in broken)
    ]
    worst_first = sorted((one for _, one in nearest), key=lambda one: -one.amount)
    sentences = [one.sentence for one in worst_first]
    options = {**(run_fields.pop("options", None) or {}), "given_up": sentences}
    limits = few_of((one.limit for one in worst_first), " and ")
    return NoPlanFound(
        f"no plan was found that keeps every rule. In the nearest, {few_of(sentences, '; ')}. Give"
        f" up or relax {limits}, or search longer",
        Result(plans, objectives, options=options, **run_fields),
    )


def giving_up(shop: Instance, broken: Iterable[Broken]) -> Instance:
    places = defaultdict(set)
    for rule, breach in broken:
        places[rule].add(breach.place)
    return without_limits(shop, places)


def few_of(texts: Iterable[str], separator: str) -> str:
    given = list(texts)
    if len(given) > _MOST_NAMED:
        given[_MOST_NAMED - 1 :] = [counted(len(given) - _MOST_NAMED + 1, "other")]
    return separator.join(given)
