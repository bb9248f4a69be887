"""Made-up floors under every rule, for the gates and the benchmarks. Times are in minutes.

A floor is some departments, which lend each other machines and share a subcontractor. An order has
six steps on average. The deadlines and pins are those of a plan that `Diary` books, so all can be
kept together: the other orders could wait until those are done.
"""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import jsspmo
from bench.plants import DAY, WEEK

HOUR = 60
FAMILIES = 6
# A department's machines. Those that cut come first, in pairs.
CUTTING, WASH, BOOTH, FURNACE, BENCHES, MACHINES = 8, 8, 9, 10, (11, 12), 13


def weekdays(first_hour, last_hour, **exceptions):
    hours = [(day * DAY + first_hour * HOUR, day * DAY + last_hour * HOUR) for day in range(5)]
    return jsspmo.Calendar(hours, WEEK, **exceptions)


class Works:
    """The machines, people and tools, and the steps that can be done with them.

    A step's first mode needs only what is there in the early shift, on a machine that never fails.
    """

    def __init__(self, rng, departments, people):
        self.rng, self.departments = rng, departments
        self.subcontractor = departments * MACHINES
        self.operators = [f"operator {number}" for number in range(people)]
        early, late = weekdays(6, 14), weekdays(14, 22)
        self.resources = {
            name: [(1, late if number % 2 else early)] for number, name in enumerate(self.operators)
        }
        for at in range(departments):
            self.resources[f"setters {at}"] = [(2, early), (1, late)]
            if not people:
                self.resources[f"operators {at}"] = [(5, early), (3, late)]
            self.resources[f"painters {at}"] = [(1, early)]
            for number, shift in enumerate((early, early, late)):
                self.resources[f"inspector {at}.{number}"] = [(1, shift)]
            for number in range(3):
                self.resources[f"fixture {at}.{number}"] = 1

    def each(self, places):
        return [at * MACHINES + place for at in range(self.departments) for place in places]

    def calendars(self):
        calendars = dict.fromkeys(self.each([*range(CUTTING), BOOTH, *BENCHES]), weekdays(6, 22))
        saturday = 5 * DAY + 6 * HOUR, 5 * DAY + 14 * HOUR
        calendars |= dict.fromkeys(self.each([WASH]), weekdays(6, 22, extra=[saturday]))
        for machine in self.each(range(1, CUTTING, 2)):
            repair = self.rng.randrange(2 * WEEK)
            calendars[machine] = weekdays(6, 22, closed=[(repair, repair + 5 * HOUR)])
        return calendars

    def setups(self):
        pairs = itertools.permutations(range(FAMILIES), 2)
        changes = {pair: self.rng.randrange(10, 65, 5) for pair in pairs}
        return dict.fromkeys(self.each([0, 1, 2, 3, BOOTH]), changes)

    def cutting(self, at, modes=0):
        """On either machine of a pair, and at times in the next department; or in so many modes."""
        rng = self.rng
        pair, run, setup = (
            2 * rng.randrange(CUTTING // 2),
            rng.randint(30, 240),
            rng.randint(15, 45),
        )
        machines = [at * MACHINES + pair, at * MACHINES + pair + 1]
        if self.departments > 1 and rng.random() < 0.3:
            machines.append((at + 1) % self.departments * MACHINES + pair)
        fixture = {f"fixture {at}.{rng.randrange(3)}": 1} if rng.random() < 0.25 else {}
        share = rng.choice((0.5, 1))
        if modes:
            everywhere = range(at * MACHINES, at * MACHINES + CUTTING)
            ways = [(machine, {name: 1}) for name in self.operators for machine in everywhere]
            del ways[modes:]
        elif self.operators:
            names = dict.fromkeys(
                [rng.choice(self.operators[::2]), *rng.choices(self.operators, k=2)]
            )
            ways = [(machine, {name: 1}) for machine in machines for name in names]
        else:
            ways = [(machine, {f"operators {machine // MACHINES}": share}) for machine in machines]

        def mode(machine, operator):
            is_old = machine % MACHINES % 2  # and so slower, and cheaper
            minutes = setup + run + is_old * rng.randrange(run // 3)
            setter = {f"setters {machine // MACHINES}": 1}
            cost = minutes * (1 if is_old else 1.5)
            return jsspmo.Mode(machine, minutes, operator | fixture, setup, setter | fixture, cost)

        return jsspmo.Step([mode(*way) for way in ways])

    def hardening(self, at, family):
        return jsspmo.Step(
            (at * MACHINES + FURNACE, 180 + 30 * family), size=self.rng.randint(10, 60)
        )

    def plating(self):
        return jsspmo.Step(jsspmo.Mode(self.subcontractor, 2 * DAY, cost=400))

    def painting(self, at):
        """Washed parts must be painted within four hours, and in one go."""
        wash = jsspmo.Step((at * MACHINES + WASH, self.rng.randint(15, 45)))
        spray = jsspmo.Mode(at * MACHINES + BOOTH, self.rng.randint(30, 90), {f"painters {at}": 1})
        return [wash, jsspmo.Step(spray, max_wait=4 * HOUR, may_pause=False)]

    def inspection(self, at):
        minutes, people = self.rng.randint(15, 60), (self.rng.randrange(2), 2)
        return jsspmo.Step(
            [
                jsspmo.Mode(at * MACHINES + bench, minutes, {f"inspector {at}.{number}": 1})
                for bench in BENCHES
                for number in people
            ]
        )

    def route(self, at, family, release, modes):
        rng = self.rng
        steps = [self.cutting(at, modes), *(self.cutting(at) for _ in range(rng.randint(1, 3)))]
        if rng.random() < 0.3:
            steps[0] = replace(steps[0], transfer=0.25)
        if rng.random() < 0.4:
            steps.append(self.hardening(at, family))
        if rng.random() < 0.25:
            steps.append(self.plating())
        if rng.random() < 0.5:
            steps += self.painting(at)
        if rng.random() < 0.35:  # a second part, whose material comes later
            part = replace(self.cutting(at), after=[], release=release + DAY * rng.randint(1, 3))
            return [*steps, part, replace(self.inspection(at), after=[len(steps) - 1, len(steps)])]
        return [*steps, self.inspection(at)]


class Diary:
    """Books each step's first mode for a whole early shift, in which it starts at 08:00.

    That leaves time for any change of family before it, and for a step that is tied to it.
    """

    def __init__(self, works):
        self._booked = Counter()
        self._sizes = {
            name: size if isinstance(size, int) else size[0][0]
            for name, size in works.resources.items()
        }
        self._sizes[works.subcontractor] = math.inf

    def book(self, route, release):
        """Returns the route's first start, and a time by which it is done."""
        day, days = release // DAY, []
        for step, following in zip(route, [*route[1:], None], strict=True):
            if step.max_wait is not None:
                continue  # it was booked with the one before
            is_tied = following is not None and following.max_wait is not None
            modes = [step.modes[0], following.modes[0]] if is_tied else [step.modes[0]]
            things = [
                one for mode in modes for one in {mode.machine, *mode.needs, *mode.setup_needs}
            ]
            day = max(day, int(step.release or 0) // DAY)
            while day % 7 > 4 or any(self._is_taken(thing, day) for thing in things):
                day += 1
            self._booked.update((thing, day) for thing in things)
            days.append(day)
            day += 1 + int(modes[0].duration) // DAY
        return days[0] * DAY + 8 * HOUR, day * DAY

    def _is_taken(self, thing, day):
        return self._booked[thing, day] >= self._sizes.get(thing, 1)


def made_up_floor(orders, seed=1, people=0, modes=0):
    """With `people`, so many named operators take the place of the crews of operators.

    With `modes`, every tenth order's first step has so many: any of the operators, of whom there
    are then enough, on any of its department's machines.
    """
    rng = random.Random(seed)
    departments = max(1, round(math.sqrt(orders / 150)))
    works = Works(rng, departments, max(people, math.ceil(modes / CUTTING)))
    diary, days = Diary(works), 6 + orders // (5 * departments)
    families = [job if job < FAMILIES else rng.randrange(FAMILIES) for job in range(orders)]
    releases = [DAY * rng.randrange(days // 2) if job % 3 == 2 else 0 for job in range(orders)]
    jobs, deadlines = [], [None] * orders
    for job, (family, release) in enumerate(zip(families, releases, strict=True)):
        route = works.route(rng.randrange(departments), family, release, modes * (job % 10 == 0))
        if job % 20 == 2:
            start, end = diary.book(route, release)
            deadlines[job] = end + DAY
            if job % 40 == 2:
                route[0] = replace(route[0], modes=route[0].modes[0], start=start)
        jobs.append(route)
    # Something is under way.
    jobs[0] = [jsspmo.Step((1, 90)), *(_one_later(step) for step in jobs[0])]
    used = set(families)
    return jsspmo.Instance(
        jobs,
        due_dates=[release + DAY * rng.randint(2, days) for release in releases],
        release_dates=releases,
        weights=[rng.randint(1, 3) for _ in jobs],
        name=f"floor of {orders}",
        machine_names=range(works.subcontractor + 1),
        families=families,
        setups={
            machine: {pair: time for pair, time in changes.items() if used.issuperset(pair)}
            for machine, changes in works.setups().items()
        },
        calendars=works.calendars(),
        lags=[[0 if step.may_pause else 4 * HOUR for step in job] for job in jobs],  # paint dries
        predecessors={job: [job - 1, job - 3] for job in range(7, orders, 20)},
        running=[0],
        resources=works.resources,
        batches=dict.fromkeys(works.each([FURNACE]), 100),
        unlimited=[works.subcontractor],
        deadlines=deadlines,
    )


def _one_later(step):
    return replace(step, after=[place + 1 for place in step.after]) if step.after else step
