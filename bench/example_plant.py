"""Writes the made-up plant of examples/: python -m bench.example_plant FOLDER [--orders 60]

plant.xlsx is Monday's. tuesday.xlsx has a rush order and a breakdown more. With more orders, the
plant has more machines, setters and fixtures too.
"""

import argparse
import random
from datetime import datetime, time, timedelta
from pathlib import Path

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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--orders", type=int, default=60)
    options = parser.parse_args()
    sheets = plant(options.orders)
    (options.folder / "plant.xlsx").write_bytes(plant_workbook(sheets))
    sheets["Orders"].append(
        ("Rush", "Shaft", CUSTOMERS[2], 50, None, working_day(2, 17), 5, "White")
    )
    sheets["Downtime"].append(("Lathe 1", working_day(1, 12), working_day(2, 14), "Breakdown"))
    (options.folder / "tuesday.xlsx").write_bytes(plant_workbook(sheets))


if __name__ == "__main__":
    main()
