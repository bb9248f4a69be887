"""Whatever Python can pass gives a valid result or a clear error, also under `make sanitize`."""

import contextlib
import copy
import inspect
import math
import warnings
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jsspmo
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from jsspmo.solvers.paper.tuning import Cooling
from tests import reference
from tests.solvers.support import QUICK, SOLVERS, each_solver

NUMBERS = [
    *(math.nan, math.inf, -math.inf, 1e308, -1e308, 1e100, 1e-100, 5e-324, -0.0, 0.5, 1 - 1e-16),
    *(0, 1, -1, 2**15, 2**31 - 1, 2**31, 2**32, 2**52, 2**53, 2**63, 2**64, -(2**63), 10**400),
    *(np.float32(2.5), np.int8(3), np.uint64(2**64 - 1), Decimal("NaN"), Fraction(7, 2), 1j, True),
]
OTHERS = [None, "", "x", "\0", b"1", [], [None], [[]], [1, 2], {}, {"a": 1}, object(), int]
ARRAYS = [np.array(3), np.zeros(0), np.ones((2, 2)), np.array(["makespan", "x"])]
HOSTILE = NUMBERS + OTHERS + ARRAYS

JOBS = [[(0, 3), (1, 2)], [(1, 4), (0, 1)], [(0, 2), (1, 6)]]
SHOP = Instance(JOBS)
BRIEFLY = {"max_evaluations": 300, "threads": 1}


@contextlib.contextmanager
def valid_or_refused(value):
    """Lets only an InputError of one line pass, and the warning that decimals were rounded."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.filterwarnings("ignore", ".*rounded")
            yield
    except InputError as error:
        assert 0 < len(str(error)) < 500 and "\n" not in str(error)
    except BaseException as error:
        error.add_note(f"The value was {value!r:.200}")
        raise


def solve_in_every_way(shop):
    for name in SOLVERS:
        reference.check_result(getattr(jsspmo, name)(shop, 1, **BRIEFLY))


@pytest.mark.parametrize(
    ("name", "keyword"),
    [
        (name, keyword)
        for name in [*SOLVERS, "tune"]
        for keyword in inspect.signature(getattr(jsspmo, name)).parameters
    ],
)
def test_each_argument_of_each_solver(name, keyword):
    for value in HOSTILE:
        arguments = {"instance": SHOP, "seed": 1, **BRIEFLY, keyword: value}
        if keyword == "max_evaluations":
            arguments["time_limit"] = 0.01
        if keyword == "progress" and callable(value):
            continue  # what it raises is its own affair
        with valid_or_refused(value):
            outcome = getattr(jsspmo, name)(**arguments)
            if name != "tune":
                reference.check_result(outcome)


@pytest.mark.parametrize("field", asdict(QUICK))
def test_each_field_of_a_cooling(field):
    for value in HOSTILE:
        with valid_or_refused(value):
            cooling = Cooling(**asdict(QUICK) | {field: value})
            for solver in (jsspmo.run_cmosa, jsspmo.run_cmota, jsspmo.run_amosa):
                reference.check_result(solver(SHOP, 1, starts=2, cooling=cooling, **BRIEFLY))


PLACES_IN_A_SHOP = {
    "jobs": lambda value: Instance(value),
    "a job": lambda value: Instance([*JOBS, value]),
    "an operation": lambda value: Instance([*JOBS, [value]]),
    "a machine": lambda value: Instance([*JOBS, [(value, 1)]]),
    "a duration": lambda value: Instance([*JOBS, [(0, value)]]),
    "every duration": lambda value: Instance([[(0, value)]] * 3),
    "due_factor": lambda value: Instance(JOBS, due_factor=value),
    "due_dates": lambda value: Instance(JOBS, due_dates=value),
    "a due date": lambda value: Instance(JOBS, due_dates=[1, value, 2]),
    "release_dates": lambda value: Instance(JOBS, release_dates=value),
    "a release date": lambda value: Instance(JOBS, release_dates=[1, value, 2]),
    "weights": lambda value: Instance(JOBS, weights=value),
    "a weight": lambda value: Instance(JOBS, weights=[1, value, 2]),
}


@pytest.mark.parametrize("make_shop", PLACES_IN_A_SHOP.values(), ids=PLACES_IN_A_SHOP)
def test_each_place_in_a_shop(make_shop):
    for value in HOSTILE:
        with valid_or_refused(value):
            solve_in_every_way(make_shop(value))


EXTREMES = st.sampled_from([0, 1, 2, 3, 2**15 - 2, 2**15, 2**31 - 2, 2**31, 2**40, 2**49])


@settings(max_examples=60)
@given(st.data())
def test_extreme_numbers_together(data):
    routes = st.lists(st.tuples(st.integers(0, 2), EXTREMES), min_size=1, max_size=3)
    jobs = data.draw(st.lists(routes, min_size=1, max_size=4))

    def per_job(numbers):
        return data.draw(st.lists(numbers, min_size=len(jobs), max_size=len(jobs)))

    due_dates = per_job(EXTREMES | EXTREMES.map(lambda number: -number))
    solve_in_every_way(Instance(jobs, due_dates, per_job(EXTREMES), per_job(EXTREMES)))


def test_each_place_in_a_schedule():
    for value in HOSTILE:
        for starts in (value, [[0, 3], [5, 9], value], [[0, 3], [5, 9], [10, value]]):
            with valid_or_refused(starts):
                assert reference.faults(SHOP, Schedule(SHOP, starts).starts) == []


OTHER_SHOPS = {
    "smaller": Instance(JOBS[:2]),
    "larger": Instance(JOBS * 2),
    "other lengths": Instance([JOBS[0][:1], JOBS[1] + JOBS[0][1:], JOBS[2]]),
    "other machines": Instance([[(1 - at, time) for at, time in JOBS[0]], *JOBS[1:]]),
    "other durations": Instance([[(at, 9 * time) for at, time in route] for route in JOBS]),
}


@pytest.mark.parametrize("other", OTHER_SHOPS.values(), ids=OTHER_SHOPS)
def test_a_schedule_of_another_shop(other):
    ours, theirs = (jsspmo.run_cmosa(shop, 1, **BRIEFLY) for shop in (SHOP, other))
    with pytest.raises(InputError, match="one shop"):
        Result([*ours.schedules, *theirs.schedules])
    with valid_or_refused(other):
        result = jsspmo.solve(SHOP, 1, initial=theirs, **BRIEFLY)
        assert result.instance == SHOP
        reference.check_result(result)


@each_solver
def test_inputs_are_left_unchanged(solver):
    inputs = np.array(JOBS), np.array([9.5, 4, 7]), [0, 1, 2], [1, 2, 3]
    before = copy.deepcopy(inputs)
    shop = Instance(*inputs)
    first = solver(shop, 1, **BRIEFLY)
    assert all(map(np.array_equal, inputs, before))
    inputs[0][:] = 0
    assert solver(shop, 1, **BRIEFLY).schedules == first.schedules
