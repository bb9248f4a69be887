"""People and tools."""

import json

import pandas
import pytest

import jsspmo
from jsspmo import Calendar, Mode
from tests.formats.files import grid, workbook

MONDAY = {"start": "2027-03-01T06:00", "time_unit": "h"}
SHIFTS = "Calendar|Days|From|To\nEarly|Mon|06:00|14:00\nLate|Mon|14:00|22:00"
EARLY, LATE = Calendar([(0, 8)], 168), Calendar([(8, 16)], 168)
TURNING = "Order|Machine|Hours|Crew\nA|Lathe|4|Turners"


def needs(shop):
    """For each step, what each of its modes takes for its run."""
    return [[dict(mode.needs) for mode in step.modes] for job in shop.steps for step in job]


@pytest.mark.parametrize("heading", ["Operator", "Worker ID", "required_skill", "Bediener", "Jig"])
def test_a_name_that_no_table_lists_is_one(told, heading):
    shop, said = told(f"Job,Machine,Hours,{heading}\nA,Saw,3,P1\nB,Mill,2,p1\nC,Mill,2,none\n")
    assert needs(shop) == [[{"P1": 1}], [{"P1": 1}], [{}]]
    assert shop.resources == {"P1": 1 if heading == "Jig" else ((1, None),)}
    assert f"unlike in earlier releases: {heading!r} as" in said
    assert f"columns={{'ignore': {heading!r}}}" in said


@pytest.mark.parametrize(
    "columns", [{"ignore": "Crew, People"}, {"ignore": "Crew"}, {"crew": None}]
)
def test_a_new_column_can_be_left_out(load, columns):
    content = workbook({"Routes": TURNING, "People": "Crew|Count\nTurners|2"})
    assert load(content, columns=columns) == load("Order,Machine,Hours\nA,Lathe,4")


@pytest.mark.parametrize("role", ["?", "show", "ignore"])
def test_an_earlier_map_keeps_its_meaning(load, tmp_path, role):
    columns = f'Job = "job"\nMachine = "machine"\nHours = "duration"\nOperator = "{role}"'
    (tmp_path / "map.toml").write_text(f'[[table]]\nkind = "routes"\n[table.columns]\n{columns}')
    shop = load("Job,Machine,Hours,Operator\nA,Saw,3,P1\n", map=tmp_path / "map.toml")
    assert shop == load("Job,Machine,Hours\nA,Saw,3\n")


def test_a_stock_of_tools_and_who_is_away(load):
    sheets = {
        "R": "Job|Machine|Hours|Operator|Tool\nA|Saw|3|Anna|Jig",
        "Tools": "Tool|Qty available\nJig|2",
        "Absences": "Who|From|To\nAnna|2027-03-01 06:00|2027-03-01 08:00",
    }
    shop = load(workbook(sheets), **MONDAY)
    assert shop.resources["Jig"] == 2 and not shop.calendars
    assert shop.resources["Anna"][0][1].closed == ((0, 2),)


def test_any_heading_can_be_named(told):
    sheets = {"R": "Job|Machine|Hours|Who\nA|Saw|3|T", "People": "Who|Count\nT|2"}
    shop, said = told(workbook(sheets), columns={"operator": "Who"})
    assert shop.resources == {"T": ((2, None),)} and "'Who'" not in said


@pytest.mark.parametrize(
    "tables",
    [
        {"People": "Crew|Count|Calendar\nTurners|2|Early\nTurners|1|Late", "Shifts": SHIFTS},
        {"Sheet2": "Team|Shift|Headcount\nTurners|Early|2\nTurners|Late|1", "Shifts": SHIFTS},
        {"Personal": "Name|Anzahl|Schicht\nTurners|2|Mo 6-14\nTurners|1|Mo 14-22"},
        {"People": "Crew|Count|Days|From|To\nTurners|2|Mon|06:00|14:00\nTurners|1|Mon|14:00|22:00"},
        {"Shifts": "Crew|Count|Days|From|To\nTurners|2|Mon|06:00|14:00\nTurners|1|Mon|14:00|22:00"},
        {"Resources": "Resource|Count|Shift\nTurners|2|Early\nTurners|1|Late", "Shifts": SHIFTS},
    ],
)
def test_rows_of_one_name_add_up(load, tables):
    shop = load(workbook({"Routes": TURNING} | tables), **MONDAY)
    assert shop.resources == {"Turners": ((2, EARLY), (1, LATE))}


