"""A floor that follows plans imperfectly, and keeps its own truth. It does not use jsspmo.

Times are whole hours from a Monday's midnight. Steps take longer or shorter than their routes say,
start early or late, and go to the other lathe. Machines break, and orders come.
"""

import dataclasses
import itertools
import random
from dataclasses import dataclass
from datetime import datetime, timedelta

from tests import floor_reference as floors

MONDAY = datetime(2027, 3, 1)
MACHINES = "Saw", "Lathe 1", "Lathe 2", "Booth"
CHANGES = {("Dark", "Light"): 2, ("Light", "Dark"): 1}
SHIFTS = {"Ann": (6, 14), "Bob": (6, 22), "Cy": (12, 22)}
# For each product, its family and its steps: machines, people, setup, hours a piece and wait after.
PRODUCTS = {
    "Pin": ("Dark", [((0,), ("Ann", "Bob"), 0, 1, 0), ((1, 2), ("Bob", "Cy"), 1, 2, 0)]),
    "Hub": ("Light", [((1, 2), ("Ann", "Cy"), 2, 1, 3), ((3,), (), 0, 1, 0), ((0,), (), 1, 1, 0)]),
    "Cap": ("Dark", [((3,), ("Bob",), 0, 1, 10), ((1, 2), (), 1, 3, 0)]),
}


def date(hour):
    return f"{MONDAY + timedelta(hours=hour):%Y-%m-%dT%H:%M}"


@dataclass
class Task:
    """A step of an order. If a breakdown parts it, each part is one."""

    label: int
    step: floors.Step
    setup: int
    per_piece: int
    place: tuple | None = None  # its start and mode, once it has begun
    is_as_planned: bool = False
    rest: int | None = None  # the work that was left when it was stopped


