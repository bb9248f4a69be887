"""Experiments and comparisons on floors."""

import numpy as np
import pytest

import jsspmo
from jsspmo.experiments import compare, run_experiment
from jsspmo.experiments._traces import Tracer
from jsspmo.solvers.run import Progress

from .doubles import rows_of

FLOOR = """Order,Step,Machine,Hours,Tool,Cost,Hard deadline
A,10,Lathe,2,Jig,5,
A,10,Mill,4,Jig,1,
A,20,Bench,1,,,
B,10,Lathe,3,Jig,4,{}
B,10,Mill,5,Jig,2,{}
C,10,Bench,2,Jig,,{}
"""
OBJECTIVES = ["makespan", "total_cost"]
ALGORITHMS = ["solve", "cmosa", "cmota", "amosa"]


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "floor.csv").write_text(FLOOR.format(5, 5, ""))
    (tmp_path / "tight.csv").write_text(FLOOR.format(4, 4, 3))
    return {
        "instances": [str(tmp_path / "floor.csv"), str(tmp_path / "tight.csv")],
        "algorithms": ALGORITHMS,
        "objectives": OBJECTIVES,
        "max_evaluations": 3000,
        "runs": 1,
    }


@pytest.mark.filterwarnings("ignore:Jig", "ignore:read for the plan")
def test_floors_are_run_resumed_and_analysed(spec, tmp_path):
    out = tmp_path / "out"
    report = run_experiment(spec, out, workers=1)
    resumed = run_experiment(spec | {"instances": spec["instances"][:1]}, out, workers=1)
    assert [row["seconds"] for row in resumed.runs] == pytest.approx(
        [row["seconds"] for row in report.runs], abs=1e-3
    )
    front = [(row["makespan"], row["total_cost"]) for row in rows_of(out / "reference_fronts.csv")]
    assert front == [("7", "9"), ("10", "5"), ("12", "3")]

    with pytest.raises(jsspmo.NoPlanFound) as failure:
        jsspmo.solve(tmp_path / "tight.csv", 1, objectives=OBJECTIVES, max_evaluations=3000)
    assert [row["instance"] for row in report.failures] == ["tight"] * 4
    assert report.failures[-1]["error"] == f"NoPlanFound: {failure.value}"

    comparison = compare(sorted((out / "runs").iterdir()))
    assert (comparison.lower.tolist(), comparison.upper.tolist()) == ([7, 3], [12, 9])
    assert "total_cost" in repr(comparison)


def test_a_trace_begins_with_the_first_feasible_plan():
    tracer = Tracer(None, ())
    tracer(Progress(0.1, 10, 0.1, np.full((1, 2), np.inf)))
    tracer(Progress(0.2, 20, 0.2, np.array([[7.0, 9.0]])))
    assert [(at, front.tolist()) for at, _, front in tracer.trace] == [(0.2, [[7, 9]])]
