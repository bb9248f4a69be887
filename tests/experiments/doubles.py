"""Cheap algorithms with known behaviour, and helpers for looking into a folder."""

import csv
import json
import random
import time
from collections import defaultdict

import jsspmo


def in_job_order(shop, order):
    """The schedule that places whole jobs one after another."""
    free, starts = defaultdict(int), {}
    for job in order:
        ready, starts[job] = 0, []
        for machine, duration in shop.jobs[job]:
            starts[job].append(max(ready, free[machine]))
            ready = free[machine] = starts[job][-1] + duration
    return jsspmo.Schedule(shop, [starts[job] for job in sorted(starts)])


def shuffled(shop, seed, tries=3):
    rng, jobs = random.Random(seed), range(len(shop.jobs))
    return jsspmo.Result(in_job_order(shop, rng.sample(jobs, len(jobs))) for _ in range(tries))


def fronts_in(folder):
    files = sorted((folder / "runs").glob("*.json"))
    return {file.name: json.loads(file.read_text())["front"] for file in files}


def rows_of(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (answer := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return answer
