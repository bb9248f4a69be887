"""Which steps of its own job each step waits for."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from jsspmo._support.numbers import shown
from jsspmo.formats.cells.sheet import cell_text
from jsspmo.formats.reading.operations import GoneRow, Operations, Routes
from jsspmo.formats.reading.rules.job_names import JobNames, step_key
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.labels import sort_key
from jsspmo.formats.tables.table import Entries, filled_columns, is_blank, mapping, says_nothing

# An open step as its first entry, or one that is finished or cancelled.
_Node = int | GoneRow


@dataclass
class Branches:
    """`after` and `followers` have only the jobs that are no plain chain, with steps by place."""

    after: dict[str, list[list[int]]] = field(default_factory=dict)
    followers: dict[GoneRow, list[int]] = field(default_factory=dict)
    own_names: set[tuple[str, str]] = field(default_factory=set)  # each job's, that are its steps

    def waited_for(self, job: str, place: int) -> list[int]:
        return self.after[job][place] if job in self.after else [place - 1] if place else []


def read_branches(operations: Operations, routes: Routes) -> Branches:
    """It moves a running step that waits for nothing to the front of its route."""
    table, branches = operations.durations.table, Branches()
    columns = [
        entries for role in ("after", "after step") for entries, _ in filled_columns(table, role)
    ]
    if not (columns and operations.rows_are_steps):
        return branches
    table.used |= {entries.columns[0]: str(entries.heading().role) for entries in columns}
    names, gone = JobNames(operations, routes), defaultdict(list)
    for one in operations.gone_rows:
        gone[one.job].append(one)
    for number, job in enumerate(routes.entries):
        if not gone[job] and (repeated := _as_the_route(names, number, job, columns)) is not None:
            branches.own_names.update((job, name) for name in repeated)
            continue
        route = _Route(names, number, job, gone[job], branches)
        waits = route.waits(columns)
        if any(own != ([place - 1] if place else []) for place, own in enumerate(waits)):
            route.keep(waits)
    if branches.after and columns[0].heading().role == "after":
        remark(
            f"{shown(columns[0].heading().text)} now lets the steps of one job run side by side,"
            f" which earlier releases did not: to stop that, set {mapping('predecessor', '')}"
        )
    return branches


def _as_the_route(
    names: JobNames, number: int, job: str, columns: list[Entries]
) -> set[str] | None:
    """A job's cells, if each only repeats the label of the step before, as in most exports."""
    routes, rows, found = names.routes, names.operations.durations.rows, set()
    route = routes.entries[job]
    labels = routes.labels[number] if routes.labels else list(map(str, range(1, len(route) + 1)))
    for entries in columns:
        for before, first in zip(["", *labels], route, strict=False):
            for entry in (first, *routes.alternatives.get(first, ())):
                if (text := cell_text(entries.cells[rows[entry]])) not in ("", before):
                    return None
                found.update(names.in_cell(text))
    return found


