"""Finding a shop's jobs, steps and machines by what a table calls them."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache

from jsspmo._support.numbers import shown
from jsspmo._support.text import BLANKS, distinct_lines, guarded
from jsspmo.errors import InputError
from jsspmo.formats.cells.xlsx_text import from_xlsx
from jsspmo.model.arrays import plant_of
from jsspmo.model.instance import Instance, arrays_of
from jsspmo.model.schedule import wrong_machine


class OperationFinder:
    """Which operation each row means."""

    def __init__(
        self,
        shop: Instance,
        jobs: list[str] | None,
        steps: list[str] | None,
        machines: list[str] | None,
        is_guarded: bool,
    ) -> None:
        self.shop, self.jobs, self.steps, self.machines = shop, jobs or [], steps, machines
        self.arrays, self.is_guarded = arrays_of(shop), is_guarded
        self.plant = plant_of(self.arrays)
        if (
            jobs
            and self.plant.activities.have_choices
            and not (steps and machines and all(machines))
        ):
            lacking = ""
            if steps and machines and any(machines):
                row = machines.index("")
                lacking = f", also job {self.jobs[row]} step {steps[row]}"
            raise InputError(
                f"the shop has a choice of machines: give each row its step and machine{lacking}"
            )
        # Each operation's, as the rows have them.
        self.modes = self.plant.activities.quickest_modes()
        self.remarks: list[str] = []
        self.job_names = self._names("job", shop.job_names, self.jobs)
        self.machine_names = self._names("machine", shop.machine_names, machines or [])
        first_step = 0 if _counts_from_zero(set(steps or ())) else 1
        self.labelled = cache(Names)
        self.in_order = cache(lambda count: Names(_numbered(count, first_step)))
        self.visits: dict[tuple[int, int | None], list[int]] = {}
        if steps is None:
            places = zip(self.arrays.job.tolist(), self.arrays.machine.tolist(), strict=True)
            for operation, place in enumerate(places):
                self.visits.setdefault(place, []).append(operation)

    def _names(self, what: str, names: Sequence[str], cells: list[str]) -> Names:
        if _counts_from_one(names, set(cells)):
            self.remarks.append(
                f"its {what}s count from 1, and messages count from 0 as the shop does"
            )
            return Names(_numbered(len(names), 1))
        return Names(names)

    def operation(self, row: int) -> tuple[int | None, str]:
        """The operation, if the shop has it, and what is wrong with the row."""
        shop, job = self.shop, self.job_names.find(self.jobs[row], self.is_guarded)
        if job is None:
            return None, f"the shop has no job {shown(self.jobs[row])}"
        named = self.machines[row] if self.machines else ""
        machine = self.machine_names.find(named, self.is_guarded)
        if self.steps is None:
            visits = self.visits.get((job, machine))
            if not visits:
                return None, f"job {shop.job_names[job]} has no step on machine {shown(named)}"
            return visits.pop(0) if len(visits) > 1 else visits[0], ""
        first, end = self.arrays.first[job : job + 2].tolist()
        labels = shop.operation_names
        steps = self.labelled(labels[job]) if labels else self.in_order(end - first)
        if (step := steps.find(self.steps[row], self.is_guarded)) is None:
            return None, f"job {shop.job_names[job]} has no step {shown(self.steps[row])}"
        operation = first + step
        if modes := self.modes_on(operation, row):
            self.modes[operation] = modes[0]
            return operation, ""
        return operation, wrong_machine(shop, operation, named)

    def modes_on(self, operation: int, row: int) -> list[int]:
        """Those of the operation that are on the row's machine, if it names one."""
        named = self.machines[row] if self.machines else ""
        machine = self.machine_names.find(named, self.is_guarded)
        modes = range(*self.plant.activities.first_mode[operation : operation + 2])
        return [mode for mode in modes if not named or machine == self.plant.demands.machine[mode]]


class Names:
    """Each name as typed, as exported, and as a spreadsheet may have saved it again."""

    def __init__(self, names: Sequence[str]) -> None:
        cells = [line.strip(BLANKS) for line in distinct_lines(names)]
        self._as_typed = {cell: index for index, cell in enumerate(cells)}
        self._exported = self._as_typed | {guarded(cell): i for i, cell in enumerate(cells)}
        keys = list(map(loosely, cells))
        counts = Counter(keys)
        self._loose = {key: index for index, key in enumerate(keys) if counts[key] == 1}

    def find(self, cell: str, is_guarded: bool) -> int | None:
        found = (self._exported if is_guarded else self._as_typed).get(cell)
        return self._loose.get(loosely(cell)) if found is None else found


def loosely(name: str) -> str:
    """Spreadsheets save 007 as 7, and other programs write 7.0."""
    name = from_xlsx(name)  # which the first release's workbooks did not escape
    name = " ".join(unicodedata.normalize("NFKC", name).removeprefix("'").casefold().split())
    digits = name.removesuffix(".0")
    return (digits.lstrip("0") or "0") if digits.isdecimal() else name


def _numbered(count: int, first: int) -> list[str]:
    return list(map(str, range(first, first + count)))


def _counts_from_one(names: Sequence[str], cells: Collection[str]) -> bool:
    """Whether the table has 1 to n where the shop has no names but 0 to n - 1."""
    given = set(map(loosely, cells))
    return "0" not in given and str(len(names)) in given and list(names) == _numbered(len(names), 0)


def _counts_from_zero(cells: Collection[str]) -> bool:
    return "0" in set(map(loosely, cells))
