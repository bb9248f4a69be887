"""The board and the annealing of a floor, against counting unit by unit."""

import itertools
import random

import numpy as np
import pytest

from jsspmo import InputError
from jsspmo._core.base.builder import Builder
from jsspmo._core.floor.annealing import FloorAnnealing
from jsspmo._core.floor.board import INFEASIBLE
from jsspmo.model.objectives import in_shop_units
from jsspmo.solvers.guided.floor.settings import FloorParameters, Gauge
from jsspmo.solvers.guided.scalarization import Scalarization
from jsspmo.solvers.run import Run
from tests import floor_reference as floors

UNHELD = [rule for rule in floors.RULES if rule not in ("running", "finished")]


def posed(seed, lengths, rules, tight=False):
    """The first floor from this seed on that needs the board and is not refused at once."""
    while True:
        floor, decimals = floors.random_floor(seed, lengths, rules, tight), seed % 3
        objectives = random.Random(seed).sample(floors.OBJECTIVES, 4)
        seed += 1000
        try:
            run = Run(floors.shop_of(floor, decimals), objectives=objectives)
        except InputError:
            continue
        if run.shop.is_floor:
            return floor, decimals, run


def random_sequence(run, rng):
    first = run.arrays.plant.activities.first_mode
    modes = [rng.randrange(begin, end) for begin, end in itertools.pairwise(first)]
    return Builder(run.shop).arranged(rng.sample(run.arrays.job.tolist(), len(modes)), modes)


def assert_counted_right(floor, decimals, run, point, starts, sequence):
    plan = floors.plan_of(run.problem.schedule(starts, sequence), decimals)
    broken = {rule for rule, _, _ in floors.faults(floor, plan)}
    assert broken <= set(floors.LIMITS)
    assert (point >= INFEASIBLE).tolist() == [bool(broken)] * len(point)
    if not broken:
        values = floors.values_of(floor, plan, decimals)
        expected = [values[name] for name in run.objectives]
        assert in_shop_units(point[None], run.terms)[0] == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(40))
def test_any_sequence_gives_a_plan_that_breaks_only_the_limits_it_counts(seed):
    floor, decimals, run = posed(seed, (4, 3, 3, 2), floors.RULES, tight=seed % 2)
    builder, rng = Builder(run.shop), random.Random(seed)
    for sequence in (random_sequence(run, rng) for _ in range(4)):
        (point,) = builder.evaluate([sequence])
        assert_counted_right(floor, decimals, run, point, *builder.plan(sequence))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(15))
def test_each_step_starts_as_early_as_those_before_it_allow(seed):
    # Those rules let a later step change an earlier one, or make an instant wait for its turn.
    rules = [r for r in UNHELD if r not in ("batches", "zeros", "deadlines", "pins", "max_waits")]
    floor, decimals, run = posed(seed, (3, 2, 2), rules)
    starts, sequence = Builder(run.shop).plan(random_sequence(run, random.Random(seed)))
    plan, so_far = floors.plan_of(run.problem.schedule(starts, sequence), decimals), {}
    keys = [floor.every_step()[one] for one in run.arrays.plant.activities.operation[sequence]]
    for key in keys:
        start, mode = plan[key]
        assert all(floors.faults(floor, so_far | {key: (sooner, mode)}) for sooner in range(start))
        so_far[key] = start, mode


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(30))
def test_trials_that_were_built_on_others_and_undone_are_counted_right(seed):
    floor, decimals, run = posed(seed, (4, 4, 3, 3, 2), floors.RULES, tight=seed % 3 == 0)
    gauge = Gauge(run, FloorParameters())
    aim = Scalarization(1 / gauge.scales, np.ones(4) / 4)
    settings = gauge.by_step(aim) if seed % 4 else gauge.by_job(aim, reach=seed % 3, thrift=1)
    annealing = FloorAnnealing(run.shop, seed)
    annealing.aim(aim, settings._replace(temperature=5 * settings.temperature))
    annealing.run(1500)
    assert annealing.evaluations == 1500
    for member, point in list(enumerate(annealing.archive.values()))[-5:]:
        plan = annealing.archive.plan(member, Builder(run.shop))
        assert_counted_right(floor, decimals, run, point, *plan)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(([0] * 7,), "each operation once"), ((range(7), 10**6), "another's mode")],
)
def test_a_start_that_is_not_the_shops_is_refused(arguments, words):
    _, _, run = posed(0, (3, 2, 2), UNHELD)
    with pytest.raises(ValueError, match=words):
        FloorAnnealing(run.shop, 0).start_from(*arguments)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(10))
def test_a_schedule_that_was_turned_round_is_kept_forwards(seed):
    rules = "choices", "predecessors", "tools", "costs", "batches", "unlimited", "branches", "zeros"
    floor = floors.random_floor(seed, (4, 4, 3, 3, 3), rules)
    floor.releases = [0] * len(floor.jobs)
    run = Run(floors.shop_of(floor), objectives=["makespan", "total_cost"])
    gauge, annealing = Gauge(run, FloorParameters()), FloorAnnealing(run.shop, seed)
    aim = Scalarization(1 / gauge.scales, np.ones(2) / 2)
    assert gauge.by_step(aim).may_turn
    annealing.aim(aim, gauge.by_step(aim))
    annealing.run(1000)
    for member, point in enumerate(annealing.archive.values()):
        plan = annealing.archive.plan(member, Builder(run.shop))
        assert_counted_right(floor, 0, run, point, *plan)
