"""The plan that `solve --keep` goes on from: a row of a saved result, or an exported work list."""

from pathlib import Path
from typing import Any

import numpy as np

from jsspmo._support.text import counted
from jsspmo.cli._console import note, warn
from jsspmo.cli._edits import HOW_TO_PIN, unpinned_edits
from jsspmo.cli._options import Reading
from jsspmo.errors import InputError
from jsspmo.formats import LASTING_MAP, LASTING_OPTIONS
from jsspmo.formats.edited import first_moment, main_schedule, read_schedules
from jsspmo.formats.edited.table import Spelling
from jsspmo.formats.result_file import is_saved_result, load_result
from jsspmo.model.instance import Instance, details_of, progress_of
from jsspmo.model.running_work import with_every_way
from jsspmo.model.schedule import Schedule
from jsspmo.model.time_units import in_zone_of, parse_start
from jsspmo.views._choice import Choice, row_chosen_before, usual_rule


class KeptPlan:
    def __init__(self, path: Path, row: int | None, reading: Reading) -> None:
        self._path, self._reading, self._saved = path, reading, None
        self._spelling = Spelling(reading.day_first, reading.decimal)
        if is_saved_result(path):
            result = load_result(path)
            if row is not None:
                why = "as asked"
            elif row_chosen_before(result) is not None:
                why = "as chosen then"
            else:
                why = f"{usual_rule(result)} (for another, give --keep-row or its work list)"
            row = Choice(row, as_before=row is None).row_of(result)
            self._saved = result.schedules[row]
            self._title = f"row {row} of {path}, {why}" if len(result) > 1 else str(path)
        elif row is not None:
            raise InputError(f"--keep-row is for a saved result, and {path} is none")

    def options(self) -> dict[str, Any]:
        """For `load`, so that the shop is read as it was for the plan."""
        if self._saved is None:
            return {
                "default_start": first_moment(self._path, self._spelling, self._reading.encoding)
            }
        shop = self._saved.instance
        stored = details_of(shop).options
        given = {"time_unit": shop.time_unit} if stored is None else stored
        options = {key: given[key] for key in (*LASTING_OPTIONS, LASTING_MAP) if key in given}
        if shop.start and (start := parse_start(options.get("start"))):
            options["start"] = in_zone_of(shop.start, start)  # as text, it has only its offset
        return {"default_start": shop.start, **options}

    def schedule(self, shop: Instance) -> Schedule:
        """One from a work list is of `shop`, with no start for the steps that the list lacks."""
        if self._saved is not None:
            note(f"Going on from {self._title}")
            return self._saved
        plans = read_schedules(
            with_every_way(shop), self._path, self._spelling, self._reading.encoding
        )
        plan = main_schedule(plans, warn)
        unknown = [fault for fault in plan.wrong_rows if " has no " in fault]
        # The shop may have lost a machine since. Only a pin insists on it.
        elsewhere = [fault for row, fault in plan.misplaced.items() if row not in plan.marked]
        tolerated = {*unknown, *elsewhere}
        if faults := [fault for fault in plan.wrong_rows if fault not in tolerated]:
            raise InputError(f"{self._path}: {faults[0]}")
        if np.isnan(plan.starts).all() and not plan.wrong_rows:
            raise InputError(f"{self._path} lists no step with a start: give the whole work list")
        is_done = not progress_of(shop).finished_jobs.isdisjoint(row.job for row in plan.lost_rows)
        if np.isnan(plan.starts).all() and not is_done:
            raise InputError(
                f"{self._path} has no step of this shop: give the plan that was made for it"
            )
        if unknown:
            warn(
                f"{self._path}: ignored {counted(len(unknown), 'row')} that the shop no longer"
                f" has, such as {unknown[0]}"
            )
        if elsewhere:
            warn(
                f"{self._path}: {counted(len(elsewhere), 'step')} will be planned anew, for a"
                f" machine that the route does not list, such as {elsewhere[0]}. Report any that"
                " has begun or is finished"
            )
        if plan.wrong_modes:
            warn(
                f"{self._path}: took the first mode on its machine for"
                f" {counted(len(plan.wrong_modes), 'row')}, such as {plan.wrong_modes[0]}"
            )
        for name in plan.unread:
            note(f"Sheet {name} is not read: only changes in the work list count")
        for remark in plan.remarks:
            warn(f"{self._path}: {remark}")
        since = f", with time 0 at {shop.start:%Y-%m-%d %H:%M}" if shop.start else ""
        note(f"Going on from {self._path}{since}")
        for line in unpinned_edits(plan):
            warn(f"{self._path}: {line}")
        marks = counted(len(plan.marked), "row")
        note(f"It pins {marks}. {HOW_TO_PIN}" if plan.marked else HOW_TO_PIN)
        return plan.to_replan_from()
