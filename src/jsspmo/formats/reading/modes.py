"""The ways to do each step, where a file has rules that a machine and a duration cannot hold."""

import itertools
import re
from collections import defaultdict
from typing import Any, NamedTuple

from jsspmo._support.numbers import DECIMALS, format_number, shown
from jsspmo._support.text import listed
from jsspmo.errors import InputError
from jsspmo.formats.reading.converter import Converter
from jsspmo.formats.reading.operations import Operations, Routes, for_some_pieces
from jsspmo.formats.reading.rules.machine_traits import Traits
from jsspmo.formats.reading.rules.machines import Machines
from jsspmo.formats.reading.rules.running import RunningStep
from jsspmo.formats.reading.rules.staffing import Staff, Staffing
from jsspmo.formats.reading.values import Times
from jsspmo.formats.remarks import remark
from jsspmo.formats.tables.labels import loosely
from jsspmo.formats.tables.table import Entries, mapping
from jsspmo.model.arguments import MAX_MODES
from jsspmo.model.progress import UnderWay, Way
from jsspmo.model.steps import Mode, PlainStep, Step
from jsspmo.model.time_units import SECONDS_PER_UNIT

_MONEY = re.compile(r"[$€£¥]|(?<![a-z])(?:eur|usd|gbp|chf|kwh)\b", re.IGNORECASE)
_MOST_DECIMALS = 4  # of a pallet's share of a run


class _Way(NamedTuple):
    machine: int
    duration: float
    setup: float
    once: float  # the setup and the teardown
    cost: float
    staff: Staff


class _Pair(NamedTuple):
    """One way of a running step."""

    afresh: _Way
    going_on: _Way


