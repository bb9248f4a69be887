import itertools

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.colors import same_color
from matplotlib.text import Text

from jsspmo import views
from jsspmo.errors import InputError
from jsspmo.model.instance import Instance
from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from jsspmo.views._style import LATE
from tests.views import shops


def drawn(figure):
    FigureCanvasAgg(figure).draw()
    return figure


def words(figure):
    return {text.get_text().strip() for text in drawn(figure).findobj(Text) if text.get_visible()}


def boxes(axes, late):
    """Each bar, or each late mark, as (its row's name, from, to)."""
    names = [label.get_text() for label in axes.get_yticklabels()]
    shapes = [one for one in axes.collections if isinstance(one, PolyCollection)]
    (shape,) = [one for one in shapes if (one.get_label() == "late") == late]
    extents = [path.get_extents() for path in shape.get_paths()]
    return {(names[round(box.y0)], box.x0, box.x1) for box in extents}


def test_bars_stand_where_the_operations_run():
    machines, jobs = views.plot_gantt(shops.by_hand()).axes
    assert boxes(machines, late=False) == {
        *[("Saw", 0, 2), ("Saw", 2, 3.5), ("Saw", 3.5, 7.5)],
        *[("Lathe", 1, 2), ("Lathe", 2, 5)],
    }
    assert boxes(jobs, late=False) == {
        *[("007", 0, 2), ("007", 2, 5), ("Müller", 2, 3.5)],
        *[("Rush", 1, 2), ("Rush", 3.5, 7.5)],
    }


def test_late_jobs_and_due_dates_are_marked():
    figure = views.plot_gantt(shops.by_hand(time_unit="h"))
    machines, jobs = figure.axes
    assert boxes(machines, late=True) == {("Lathe", 4, 5), ("Saw", 3, 3.5)}
    assert boxes(jobs, late=True) == {("007", 4, 5), ("Müller", 3, 3.5)}
    red = [one.get_text() for one in jobs.get_yticklabels() if same_color(one.get_color(), LATE)]
    assert red == ["Müller", "007"]
    assert {"0.5 h late", "1 h late"} <= words(figure)
    marks = [one.get_offsets() for one in jobs.collections if isinstance(one, PathCollection)]
    dues = {round(row): time for time, row in itertools.chain(*marks)}
    # Rush is due at 10, far past the end, so an arrow at the edge stands for it.
    assert dues == {0: 3, 1: 4, 2: jobs.get_xlim()[1]}


def test_a_dated_shop_gets_dates_on_its_axis():
    (axes,) = views.plot_gantt(shops.dated(), "machine").axes
    ticks = dict(zip(axes.get_xticks(), axes.get_xticklabels(), strict=True))
    assert (ticks[0].get_text(), ticks[2].get_text()) == ("06:00\nMon 18 Jan 2027", "08:00\n")


def test_dates_do_not_collide_at_the_turn_of_a_month():
    shop = Instance([[(0, 19)]], due_dates=[19], start="2027-01-18", time_unit="d")
    (axes,) = drawn(views.plot_gantt(Schedule(shop, [[0]]), "machine")).axes
    places = [label.get_window_extent() for label in axes.get_xticklabels()]
    assert len(places) > 5
    assert not any(one.overlaps(other) for one, other in itertools.pairwise(places))


def test_each_of_100_jobs_has_a_name_that_overlaps_no_other():
    names = [f"Order {4100 + job}" for job in range(100)]
    schedule = shops.dispatched(shops.random_shop(100, 5, job_names=names))
    labels = drawn(views.plot_gantt(schedule)).axes[1].get_yticklabels()
    assert sorted(label.get_text() for label in labels) == names
    assert min(label.get_fontsize() for label in labels) >= 7
    places = [label.get_window_extent() for label in labels]
    assert not any(one.overlaps(other) for one, other in itertools.pairwise(places))


def test_names_are_drawn_as_typed():
    schedule = shops.awkward()
    assert set(shops.AWKWARD_NAMES) <= words(views.plot_gantt(schedule))
    fronts = views.plot_fronts([Result([schedule])] * 2, ["_first", "$\\nonsense$"])
    assert {"_first (1 schedule)", "$\\nonsense$ (1 schedule)"} <= words(fronts)


@pytest.mark.parametrize("keywords", [{}, {"start": "2027-01-18", "time_unit": "s"}])
def test_a_schedule_that_takes_no_time_can_be_drawn(keywords):
    result = Result([Schedule(Instance([[(0, 0)]], **keywords), [[0]])])
    assert any(
        "0 of 1 job late" in text or "no order late" in text for text in words(result.plot_gantt())
    )
    assert "Front: 1 schedule" in words(result.plot())


def test_the_front_shows_every_point_and_names_the_landmarks():
    result = shops.four_ways()
    figure = result.plot(result.schedules[1])
    points = figure.axes[0].collections[0].get_offsets()
    assert points.tolist() == [[0, 17], [1, 16], [2, 13], [3, 11]]
    assert {
        *["Row 0\nbest total tardiness", "Row 1\nchosen"],
        *["Row 2\ncompromise", "Row 3\nbest total flow time"],
    } <= words(figure)


def test_fronts_share_axes_whatever_the_order_of_their_objectives():
    result = shops.four_ways()
    swapped = Result(result.schedules[:1], ["total_flow_time", "total_tardiness"])
    (axes,) = views.plot_fronts([result, swapped]).axes
    assert axes.collections[1].get_offsets().tolist() == [[0, 17]]


def test_one_objective_is_drawn_as_a_bar():
    (axes,) = Result([shops.by_hand()], "makespan").plot().axes
    assert [bar.get_width() for bar in axes.patches] == [7.5]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda one: views.plot_fronts([one, Result([shops.by_hand()])]), "different shops"),
        (lambda one: views.plot_fronts([one, Result(one.schedules)]), "different objectives"),
        (lambda one: views.plot_fronts([one], ["a", "b"]), "2 labels for 1 result"),
        (lambda one: views.plot_fronts([]), "one or more"),
        (lambda one: one.plot(shops.by_hand()), "not one of the result's"),
        (lambda one: one.plot_gantt(by="day"), "choose from machine, job"),
    ],
)
def test_refusals(draw, message):
    with pytest.raises(InputError, match=message):
        draw(shops.four_ways())
