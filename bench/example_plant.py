"""Writes the made-up plant of examples/: python -m bench.example_plant FOLDER [--orders 60]

plant.xlsx is Monday's. tuesday.xlsx adds progress, a rush order and a breakdown, and wednesday.xlsx
more progress and an order to quote. overtime.csv opens Saturday. With more orders, the plant has
more machines, setters and fixtures too.

The progress follows the plans of docs/walkthrough.md, so run this again when the search changes.
"""

import argparse
import csv
import random
import tempfile
from datetime import datetime, time, timedelta
from pathlib import Path

from jsspmo import cli
from jsspmo.views._template import SMALL_PLANT, plant_workbook

# For each step: its work centre, setup, minutes for a piece, hours of waiting, setter, fixture and
# family. A load takes its setup time, whatever the quantity.
HARDENING = ("Hardening", 300, 0, 1, None, None, "Case hardening")
ROUTES = {
    "Shaft": [
        ("Sawing", 10, 2, 0),
        ("Turning", 45, 7, 0, "Setters"),
        HARDENING,
        ("Grinding", 20, 4, 0),
        ("Paint", 0, 2, 2),
    ],
    "Flange": [
        ("Sawing", 10, 2, 0),
        ("Turning", 45, 5, 0, "Setters"),
        ("Drilling", 20, 3, 0),
        ("Paint", 0, 2, 2),
    ],
    "Housing": [
        ("Milling", 60, 9, 0, "Setters", "Housing fixture"),
        ("Drilling", 20, 4, 0),
        ("Milling", 30, 3, 0, "Setters", "Housing fixture"),
        ("Paint", 0, 3, 2),
        ("Assembly", 10, 3, 0),
    ],
    "Frame": [
        ("Sawing", 15, 3, 0),
        ("Welding", 30, 10, 1),
        ("Milling", 45, 4, 0, "Setters"),
        ("Paint", 0, 3, 2),
        ("Assembly", 10, 4, 0),
    ],
    "Gear": [
        ("Sawing", 10, 2, 0),
        ("Turning", 45, 5, 0, "Setters"),
        ("Milling", 60, 6, 0, "Setters"),
        HARDENING,
        ("Grinding", 20, 4, 0),
    ],
    "Pump": [("Assembly", 20, 9, 0), ("Paint", 0, 2, 2)],
}
# For each work centre: its machines' name, their number, their calendar and any load size.
CENTRES = {
    "Sawing": ("Saw", 1, "Two shifts"),
    "Turning": ("Lathe", 2, "Two shifts"),
    "Milling": ("Mill", 2, "Two shifts"),
    "Drilling": ("Drill", 1, "Days"),
    "Welding": ("Welder", 1, "Days"),
    "Hardening": ("Furnace", 1, "24/7", 120),
    "Grinding": ("Grinder", 1, "Days"),
    "Paint": ("Booth", 1, "Two shifts"),
    "Assembly": ("Bench", 2, "Days"),
}
CUSTOMERS = ("Northgate Pumps", "Lakeside Fans", "Harbour Cranes", "Orchard Presses", "Stock")
COLOURS = ("White", "Blue", "Black")
MONDAY = datetime(2027, 3, 1)
SEARCH = ["--seed", "1", "--max-evaluations", "200000"]
OVERTIME = """Machine,Crew,From,To
,,2027-03-06 06:00,2027-03-06 14:00
,Setters,2027-03-06 06:00,2027-03-06 14:00
"""