class ModeReader:
    def __init__(
        self,
        operations: Operations,
        routes: Routes,
        machines: Machines,
        traits: Traits,
        staffing: Staffing,
        times: Times,
        converter: Converter,
        quantities: dict[str, float],
    ) -> None:
        self.operations, self.routes, self.machines = operations, routes, machines
        self.traits, self.staffing, self.times = traits, staffing, times
        self.converter, self.quantities = converter, quantities
        self.costs = next(map(_without_money, operations.of_steps("cost")), None)
        self.prices = converter.filled(converter.numbers, self.costs, "cost") if self.costs else {}
        self.decimals = 0  # that the pallets' shares need
        self._modes: dict[tuple[_Way, bool], Mode] = {}
        # For each running entry: all its ways, and those that fit the report with the chosen first.
        self._running: dict[int, tuple[list[_Pair], list[_Pair]]] = {}

    @property
    def has_rules(self) -> bool:
        of_machines = self.traits.efficiencies or self.traits.load_sizes
        return bool(of_machines or self.prices or self.staffing.is_asked_for)

    def steps(
        self, limits: dict[int, dict[str, Any]], earlier: dict[int, list[int]]
    ) -> list[list[PlainStep | Step]]:
        """Both are by each step's first entry: its keywords, and the steps that it waits for."""
        ways, count = {}, 0
        for entry in self.routes.in_order():
            ways[entry] = self._ways(entry)
            if (count := count + len(ways[entry])) > MAX_MODES:
                raise self.operations.durations.table.fault(
                    f"there are over {MAX_MODES:,} choices of machines and people, the limit"
                )
        self._settle_loads(ways, limits, earlier)
        self.staffing.rosters.name_apart()
        steps = {}
        for entry, own in ways.items():
            rules = limits.get(entry, {})
            givers = (limits.get(other, {}) for other in (entry, *earlier[entry]))
            shares = [giver["transfer"] for giver in givers if "transfer" in giver]
            for share, way in itertools.product(shares, own):
                self._make_room_for(share * (way.duration - way.setup))
            steps[entry] = _step([self._mode(way, bool(shares)) for way in own], rules)
        return [[steps[entry] for entry in route] for route in self.routes.entries.values()]

    def _ways(self, first: int) -> list[_Way]:
        if first not in self._running:
            return self._ways_on(self._entries_on(self.routes.ways_of(first)), first)
        _, (chosen, *_) = self._running[first]
        way = chosen.going_on
        return [way._replace(duration=self.times.remaining.get(first, way.duration))]

    def _entries_on(self, entries: list[int]) -> dict[int, list[int]]:
        entries_on = defaultdict(list)
        for entry in entries:
            for machine in self.machines.choices[self.operations.machines[entry]]:
                entries_on[machine].append(entry)
        return entries_on

    def _ways_on(self, entries_on: dict[int, list[int]], first: int) -> list[_Way]:
        choices, texts, ways = self.machines.choices, self.operations.machines, []
        for machine, entries in sorted(entries_on.items()):
            # A machine that is named by itself has its own time, before its work centre's.
            fewest = min(len(choices[texts[entry]]) for entry in entries)
            entries = [entry for entry in entries if len(choices[texts[entry]]) == fewest]
            is_once = self.operations.durations.table.same_step == "once"
            for own in [entries] if is_once else [[entry] for entry in entries]:
                setup, fixed, run = self.times.parts(first, own[0], machine)
                duration = fixed + run
                if factor := self.traits.efficiencies.get(machine):
                    duration = round(fixed + run / factor, DECIMALS)
                cost = self._cost(own[0], duration)
                staffs = self._staffs(own, machine, setup > 0)
                ways += [_Way(machine, duration, setup, fixed, cost, staff) for staff in staffs]
        return list(dict.fromkeys(ways))

    def _staffs(self, entries: list[int], machine: int, has_setup: bool) -> list[Staff]:
        if machine not in self.traits.load_sizes:
            return self.staffing.choices(entries, machine, has_setup)
        if self.staffing.names_any(entries[0], machine):
            name = self.machines.names[machine]
            remark(f"{name} takes loads, so its steps are planned without people and tools")
        return [Staff()]

    def _cost(self, entry: int, duration: float) -> float:
        if not (self.costs and (cost := self.prices.get(entry))):
            return 0
        heading = self.costs.heading(entry)
        if heading.pieces:
            if (quantity := self.quantities.get(self.operations.jobs[entry])) is None:
                remedy = f"the job has no quantity; give one, or set {mapping('cost', '')}"
                raise self.costs.fault(entry, "cost", remedy)
            cost *= quantity / heading.pieces
        elif heading.unit:
            if not {heading.unit, self.converter.unit} <= SECONDS_PER_UNIT.keys():
                raise self.costs.fault(entry, "cost", "the durations have no unit; set time_unit=")
            cost *= duration * SECONDS_PER_UNIT[str(self.converter.unit)]
            cost /= SECONDS_PER_UNIT[heading.unit]
        return round(cost, DECIMALS)

    def settle_running(self, running: dict[int, RunningStep]) -> None:
        """Finds all the ways of each, and which of them it is in."""
        possible = {}
        for entry, step in running.items():
            ways = self._ways_of_running(entry, step)
            possible[entry] = self._with_its_operator(
                [way for way in ways if way.going_on.machine in step.possible], entry
            )
            self._running[entry] = ways, possible[entry]
        here = [
            [way for way in possible[entry] if way.going_on.machine == step.machine]
            or [way for way in self._running[entry][0] if way.going_on.machine == step.machine]
            for entry, step in running.items()
        ]
        chosen = self.staffing.at_work([[way.going_on.staff for way in own] for own in here])
        for entry, own, staff in zip(running, here, chosen, strict=True):
            way = next(way for way in own if way.going_on.staff == staff)
            possible[entry][:] = dict.fromkeys([way, *possible[entry]])
            if len({way.going_on.staff for way in own}) > 1:
                remark(
                    f"{self.operations.reports[entry].where}: the step is running, and"
                    f" {listed(list(self.staffing.needs(staff.operators, staff.tools)))} is"
                    " assumed to be at it, unless a kept plan knows better: name whoever is"
                )

    def _ways_of_running(self, entry: int, step: RunningStep) -> list[_Pair]:
        entries_on = self._entries_on(step.entries)
        entries_on |= {m: [entry] for m in step.possible if m not in entries_on}
        ways = self._ways_on(entries_on, step.entries[0])
        shared, found = self.traits.shared, []
        for way in ways:
            duration = (
                way.duration if way.machine in shared else round(way.duration - way.once, DECIMALS)
            )
            staff = way.staff._replace(setters=())
            found.append(_Pair(way, way._replace(duration=duration, setup=0, once=0, staff=staff)))
        return found

    def _with_its_operator(self, ways: list[_Pair], entry: int) -> list[_Pair]:
        report = self.operations.reports[entry]
        if not (report.operator and any(way.staff.operators for way, _ in ways)):
            return ways
        theirs = [
            way for way in ways if loosely(report.operator) in dict(way.going_on.staff.operators)
        ]
        if not theirs and len({way.staff.operators for way, _ in ways}) > 1:
            remark(f"{report.where}: the route does not list {report.operator} for this step")
        return theirs or ways

    def under_way(self) -> list[UnderWay]:
        """It is asked once all teams are known."""
        jobs = {route[0]: job for job, route in enumerate(self.routes.entries.values())}
        found = []
        for entry, (ways, possible) in self._running.items():
            report = self.operations.reports[entry]
            modes = tuple(Way(*(self._mode(one, False) for one in way)) for way in ways)
            is_measured = report.share is not None or report.time_left is not None
            places = tuple(map(ways.index, possible))
            found.append(UnderWay(jobs[entry], modes, places, is_measured, report.start))
        return found

    def _settle_loads(
        self,
        ways: dict[int, list[_Way]],
        limits: dict[int, dict[str, Any]],
        earlier: dict[int, list[int]],
    ) -> None:
        sizes, durations = self.traits.load_sizes, self.operations.durations
        for entry, own in ways.items() if sizes else ():
            if not (furnaces := [way.machine for way in own if way.machine in sizes]):
                continue
            job, name = self.operations.jobs[entry], self.machines.names[furnaces[0]]
            for giver in (entry, *earlier[entry]):
                if limits.get(giver, {}).pop("transfer", None):
                    remark(f"{name} takes loads, so a job goes to it and from it whole")
            if not self.quantities:
                continue
            if (heading := for_some_pieces(durations.pick([entry]))) and self.times.runs[entry]:
                remark(
                    f"{name} takes loads, but {shown(heading.text)} there is multiplied by the"
                    " quantity too: give a load's time as its Setup if it is fixed"
                )
            size = self.quantities.get(job)
            ways[entry] = [way for way in own if (size or 0) <= sizes.get(way.machine, size or 0)]
            if size is None or not ways[entry]:
                problem = "no quantity: give one"
                if size:
                    problem = f"{format_number(size)}: split it into orders that fit"
                raise InputError(
                    f"{durations.place(entry)}: {name} takes {format_number(sizes[furnaces[0]])}"
                    f" pieces at a time, but job {shown(job)} has {problem}"
                )
            limits.setdefault(entry, {})["size"] = size or 1

    def _make_room_for(self, time: float) -> None:
        while self.decimals < _MOST_DECIMALS and abs(round(time, self.decimals) - time) > 1e-9:
            self.decimals += 1

    def _mode(self, way: _Way, has_pallets: bool) -> Mode:
        """The setup is a part of its own only where that matters."""
        if (way, has_pallets) not in self._modes:
            operators, setters, tools = way.staff
            setup = way.setup if setters or has_pallets else 0
            needs = (
                self.staffing.needs(operators, tools) if not setup or setup < way.duration else None
            )
            setup_needs = self.staffing.needs(setters or operators, tools) if setup else None
            mode = Mode(way.machine, way.duration, needs, setup, setup_needs, way.cost)
            self._modes[way, has_pallets] = mode
        return self._modes[way, has_pallets]


def _step(modes: list[Mode], rules: dict[str, Any]) -> PlainStep | Step:
    choice = {mode.machine: mode.duration for mode in modes}
    has_rules = any(mode.needs or mode.setup or mode.cost for mode in modes)
    if rules or has_rules or len(choice) < len(modes):
        return Step(modes, **rules)
    return choice if len(choice) > 1 else next(iter(choice.items()))


def _without_money(costs: Entries) -> Entries:
    plain = {c: _MONEY.sub("", c).strip() for c in set(costs.cells) if isinstance(c, str)}
    return costs._replace(
        cells=[plain.get(cell, cell) if isinstance(cell, str) else cell for cell in costs.cells]
    )
