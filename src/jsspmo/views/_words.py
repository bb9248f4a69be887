"""How objectives, counts and names are put to people."""

import re
from typing import NamedTuple

from jsspmo._objectives import OBJECTIVES
from jsspmo.instance import Instance

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Caption(NamedTuple):
    title: str
    meaning: str


_MEANINGS = {
    "makespan": "When the last job ends",
    "total_tardiness": "How late the late jobs are, added up",
    "total_flow_time": "How long jobs spend in the shop, added up",
}


def caption(shop: Instance, objective: str) -> Caption:
    words = objective.replace("_", " ")
    if OBJECTIVES[objective].weighted and has_weights(shop):
        words = "weighted " + words.removeprefix("total ")
    return Caption(words.capitalize(), _MEANINGS.get(objective, ""))


def has_weights(shop: Instance) -> bool:
    return any(weight != 1 for weight in shop.weights)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def size_of(shop: Instance, separator: str) -> str:
    sizes = {"job": shop.job_names, "machine": shop.machine_names, "operation": shop._machines}
    return separator.join(counted(len(each), noun) for noun, each in sizes.items())


def one_line(name: str) -> str:
    """A name without the characters that a cell, a label or a terminal cannot hold."""
    return _UNPRINTABLE.sub(" ", name)


def made_up_due_dates(shop: Instance) -> str:
    """A warning for every view that speaks of late jobs; empty if the due dates are real."""
    if not shop._due_dates_made_up:
        return ""
    return f"No due dates were given: each job counts as due at {shop.due_factor:g} times its work."
