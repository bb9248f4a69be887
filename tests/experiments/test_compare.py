import math

import pytest

import jsspmo
from jsspmo import cli
from jsspmo.errors import InputError
from jsspmo.experiments import compare

# Two unit jobs on their own machines, both due at 9: (makespan, flow time) is (max C, sum C).
SHOP = jsspmo.Instance([[(0, 1)], [(1, 1)]], due_dates=[9, 9], name="pair")


def ending_at(*completions, objectives=("makespan", "total_flow_time"), shop=SHOP):
    schedules = [jsspmo.Schedule(shop, [[a - 1], [b - 1]]) for a, b in completions]
    return jsspmo.Result(schedules, objectives)


def test_fronts_share_their_bounds():
    # Scaled, good is (0, 1/4) and (1/2, 0), and poor is (1, 1).
    found = compare({"good": ending_at((3, 3), (4, 1)), "poor": ending_at((5, 4))})
    assert (found.lower.tolist(), found.upper.tolist()) == ([3, 5], [5, 9])
    assert found.reference_point == pytest.approx([5.2, 9.4])
    assert found.reference_front.tolist() == [[3, 6], [4, 5]]
    assert found.scores["good"]["hypervolume"] == pytest.approx(0.5 * 0.85 + 0.6 * 1.1)
    assert found.scores["poor"] == pytest.approx(
        {"points": 1, "mid": math.hypot(5, 9), "hypervolume": 0.01}
        | {"spacing": math.nan, "spread": math.nan}
        | dict.fromkeys(("mean_igd", "igd_plus"), (1.25 + math.hypot(0.5, 1)) / 2)
        | {"igd": math.sqrt(1 + 0.75**2 + 0.5**2 + 1) / 2},
        nan_ok=True,
    )
    assert found.coverage == {("good", "poor"): 1, ("poor", "good"): 0}


@pytest.mark.parametrize("objectives", [None, ["total_tardiness"]])
def test_constant_columns_scale_to_zero(objectives):
    found = compare([ending_at((1, 1), objectives=objectives)] * 2)
    assert list(found.scores) == ["custom", "custom (2)"]
    assert found.scores["custom"]["hypervolume"] == pytest.approx(1.1 ** len(found.objectives))
    assert found.scores["custom"]["igd"] == found.scores["custom"]["igd_plus"] == 0


@pytest.mark.parametrize("results", [[], "a.json", None, [3], ["missing.json"]])
def test_what_cannot_be_compared_is_refused(results):
    with pytest.raises(InputError):
        compare(results)


def test_the_command_states_its_bounds_and_refuses_another_shop(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    ending_at((3, 3), (4, 1)).save("a.json")
    ending_at((5, 4)).save("b.json")
    ending_at((5, 4), shop=jsspmo.Instance(SHOP.jobs, name="pair")).save("c.json")
    assert cli.run(["compare", "a.json", "b.json"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["b.json", "1", "10.30", "-", "0.0100", "-", "0.8385", "1.1840", "1.1840"] in rows
    assert ["total_flow_time", "5", "9", "9.4"] in rows
    assert cli.run(["compare", "a.json", "c.json"]) == 2
    assert "a.json and c.json are of different shops" in capsys.readouterr().err
