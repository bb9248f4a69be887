"""Replanning: the steps that have started stay, and the rest become a smaller shop of their own."""

import dataclasses
import itertools
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from jsspmo._support.numbers import Floats, Integers, as_exact, times
from jsspmo.errors import InputError
from jsspmo.model.arrays import PlantArrays, ShopArrays
from jsspmo.model.clock import Clock, read_moment
from jsspmo.model.feasibility import find_faults
from jsspmo.model.instance import Instance, arrays_of, describe_operation
from jsspmo.model.matching import match_steps
from jsspmo.model.objectives import Measure, Terms, terms_of
from jsspmo.model.plant import check_horizon, plant_of
from jsspmo.model.problem import Problem, whole_problem
from jsspmo.model.schedule import Schedule
from jsspmo.model.table import ScheduleTable

_MOST_FAULTS_NAMED = 5


def first_problem(instance: Instance, objectives: Sequence[str]) -> Problem:
    """The whole shop, but for its running steps."""
    if not instance.running:
        return whole_problem(instance, objectives)
    # If nothing else is left, each running step has its machine to itself.
    return Replanning(instance, objectives).problem or whole_problem(instance, objectives)


def replanning(
    instance: Instance, objectives: Sequence[str], keep: object, now: object
) -> "Replanning":
    """From a user's arguments."""
    if now is None:
        raise InputError("keep needs now: the time before which its steps have started")
    if not (keep is None or isinstance(keep, Schedule)):
        raise InputError(
            f"keep is a {type(keep).__name__}: give a Schedule, such as result.compromise()"
        )
    return Replanning(instance, objectives, keep, _read_now(instance, now))


