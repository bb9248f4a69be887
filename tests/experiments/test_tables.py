import numpy as np
import pytest
from scipy import stats

from jsspmo.experiments._latex import as_latex
from jsspmo.experiments._significance import compare_pairs, fewest_pairs, friedman, holm
from jsspmo.experiments._tables import Table, as_csv, as_markdown


def test_holm_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.9]) == [1, 1]
    assert holm([]) == []


@pytest.mark.parametrize(("higher_is_better", "winner"), [(False, "low"), (True, "high")])
def test_eight_wins_of_eight_have_p_2_in_256(higher_is_better, winner):
    low = {key: 10.0 * key for key in range(8)}
    high = {key: 11.0 * key + 1 for key in reversed(range(9))}
    first, same, last = compare_pairs({"low": low, "high": high, "too": low}, higher_is_better)
    effect = -1 if higher_is_better else 1
    assert first == (
        "low",
        "high",
        8,
        pytest.approx(2 / 256),
        pytest.approx(6 / 256),
        winner,
        effect,
    )
    assert same == ("low", "too", 8, 1, 1, "", 0)
    assert last.better == {"low": "too", "high": "high"}[winner]


@pytest.mark.parametrize("differences", [[1, 1, 2, -2, 3, 5], [1, -1], [-2, -2, -2, 1, 0, -4]])
def test_tied_differences_get_scipys_exact_p(differences):
    samples = {"a": dict(enumerate(differences)), "b": dict.fromkeys(range(6), 0)}
    signed = [np.sign(d) * rank for d, rank in ranked(differences)]
    exact = stats.permutation_test([signed], np.sum, permutation_type="samples")
    assert compare_pairs(samples, False)[0].p == pytest.approx(exact.pvalue)


def ranked(differences):
    unequal = [d for d in differences if d]
    return zip(unequal, stats.rankdata(np.abs(unequal)), strict=True)


def test_the_effect_is_the_lead_in_ranks():
    samples = {"a": dict(enumerate([1, -2, 3, 4, 0])), "b": dict.fromkeys(range(5), 0)}
    assert compare_pairs(samples, True)[0].effect == pytest.approx((1 + 3 + 4 - 2) / 10)


def test_friedmans_test_is_scipys_with_ties():
    table = np.random.default_rng(1).integers(0, 4, (4, 9)) + np.arange(4)[:, None] // 2
    samples = {name: dict(enumerate(row)) for name, row in zip("abcd", table, strict=True)}
    assert friedman(samples, False).p == pytest.approx(stats.friedmanchisquare(*table).pvalue)


def test_mean_ranks_by_hand():
    samples = {"a": {1: 9, 2: 9, 3: 5, 4: 0}, "b": {1: 1, 2: 1, 3: 5}}
    assert friedman(samples, True)[:2] == (3, {"a": 3.5 / 3, "b": 5.5 / 3})
    assert friedman({"a": {1: 2}, "b": {1: 2}}, True).p == 1


def test_the_correction_can_undo_a_win():
    samples = {
        name: {key: key * step + step for key in range(6)} for step, name in enumerate("abc")
    }
    for verdict in compare_pairs(samples, False):
        assert verdict[3:6] == (pytest.approx(2 / 64), pytest.approx(6 / 64), "")


@pytest.mark.parametrize(("algorithms", "fewest"), [(2, 6), (3, 7), (7, 10)])
def test_the_fewest_pairs_that_can_be_significant(algorithms, fewest):
    def winner(pairs):
        samples = {str(n): {key: n * (key + 1) for key in range(pairs)} for n in range(algorithms)}
        return compare_pairs(samples, False)[0].better

    assert (fewest_pairs(algorithms), winner(fewest - 1), winner(fewest)) == (fewest, "", "0")


def test_users_text_stays_text():
    table = Table("T", ["name", "x"], [["[a_b]|<i>&50%\\", "1"]])
    assert r"| \[a_b\]\|\<i\>\&50%\\ | 1 |" in as_markdown([table])
    expected = r"{[}a\_b{]}\textbar{}\textless{}i\textgreater{}\&50\%\textbackslash{} & 1 \\"
    assert expected in as_latex([table])
    assert as_csv(["a", "b"], [{"a": "=1+1", "b": -2}]) == "a,b\n'=1+1,-2\n"
