"""Two weeks of daily replanning through files, checked against what the floor really did."""

import csv
from datetime import timedelta

import pytest

import jsspmo
from jsspmo import cli
from jsspmo.views._choice import usual_row
from tests import floor_reference as floors
from tests import plant_reference as plants
from tests.formats.files import workbook
from tests.simulated_floor import MACHINES, MONDAY, SimulatedFloor, date


def written(tables, folder, as_workbook):
    if as_workbook:
        (folder / "shop.xlsx").write_bytes(workbook(tables))
        return folder / "shop.xlsx"
    (folder / "shop").mkdir(exist_ok=True)
    for title, rows in tables.items():
        with (folder / "shop" / f"{title}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    return folder / "shop"


def by_name(schedule):
    """Each step's start in hours from Monday, its machine and its people."""
    shop, plan = schedule.instance, {}
    origin = (shop.start - MONDAY) // timedelta(hours=1)
    for j, job in enumerate(shop.job_names):
        for k, label in enumerate(shop.operation_names[j]):
            mode = shop.steps[j][k].modes[schedule.modes[j][k]]
            machine = MACHINES.index(shop.machine_names[mode.machine])
            plan[job, int(label)] = origin + schedule.starts[j][k], machine, set(mode.needs)
    return plan


def check_as_a_plant(floor, plan):
    plant = {
        "jobs": [
            [
                {(m := floors.mode_in(floor, plan, (j, k))).machine: m.duration}
                for k in range(len(job))
            ]
            for j, job in enumerate(floor.jobs)
        ],
        "families": [[step.family for step in job] for job in floor.jobs],
        "lags": [[step.lag for step in job] for job in floor.jobs],
        "calendars": {machine: hours[:3] for machine, hours in floor.calendars.items()},
        "setups": floor.setups,
        "release_dates": floor.releases,
        "due_dates": floor.due_dates,
        "weights": floor.weights,
    }
    machines = [[machine for step in job for machine in step] for job in plant["jobs"]]
    starts = [[plan[j, k][0] for k in range(len(job))] for j, job in enumerate(floor.jobs)]
    plants.score(plant, machines, starts)


def live_a_fortnight(folder, seed, has_people, as_workbook, keeps_a_list, reports_all, moves_start):
    """Returns the floor at its end."""
    floor, plan = SimulatedFloor(seed, has_people), {}
    for day in range(15):
        shop = written(floor.tables(plan, reports_all), folder, as_workbook)
        saved, listed = folder / f"{day}.json", folder / f"{day}.csv"
        line = ["replan" if day else "solve", shop, "--out", saved, "--export", listed]
        line += ["--start", date(floor.now * moves_start), "--shifts", "Mon-Sun 06:00-22:00"]
        line += ["--seed", seed, "--max-evaluations", 300, "--threads", 1]
        if day:
            kept = folder / f"{day - 1}.{'csv' if keeps_a_list else 'json'}"
            line += ["--keep", kept, "--now", date(floor.now), "--freeze", f"{4 * (day % 2)}h"]
        assert cli.run(list(map(str, line))) == 0, f"day {day}"
        result = jsspmo.load_result(saved)
        for schedule in result:
            truth, whole = floor.with_plan(by_name(schedule))
            assert floors.faults(truth, whole) == [], f"day {day}"
        if not has_people:
            check_as_a_plant(truth, whole)
        plan = by_name(result[usual_row(result)])
        floor.work_until(24 * day + floor.rng.choice((31, 36, 37, 47)), plan)
    return floor


@pytest.mark.parametrize(
    ("seed", "has_people", "as_workbook", "keeps_a_list", "reports_all", "moves_start"),
    [
        (1, False, False, True, True, True),
        (2, False, True, False, False, False),
        (3, True, False, False, False, True),
        (4, True, False, True, True, False),
    ],
)
def test_every_plan_fits_all_that_has_happened(
    tmp_path, seed, has_people, as_workbook, keeps_a_list, reports_all, moves_start
):
    ways = has_people, as_workbook, keeps_a_list, reports_all, moves_start
    floor = live_a_fortnight(tmp_path, seed, *ways)
    tasks = [task for own in floor.tasks for task in own if task.place]
    assert floor.downtime and 0 < sum(task.is_as_planned for task in tasks) < len(tasks)
