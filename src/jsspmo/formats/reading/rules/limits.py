"""A step's own rules: what it waits for and how long, when it starts, and how it is done."""

from collections import defaultdict
from typing import Any

from jsspmo._support.numbers import format_number, shown
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.job_values import filled_for_jobs
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.branches import Branches
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.answers import says_no_limit
from jsspmo.formats.tables.table import Entries, Place, is_blank, mapping

# For the first entry of each step that has any, the keywords of Step.
Limits = dict[int, dict[str, Any]]


class LimitReader:
    def __init__(
        self, operations: Operations, routes: Routes, branches: Branches, converter: Converter
    ) -> None:
        self.operations, self.routes = operations, routes
        self.branches, self.converter = branches, converter
        self.limits: Limits = defaultdict(dict)
        self._firsts = {way: first for first, ways in routes.alternatives.items() for way in ways}

    def _of(self, entry: int) -> dict[str, Any]:
        return self.limits[self._firsts.get(entry, entry)]

    def _filled(self, role: str) -> dict[int, Place]:
        """By entry. Those of a step's other choices come first, so that its first row wins."""
        return {
            entry: Place(entries, entry)
            for entries in self.operations.of_steps(role)
            for entry in reversed(range(len(entries.cells)))
            if not is_blank(entries.cells[entry])
        }

    def read_order(self) -> None:
        for job, after in self.branches.after.items():
            for place, (entry, own) in enumerate(zip(self.routes.entries[job], after, strict=True)):
                if own != ([place - 1] if place else []):
                    self.limits[entry]["after"] = own

    def read_starts(self, releases: dict[int, float], of_jobs: list[float] | None) -> None:
        for entry, moment in releases.items():
            self._of(entry)["release"] = max(moment, self._of(entry).get("release", 0))
        flags = self.operations.is_running
        for entries in self.operations.of_steps("fixed start"):
            job_releases = dict(zip(self.routes.entries, of_jobs or (), strict=False))
            pins = self.converter.filled(self.converter.moments, entries, "fixed start")
            for entry, moment in pins.items():
                if flags and flags[entry]:
                    continue
                own, job = self._of(entry), self.operations.jobs[entry]
                if moment < max(own.get("release", 0), job_releases.get(job, 0)):
                    when = "the plan's start" if moment < 0 else "the step's release"
                    raise entries.fault(entry, "fixed start", f"that is before {when}; move one")
                if own.setdefault("start", moment) != moment:
                    raise entries.fault(entry, "fixed start", "the step has another; keep one")

    def read_pauses(self) -> None:
        places = self._filled("interruptible")
        answers = {entry: place.answer("interruptible") for entry, place in places.items()}
        for entry in (entry for entry, may_pause in answers.items() if not may_pause):
            self._of(entry)["may_pause"] = False
        if answers and all(answers.values()) and len(answers) < len(self.operations.jobs):
            text = next(iter(places.values())).heading.text
            remark(f"a step with nothing under {shown(text)} may pause too: write no if it may not")

    def read_longest_waits(self, lags: list[list[float]] | None) -> None:
        before, after = map(self._waits, ("max wait before", "max wait after"))
        if not (before or after):
            return
        for number, (job, route) in enumerate(self.routes.entries.items()):
            for place, entry in enumerate(route):
                earlier = self.branches.waited_for(job, place)
                given = [after.get(route[other]) for other in earlier]
                if any(given) and len({own and own[0] for own in given}) > 1:
                    remark(
                        f"a step of {shown(job)} joins several, so the shortest of their longest"
                        " waits holds after each"
                    )
                if earlier and (known := list(filter(None, [before.get(entry), *given]))):
                    wait, cell = min(known, key=lambda own: own[0])
                    if lags and wait < (lag := max(lags[number][other] for other in earlier)):
                        remedy = f"{shown(job)} must wait {format_number(lag)} there; change one"
                        raise cell.fault("longest wait", remedy)
                    self.limits[entry]["max_wait"] = wait
        if not any("max_wait" in own for own in self.limits.values()):
            remark("no longest wait stands between two open steps of one job, so all are ignored")
        elif any(one.status == "finished" for one in self.operations.gone_rows):
            remark("a longest wait does not hold after a step that is finished")

    def _waits(self, role: str) -> dict[int, tuple[float, Place]]:
        found: dict[int, tuple[float, Place]] = {}
        for entries in self.operations.of_steps(role):
            unlimited = set(filter(says_no_limit, set(entries.cells)))
            entries = entries._replace(cells=["" if c in unlimited else c for c in entries.cells])
            waits = self.converter.filled(self.converter.lengths, entries, "longest wait")
            for entry, wait in sorted(waits.items(), key=lambda item: -item[1]):
                found[self._firsts.get(entry, entry)] = wait, Place(entries, entry)
        return found

    def read_transfers(self, quantities: dict[str, float]) -> None:
        if not (places := self._filled("transfer")):
            return
        followed = {
            route[other]
            for job, route in self.routes.entries.items()
            for place in range(len(route))
            for other in self.branches.waited_for(job, place)
        }
        for entry, place in places.items():
            if says_no_limit(place.cell) or self._firsts.get(entry, entry) not in followed:
                continue
            number, is_percentage = self.converter.percentage(place, "transfer")
            whole = 100 if is_percentage else quantities.get(self.operations.jobs[entry])
            # A spreadsheet stores 25% as 0.25.
            whole = (
                1 if 0 < number < 1 and not is_percentage and not 0 < (whole or 0) < 1 else whole
            )
            if number and whole is None:
                raise place.fault(
                    "transfer quantity",
                    "the job has no quantity; give it one, write a share such as 25%, or leave the"
                    f" column out with {mapping('transfer', '')}",
                )
            if whole and 0 < number < whole:
                self._of(entry)["transfer"] = number / whole

    def let_run(self, running: dict[int, int]) -> None:
        """What is under way is a fact, whatever its rules say."""
        for entry in running.keys() & self.limits.keys():
            for rule in ("release", "start", "may_pause"):
                self.limits[entry].pop(rule, None)


def deadlines_of(
    operations: Operations, jobs: list[str], keywords: dict[str, Any]
) -> list[float | None] | None:
    """The hard deadlines, with the due dates that are firm."""
    columns: list[Entries] = [own for table in operations.row_jobs if (own := table.take("firm"))]
    if not columns:
        return keywords["deadlines"]  # type: ignore[no-any-return]
    deadlines, due_dates = (
        dict(zip(jobs, keywords[name] or [None] * len(jobs), strict=True))
        for name in ("deadlines", "due_dates")
    )
    for column in columns:
        owners, entries = filled_for_jobs(operations, column)
        for entry, job in enumerate(owners):
            place, due = Place(entries, entry), due_dates.get(job)
            if not place.answer("firm") or job not in deadlines:
                continue
            if due is None:
                remark(f"{place.where}: {shown(job)} is firm but has no due date, so no deadline")
            elif due < 0:
                raise place.fault("firm mark", "the job was due before the plan's start; clear it")
            else:
                deadlines[job] = due if deadlines[job] is None else min(due, deadlines[job])
    return list(deadlines.values()) if any(d is not None for d in deadlines.values()) else None
