"""Moved steps and the freeze in plain Python. A plan maps `(job, step)` to `(start, machine)`."""

import itertools


def places_of(schedule):
    rows = zip(schedule.instance.job_names, schedule.starts, schedule.machines, strict=True)
    return {
        (job, step): place
        for job, starts, machines in rows
        for step, place in enumerate(zip(starts, machines, strict=True))
    }


def in_order(old, new, steps):
    return all(old[step][1] == new[step][1] for step in steps) and not any(
        old[a][1] == old[b][1] and old[a][0] < old[b][0] and new[a][0] > new[b][0]
        for a, b in itertools.permutations(steps, 2)
    )


def moved_steps(old, new, now, started=()):
    """By trying every subset of each machine's open steps, the largest first."""
    steps = [step for step in old if old[step][0] >= now and step in new and step not in started]
    moved = len(steps)
    for machine in {old[step][1] for step in steps}:
        own = [step for step in steps if old[step][1] == new[step][1] == machine]
        subsets = (itertools.combinations(own, size) for size in range(len(own), -1, -1))
        moved -= next(len(some) for some in itertools.chain(*subsets) if in_order(old, new, some))
    return moved


def keeps_freeze(old, new, now, length, exempt=()):
    coming = [step for step in new if new[step][0] >= now and step not in exempt]
    frozen = [step for step in coming if step in old and old[step][0] < now + length]
    return in_order(old, new, frozen) and not any(
        new[other][1] == new[step][1] and new[other][0] < new[step][0]
        for step in frozen
        for other in coming
        if other not in frozen
    )
