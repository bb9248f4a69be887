"""What `check` and `--keep` tell a planner who has moved steps in a work list."""

from pathlib import Path

from jsspmo.formats.edited.schedule import EditedSchedule
from jsspmo.formats.export_headings import PIN
from jsspmo.model.clock import Clock
from jsspmo.model.instance import describe_operation, progress_of

HOW_TO_PIN = f"To hold a step at its start and machine, write x in a column '{PIN}' of its row"
_MOST_NAMED = 5


def unpinned_edits(plan: EditedSchedule) -> list[str]:
    table, shop = plan.table, plan.shop
    rows = sorted(plan.edited - {*plan.marked, *plan.misplaced})
    lines = [
        f"{plan.places[row]}: {describe_operation(shop, row)} was moved to"
        f" {Clock(shop).text(table.start[row])} on {shop.machine_names[table.machine[row]]}, but"
        " is not pinned: replanning starts from its new turn there, and may move it again"
        for row in rows[:_MOST_NAMED]
    ]
    if len(rows) > _MOST_NAMED:
        lines.append(f"{len(rows) - _MOST_NAMED:,} more were moved, but are not pinned")
    return lines


def advice_on_faults(plan: EditedSchedule, path: Path) -> list[str]:
    """Only for a table whose rows are all understood, since `--keep` refuses most others."""
    if plan.wrong_rows or not plan.places:
        return []
    lines = [line[:1].upper() + line[1:] for line in unpinned_edits(plan)]
    if lines or not plan.marked:
        lines.append(HOW_TO_PIN)
    if progress_of(plan.shop).has_reports:
        lines.append(
            "The shop's progress was taken as of its start. Check a replan's list against its"
            f" saved result: `jsspmo check RESULT {path}`"
        )
    return [*lines, f"`jsspmo replan SHOP --keep {path} --now TIME` mends the plan around its pins"]
