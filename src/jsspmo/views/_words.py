"""How objectives and made-up due dates are put to people."""

from typing import NamedTuple

from jsspmo.model.first_release import leaves_release_out
from jsspmo.model.instance import Instance, has_made_up_due_dates
from jsspmo.model.objectives import OBJECTIVES


class Caption(NamedTuple):
    title: str
    meaning: str


_MEANINGS = {
    "makespan": "When the last job ends",
    "total_tardiness": "How late the late jobs are, added up",
    "total_flow_time": "How long jobs spend in the shop, added up",
    "late_jobs": "How many jobs end after their due date",
    "max_tardiness": "How late the latest job is",
    "total_setup_time": "The time spent on setups, added up",
    "total_workload": "How long the machines work, added up",
    "max_workload": "How long the busiest machine works",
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
    after = " after its release" * (any(shop.release_dates) and not leaves_release_out(shop))
    due = f"due at {shop.due_factor:g} times its work{after}"
    return f"No due dates were given: each job counts as {due}."