class SimulatedFloor:
    def __init__(self, seed, has_people):
        self.rng, self.has_people, self.now = random.Random(seed), has_people, 0
        self.orders, self.tasks, self.downtime = [], [], []
        for _ in range(6):
            self.take_an_order()

    def take_an_order(self):
        product, pieces = self.rng.choice(list(PRODUCTS)), self.rng.randint(2, 6)
        (family, route), tasks = PRODUCTS[product], []
        for place, (machines, people, setup, per_piece, lag) in enumerate(route):
            needs = [{person: 1} for person in people if self.has_people] or [{}]
            modes = [floors.Mode(m, setup + per_piece * pieces, n) for m in machines for n in needs]
            tasks.append(
                Task(10 * place + 10, floors.Step(modes, [], family, lag), setup, per_piece)
            )
        due = self.now + self.rng.randint(24, 96)
        self.orders.append((f"W{len(self.orders)}", product, pieces, self.now, due))
        self.tasks.append(tasks)

    def truth(self, tasks=None):
        """As a floor of the reference, and the plan of what has begun."""
        tasks = tasks or self.tasks
        closed = [[own[1:] for own in self.downtime if own[0] == m] for m in range(len(MACHINES))]
        floor = floors.Floor(
            [
                [dataclasses.replace(t.step, after=[k - 1][:k]) for k, t in enumerate(own)]
                for own in tasks
            ],
            *([order[field] for order in self.orders] for field in (3, 4)),
            weights=[1] * len(tasks),
            calendars={m: floors.Hours(((6, 22),), 24, own) for m, own in enumerate(closed)},
            setups={3: CHANGES},
            crews={name: [(1, floors.Hours((own,), 24))] for name, own in SHIFTS.items()},
        )
        places = {(j, k): t.place for j, own in enumerate(tasks) for k, t in enumerate(own)}
        return floor, {key: place for key, place in places.items() if place}

    def work_until(self, then, plan):
        """`plan` has the start, machine and people of each open step, by order and label."""
        if self.rng.random() < 0.3:
            begin, length = self.rng.randrange(self.now, then), self.rng.choice((2, 5, 24, 100))
            self.downtime.append((self.rng.choice((1, 2, 1, 2, 0, 3)), begin, begin + length))
            floor, begun = self.truth()
            if floors.faults(floor, begun):  # The step that it hit would come back to busy people.
                self.downtime.pop()
        self.tasks = self.parted(plan)
        floor, begun = self.truth()
        queue = [(key, plan[self._name(key)]) for key in floor.every_step() if key not in begun]
        for key, place in sorted(queue, key=lambda one: one[1][0]):
            if key[1] == 0 or (key[0], key[1] - 1) in begun:
                self._try_to_begin(floor, begun, key, place, then)
        self.now = then
        for _ in range(self.rng.randint(1, 3)):
            self.take_an_order()

    def _name(self, key):
        return self.orders[key[0]][0], self.tasks[key[0]][key[1]].label

    def _try_to_begin(self, floor, begun, key, place, then):
        task, rng, modes = self.tasks[key[0]][key[1]], self.rng, floor.step(key).modes
        planned, *way = place
        mode = next(mode for mode in modes if [mode.machine, set(mode.needs)] == way)
        if rng.random() < 0.1:
            mode = rng.choice(modes)
        length = max(mode.duration + rng.choice((0, 0, 0, 0, -2, 1, 3)), 1)
        actual = dataclasses.replace(mode, duration=length)
        modes.append(actual)
        timings = floors.timings_in(floor, begun)
        machine = (
            key for key in begun if floors.mode_in(floor, begun, key).machine == mode.machine
        )
        free = max([timings[other].end for other in machine], default=0)
        wish = planned + rng.choice((0, 0, 0, 0, -3, 2))
        for start in range(max(self.now, free, wish), then):
            trial = begun | {key: (start, len(modes) - 1)}
            if floor.work(mode.machine, mode.needs, start, 1) == [start] and not floors.faults(
                floor, trial
            ):
                begun[key] = task.place = trial[key]
                is_alike = (start, mode.machine, set(mode.needs), length) == (*place, mode.duration)
                task.is_as_planned = is_alike and task.rest is None
                return
        modes.pop()

    def _begun(self):
        """Each such step's key, task, mode and timing."""
        floor, begun = self.truth()
        for (j, k), timing in floors.timings_in(floor, begun).items():
            yield (j, k), self.tasks[j][k], floors.mode_in(floor, begun, (j, k)), timing

    def _is_down(self, machine):
        stops = (own[1:] for own in self.downtime if own[0] == machine)
        return any(begin <= self.now < end for begin, end in stops)

    def parted(self, plan):
        """The tasks, with each stopped step in two parts if `plan` does not simply let it go on."""
        tasks = [list(own) for own in self.tasks]
        for (j, k), task, mode, timing in self._begun():
            left = [hour for hour in timing.run if hour >= self.now]
            if not (left and self._is_down(mode.machine)):
                continue
            start, *way = plan[self._name((j, k))]
            if way == [mode.machine, set(mode.needs)] and start in (timing.start, left[0]):
                continue
            done = dataclasses.replace(mode, duration=mode.duration - len(left))
            whole = task.setup + task.per_piece * self.orders[j][2]
            again = max(min(len(left) + task.setup, whole), len(left))
            modes = [
                dataclasses.replace(m, duration=len(left) if m.machine == mode.machine else again)
                for m in task.step.modes[:-1]
            ]
            begun = dataclasses.replace(task.step, modes=[done], lag=0)
            tasks[j][k : k + 1] = (
                dataclasses.replace(task, step=begun, place=(timing.start, 0)),
                dataclasses.replace(
                    task,
                    step=dataclasses.replace(task.step, modes=modes),
                    place=None,
                    is_as_planned=False,
                    rest=len(left),
                ),
            )
        return tasks

    def with_plan(self, plan):
        """The truth, and all that has happened together with what `plan` has still to come."""
        tasks = self.parted(plan)
        floor, whole = self.truth(tasks)
        timings = floors.timings_in(floor, whole)
        for j, k in floor.every_step():
            name = self.orders[j][0], tasks[j][k].label
            if (j, k) not in whole:
                start, *way = plan[name]
                assert start >= self.now, f"{name} has not begun, but is planned in the past"
                ways = [[mode.machine, set(mode.needs)] for mode in tasks[j][k].step.modes]
                whole[j, k] = start, ways.index(way)
            elif timings[j, k].end > self.now:
                mode = floors.mode_in(floor, whole, (j, k))
                assert plan[name][1:] == (mode.machine, set(mode.needs)), f"{name} has been moved"
            elif name in plan and tasks[j][k] is [t for t in tasks[j] if t.label == name[1]][-1]:
                assert plan[name][0] < self.now, f"{name} is finished, but is planned again"
        return floor, whole

    def tables(self, plan, reports_all):
        """By title. Unless it `reports_all`, the progress has only what departs from `plan`."""
        routes = [
            [product, 10 * place + 10, "/".join(MACHINES[m] for m in machines), *times, family]
            + ["/".join(people)] * self.has_people
            for product, (family, route) in PRODUCTS.items()
            for place, (machines, people, *times) in enumerate(route)
        ]
        of_routes = "Product,Step,Machine,Setup (h),Hours per piece,Wait after (h),Family"
        people = [
            [name, "Mon-Sun", *(f"{hour}:00" for hour in own)] for name, own in SHIFTS.items()
        ]
        tables = {
            "Orders,Order,Product,Quantity,Release,Due": [
                [*order[:3], *map(date, order[3:])] for order in self.orders
            ],
            f"Routes,{of_routes}" + ",Operator" * self.has_people: routes,
            "Progress,Order,Step,Status,Machine,Operator,Actual start,Actual end,Quantity done,"
            "Hours left": self._progress(plan, reports_all),
            "Downtime,Machine,From,To": [
                [MACHINES[machine], date(begin), date(end)] for machine, begin, end in self.downtime
            ],
            "Setups,Machine,From,To,Time (h)": [["Booth", *pair, t] for pair, t in CHANGES.items()],
        } | ({"People,Name,Days,From,To": people} if self.has_people else {})
        split = ((heading.split(","), rows) for heading, rows in tables.items())
        return {title: [header, *rows] for (title, *header), rows in split}

    def _progress(self, plan, reports_all):
        rows = {}
        for key, task, mode, timing in self._begun():
            name, pieces = self._name(key), self.orders[key[0]][2]
            left = sum(hour >= self.now for hour in timing.run)
            # A breakdown makes any step worth a word.
            stops = (own[1:] for own in self.downtime if own[0] == mode.machine)
            is_hit = any(begin < timing.end and timing.start < end for begin, end in stops)
            is_parted = sum(other.label == task.label for other in self.tasks[key[0]]) > 1
            if task.is_as_planned and not (reports_all or is_hit or is_parted):
                continue
            row = [MACHINES[mode.machine], "".join(mode.needs), date(timing.start)]
            if not left:
                rows[name] = ["", *row, date(timing.end), "", ""]
            elif left % task.per_piece == 0 and left < pieces * task.per_piece:
                rows[name] = ["", *row, "", pieces - left // task.per_piece, ""]
            else:
                rows[name] = ["Running", *row, "", "", left]
        for order, tasks in zip(self.orders, self.tasks, strict=True):
            for before, task in itertools.pairwise([None, *tasks]):
                name = order[0], task.label
                if task.place is None and before and before.label == task.label:
                    rows[name] = ["Paused", *rows[name][1:4], "", "", task.rest]
                elif task.place is None and (
                    reports_all or plan.get(name, [self.now])[0] < self.now
                ):
                    rows[name] = ["Open", *[""] * 6]
        return [[*name, *row] for name, row in rows.items()]
