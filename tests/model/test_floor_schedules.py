"""Schedules of random floors, against the reference that counts unit by unit."""

import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from jsspmo import InputError, Schedule
from jsspmo.model.arrays import is_floor
from jsspmo.model.instance import arrays_of
from jsspmo.model.schedule import table_of
from jsspmo.model.table import resource_size
from jsspmo.model.unhindered import completions_alone
from tests import floor_reference as floors

SEEDS = range(24)


def drawn(seed):
    """Half of the floors have only some of the rules."""
    rng = random.Random(seed)
    rules = floors.RULES if seed % 2 else [rule for rule in floors.RULES if rng.random() < 0.5]
    floor, decimals = floors.random_floor(seed, (3, 2, 3), rules), seed % 3
    return floor, floors.shop_of(floor, decimals), decimals


@pytest.mark.parametrize("seed", SEEDS)
def test_ends_values_and_uses_are_the_references(seed):
    floor, shop, decimals = drawn(seed)
    schedule = Schedule(shop, **floors.arguments_of(floor.plan, decimals))
    table, timings = table_of(schedule), floors.timings_in(floor, floor.plan)

    def units(times):
        return np.rint(times * 10**decimals).astype(int).tolist()

    assert floors.plan_of(schedule, decimals) == floor.plan
    assert units(table.end) == [timings[key].end for key in floor.every_step()]
    assert units(table.setup_part_end) == [timings[key].middle for key in floor.every_step()]
    values = {name: schedule.value(name) for name in floors.OBJECTIVES}
    assert values == pytest.approx(floors.values_of(floor, floor.plan, decimals))
    assert (completions_alone(shop) <= table.completion).all()

    names, uses, taken = list(shop.resources), table.uses, Counter()
    for resource, begin, end, amount in zip(
        uses.resource, units(uses.begin), units(uses.end), uses.amount, strict=True
    ):
        for moment in range(begin, end):
            taken[names[resource], moment] += Fraction(amount).limit_denominator(100)
    assert taken == +floors.taken_in(floor, floor.plan, timings)
    for resource, name in enumerate(names):
        moments, sizes = resource_size(shop, resource, 3 / 10**decimals, 90 / 10**decimals)
        found = sizes[np.searchsorted(units(moments), range(3, 90), "right") - 1]
        assert found.tolist() == [floor.size(name, moment) for moment in range(3, 90)]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_changed_schedule_is_refused_exactly_if_the_reference_finds_a_fault(seed):
    (floor, shop, decimals), rng = drawn(seed), random.Random(seed)
    plan = floor.plan
    for _ in range(12):
        key, other = rng.sample(floor.every_step(), 2)
        start = rng.choice((plan[key][0] + rng.randint(-3, 3), plan[other][0], rng.randrange(40)))
        changed = plan | {key: (max(start, 0), rng.randrange(len(floor.step(key).modes)))}
        if floors.faults(floor, changed):
            with pytest.raises(InputError, match="infeasible"):
                Schedule(shop, **floors.arguments_of(changed, decimals))
        else:
            plan, schedule = changed, Schedule(shop, **floors.arguments_of(changed, decimals))
            values = {name: schedule.value(name) for name in floors.OBJECTIVES}
            assert values == pytest.approx(floors.values_of(floor, plan, decimals))


def test_a_floor_is_refused_only_if_brute_force_finds_no_plan():
    rules, refused = set(floors.RULES) - {"dated_crews"}, 0
    for seed in SEEDS:
        floor = floors.random_floor(seed, (2, 1), rules, tight=True)
        try:
            assert is_floor(arrays_of(floors.shop_of(floor)))
        except InputError:
            refused += 1
            assert floors.optimum(floor, "makespan", horizon=24) is None, seed
    assert refused > 1
