"""The lower bounds, against enumeration and known optima."""

import itertools

import pytest

import jsspmo
from jsspmo.model.instance import arrays_of
from jsspmo.model.objectives import terms_of
from jsspmo.solvers.guided.bounds import lower_bound, makespan_bound
from tests import reference


def test_no_schedule_beats_a_lower_bound():
    reached = 0
    for seed, name in itertools.product(range(25), reference.OBJECTIVES):
        shop = reference.tiny_shop(seed, "small")
        arrays = arrays_of(shop)
        terms = terms_of(arrays, name)
        bound = float(int(lower_bound(arrays, terms, makespan_bound(arrays))) * terms.unit)
        ((best,),) = reference.enumerated_front(shop, [name])
        assert bound <= best
        reached += bound == best
    assert reached > 25


@pytest.mark.parametrize(("name", "optimum"), [("la01", 666), ("la07", 890), ("ta51", 2760)])
def test_the_makespan_bound_meets_these_known_optima(name, optimum):
    assert makespan_bound(arrays_of(jsspmo.load(name))) == optimum
