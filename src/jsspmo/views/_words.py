"""How objectives and made-up due dates are put to people."""

from typing import NamedTuple

from jsspmo.model.instance import Instance, has_made_up_due_dates
from jsspmo.model.objectives import OBJECTIVES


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


def made_up_due_dates(shop: Instance) -> str:
    """A warning for every view that speaks of late jobs; empty if the due dates are real."""
    if not has_made_up_due_dates(shop):
        return ""
    return f"No due dates were given: each job counts as due at {shop.due_factor:g} times its work."
