import pytest

from jsspmo._support.flags import with_flags


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("a.csv: start needs a time_unit: say", "a.csv: --start needs a --time-unit: say"),
        ('or set encoding="cp1250"', 'or set --encoding "cp1250"'),
        ("choose one with name=", "choose one with --name"),
        ("give day_first=True or day_first=False", "give --day-first or --month-first"),
        ('give columns={"job": "Lot"}', 'give --column job="Lot"'),
        ('give columns={"weight": None}', "give --column weight="),
    ],
)
def test_keywords_become_flags(message, expected):
    assert with_flags(message) == expected


@pytest.mark.parametrize(
    "message",
    [
        "time_unit.csv: row 2: the start is 'name=7': give a number",
        "the shop has no job 'time_unit'",
        "total_flow_time has no name",
    ],
)
def test_other_words_and_users_values_stay(message):
    assert with_flags(message) == message
