"""What holds for every rule and every declared array, whichever there are."""

import dataclasses
import inspect
import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

import jsspmo
from jsspmo._core.base.builder import Builder
from jsspmo._core.base.shop import Shop
from jsspmo._core.tabu.flexible import FlexibleTabu
from jsspmo.model import axes
from jsspmo.model.arrays import plant_of
from jsspmo.model.axes import Axis
from jsspmo.model.instance import arrays_of
from jsspmo.model.problem import whole_problem
from jsspmo.model.restriction import Held, restrict
from jsspmo.model.rules import RULES, binding_in
from jsspmo.model.schedule import table_of
from jsspmo.solvers.run import Run
from tests import plant_reference as plants
from tests.release.plants import with_every_rule


def test_each_rule_is_a_keyword_and_an_attribute_and_no_keyword_is_passed_over():
    keywords = set(inspect.signature(jsspmo.Instance).parameters)
    plain = set(inspect.signature(jsspmo.Instance._read).parameters)
    assert keywords - plain == {rule.name for rule in RULES if rule.is_public}
    shop = jsspmo.Instance([[(0, 1)]])
    assert not any(getattr(shop, rule.attribute) for rule in RULES if rule.first_version)


def test_each_rule_is_in_the_module_of_its_name():
    assert [type(rule).__module__.rpartition(".")[2] for rule in RULES] == [r.name for r in RULES]


@pytest.mark.parametrize("rule", plants.RULES)
def test_a_rule_binds_where_it_is_given_and_a_search_that_lacks_it_refuses(rule):
    run = Run(plants.shop_of(plants.random_plant(3, [4] * 6, [rule])))
    assert run.shop.rules == binding_in(run.arrays) == {rule}
    start = Builder(run.shop).arranged(run.arrays.job)
    if rule == "choices":
        assert FlexibleTabu(run.shop, 1, start, 0, 5).evaluations == 0
    else:
        with pytest.raises(ValueError, match=rule):
            FlexibleTabu(run.shop, 1, start, 0, 5)


def arrays_in(plant):
    found = []
    for field in dataclasses.fields(plant):
        values = getattr(plant, field.name)
        if values is not None:
            found += (
                arrays_in(values) if dataclasses.is_dataclass(values) else [(field.name, values)]
            )
    return found


def numbers(plant, tick):
    return [one.tolist() for one in axes.numbers_in(plant, tick)]


def test_each_array_of_a_plant_has_its_own_name_and_counts_for_equality():
    shop = arrays_of(with_every_rule())
    arrays = arrays_in(shop.plant)
    assert len(dict(arrays)) == len(arrays)
    for name, values in arrays:
        other = values[:1] if isinstance(values, tuple) else np.append(values, 1)
        changed = axes.replaced(shop.plant, {name: other})
        assert numbers(changed, shop.tick) != numbers(shop.plant, shop.tick), name
    with pytest.raises(KeyError, match="lags"):
        axes.replaced(shop.plant, {"lags": 0})


def test_rescaling_gives_the_plant_that_a_finer_time_compiles_to():
    plant = plants.random_plant(5, [3] * 5)
    coarse, fine = arrays_of(plants.shop_of(plant)), arrays_of(plants.shop_of(plant, minute=7))
    assert (coarse.tick, fine.tick) == (1, 7)
    assert numbers(axes.rescaled(coarse.plant, 7), Fraction(1)) == numbers(fine.plant, fine.tick)


def test_slicing_drops_and_renumbers_what_refers_to_an_operation():
    shop = jsspmo.Instance([[(0, 1), {0: 2, 1: 3}], [(1, 4), (0, 5)]], predecessors={1: [0]})
    kept = {Axis.OPERATION: np.array([False, True, True, True])}
    rest = axes.sliced(arrays_of(shop).plant, kept)
    assert rest.activities.operation.tolist() == [0, 0, 1, 2]
    assert rest.activities.duration.tolist() == [2, 3, 4, 5]
    assert sorted(zip(rest.arcs.before, rest.arcs.after, strict=True)) == [(0, 1), (1, 2)]


@pytest.mark.parametrize("seed", range(40))
def test_restricting_again_and_again_keeps_the_whole_plants_values(seed):
    """With the head of a sequence held, its tail has the same starts and objectives."""
    rng, plant = random.Random(seed), plants.random_plant(seed, [3, 2, 4, 3], zeros=False)
    problem = whole_problem(plants.shop_of(plant), plants.OBJECTIVES)
    arrays, terms = problem.arrays, problem.terms
    builder = Builder(Shop(arrays, terms))
    sequence = builder.arranged(rng.sample(arrays.job.tolist(), arrays.operations))
    schedule = problem.schedule(builder.starts(sequence), sequence)
    expected = builder.evaluate([sequence]).tolist()
    table, rows = table_of(schedule), np.arange(arrays.operations)
    starts, ends, setups = (
        np.rint(column / float(arrays.tick)).astype(np.int64)
        for column in (table.start, table.end, table.setup)
    )
    for count in rng.randint(0, 5), rng.randint(1, 5):
        held = rows[plant_of(arrays).activities.operation[sequence[:count]]]
        rest = restrict(arrays, terms, Held(sequence[:count], ends[held], setups[held]), 0)
        arrays, terms, rows = rest.arrays, rest.terms, rows[rest.operations]
        sequence = np.searchsorted(rest.modes, sequence[count:])
        builder = Builder(Shop(arrays, terms))
        assert builder.starts(sequence).tolist() == starts[rows].tolist()
        assert builder.evaluate([sequence]).tolist() == expected


def narrowed(function):
    """As NumPy 1 on Windows, whose default whole number has 32 bits."""

    def call(*arguments, **keywords):
        made = function(*arguments, **keywords)
        is_default = "dtype" not in keywords and not any(
            isinstance(one, type | np.dtype | np.ndarray | np.generic) for one in arguments
        )
        if is_default and made.dtype == np.int64 and np.abs(made).max(initial=0) < 2**31:
            return made.astype(np.int32)
        return made

    return call


@pytest.mark.parametrize("minute", [1, 10**8])
def test_with_32_bit_defaults_every_solver_gives_the_same_front(monkeypatch, minute):
    def fronts():
        shops = [plants.shop_of(plants.random_plant(3, [4] * 6), minute), jsspmo.load("ft06")]
        for shop, solver in itertools.product(shops, (jsspmo.solve, jsspmo.run_cmosa)):
            result = solver(shop, 1, max_evaluations=3000, threads=1)
            again = jsspmo.solve(shop, 1, keep=result[0], now=9 * minute, max_evaluations=300)
            yield [schedule.starts for schedule in (*result, *again)]

    expected = list(fronts())
    for name in "arange", "array", "asarray", "full":
        monkeypatch.setattr(np, name, narrowed(getattr(np, name)))
    assert np.arange(3).dtype == np.int32
    assert list(fronts()) == expected
