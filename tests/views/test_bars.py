"""An order's colour and label do not depend on the other orders."""

import pytest
from matplotlib.colors import to_hex

from jsspmo import Instance, Schedule, views
from jsspmo.views._colouring import job_colours
from jsspmo.views._short_names import short_names

ORDERS = [f"Works order 2027-{number}" for number in range(4101, 4141)]


def in_a_row(names):
    shop = Instance([[(0, 1)]] * len(names), due_dates=[99] * len(names), job_names=names)
    return Schedule(shop, [[start] for start in range(len(names))])


def chart_of(names):
    """Each order's colour, and the bars' labels."""
    (axes,) = views.plot_gantt(in_a_row(names), "machine").axes
    colours = map(to_hex, axes.collections[0].get_facecolors())
    return dict(zip(names, colours, strict=True)), {text.get_text() for text in axes.texts}


def test_orders_keep_their_colours_and_labels_when_others_come_and_go():
    tuesday = ["RUSH1 for Harbour Cranes", *ORDERS[:2:-1]]
    (before, _), (after, labels) = chart_of(ORDERS), chart_of(tuesday)
    assert [after[name] for name in ORDERS[3:]] == [before[name] for name in ORDERS[3:]]
    assert labels >= {str(number) for number in range(4104, 4141)}


@pytest.mark.parametrize("step", [1, 2, 10, 100])
def test_orders_numbered_in_a_row_differ(step):
    assert len(set(job_colours(f"W{4100 + step * place}/A" for place in range(30)))) == 30


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["W4101", "W4102", "RUSH1", "Wheel"], ["4101", "4102", "RUSH1", "Wheel"]),
        (["WO-0001", "WO-0002", "SO-0001", "SO-0003"], ["WO-0001", "0002", "SO-0001", "0003"]),
        (["Hub steel", "Hub brass", "Cap nylon"], ["steel", "brass", "Cap nylon"]),
        (["A1234", "A1235", "1234", ""], ["A1234", "1235", "1234", ""]),
    ],
)
def test_a_short_name_stands_for_one_order(names, short):
    assert short_names(names) == short