def working_day(day, hour):
    return MONDAY + timedelta(days=day + 2 * (day // 5), hours=hour)


def orders(count):
    rng, rows = random.Random(4), []
    for number in range(count):
        product = "Pump" if number % 15 == 14 else rng.choice(list(ROUTES)[:-1])
        customer, needs = rng.choice(CUSTOMERS), None
        day = rng.randint(2, 12)
        if product == "Pump":
            day, needs = max(day, 11), f"{rows[-1][0]}, {rows[-2][0]}"
        release = working_day(rng.randint(1, day - 4), 6) if day > 5 and number % 4 == 0 else None
        due = None if customer == "Stock" and number < 12 else working_day(day, 17)
        quantity, priority = rng.randrange(20, 65, 5), rng.choice((1, 1, 1, 2))
        name, colour = f"W{4101 + number}", rng.choice(COLOURS)
        rows.append((name, product, customer, quantity, release, due, priority, colour, needs))
    return rows


def plant(count):
    times = max(1, round(count / 90))
    machines = [
        (f"{name} {number + 1}" if copies * times > 1 else name, centre, 1, *rest)
        for centre, (name, copies, *rest) in CENTRES.items()
        for number in range(copies * times)
    ]
    return SMALL_PLANT | {
        "Orders": orders(count),
        "Routes": [
            (product, 10 * number, *step)
            for product, route in ROUTES.items()
            for number, step in enumerate(route, 1)
        ],
        "Machines": machines,
        "People": [("Setters", times, "Early"), ("Setters", times, "Late")],
        "Tools": [("Housing fixture", times)],
        "Shifts": [
            *SMALL_PLANT["Shifts"],
            ("Early", "Mon-Fri", time(6), time(14)),
            ("Late", "Mon-Fri", time(14), time(22)),
        ],
        "Downtime": [("Mill 2", working_day(3, 6), working_day(3, 14), "Service")],
        "Setups": [
            ("Paint", before, after, 20 if a < b else 45 + 15 * (a - b))
            for a, before in enumerate(COLOURS)
            for b, after in enumerate(COLOURS)
            if a != b
        ],
    }


def planned(command, shop, out, *options):
    """The operations of the plan that a command of the walk-through chooses."""
    table = out.with_suffix(".csv")
    words = [command, shop, *options, *SEARCH, "--out", out, "--export", table]
    assert cli.run([str(word) for word in words]) == 0
    with table.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def progress(sheets, plan, now, pace=1.0, broken=None):
    """The sheet at `now`, if the steps that are under way have run at that pace."""
    rows = {row[:2]: row for row in sheets.get("Progress", ())}
    quantities = {order[0]: order[3] for order in sheets["Orders"]}
    for step in plan:
        key, machine = (step["job"], int(step["step"])), step["machine"]
        start, end = (datetime.fromisoformat(step[name]) for name in ("start", "end"))
        if start >= now:
            continue
        share, start = (now - start) / (end - start), rows[key][4] if key in rows else start
        if end <= now:
            rows[key] = (*key, "Finished", machine, start, end)
        elif pace == 1 or machine.startswith("Furnace"):
            rows[key] = (*key, "Running", machine, start)
        else:
            done = int(quantities[key[0]] * share * pace)
            rows[key] = (
                *key,
                "Paused" if machine == broken else "Running",
                machine,
                start,
                None,
                done,
            )
    return sorted(rows.values(), key=lambda row: row[:2])


def write_week(folder, count, scratch):
    def written(name):
        (folder / name).write_bytes(plant_workbook(sheets))
        return folder / name

    sheets, monday, noon = plant(count), scratch / "monday.json", working_day(1, 12)
    plan = planned("solve", written("plant.xlsx"), monday, "--best", "late_jobs")

    sheets["Progress"] = progress(sheets, plan, noon, pace=0.8, broken="Lathe 1")
    sheets["Orders"].append(
        ("Rush", "Shaft", CUSTOMERS[2], 50, None, working_day(3, 17), 5, "White")
    )
    sheets["Downtime"].append(("Lathe 1", noon, working_day(2, 14), "Breakdown"))
    options = "--keep", monday, "--now", noon.isoformat(), "--freeze", "4h"
    plan = planned("replan", written("tuesday.xlsx"), scratch / "tuesday.json", *options)

    sheets["Progress"] = progress(sheets, plan, working_day(2, 12))
    sheets["Orders"].append(
        ("Quote", "Housing", CUSTOMERS[1], 60, None, working_day(7, 17), 1, "Blue")
    )
    written("wednesday.xlsx")
    (folder / "overtime.csv").write_text(OVERTIME, encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--orders", type=int, default=60)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        write_week(options.folder, options.orders, Path(scratch))


if __name__ == "__main__":
    main()
