"""The commands, on a saved result of a plant."""

from pathlib import Path

import pytest

from jsspmo.model.result import Result
from jsspmo.model.schedule import Schedule
from tests.model.test_plant import MACHINES, SHOP, STARTS


@pytest.fixture(autouse=True)
def saved(jsspmo):
    Result([Schedule(SHOP, STARTS, MACHINES)]).save("plant.json")


def test_exports_have_the_chosen_machines_and_the_ends_after_pauses(jsspmo):
    assert jsspmo("export plant.json").out.splitlines()[1:] == [
        "Frame,1,Saw,6,10,3",
        "Frame,2,Mill,14,16,2",
        "Axle,1,Mill,17.5,21.5,4",
        "Cart,1,Saw,21.5,30.5,1",
    ]
    assert jsspmo("export plant.json --by job").out.splitlines()[2:] == [
        "Axle,0,17.5,21.5,,no,,21.5,1",
        "Cart,0,21.5,31.5,20,yes,11.5,31.5,1",
    ]
    for line in (
        "export plant.json -o a.xlsx",
        "check plant.json a.xlsx",
        "check plant.json plant.json",
        "plot plant.json --gantt -o a.png",
    ):
        assert jsspmo(line).code == 0


@pytest.mark.parametrize(
    ("row", "code", "words"),
    [
        ("Axle,1,Lathe,0,4", 0, "feasible: makespan 31.5"),
        ("Axle,1,Saw,17.5,21.5", 1, "is on machine Mill or Lathe, not Saw"),
        ("Axle,1,Mill,17,21", 1, "before its setup"),
        ("Axle,1,,17.5,21.5", 2, "has a choice of machines"),
    ],
)
def test_an_edited_plan_is_held_to_the_plants_rules(jsspmo, row, code, words):
    Path("plan.csv").write_text(
        jsspmo("export plant.json").out.replace("Axle,1,Mill,17.5,21.5", row)
    )
    outcome = jsspmo("check plant.json plan.csv")
    assert outcome.code == code and words in outcome.out + outcome.err


def test_solving_for_the_new_objectives(jsspmo):
    out = jsspmo(
        "solve plant.json --objectives late_jobs,setup_time,workload --max-evaluations 5000"
    ).out
    assert out.splitlines()[2].split()[:4] == ["0", "1", "0", "10"]
