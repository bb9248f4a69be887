"""What the views make of a plant, against hand work and counting minutes."""

import numpy as np
import openpyxl
import pytest
from matplotlib.collections import PolyCollection

import jsspmo
from jsspmo import views
from jsspmo.model.clock import Clock
from jsspmo.model.schedule import table_of
from jsspmo.model.unhindered import completions_alone
from jsspmo.views._colouring import job_colours
from jsspmo.views._hours import ClosedHours
from jsspmo.views._load import loads_of, periods_of
from jsspmo.views._resources import levels_of
from jsspmo.views._spoken import span
from tests import plant_reference as plants
from tests.views import shops
from tests.views.test_pictures import words


def spans(axes, label):
    shapes = (one for one in axes.collections if isinstance(one, PolyCollection))
    (shape,) = (
        one
        for one in shapes
        if one.get_label() == label
        or ((one.zorder, label) == (2, "bars") and one.get_label() != "setup")
    )
    boxes = (path.get_extents() for path in shape.get_paths())
    return {(round((box.y0 + box.y1) / 2), box.x0, box.x1) for box in boxes}


def test_the_gantt_chart_shows_every_rule():
    (axes,) = views.plot_gantt(shops.tuesday(), "machine").axes
    assert spans(axes, "bars") == {
        *[(0, 8, 10), (0, 10, 12), (0, 35, 38)],
        *[(1, 10, 11), (1, 14, 16), (1, 32, 34)],
    }
    assert spans(axes, "closed") == {
        (row, *hours) for row in (0, 1) for hours in ((0, 8), (16, 32))
    }
    assert [spans(axes, name) for name in ("setup", "pause", "started")] == [
        {(1, 13, 14)},
        {(1, 14, 34)},
        {(0, 8, 10)},
    ]
    assert {
        "Now: Mon 1 Mar 2027, 09:00",
        "All done Tue 2 Mar 2027, 14:00  ·  2 of 3 orders late, by 3 h in all and 2 h at most",
    } <= words(axes.figure)
    night, day = (
        axes.transData.transform([(a, 0), (b, 0)])[:, 0] @ [-1, 1] for a, b in ((16, 32), (8, 16))
    )
    assert night < day / 5


def test_a_part_of_the_plan_can_be_drawn():
    machines, orders = views.plot_gantt(shops.tuesday(), since="2027-03-02", until=37).axes
    assert machines.get_xlim() == (24, 37)
    assert [label.get_text() for label in orders.get_yticklabels()] == ["Frame", "Cart"]
    with pytest.raises(jsspmo.InputError, match="no step is in the time"):
        views.plot_gantt(shops.tuesday(), since="2027-04-01")


def test_at_60_orders_most_bars_are_labelled_and_few_neighbours_look_alike(example_plans):
    table = table_of(example_plans.compromise())
    (axes,) = views.plot_gantt(example_plans.compromise(), "machine").axes
    assert sum(text.get_text().startswith(("W4", "41")) for text in axes.texts) > 0.75 * len(table)
    order = table.rows_by_machine()
    are_neighbours = (np.diff(table.machine[order]) == 0) & (np.diff(table.job[order]) != 0)
    colours = np.array(job_colours(table.shop.job_names))[table.job[order]]
    assert (colours[1:] == colours[:-1])[are_neighbours].mean() < 0.06


def test_the_load_chart_names_the_bottleneck():
    figure = views.plot_load(shops.tuesday())
    assert figure.axes[0].collections[0].get_array().tolist() == [[0.5, 0.375], [0.5, 0.25]]
    assert any(text.startswith("The busiest is Saw, at 50%") for text in words(figure))


@pytest.mark.parametrize("seed", range(25))
def test_loads_pieces_and_lone_completions_against_counted_minutes(seed):
    shop = plants.shop_of(plants.random_plant(seed))
    table = table_of(jsspmo.solve(shop, seed, max_evaluations=200).compromise())

    def is_open(machine, minute):
        own = shop.calendars.get(machine)
        return own is None or (
            any(a <= minute % own.period < b for a, b in own.open)
            and not any(a <= minute < b for a, b in own.closed)
        )

    def minutes(machine, begin, end):
        return {t for t in range(int(begin), int(end)) if is_open(machine, t)}

    end = table.completion.max()
    owners, lefts, rights = ClosedHours(shop, end + 1).pieces(table.machine, table.start, table.end)
    periods, busy = periods_of(shop, max(end, 25)), [set() for _ in shop.machine_names]
    for row, machine in enumerate(table.machine):
        own = zip(lefts[owners == row], rights[owners == row], strict=True)
        work = minutes(machine, table.start[row], table.end[row])
        assert {t for left, right in own for t in range(int(left), int(right))} == work
        setup = minutes(machine, table.setup_start[row], table.start[row])
        assert len(setup) == table.setup[row]
        busy[machine] |= work | setup
    edges = list(zip(periods.edges, periods.edges[1:], strict=False))
    expected = [[sum(a <= t < b for t in own) for a, b in edges] for own in busy]
    loads = loads_of(table, periods, ClosedHours(shop, end + 1), levels_of(table)).by_period
    assert np.nan_to_num(loads * np.diff(periods.worked_by)).round(6).tolist() == expected

    def alone(job):
        moment = max([shop.release_dates[job], *map(alone, shop.predecessors.get(job, ()))])
        for step, lag in zip(
            shop.jobs[job], shop.lags[job] if shop.lags else [0] * 99, strict=False
        ):
            ways = [step] if isinstance(step, tuple) else step.items()
            ends = [
                [moment - 1, *sorted(minutes(m, moment, moment + 500))][time] + 1
                for m, time in ways
            ]
            moment = min(ends) + lag
        return moment

    assert completions_alone(shop).tolist() == list(map(alone, range(len(shop.jobs))))


@pytest.mark.parametrize(
    ("hours", "text"),
    [(0, "0 days"), (0.5, "30 min"), (5.55, "5.6 h"), (24, "1 day"), (77, "3.2 days")],
)
def test_lengths_as_a_planner_says_them(hours, text):
    assert span(Clock(shops.tuesday().instance), hours) == text


def test_the_work_list_has_the_planners_columns_as_text_on_a4(tmp_path):
    views.export_schedule(shops.tuesday(), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    header, *rows = book["Work list"].values
    assert header[8:] == ("<b>", "2027", "own Start", "changeover (h)", "due", "pin here")
    assert rows[-1][8:12] == ("=1+1", 7, "x", 1) and book["Work list"]["I2"].data_type == "s"
    assert book["Work list"].page_setup.paperSize == 9
    assert ("Operators are not modelled.", None) in book["Summary"].values


def test_the_exact_start_is_not_printed(tmp_path):
    shop = jsspmo.Instance([[(0, 1)]], start="2027-03-01", time_unit="min")
    views.export_schedule(jsspmo.Schedule(shop, [[0.001]]), tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Work list"]
    hidden = [cell.value for cell in sheet[1] if sheet.column_dimensions[cell.column_letter].hidden]
    assert hidden == ["exact start (min)"]
