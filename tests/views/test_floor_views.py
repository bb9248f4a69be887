"""What the pictures and exports make of a floor, against hand work and counting units."""

import itertools

import numpy as np
import openpyxl
import pytest

import jsspmo
from jsspmo import views
from jsspmo.model.schedule import table_of
from jsspmo.views._export import delimited
from jsspmo.views._hours import ClosedHours
from jsspmo.views._lanes import job_places, machine_places
from jsspmo.views._load import loads_of, periods_of
from jsspmo.views._resources import levels_of, sizes_of
from jsspmo.views._spans import joined
from tests import floor_reference as floors
from tests.views import shops
from tests.views.test_pictures import words
from tests.views.test_plant_views import spans


def marks(axes, label):
    (line,) = (line for line in axes.lines if line.get_label() == label)
    return [(time, round(row)) for time, row in line.get_xydata().tolist()]


def test_the_gantt_chart_shows_people_loads_pins_and_deadlines():
    machines, orders = views.plot_gantt(shops.cell(deadline=15)).axes
    names = [label.get_text() for label in machines.get_yticklabels()]
    assert names == ["Lathe", "Mill", "Furnace", "Plater", "Anna", "Bob", "setters (2)", "jig"]
    assert spans(machines, "pause") == {(0, 0, 5)} and (0, 3, 5) in spans(machines, "bars")
    assert spans(machines, "setup part") == {(0, 0, 1), (1, 1, 2), (1, 5, 6)}
    assert spans(machines, "load") == {(2, 8, 11)}
    assert spans(machines, "In use") == {(5, 2, 3)}
    assert {one for one in spans(machines, "All in use") if one[0] == 4} == {(4, 1, 2), (4, 3, 5)}
    assert marks(machines, "pin") == [(0, 0)] and marks(orders, "deadline") == [(15, 1)]


def test_a_furnace_that_works_at_night_leaves_the_night_narrow_but_its_load_visible():
    days = {0: jsspmo.Calendar([(8, 16)], 24)}
    shop = jsspmo.Instance([[(0, 8), (1, 16), (0, 8)]], calendars=days, batches={1: 2})
    (axes,) = views.plot_gantt(jsspmo.Schedule(shop, [[8, 16, 32]]), "machine").axes
    day, night = np.diff(axes.transData.transform([(8, 0), (16, 0), (32, 0)])[:, 0])
    assert night / day == pytest.approx(0.5, abs=0.02)


def test_the_load_chart_counts_a_load_once_and_has_no_unlimited_machine():
    figure = views.plot_load(shops.cell())
    (axes,) = figure.axes
    names = [label.get_text() for label in axes.get_yticklabels()]
    assert names == ["Lathe", "Mill", "Furnace", "Anna", "Bob", "setters", "jig"]
    assert axes.collections[0].get_array().sum(axis=1).tolist() == [5, 5, 3, 3, 2.5, 3, 8]
    assert any("jig, at 53%. On average a load is 75% full" in text for text in words(figure))


@pytest.mark.parametrize("seed", range(0, 30, 2))
def test_pieces_loads_and_lanes_against_counted_units(seed):
    floor, schedule = shops.random_floor(seed, 0)
    shop, table, timings = (
        schedule.instance,
        table_of(schedule),
        floors.timings_in(floor, floor.plan),
    )
    periods = periods_of(shop, max(table.completion.max(), 25))
    hours, busy = ClosedHours(shop, periods.edges[-1]), [set() for _ in shop.machine_names]
    pieces = joined(*hours.work_of(table))
    for row, key in enumerate(floor.every_step()):
        own = zip(*pieces.where(pieces.owner == row)[1:], strict=True)
        work = [unit for begin, end in own for unit in range(int(begin), int(end))]
        assert work == timings[key].setup + timings[key].run
        change = floor.work(table.machine[row], {}, int(table.setup_start[row]), table.setup[row])
        busy[table.machine[row]] |= {*work, *change}

    taken = floors.taken_in(floor, floor.plan, timings)
    loads = loads_of(table, periods, hours, levels_of(table, sizes_of(shop, periods.edges[-1])))
    for column, edges in enumerate(itertools.pairwise(periods.edges.astype(int))):
        units = range(*edges)
        used = [len(own.intersection(units)) for own in busy]
        used += [sum(taken[name, unit] for unit in units) for name in shop.resources]
        there = np.diff(periods.worked_by)[:, column].tolist()
        there += [sum(floor.size(name, unit) for unit in units) for name in shop.resources]
        shares = [float(a / b) if b else np.nan for a, b in zip(used, there, strict=True)]
        assert loads.by_period[:, column] == pytest.approx(shares, nan_ok=True)

    for places in machine_places(table)[0], job_places(table, np.arange(len(floor.jobs))):
        top, bottom = places.at(0.01), places.at(0.99)
        hides = (table.start[:, None] < table.end) & (top[:, None] < bottom)
        assert not np.triu(hides & hides.T, 1).any()


def test_the_work_list_names_people_tools_and_loads():
    lines = delimited(shops.cell(), "machine").replace("2027-03-01 ", "").splitlines()
    assert lines[0].endswith("duration (h),next machine,setup crew,crew,tool,load,due")
    assert lines[1] == "Lathe,1,Axle,1,00:00,05:00,4,Furnace,setters,Anna,jig,,12:00"
    assert lines[3] == "Mill,1,Cart,1,01:00,03:00,2,Lathe,setters,Bob (0.5),,,05:00"
    assert lines[6] == "Furnace,2,Bolt,2,08:00,11:00,2,Plater,,,,1,14:00"


def test_each_person_has_a_list():
    assert delimited(shops.cell(), "person").replace("2027-03-01 ", "").splitlines()[:5] == [
        "person or crew,position,job,step,machine,part,start,end,how many,tool",
        "Anna,1,Axle,1,Lathe,run,01:00,05:00,1,jig",
        "Bob,1,Cart,1,Mill,run,02:00,03:00,0.5,",
        "Bob,2,Bolt,1,Mill,run,06:00,08:00,1,jig",
        "setters,1,Axle,1,Lathe,setup,00:00,01:00,1,jig",
    ]
    with pytest.raises(jsspmo.InputError, match="no people"):
        delimited(shops.tuesday(), "person")


def test_a_floors_workbook_has_a_page_for_each_person_and_the_subcontractor(tmp_path):
    views.export_schedule(shops.cell(anna="=A1"), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Work list", "People", "Jobs", "Operations", "Why late", "Summary"]
    for title, firsts in ("Work list", "Mill Furnace Plater"), ("People", "Bob setters"):
        sheet = book[title]
        assert [sheet.cell(one.id + 1, 1).value for one in sheet.row_breaks.brk] == firsts.split()
    assert (book["People"]["A2"].value, book["People"]["A2"].data_type) == ("=A1", "s")
    assert ("Bolt", "yes", "tool", "jig", 3, "yes") in book["Why late"].values
    assert ("Total cost", 10) in book["Summary"].values


def test_people_whom_no_step_takes_leave_an_empty_list(tmp_path):
    ways = jsspmo.Step([jsspmo.Mode(0, 1), jsspmo.Mode(0, 1, {"Ann": 1})])
    shop = jsspmo.Instance([[ways]], resources={"Ann": [(1, None)]})
    views.export_schedule(jsspmo.Schedule(shop, [[0]], modes=[[0]]), tmp_path / "plan.xlsx")
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["People"].max_row == 1
