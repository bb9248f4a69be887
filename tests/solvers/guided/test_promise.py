"""`promise`."""

import pytest

import jsspmo
from jsspmo import Calendar, InputError, Instance, Mode, Schedule, promise
from jsspmo.solvers.guided.promise import find_promise
from tests import plant_reference as plants
from tests.moves_reference import moved_steps, places_of
from tests.solvers.guided.test_calm import BRIEF, some_plan, with_a_rush_order


def completions(plant, machines, starts):
    return [
        plants.after_work(plant, on[-1], own[-1], route[-1][on[-1]]) + plants.lag(plant, job, -1)
        for job, (route, on, own) in enumerate(zip(plant["jobs"], machines, starts, strict=True))
    ]


@pytest.mark.parametrize("seed", range(10))
def test_on_a_tiny_plant_it_is_the_soonest_with_the_fewest_moves(seed):
    plant = plants.random_plant(seed, [1, 2, 2], plants.RULES[:4], zeros=False)
    old, changed = some_plan(plant, seed), with_a_rush_order(plant)
    was = zip(completions(plant, old.machines, old.starts), plant["due_dates"], strict=True)
    limits = [1e9 if due is None else max(end, due) for end, due in was]

    def rank(machines, starts):
        *others, end = completions(changed, machines, starts)
        new = places_of(Schedule(shop, starts, machines))
        return (
            any(map(float.__gt__, map(float, others), limits)),
            end,
            moved_steps(places_of(old), new, 0),
        )

    shop = plants.shop_of(changed)
    plans = {
        repr(plan): plan
        for order in plants.all_orders(changed)
        if (plan := plants.build(changed, order))
    }
    ranks = [rank(*plan) for plan in plans.values()]
    found = find_promise(shop, old, 0, 3, 1, 0, max_evaluations=20_000)
    assert rank(found.result[0].machines, found.result[0].starts) == min(ranks)
    assert rank(found.soonest.machines, found.soonest.starts)[1] == min(end for _, end, _ in ranks)


def saw(due_dates, needs=None, **keywords):
    """A and B take 2, and the quote 1."""
    jobs = [[Mode(0, duration, needs or {})] for duration in (2, 2, 1)][: len(due_dates)]
    names = ["A", "B", "Quote 17"][: len(due_dates)]
    return Instance(jobs, due_dates, job_names=names, resources={"jig": 1}, **keywords)


@pytest.mark.parametrize("needs", [None, {"jig": 1}])
@pytest.mark.parametrize(
    ("due_dates", "freeze", "starts"),
    [
        ([0, 0], 0, [0, 2, 4]),  # both are late, and may not be later
        ([2, 5], 0, [0, 3, 2]),
        ([5, 4], 0, [3, 1, 0]),  # A and B change places
        ([5, 5], 0, [1, 3, 0]),
        ([5, 5], 1, [0, 3, 2]),
    ],
)
def test_by_hand(due_dates, freeze, starts, needs):
    old = Schedule(saw(due_dates, needs), [[0], [2]])
    plan = promise(saw([*due_dates, 0], needs), old, 0, "Quote 17", 1, freeze=freeze, **BRIEF)
    assert [start for (start,) in plan.starts] == starts


def test_a_gap_is_taken_with_no_search():
    old = Schedule(saw([0, 0], release_dates=[0, 3]), [[0], [3]])
    plan = promise(saw([0, 0, 0], release_dates=[0, 3, 0]), old, 0, 2, 1, max_evaluations=1)
    assert plan.starts == ((0,), (3,), (2,))


def test_jobs_that_slip_anyway_are_named():
    old = Schedule(saw([2, 4]), [[0], [2]])
    shop = saw([2, 4, 0], calendars={0: Calendar([(0, 24)], 24, [(3, 5)])})
    with pytest.warns(UserWarning, match="later than it said: B. Replan first"):
        assert promise(shop, old, 0, 2, 1, **BRIEF).starts == ((0,), (2,), (6,))


@pytest.mark.parametrize("now", [1, 9])
def test_a_job_that_has_started_keeps_its_end(now):
    old = Schedule(saw([0, 0]), [[0], [2]])
    assert promise(old.instance, old, now, "A", 1, **BRIEF).starts == old.starts


def test_a_deadline_that_cannot_be_kept():
    old, shop = Schedule(saw([9, 9]), [[0], [2]]), saw([9, 9, 0], deadlines=[2, None, 1])
    with pytest.raises(jsspmo.NoPlanFound, match="deadline"):
        promise(shop, old, 0, 2, 1, **BRIEF)


@pytest.mark.parametrize(
    ("job", "words"),
    [("Quote17", "did you mean Quote 17"), ("Z9", "add it to the shop first"), (3, "job is 3")],
)
def test_an_unknown_job(job, words):
    with pytest.raises(InputError, match=words):
        promise(saw([0, 0, 0]), Schedule(saw([0, 0]), [[0], [2]]), 0, job)
