"""How objectives and the remarks on a shop are put to people."""

from collections.abc import Sequence
from typing import NamedTuple

from jsspmo._support.flags import with_flags
from jsspmo._support.numbers import Floats
from jsspmo._support.text import one_line
from jsspmo.model.arrays import plant_of
from jsspmo.model.clock import Clock
from jsspmo.model.first_release import leaves_release_out
from jsspmo.model.instance import Instance, arrays_of, details_of, has_made_up_due_dates
from jsspmo.model.objectives import OBJECTIVES, is_time
from jsspmo.views._spoken import axis_unit, job_noun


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
    "total_cost": "What the chosen ways of doing the steps cost, added up",
    "moved_steps": "How many steps leave their machine or their turn in the kept plan",
}


def caption(shop: Instance, objective: str) -> Caption:
    words = objective.replace("_", " ")
    if OBJECTIVES[objective].weighted and has_weights(shop):
        words = "weighted " + words.removeprefix("total ")
    meaning = _MEANINGS.get(objective, "")
    return Caption(*(text.replace("job", job_noun(shop)) for text in (words.capitalize(), meaning)))


def axes_of(shop: Instance, objectives: Sequence[str], points: Floats) -> list[tuple[str, float]]:
    """For each objective, its axis' title, and how many of the shop's units make one there."""
    found = []
    for name, values in zip(objectives, points.T, strict=True):
        unit, size = axis_unit(Clock(shop), values) if is_time(name) else (None, 1.0)
        title = caption(shop, name).title
        found.append((f"{title} ({unit})" if unit else title, size))
    return found


def has_weights(shop: Instance) -> bool:
    return any(weight != 1 for weight in shop.weights)


def has_costs(shop: Instance) -> bool:
    floor = plant_of(arrays_of(shop)).floor
    return bool(floor and floor.parts.cost.any())


def made_up_due_dates(shop: Instance) -> str:
    """A warning for every view that speaks of late jobs; empty if the due dates are real."""
    if not has_made_up_due_dates(shop):
        return ""
    due = f"due at {shop.due_factor:g} times its work"
    if any(shop.release_dates) and not leaves_release_out(shop):
        due += " after its release"
    return f"No due dates were given: each job counts as {due}."


def remarks_on(shop: Instance) -> list[str]:
    """All that was guessed or left out as the shop was read. Planners use the command line."""
    texts = (one_line(with_flags(text)) for text in details_of(shop).remarks)
    return [
        text
        for text in (made_up_due_dates(shop), *(t[:1].upper() + t[1:] + "." for t in texts))
        if text
    ]
