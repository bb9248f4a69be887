"""pandas tables, in and out."""

import io
from decimal import Decimal

import numpy as np
import pytest

import jsspmo
from jsspmo import views
from tests.manual import ROOT

pd = pytest.importorskip("pandas")

JOBS = ((0, 0.1), (1, 2)), ((1, 3), (0, 4))
STEPS = {
    "job": ["A", "A", "B", "B"],
    "machine": ["Saw", "Drill", "Drill", "Saw"],
    "duration": [0.1, 2, 3, 4],
}


def steps(**columns):
    return pd.DataFrame(STEPS | columns)


def from_csv(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "frame",
    [
        steps(),
        steps().set_index("job"),
        steps(step=[1, 2, 1, 2]).set_index(["job", "step"]),
        steps().set_axis([7, 3, 9, 1]),
        steps().convert_dtypes(),
        steps().astype({"duration": "float32", "machine": "category"}),
        steps().astype({"duration": "Float32"}),
        steps(duration=[Decimal("0.1"), np.int8(2), " 3 ", np.float16(4)]),
        steps().reindex([0, 1, 2, 3, 4]),
        from_csv(steps().to_csv()),
        from_csv(steps().to_csv(index=False), header=None),
        from_csv("Week 3,,\n" + steps().to_csv(index=False)),
        from_csv("job,machine,time,machine,time\nA,Saw,0.1,Drill,2\nB,Drill,3,Saw,4"),
        [steps()],
    ],
)
def test_a_table_gives_the_shop_however_it_is_held(frame):
    shop = jsspmo.load(frame)
    assert (shop.job_names, shop) == (("A", "B"), jsspmo.Instance(JOBS))


@pytest.mark.parametrize("header", [0, None])
def test_a_workbook_through_pandas_is_the_workbook(header):
    path = ROOT / "examples" / "plant.xlsx"
    direct = jsspmo.load(path)
    shop = jsspmo.load(pd.read_excel(path, sheet_name=None, header=header, engine="openpyxl"))
    assert (shop, shop.job_names, shop.start) == (direct, direct.job_names, direct.start)


def test_dates_lengths_and_gaps_are_read_as_cells():
    orders = pd.DataFrame({"job": ["A", "B"], "due": pd.to_datetime(["2027-01-18 08:00", None])})
    routes = steps(duration=pd.to_timedelta([6, 120, 180, 240], unit="min"))
    shop = jsspmo.load(
        {"Routes": routes, "Orders": orders}, start="2027-01-18 06:00", time_unit="h"
    )
    assert shop == jsspmo.Instance(JOBS, due_dates=[2, None])


def test_long_order_numbers_stay_apart():
    numbers = [10**17, 10**17, 10**17 + 1, 10**17 + 1]
    assert jsspmo.load(steps(job=numbers)).job_names == (str(10**17), str(10**17 + 1))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (steps(duration=[1, None, 3, 4]), "header as row 1: row 3"),
        (steps(duration=[1, np.inf, 3, 4]), "row 3"),
        (steps(machine=[["Saw", "Drill"]] * 4), "a cell holds"),
        ({"Routes": steps(), "Orders": [1]}, "table Orders is"),
        (STEPS, "pandas.DataFrame"),
        (pd.DataFrame(), "empty"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(source, message):
    with pytest.raises(jsspmo.InputError, match=message):
        jsspmo.load(source)


def test_the_front_as_a_table_is_a_copy():
    result = jsspmo.solve(steps(), 1, objectives=["flow_time", "makespan"], max_evaluations=1000)
    frame = result.to_frame()
    assert frame.to_dict("list") == {"total_flow_time": [11.2, 12], "makespan": [9.1, 7]}
    frame.iloc[0, 0] = -1
    assert result.front[0, 0] == 11.2


@pytest.mark.parametrize("by", ["operation", "machine", "job"])
def test_a_schedule_as_a_table_is_its_export(by, tmp_path):
    plan = jsspmo.solve(jsspmo.load(ROOT / "examples" / "plant.xlsx"), 1, max_evaluations=1)[0]
    views.export_schedule(plan, tmp_path / "plan.xlsx", by)
    frame = plan.to_frame(by)
    views.export_schedule(plan, tmp_path / "plan.csv", by)
    assert list(frame) == list(pd.read_csv(tmp_path / "plan.csv"))
    if by == "machine":  # The printed list has its own headings, and room for pins.
        frame = frame.rename(columns={"setup (min)": "changeover (min)", "setup crew": "setter"})
        frame["pin here"] = np.nan
    exported = pd.read_excel(tmp_path / "plan.xlsx", dtype=dict(frame.dtypes), engine="openpyxl")
    pd.testing.assert_frame_equal(frame, exported)


def matrix(*machines):
    return pd.DataFrame([["A", 1, 2, 3]], columns=["Job", *machines])


def test_a_decimal_in_a_machines_name_is_not_pandas_mark_of_a_repeat():
    for names in ("WC 10", "WC 10.5", "Saw"), ("Saw", "Saw.2", "Saw.10"), ("M1", "M1.2", "M1.01"):
        assert set(jsspmo.load(matrix(*names)).machine_names) == set(names)


@pytest.mark.parametrize(("stem", "machines"), [("WC 10", 3), ("M1", 2)])
def test_a_name_that_may_be_a_repeat_is_reported(stem, machines):
    with pytest.warns(UserWarning, match=f"may be pandas' name for a second '{stem}'"):
        assert len(jsspmo.load(matrix(stem, f"{stem}.1", "Saw")).machine_names) == machines


@pytest.mark.parametrize("milliseconds", [3, 1003, 59_998, 3_600_001])
def test_a_timedelta_keeps_its_milliseconds(milliseconds):
    shop = jsspmo.load(steps(duration=pd.Timedelta(milliseconds=milliseconds)), time_unit="s")
    assert shop.jobs[0][0][1] == milliseconds / 1000
