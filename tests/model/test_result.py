import pytest

from jsspmo.errors import InputError
from jsspmo.model.instance import Instance
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule

# One machine. The six orders give these (tardiness, flow time):
# ABC (3, 10), ACB (1, 11), BAC (3, 11), BCA (2, 13), CAB (0, 13), CBA (0, 14).
SHOP = Instance([[(0, 1)], [(0, 2)], [(0, 3)]], due_dates=[6, 6, 3])


def in_order(order):
    starts, time = {}, 0
    for job in order:
        starts[job], time = [time], time + "ABC".index(job) + 1
    return Schedule(SHOP, [starts[job] for job in "ABC"])


@pytest.fixture
def result():
    orders = ("ABC", "ACB", "BAC", "BCA", "CAB", "CBA", "ABC")
    return Result(map(in_order, orders), ["total_tardiness", "total_flow_time"], seed=7)


def test_only_the_front_is_kept_sorted(result):
    assert result.front.tolist() == [[0, 13], [1, 11], [3, 10]]
    assert result.schedules == tuple(map(in_order, ("CAB", "ACB", "ABC")))


def test_choosing(result):
    assert result.best("total_flow_time") == in_order("ABC")
    assert result.compromise() == in_order("ACB")
    assert result.within(total_flow_time=11).front.tolist() == [[1, 11], [3, 10]]
    with pytest.raises(InputError, match="the least is 10"):
        result.within(total_flow_time=9)
    with pytest.raises(InputError, match="no objective 'profit'"):
        result.best("profit")


def test_it_prints_as_a_table(result):
    headline, *rows = repr(result).splitlines()
    assert "seed 7: 3 schedules" in headline
    assert [row.split() for row in rows[:2]] == [["row", *result.objectives], ["0", "0", "13"]]


@pytest.mark.parametrize(
    "arguments",
    [
        ([],),
        (None,),
        ([[0, 1, 3]],),
        ([in_order("ABC"), Schedule(Instance([[(0, 1)]]), [[0]])],),
        ([in_order("ABC")], []),
        ([in_order("ABC")], ["makespan", "makespan"]),
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        Result(*arguments)