def test_a_person_counts_in_their_crew_too(load):
    routes = "Order|Machine|Hours|Operator\nA|M1|1|Turners\nB|M2|1|P1\nC|M2|1|P1, P2"
    people = "Name|Crew|Calendar\nP1|Turners|Early\nP2|Turners|Late"
    shop = load(workbook({"Routes": routes, "Staff": people, "Shifts": SHIFTS}), **MONDAY)
    first, second = {"P1": 1, "Turners": 1}, {"P2": 1, "Turners": 1}
    assert needs(shop) == [[{"Turners": 1}], [first], [first, second]]
    assert shop.resources["Turners"] == ((1, EARLY), (1, LATE))


@pytest.mark.parametrize(
    "people",
    [
        "Name|Skills\nP1|Turning, Milling\nP2|Milling\nP3|Milling",
        "Employee|Skill\nP1|Turning\nP1|Milling\nP2|Milling\nP3|Milling",
        "ID|Name|Turning|Milling\n1|P1|x|x\n2|P2||x\n3|P3|no|yes",
    ],
)
def test_a_skill_is_a_choice_of_people(load, people):
    routes = "Order|Machine|Hours|Skill|Operators\nA|M1|1|Turning\nB|M2|1|Milling|2"
    shop = load(workbook({"Routes": routes, "Operators": people}))
    pairs = [{"P1": 1, "P2": 1}, {"P1": 1, "P3": 1}, {"P2": 1, "P3": 1}]
    assert needs(shop) == [[{"P1": 1}], pairs] and shop.resources["P1"] == ((1, None),)


def test_rows_of_one_step_may_differ_in_their_worker(load):
    shop = load("Job,Op,Machine,Worker,Time\nA,1,M1,W1,3\nA,1,M1,W2,4\nA,1,M2,W1,5\n")
    modes = Mode(0, 3, {"W1": 1}), Mode(0, 4, {"W2": 1}), Mode(1, 5, {"W1": 1})
    assert shop.steps[0][0].modes == modes


def test_a_step_needs_all_its_tools_unless_they_are_a_choice(told):
    rows = 'A,1,M,T1,3\nA,1,M,T2,3\nA,2,M,T1/T2,1\nA,3,M,"T1, T2",1\n'
    shop, said = told("Job,Op,Machine,Tool,Time\n" + rows)
    both = {"T1": 1, "T2": 1}
    assert needs(shop) == [[both], [{"T1": 1}, {"T2": 1}], [both]] and "needs them all" in said


def test_a_tools_name_is_no_further_tool(load):
    shop = load("Job,Machine,Hours,Tool ID,Tool name,Fixture\nA,Saw,3,T1,Drill,F1\n")
    assert needs(shop) == [[{"T1": 1, "F1": 1}]]


def test_moulds_may_be_jobs_and_a_jig_a_machine(load):
    shop = load(workbook({"Moulds": "Name|Mill|Jig\nA|3|2"}))
    assert (shop.machine_names, shop.jobs) == (("Mill", "Jig"), (((0, 3), (1, 2)),))


def test_the_setter_takes_the_setup_and_the_tool_all(load):
    header = "Job,Machine,Setup (min),Run (h),Cleanup (h),Setter,Operator,Tool\n"
    shop = load(header + "A,M,30,2,1,S,P,T\nB,M,30,2,0,,P,T\n")
    assert [job[0].modes for job in shop.steps] == [
        (Mode(0, 3.5, {"P": 1, "T": 1}, setup=0.5, setup_needs={"S": 1, "T": 1}),),
        (Mode(0, 2.5, {"P": 1, "T": 1}),),
    ]


def test_a_machines_people_are_for_steps_that_name_none(load):
    routes = "Order|Machine|Hours|Operator\nA|Turning|4\nB|L1|4|P9"
    machines = (
        "Machine|Work centre|Setup (h)|Crew|Operators needed|Setter\n"
        "L1|Turning||Turners|0.5\nL2|Turning|1|||S"
    )
    shop = load(workbook({"Routes": routes, "Machines": machines}))
    choice = Mode(0, 4, {"Turners": 0.5}), Mode(1, 5, setup=1, setup_needs={"S": 1})
    assert [job[0].modes for job in shop.steps] == [choice, (Mode(0, 4, {"P9": 1}),)]