class _Route:
    """One job's steps in order, among them those that are gone."""

    def __init__(
        self, names: JobNames, number: int, job: str, gone: list[GoneRow], branches: Branches
    ) -> None:
        self.names, self.number, self.job, self.branches = names, number, job, branches
        self.operations, self.routes = names.operations, names.routes
        self.nodes: list[_Node] = [*self.routes.entries[job], *gone]
        if gone:
            order = self.routes.places_among(self.operations, self.routes.entries[job], gone)
            self.nodes = [self.nodes[at] for at in sorted(range(len(order)), key=order.__getitem__)]
        # Each way to name a step, from the surest on.
        self.ways = [[step_key(way) for way in self._ways(node)] for node in self.nodes]

    def _ways(self, node: _Node) -> list[str]:
        if isinstance(node, GoneRow):
            label = node.label or str(node.position)
            return self.names.ways_of(self.job, label, node.row, node.machine)
        return self.names.ways[node]

    def _rows(self, node: _Node) -> list[int]:
        if isinstance(node, GoneRow):
            return [node.row]
        rows = self.operations.durations.rows
        return [rows[entry] for entry in (node, *self.routes.alternatives.get(node, ()))]

    def waits(self, columns: list[Entries]) -> list[list[int]]:
        """One that names no step waits for the one before, unless another step names that."""
        named: dict[int, set[int]] = defaultdict(set)
        for entries in columns:
            # Among steps that count from 0, only the first one's cell shows that 0 means none.
            has_zero = "0" in self.ways[0] and is_blank(entries.cells[self._rows(self.nodes[0])[0]])
            for place, node in enumerate(self.nodes):
                for row in self._rows(node):
                    text = cell_text(entries.cells[row])
                    if not says_nothing(text) or (has_zero and text == "0"):
                        for name in self.names.in_cell(text):
                            if (steps := self._steps(name, place, entries, row)) is not None:
                                named[place].update(steps)
        claimed = {other for own in named.values() for other in own}
        waits = []
        for place in range(len(self.nodes)):
            is_free = place == 0 or place - 1 in claimed
            waits.append(sorted(named[place]) if place in named else [] if is_free else [place - 1])
            if place and is_free and place not in named:
                remark(
                    f"a step with none under {shown(columns[0].heading().text)} waits for the one"
                    " before, but for nothing where another step names that one"
                )
        return waits

    def _steps(self, name: str, place: int, entries: Entries, row: int) -> list[int] | None:
        """The places that `name` stands for; None if it is about other jobs."""
        parts = [name] if self._earlier(name, place) is not None else re.split(r"[\s/]+", name)
        found = [step for part in parts if (step := self._earlier(part, place)) is not None]
        if len(found) < len(parts):
            if isinstance(self.nodes[place], GoneRow):
                return None
            is_own = any(step_key(name) == ways[0] for ways in self.ways)
            may_be_a_job = entries.heading().role == "after" and not is_own
            if may_be_a_job and self.names.jobs_of(name) not in ([], [self.job]):
                return None
            if not self._is_dropped(name, place):
                raise entries.fault(
                    row,
                    "predecessor",
                    f"{shown(name)} is no earlier step of job {shown(self.job)}; give each step its"
                    " own number, above those that it waits for, or leave the column out with"
                    f" {mapping('ignore', entries.heading().text)}",
                )
            if place or self.operations.is_running is None:
                remark(f"{shown(self.job)} has no step {shown(name)}, so it is taken to be done")
            found = []
        self.branches.own_names.add((self.job, name))
        return found

    def _earlier(self, name: str, place: int) -> int | None:
        key = step_key(name)
        if place and key in self.ways[place - 1] and key != step_key(self.job):
            return place - 1
        fitting = [
            (self.ways[other].index(key), -other)
            for other in range(place)
            if key in self.ways[other] and (key != step_key(self.job) or key == self.ways[other][0])
        ]
        return -min(fitting)[1] if fitting else None

    def _is_dropped(self, name: str, place: int) -> bool:
        """An export may leave the finished steps out."""
        if any(step_key(name) in ways for ways in self.ways):
            return False
        has_status = self.operations.is_running is not None
        key, limit = sort_key(name), sort_key(self.ways[place if has_status else 0][0])
        is_numbered = key and limit and self.routes.is_ordered and not re.search(r"\.|^0$", name)
        is_before = is_numbered and key and limit and key.stem == limit.stem and key < limit
        return bool(is_before) or (has_status and not place)

    def keep(self, waits: list[list[int]]) -> None:
        """A step that is gone hands on what it waited for."""
        open_ones: list[set[int]] = []  # for each node, the entries that it waits for
        finished: list[set[GoneRow]] = []
        for own in waits:
            open_ones.append(set())
            finished.append(set())
            for other in own:
                node = self.nodes[other]
                open_ones[-1] |= open_ones[other] if isinstance(node, GoneRow) else {node}
                if isinstance(node, GoneRow):
                    finished[-1] |= {node} if node.status == "finished" else finished[other]
        at = {node: place for place, node in enumerate(self.nodes)}
        route = self.routes.entries[self.job]
        self._put_first(route, [entry for entry in route if not open_ones[at[entry]]])
        places = {entry: place for place, entry in enumerate(route)}
        after = [sorted(places[other] for other in open_ones[at[entry]]) for entry in route]
        self.branches.after[self.job] = after
        for place, entry in enumerate(route):
            for one in finished[at[entry]]:
                self.branches.followers.setdefault(one, []).append(place)

    def _put_first(self, route: list[int], free: list[int]) -> None:
        flags = self.operations.is_running
        for entry in free if flags else ():
            if flags and any(
                flags[way] for way in (entry, *self.routes.alternatives.get(entry, ()))
            ):
                place = route.index(entry)
                route.insert(0, route.pop(place))
                if self.routes.labels:
                    labels = self.routes.labels[self.number]
                    labels.insert(0, labels.pop(place))
                return
