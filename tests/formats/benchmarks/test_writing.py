"""Made-up shops, the writer of benchmark layouts, and JSSPMO_PATH."""

import io
import os

import pytest

from jsspmo import InputError, Instance, load, random_shop, write_benchmark
from tests import reference


def text_of(shop, format=None):
    write_benchmark(shop, file := io.StringIO(), format)
    return file.getvalue()


def test_taillards_seeds_give_his_instance():
    assert random_shop(15, 15, (840612802, 398197754)).jobs == load("ta01").jobs


def test_a_seed_gives_one_shop_within_its_bounds():
    shop, other = (random_shop(20, 5, seed, durations=(3, 5), choices=3) for seed in (1, 2))
    assert shop == random_shop(20, 5, 1, durations=(3, 5), choices=3) != other
    steps = [step for job in shop.steps for step in job]
    assert {len(step.modes) for step in steps} == {1, 2, 3}
    assert {mode.duration for step in steps for mode in step.modes} == {3, 4, 5}
    assert random_shop(2, 2, 0).jobs == (((1, 36), (0, 75)), ((0, 65), (1, 5)))


@pytest.mark.parametrize(
    "wrong",
    [{"seed": None}, {"seed": (0, 1)}, {"durations": (5, 3)}, {"choices": 4}, {"jobs": 10**9}],
)
def test_wrong_arguments_are_refused(wrong):
    with pytest.raises(InputError, match=f"{next(iter(wrong))}|too large"):
        random_shop(**{"jobs": 2, "machines": 3, "seed": 1} | wrong)


def test_each_layout_by_hand():
    jobs = [[(1, 3), (0, 2.5)], [(0, 4), (1, 1)]]
    assert text_of(Instance(jobs)) == "2 2\n1 3 0 2.5\n0 4 1 1\n"
    assert text_of(Instance(jobs), "taillard") == "2 2\nTimes\n3 2.5\n4 1\nMachines\n2 1\n1 2\n"
    assert text_of(Instance(jobs, [9, 8], [0, 1])) == "2 2\n0 9 1 2 1 3 0 2.5\n1 8 1 2 0 4 1 1\n"
    assert text_of(Instance([[{0: 3, 2: 5}, (1, 2)]])) == "1 3 1.5\n2 2 1 3 3 5 1 2 2\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_what_is_written_is_read_back(seed):
    size, awkward = (1 + seed % 7, 2 + seed % 4), reference.random_shop(seed)
    for shop, layout in [
        *((random_shop(*size, seed), one) for one in ("standard", "taillard", "fjsplib")),
        (random_shop(*size, seed, choices=2), "fjsplib"),
        (Instance(awkward.jobs), "standard"),
        (awkward, "tardiness"),
    ]:
        assert load(io.StringIO(text_of(shop, layout)), format=layout) == shop
        if layout != "tardiness":  # small dates can pass for machines, and then `load` asks
            assert load(io.StringIO(text_of(shop, layout))) == shop


@pytest.mark.parametrize(
    ("shop", "format", "words"),
    [
        (Instance([[{0: 1, 1: 2}]]), "standard", "cannot hold a choice of machines"),
        (Instance([[{0: 1, 1: 2}]], weights=[2]), None, "cannot hold due dates, releases or"),
        (Instance([[(0, 1), (0, 1)]], lags=[[1, 0]]), None, "cannot hold lags"),
        (Instance([[(0, 1)]], [None]), "tardiness", "without a due date"),
        (Instance([[(0, 1), (0, 1)]]), "taillard", "each machine once"),
        (Instance([[(0, 1)]]), "json", "choose from standard"),
    ],
)
def test_nothing_is_dropped_in_silence(shop, format, words):
    with pytest.raises(InputError, match=words):
        text_of(shop, format)


def test_names_are_looked_up_on_the_path(tmp_path, monkeypatch):
    shops = {"a/Mk01.fjs": 1, "b/mk01.txt": 2, "b/mk02": 3, "b/ft06.txt": 4, "b/x.a": 5, "b/x.b": 6}
    for name, seed in shops.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        write_benchmark(random_shop(3, 3, seed), tmp_path / name)
    monkeypatch.setenv("JSSPMO_PATH", os.pathsep.join(str(tmp_path / one) for one in "cab"))
    assert [load("mk01"), load("mk02")] == [random_shop(3, 3, 1), random_shop(3, 3, 3)]
    assert (load("mk01").name, load("ft06").best_known_makespan) == ("mk01", 55)
    with pytest.raises(InputError, match=r"has x\.a, x\.b"):
        load("x")
    with pytest.raises(InputError, match=r"mk02\?.*ScheduleOpt/benchmarks.*c is no folder"):
        load("mk022")