def test_a_running_step_has_one_operator_and_no_setter(told):
    header = "Order,Machine,Setup (h),Hours,Setter,Operator,Status\n"
    shop, said = told(header + "A,M1,1,3,S,P1/P2,Running\nB,M2,1,3,S,P1,Running\n")
    modes = [job[0].modes for job in shop.steps]
    assert modes == [(Mode(0, 3, {"P2": 1}),), (Mode(1, 3, {"P1": 1}),)] and "P2 is assumed" in said


def test_people_may_be_away_or_stay_longer(load):
    sheets = {
        "Routes": TURNING,
        "People": "Name|Crew|Calendar\nP1|Turners|Early\nP2|Turners|Early",
        "Shifts": "Calendar|Days|From|To\nEarly|Mon|06:00|14:00",
        "Absences": "Name|From|To\nP1|2027-03-01 06:00|2027-03-01 10:00",
        "Overtime": "Machine|Crew|Count|Date|From|To\nLathe|Turners|1|2027-03-02|06:00|10:00",
    }
    shop = load(workbook(sheets), **MONDAY)
    away, further = Calendar([(0, 8)], 168, [(0, 4)]), Calendar([], 168, extra=[(24, 28)])
    assert shop.resources == {"Turners": ((1, away), (1, EARLY), (1, further))}
    assert shop.calendars == {0: Calendar([(0, 8)], 168, extra=[(24, 28)])}


def test_overtime_for_a_crew_alone_brings_in_all_its_shifts_and_opens_no_machine(load):
    sheets = {
        "Routes": TURNING,
        "People": "Crew|Count|Calendar\nTurners|1|Early\nTurners|1|Late",
        "Shifts": "Calendar|Days|From|To\nEarly|Mon|06:00|14:00\nLate|Mon|14:00|22:00",
        "Overtime": "Machine|Crew|From|To\n|Turners|2027-03-02 06:00|2027-03-02 10:00",
    }
    shop = load(workbook(sheets), **MONDAY)
    early, late = (Calendar([hours], 168, extra=[(24, 28)]) for hours in ((0, 8), (8, 16)))
    assert shop.resources == {"Turners": ((1, early), (1, late))}
    assert shop.calendars == {0: Calendar([(0, 16)], 168)}


def test_people_whom_no_step_needs_are_told(told):
    sheets = {"R": "Job|Machine|Hours\nA|Saw|3", "People": "Name|Calendar\nP1|Nights"}
    shop, said = told(workbook(sheets))
    assert not shop.resources and said.startswith("no step needs any of the people in sheet People")


def test_too_few_or_too_many_to_choose_from(refused):
    refused("Job,Machine,Hours,Crew,Operators\nA,M,3,W,2\n", "row 2", "needs 2", "Count")
    people = "Name|Skills\n" + "\n".join(f"P{number}|Lifting" for number in range(60))
    sheets = {"R": "Job|Machine|Hours|Skill|Operators\nA|M|3|Lifting|3", "People": people}
    refused(workbook(sheets), "sheet R, row 2", "make them a crew")


def test_files_frames_and_json_are_read_alike(load, tmp_path):
    sheets = {"routes": "Job|Machine|Hours|Tool\nA|M|3|F", "tools": "Name|Count\nF|2"}
    shop, frames = load(workbook(sheets)), {}
    assert shop.resources == {"F": 2}
    (tmp_path / "plant").mkdir()
    for name, text in sheets.items():
        (tmp_path / "plant" / f"{name}.csv").write_text(text.replace("|", ";"))
        header, *rows = grid(text)
        frames[name] = pandas.DataFrame(rows, columns=header)
    steps = [{"machine": "M", "duration": 3, "tool": "F"}]
    document = {"jobs": [{"name": "A", "operations": steps}], "tools": [{"name": "F", "count": 2}]}
    assert jsspmo.load(tmp_path / "plant") == jsspmo.load(frames) == shop
    assert load(json.dumps(document)) == shop
