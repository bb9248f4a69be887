"""First orders of a floor's operations: by rules that rank whole jobs."""

from random import Random
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, Integers, times
from jsspmo.model.arrays import ShopArrays, plant_of
from jsspmo.model.floor import Floor, Staffing
from jsspmo.model.plant import Plant
from jsspmo.model.rules.predecessors import parts_before_assemblies


class Ranking(NamedTuple):
    """How much each part of a job's rank counts, from 0 to 1."""

    pricing: float = 0.5  # how much more work counts on a busy machine, crew or tool
    work: float = 0  # for its weight
    due: float = 0
    length: float = 0  # a long job goes first
    release: float = 0  # how far a late release puts it back
    caution: float = 0.7  # how far a deadline or a pin brings it forward
    overlap: float = 0  # how far its steps are spread among those of later jobs
    thrift: float = 0.3  # what a machine's time is worth against an earlier end

    def varied(self, random: Random) -> "Ranking":
        steps = (0.3 * random.gauss(0, 1) * (random.random() < 0.4) for _ in self)
        return Ranking(*(min(max(p + step, 0), 1) for p, step in zip(self, steps, strict=True)))


PLAIN_RANKINGS = (Ranking(work=1, due=0.3), Ranking(due=1), Ranking(length=1), Ranking(work=1))


class JobRanker:
    def __init__(self, shop: ShopArrays, floor: Floor) -> None:
        self._shop, plant = shop, plant_of(shop)
        is_open = floor.limits.held_start < 0
        self._jobs, self._users, self._work = _work_on_each(shop, plant, floor, is_open)
        self._loads = np.bincount(self._users, self._work)
        weights = shop.weight / shop.weight_scale
        self._weights = np.maximum(weights / (weights.max() or 1), 1e-9)

        steps = (shop.duration + plant.arcs.lag) * is_open.astype(np.float64)
        left = shop.remaining(steps)
        self._length = left[shop.first[:-1]]
        self._done = self._length[shop.job] - left
        releases = np.where(is_open, plant.windows.release, plant.windows.release.max())
        self._begin = float(releases.min())
        self._release = np.minimum.reduceat(releases, shop.first[:-1]) - self._begin
        self._span = max(self._loads.max(), self._length.max(), 1)
        self._due = times(shop.due, shop.due_unit / shop.tick) - self._begin
        if shop.has_due is not None:
            self._due[~shop.has_due] = max(self._due.max(), self._span)

        limits = np.maximum(floor.limits.pin, floor.limits.latest_start)
        last = np.where(is_open & (limits >= 0), limits - self._done, np.inf)
        deadline = np.where(floor.limits.deadline < 0, np.inf, floor.limits.deadline)
        last_start = np.minimum(np.minimum.reduceat(last, shop.first[:-1]), deadline - self._length)
        self._room = np.maximum(last_start - self._begin, 1)
        self._parts = parts_before_assemblies(shop)[::-1]

    def order(self, rule: Ranking) -> Integers:
        spread = 8 * rule.overlap * rule.overlap * self._done
        return np.argsort(self._turns(rule)[self._shop.job] + spread, kind="stable")

    def job_order(self, rule: Ranking) -> Integers:
        return np.argsort(self._turns(rule), kind="stable")

    def _turns(self, rule: Ranking) -> Floats:
        """About when each job's turn comes."""
        prices, loads = np.ones_like(self._loads), self._loads / (self._loads.max() or 1)
        # Products only: a power may round differently from one processor to the next.
        for _ in range(int(8 * rule.pricing)):
            prices *= loads
        work = np.bincount(self._jobs, self._work * prices[self._users], self._shop.jobs)
        keys = (
            rule.work * rule.work * _scaled(work / self._weights)
            + rule.due * rule.due * _scaled(self._due)
            - rule.length * rule.length * _scaled(self._length)
        )
        by_key = np.argsort(keys, kind="stable")
        turns = np.empty(len(keys))
        turns[by_key] = np.cumsum(work[by_key] + 1e-9) * self._span / (work.sum() + 1e-9)
        turns = np.maximum(turns, rule.release * self._release)
        turns = np.minimum(turns, (1.001 - rule.caution) * self._room)
        for part, job in self._parts:
            turns[part] = min(turns[part], turns[job] - 1e-6 - 1e-12 * abs(turns[job]))
        return np.asarray(turns)


def _scaled(values: Floats) -> Floats:
    scaled: Floats = values / (np.abs(values - np.median(values)).mean() or 1)
    return scaled


def _work_on_each(
    shop: ShopArrays, plant: Plant, floor: Floor, is_open: np.ndarray
) -> tuple[Integers, Integers, Floats]:
    """Rows of a job, a machine or a resource, and for how long by the clock it keeps that busy.

    An operation is shared among its modes by their speeds.
    """
    operation, machine = plant.activities.operation, plant.demands.machine
    duration, loads, needs = plant.activities.duration, floor.loads, floor.needs
    open_shares = [np.diff(one.open).sum() / one.period for one in plant.windows.hours]
    open_share = np.array([*open_shares, 1])[plant.windows.calendar[machine]]
    speed = floor.parts.is_usable * open_share / np.maximum(duration, 0.5) + 1e-30
    share = is_open[operation] * speed / np.bincount(operation, speed)[operation]
    capacity = loads.batch_capacity[machine]
    fills = np.where(capacity, loads.size[operation] / np.maximum(capacity, 1), 1)
    on_machines = share * duration * fills / open_share * (loads.is_unlimited[machine] == 0)

    setup_part = floor.parts.setup_part[needs.need_mode]
    length = np.where(needs.need_is_setup, setup_part, duration[needs.need_mode] - setup_part)
    sizes = np.array([_mean_size(one) for one in needs.staffing])
    on_resources = share[needs.need_mode] * length * needs.need_amount / sizes[needs.need_resource]
    return (
        shop.job[np.append(operation, operation[needs.need_mode])],
        np.append(machine, plant.machines + needs.need_resource),
        np.append(on_machines, on_resources),
    )


def _mean_size(staffing: Staffing) -> float:
    """In the long run; or its largest, if it is there on single dates only."""
    begins, levels = (rows[staffing.repeats_from :] for rows in staffing[:2])
    if not (staffing.period and levels.any()):
        return float(staffing.levels.max() or 1)
    return float(
        (np.diff(begins, append=begins[0] + staffing.period) * levels).sum() / staffing.period
    )
