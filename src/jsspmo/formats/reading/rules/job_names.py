"""The names by which a cell may call for jobs, or for their steps."""

import re
from collections import defaultdict
from functools import cached_property, lru_cache

from jsspmo.formats.cells.numerals import parse_number
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.tables.labels import loosely

_BETWEEN = re.compile(r"\s*(?:[,;|+&\n、]|\s(?:and|und|et|y)\s)\s*")


class JobNames:
    def __init__(self, operations: Operations, routes: Routes) -> None:
        self.operations, self.routes = operations, routes
        names = [*operations.gone, *routes.entries]
        self.jobs = {name: [name] for name in names} | operations.parts
        self.loose = {loosely(name): own for name, own in self.jobs.items()}
        self._cells: dict[str, list[str]] = {}

    def ways_of(self, job: str, label: str, row: int, machine: str) -> list[str]:
        """To name a step, from the surest on."""
        row_label = cell_text(self.operations.durations.table.cells(0)[row])
        return [label, *(f"{job}{mark}{label}" for mark in "-/._"), row_label, machine]

    @cached_property
    def ways(self) -> dict[int, list[str]]:
        """For each step's first entry."""
        operations, labels, ways = self.operations, self.routes.labels, {}
        steps = operations.steps.cells if operations.steps else None
        for number, (job, route) in enumerate(self.routes.entries.items()):
            for place, first in enumerate(route):
                label = labels[number][place] if labels else str(place + 1)
                row, machine = operations.durations.rows[first], operations.machines[first]
                ways[first] = self.ways_of(job, label, row, machine)
                if steps and label != cell_text(steps[first]):  # as "2 Drill" is for Drill
                    ways[first].insert(1, cell_text(steps[first]))
        return ways

    @cached_property
    def _last_steps(self) -> dict[str, str]:
        """A way to name a job's last step, if no other step has it, names the job."""
        owners = defaultdict(list)
        for job, route in self.routes.entries.items():
            for entry in route:
                *ways, machine = self.ways[entry]
                for way in {*ways, f"{job} {ways[0]}"} - {machine}:
                    owners[way].append(job if entry == route[-1] else "")
        return {way: own[0] for way, own in owners.items() if len(own) == 1 and own[0]}

    def in_cell(self, text: str) -> list[str]:
        if text in self.jobs:
            return [text]
        if text not in self._cells:
            names = [name.strip("'\" ") for name in _BETWEEN.split(text.strip("[]{}")) if name]
            self._cells[text] = [part for name in names for part in self._parted(name)]
        return self._cells[text]

    def _parted(self, name: str) -> list[str]:
        """A slash or a space may as well be part of a name."""
        parts = re.split(r"\s*/\s*" if "/" in name else r"\s+", name)
        return parts if name not in self.jobs and all(p in self.jobs for p in parts) else [name]

    def jobs_of(self, name: str) -> list[str]:
        if found := self.jobs.get(name) or self.loose.get(loosely(name)):
            return found
        return [self._last_steps[name]] if name in self._last_steps else []


@lru_cache(maxsize=4096)
def step_key(name: str) -> str:
    """A cell may say 10 for the step 0010."""
    number = parse_number(name) if name[:1].isdigit() else None
    return loosely(name) if number is None or number % 1 else f"{number:.0f}"
