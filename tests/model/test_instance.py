import copy
import itertools
import math
import pickle
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from jsspmo.errors import InputError
from jsspmo.model.instance import Instance

JOBS = [[(0, 3), (1, 2)], [(1, 4)]]


def test_defaults_are_the_paper_s():
    shop = Instance(JOBS)
    assert shop.jobs == (((0, 3), (1, 2)), ((1, 4),))
    assert (shop.due_dates, shop.release_dates, shop.weights) == ((7.5, 6), (0, 0), (1, 1))
    assert (shop.job_names, shop.machine_names) == (("0", "1"), ("0", "1"))
    assert repr(shop) == "<Instance: 2 jobs, 2 machines, 3 operations>"


def test_keywords_are_attributes():
    keywords = {
        "due_dates": (-2, 6.5),
        "release_dates": (0, 1.25),
        "weights": (0, 2.5),
        "due_factor": 2,
        "name": "Week 3",
        "job_names": ("007", "NA"),
        "machine_names": ("Saw", "Mill", "Idle"),
        "operation_names": (("10", "20"), ("10",)),
        "start": datetime(2027, 1, 18, 6),
        "time_unit": "h",
    }
    shop = Instance(JOBS, **keywords)
    assert {name: getattr(shop, name) for name in keywords} == keywords


def test_spellings_of_start_and_unit():
    for start in ("2027-01-18", date(2027, 1, 18)):
        shop = Instance(JOBS, start=start, time_unit="Minutes")
        assert (shop.start, shop.time_unit) == (datetime(2027, 1, 18), "min")


def test_any_kind_of_number_and_sequence():
    expected = Instance([[(0, 1.5), (1, 2)]])
    assert Instance(np.array([[[0, 1.5], [1, 2]]])) == expected
    assert Instance(iter([iter([(np.int8(0), Decimal("1.5")), [1, Fraction(2)]])])) == expected


def test_six_decimals_are_exact():
    shop = Instance([[(0, 0.1), (0, 0.1 + 0.1), (0, 1e-6)]], due_factor=1)
    assert shop.jobs == (((0, 0.1), (0, 0.2), (0, 0.000001)),)
    assert shop.due_dates == (0.300001,)


def test_more_decimals_are_rounded_with_a_warning():
    with pytest.warns(UserWarning, match="job 0 step 1.*rounded to 6 decimals"):
        assert Instance([[(0, 1 / 3)]]).jobs == (((0, 0.333333),),)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"jobs": None}, "must be a list"),
        ({"jobs": "ft06"}, "must be a list"),
        ({"jobs": []}, "no jobs"),
        ({"jobs": [[(0, 1)], []]}, "job 1 is empty"),
        ({"jobs": [[0, 1]]}, r"\(machine, duration\)"),
        ({"jobs": [[(0, 1, 2)]]}, r"\(machine, duration\)"),
        ({"jobs": [itertools.repeat((0, 1))]}, "1,000,000 operations"),
        *(({"jobs": [[(0, 1), (0, bad)]]}, "job 0 step 2") for bad in (-1, math.nan, math.inf)),
        *(({"jobs": [[(0, bad)]]}, "duration") for bad in ("3", None, True, 10**400, 2**53)),
        *(({"jobs": [[(bad, 1)]]}, "machine number") for bad in (-1, 0.5, "Saw", 10**9)),
        ({"jobs": [[(0, 2**52)] * 3]}, "add up"),
        ({"due_dates": [1]}, "1 due dates for 2 jobs"),
        ({"due_dates": 5}, "must be a list"),
        ({"due_dates": [1, math.nan]}, "due date of job 1"),
        ({"release_dates": [0, -1]}, "negative"),
        ({"weights": [-1, 1]}, "negative"),
        ({"due_factor": math.inf}, "due_factor"),
        ({"job_names": ["A", "A"]}, "'A' twice"),
        ({"job_names": ["A"]}, "1 names for 2 jobs"),
        ({"machine_names": ["Saw"]}, "from 0 to 0"),
        ({"operation_names": [["a"], ["b"]]}, "each step"),
        ({"start": "2027-01-18"}, "time_unit"),
        ({"start": "Monday", "time_unit": "h"}, "start"),
        ({"time_unit": "moons"}, "time_unit"),
    ],
)
def test_bad_arguments(keywords, words):
    with pytest.raises(InputError, match=words):
        Instance(**{"jobs": JOBS} | keywords)


def test_it_neither_changes_nor_follows_its_arguments():
    jobs, due_dates = copy.deepcopy(JOBS), np.array([5.0, 6.0])
    shop = Instance(jobs, due_dates)
    assert jobs == JOBS
    jobs[0].pop()
    due_dates[0] = 0
    assert shop == Instance(JOBS, [5, 6])
    with pytest.raises(AttributeError, match="cannot be changed"):
        shop.weights = (2, 2)


def test_equality_goes_by_the_numbers():
    renamed = Instance([[(1, 3), (0, 2)], [(0, 4)]], due_dates=[7.5, 6], job_names=["A", "B"])
    assert len({Instance(JOBS), renamed}) == 1
    for other in ({"due_factor": 2}, {"weights": [1, 2]}, {"release_dates": [0, 1]}):
        assert Instance(JOBS, **other) != renamed
    assert Instance([[(0, 3)], [(1, 2), (1, 4)]], due_dates=[7.5, 6]) != renamed


def test_pickling():
    shop = Instance(JOBS, job_names=["A", "B"], start="2027-01-18", time_unit="h")
    twin = pickle.loads(pickle.dumps(shop))
    assert (twin, twin.jobs, twin.job_names, twin.start) == (
        shop,
        shop.jobs,
        ("A", "B"),
        shop.start,
    )