class Replanning:
    """`now` is in the shop's unit. `problem` is None if every step has started."""

    def __init__(
        self,
        instance: Instance,
        objectives: Sequence[str],
        keep: Schedule | None = None,
        now: float | None = None,
    ) -> None:
        self.now = now or 0.0
        self._old = match_steps(instance, keep, self.now)
        self._is_kept = ~np.isnan(self._old.kept_start)
        self.kept = ScheduleTable(instance, self._old.kept_start, self._old.table.option, now)
        self._check_fit()
        self.problem = None if self._is_kept.all() else self._rest(objectives)

    def old_order(self) -> tuple[Integers, Integers]:
        """The remaining jobs in the old plan's order, new work last, and its options or else -1."""
        assert self.problem
        jobs, options = self.problem.order_of(self._old.table)
        assert options is not None
        return jobs, np.where(self._old.has_machine[self.problem.rows], options, -1)

    def _options(self, table: ScheduleTable) -> Integers:
        return np.arange(len(table)) if table.option is None else table.option

    def _check_fit(self) -> None:
        table, is_kept = self.kept, self._is_kept
        plant, name = plant_of(arrays_of(table.shop)), partial(describe_operation, table.shop)
        followers = np.concatenate(
            [
                np.flatnonzero(table.step),
                np.repeat(table.first_rows, np.diff(plant.first_predecessor)),
            ]
        )
        leaders = np.concatenate(
            [np.flatnonzero(table.step) - 1, table.last_rows[plant.predecessor]]
        )
        skips = np.flatnonzero(is_kept[followers] & ~is_kept[leaders])
        faults = itertools.chain(
            self._old.faults,
            (f"{name(followers[i])} has started, but {name(leaders[i])} has not" for i in skips),
            find_faults(table, Clock(table.shop).text),
        )
        if named := list(itertools.islice(faults, _MOST_FAULTS_NAMED + 1)):
            more = "; and more" * (len(named) > _MOST_FAULTS_NAMED)
            listed = "; ".join(named[:_MOST_FAULTS_NAMED])
            raise InputError(f"the kept steps no longer fit the shop: {listed}{more}")

    def _rest(self, objectives: Sequence[str]) -> Problem:
        table, is_kept = self.kept, self._is_kept
        shop = _dividing(arrays_of(table.shop), np.append(table.start[is_kept], self.now))
        plant, rows = plant_of(shop), np.flatnonzero(~is_kept)

        def ticks(moments: Any) -> Integers:
            return np.rint(times(np.nan_to_num(moments), 1 / shop.tick)).astype(np.int64)

        jobs, first = np.unique(shop.job[rows], return_index=True)
        is_done, now = is_kept[shop.last], int(ticks(self.now))
        release = np.maximum(shop.release, now)
        np.maximum.at(release, shop.job[is_kept], ticks(table.ready[is_kept]))
        waiting = np.repeat(np.arange(shop.jobs), np.diff(plant.first_predecessor))
        is_met = is_done[plant.predecessor]
        np.maximum.at(release, waiting[is_met], ticks(table.completion[plant.predecessor[is_met]]))

        options = np.flatnonzero(~is_kept[plant.operation])
        rest = dataclasses.replace(
            self._machines_now(plant, ticks),
            first_option=np.searchsorted(
                options, np.append(plant.first_option[rows], options[-1] + 1)
            ),
            **{
                name: getattr(plant, name)[options]
                for name in ("machine", "duration", "row", "column")
            },
            lag=plant.lag[rows],
            first_predecessor=np.searchsorted(waiting[~is_met], np.append(jobs, shop.jobs)),
            predecessor=np.searchsorted(jobs, plant.predecessor[~is_met]),
        )
        check_horizon(rest, shop.tick, int(max(release.max(), rest.free.max())))
        arrays = dataclasses.replace(
            shop,
            first=np.append(first, len(rows)),
            machine=shop.machine[rows],
            duration=shop.duration[rows],
            release=release[jobs],
            due=shop.due[jobs],
            weight=shop.weight[jobs],
            has_due=None if shop.has_due is None else shop.has_due[jobs],
            plant=rest,
        )

        def remaining(terms: Terms) -> Terms:
            if terms.is_of_jobs:
                base = terms.combined(terms.of_jobs(ticks(table.completion))[is_done])
            else:  # the machines' loads are in the arrays
                base = float(ticks(table.setup[is_kept]).sum()) * (terms.measure == Measure.SETUP)
            return terms._replace(weights=terms.weights[jobs], dates=terms.dates[jobs], base=base)

        return Problem(
            arrays, [remaining(terms_of(shop, name)) for name in objectives], table, rows, options
        )

    def _machines_now(self, plant: PlantArrays, ticks: Callable[[Any], Integers]) -> PlantArrays:
        """With each machine as the kept steps leave it."""
        table, old = self.kept, self._old
        order, option = table.rows_by_machine(), self._options(table)
        kept = order[self._is_kept[order]]
        last = kept[np.diff(table.machine[kept], append=-1) != 0]
        first_row, ended, load = plant.first_row.copy(), plant.free.copy(), plant.load.copy()
        first_row[table.machine[last]], ended[table.machine[last]] = (
            plant.row[option[last]],
            ticks(table.end[last]),
        )
        np.add.at(load, table.machine[kept], plant.duration[option[kept]])
        prepared = plant.prepared_column.copy()
        prepared[table.machine[old.next_rows]] = plant.column[option[old.next_rows]]
        return dataclasses.replace(
            plant,
            first_row=first_row,
            load=load,
            free=np.maximum(ended, ticks(self.now)),
            prepared_column=prepared,
            prepared_free=ended,
        )


def _read_now(instance: Instance, now: object) -> float:
    if (moment := read_moment(instance, now, "now")) < 0:
        raise InputError(f"now is {Clock(instance).text(moment)}, before the shop's start")
    return moment


def _dividing(shop: ShopArrays, moments: Floats) -> ShopArrays:
    """The shop in a tick that divides `moments` too."""
    counts, scale = as_exact(moments.tolist(), lambda _: "a kept start")
    other = Fraction(int(np.gcd.reduce(counts)), scale)
    factor, plant = (other / shop.tick).denominator, plant_of(shop)
    check_horizon(plant, shop.tick, int(shop.release.max()), factor)
    finer = dataclasses.replace(
        plant,
        duration=plant.duration * factor,
        setup=plant.setup * factor,
        lag=plant.lag * factor,
        hours=tuple(one.scaled(factor) for one in plant.hours),
    )
    return dataclasses.replace(
        shop,
        tick=shop.tick / factor,
        duration=shop.duration * factor,
        release=shop.release * factor,
        plant=finer,
    )
