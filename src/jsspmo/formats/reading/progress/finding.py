"""Which order and which step a report speaks of."""

from functools import cached_property

from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.operations import Operations, Routes
from jsspmo.formats.reading.rules.job_names import step_key
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.tables.labels import loosely


class StepFinder:
    """A step is its first entry."""

    def __init__(self, operations: Operations, routes: Routes, machines: Machines) -> None:
        self.operations, self.routes, self.machines = operations, routes, machines

    @cached_property
    def _jobs(self) -> dict[str, list[str]]:
        jobs = {name: [name] for name in (*self.operations.gone, *self.routes.entries)}
        # An order with lines for several products is a job for each.
        for product, names in self.operations.products.items():
            for name in names:
                if name.endswith(f" {product}"):
                    jobs.setdefault(name.removesuffix(f" {product}"), []).append(name)
        jobs |= self.operations.parts
        return {step_key(name): own for name, own in jobs.items()} | jobs

    @cached_property
    def _labels(self) -> dict[str, list[str]]:
        return dict(zip(self.routes.entries, self.routes.labels or (), strict=False))

    @cached_property
    def _gone(self) -> dict[tuple[str, str], int]:
        return {
            (one.job, step_key(one.label or str(one.position))): place
            for place, one in enumerate(self.operations.gone_rows)
        }

    def jobs(self, order: str, product: str = "") -> list[str]:
        """Several, if the order has parts. None, if it is unknown."""
        names = (f"{order} {product}", order) if product else (order,)
        found = (self._jobs.get(key) for name in names for key in (name, step_key(name)))
        return next(filter(None, found), [])

    def steps(self, job: str, text: str) -> list[int]:
        """Those that have this label; or else this place, or this machine."""
        route, key = self.routes.entries.get(job, []), step_key(text)
        steps, positions = self.operations.steps, self.operations.positions
        ways = [self._labels.get(job, [])]
        if steps:
            ways.append([cell_text(steps.cells[step]) for step in route])
        if not self.routes.is_ordered:
            ways.append([str(positions[s] if positions else p) for p, s in enumerate(route, 1)])
        for names in ways:
            if found := [s for s, name in zip(route, names, strict=False) if step_key(name) == key]:
                return found
        return [] if key.isdecimal() else self.steps_on(job, text)

    def steps_on(self, job: str, machine: str) -> list[int]:
        return [step for step in self.routes.entries.get(job, ()) if self.may_be_on(step, machine)]

    def may_be_on(self, step: int, machine: str) -> bool:
        texts = [self.operations.machines[entry] for entry in self.routes.ways_of(step)]
        able = {number for text in texts for number in self.machines.choices[text]}
        is_spelt_so = loosely(machine) in map(loosely, texts)
        return is_spelt_so or not able.isdisjoint(self.machines.find(machine) or ())

    def gone_row(self, job: str, text: str) -> int | None:
        """Its place in `gone_rows`, if the routes' own status has left the step out."""
        return self._gone.get((job, step_key(text)))
