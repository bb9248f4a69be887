"""The calendars, the builder and the trial moves of a plant, against counting minutes."""

import random

import numpy as np
import pytest

from jsspmo._core.base.builder import Builder
from jsspmo._core.base.calendars import Calendars
from jsspmo._core.base.shop import Shop
from jsspmo._core.plant.dispatch import PlantDispatch
from jsspmo._core.probes import plant_walk
from jsspmo._core.tabu.flexible import FlexibleTabu
from jsspmo._core.tabu.setups import SetupTabu
from jsspmo.model.problem import whole_problem
from jsspmo.solvers.guided.plant_settings import MoveSettings, Screening
from jsspmo.solvers.guided.scalarization import Scalarization
from tests import plant_reference as plants


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("searched_since", [None, 0, 37])
def test_working_time_inside_and_beyond_the_index(seed, searched_since):
    rng = random.Random(seed)
    period = rng.choice((2, 5, 24))
    spans, closed = (
        np.reshape(sorted(rng.sample(range(most), 2 * count)), (-1, 2))
        for most, count in ((period + 1, rng.randint(1, period // 2)), (3000, seed % 6))
    )
    plant = {"calendars": {0: (spans.tolist(), period, closed.tolist())}}
    calendars = Calendars([(period, spans, closed.astype(np.int64), spans[:0])], searched_since)
    ends = [minute + 1 for minute in range(4000) if plants.works(plant, 0, minute)]
    moments, amounts = np.arange(4000), np.arange(1, len(ends) + 1)
    assert calendars.moments_of(0 * amounts, amounts).tolist() == ends
    assert (
        calendars.worked_by(0 * moments, moments).tolist()
        == np.searchsorted(ends, moments, "right").tolist()
    )


class Core:
    def __init__(self, plant, minute=1, names=plants.OBJECTIVES):
        self.plant, self.minute = plant, minute
        self.problem = whole_problem(plants.shop_of(plant, minute), names)
        self.shop = Shop(self.problem.arrays, self.problem.terms)
        self.builder = Builder(self.shop)

    def sequence(self, order):
        arrays = self.problem.arrays
        machines = np.array([machine for _, machine in sorted(order, key=lambda turn: turn[0])])
        return self.builder.arranged([job for job, _ in order], arrays.plant.modes_on(machines))

    def schedule(self, sequence):
        return self.problem.schedule(self.builder.starts(sequence), sequence)


@pytest.mark.parametrize("seed", range(120))
def test_the_builder_starts_each_step_as_early_as_counting_does(seed):
    rng = random.Random(seed)
    rules = plants.RULES if seed % 2 else rng.sample(plants.RULES, 2)
    # Instants on one machine are the one case where the builder may wait: see the next test.
    plant = plants.random_plant(seed, rules=rules, zeros="setups" not in rules)
    core, order = Core(plant, rng.choice((1, 0.1, 0.25, 10**6))), plants.random_order(plant, rng)
    machines, starts = plants.in_minutes(core.schedule(core.sequence(order)), core.minute)
    assert (list(map(list, machines)), starts) == plants.build(plant, order)


@pytest.mark.parametrize("seed", range(150))
def test_any_sequence_gives_a_feasible_schedule_with_the_cores_values(seed):
    plant, rng = plants.random_plant(seed), random.Random(seed)
    core = Core(plant, rng.choice((1, 0.1)))
    jobs = [job for job, route in enumerate(plant["jobs"]) for _ in route]
    for sequence in (
        core.sequence(plants.random_order(plant, rng)),
        core.builder.arranged(rng.sample(jobs, len(jobs))),
    ):
        expected = plants.score(plant, *plants.in_minutes(core.schedule(sequence), core.minute))
        found = zip(
            plants.OBJECTIVES, core.builder.evaluate([sequence])[0], core.problem.terms, strict=True
        )
        for name, value, terms in found:
            unit = 1 if name == "late_jobs" else core.minute
            assert value * terms.unit == pytest.approx(expected[name] * unit)


def walks(chances, screening):
    """For each random plant: the objectives of its trials, as kept up to date and as rebuilt."""
    for seed in range(25):
        lengths = [9] * 20 if seed % 5 == 0 else None  # more than one word of marks
        plant = plants.random_plant(seed, lengths)
        core, settings = Core(plant), MoveSettings([*chances, 0], 0, 3, 1, screening, 0.6, 0.75)
        start = core.sequence(plants.random_order(plant, random.Random(seed)))
        cost = Scalarization(np.ones(8), np.ones(8))
        sequences, values = zip(
            *plant_walk(core.shop, start, seed, cost, settings, 400), strict=True
        )
        yield np.array(values), core.builder.evaluate(sequences)  # it checks the order too


@pytest.mark.parametrize("kind", range(6))
def test_each_move_is_feasible_and_its_update_equals_a_full_rebuild(kind):
    chances, checked = [1 if other == kind else 0.05 for other in range(6)], 0
    for values, rebuilt in walks(chances, Screening(1, hops=10**6, most_changes=100)):
        assert values.tolist() == rebuilt.tolist()
        checked += len(values)
    assert checked > 1000


def test_a_trial_that_leaves_gains_is_never_better_than_its_rebuild():
    values, rebuilt = map(np.vstack, zip(*walks([1] * 6, Screening(1, hops=1)), strict=True))
    assert (values >= rebuilt).all() and (values > rebuilt).any()


def tabu_search(kind, seed, rules, names, zeros=True):
    plant = plants.random_plant(seed, [4] * 6, rules=rules, zeros=zeros)
    core = Core(plant, names=names)
    start = core.sequence(plants.random_order(plant, random.Random(seed)))
    return kind(core.shop, seed, start, 0, 5), core.builder, core.builder.evaluate([start])[0]


def rebuilt(tabu, builder):
    return builder.evaluate(map(tabu.archive.sequence, range(len(tabu.archive))))


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("kind", [FlexibleTabu, SetupTabu])
def test_a_tabu_search_measures_the_makespan_that_a_rebuild_gives(kind, seed):
    rules = ["choices"] if kind is FlexibleTabu else ["setups", "choices"][: 1 + seed % 2]
    tabu, builder, first = tabu_search(kind, seed, rules, ["makespan"], kind is FlexibleTabu)
    tabu.run(300)
    assert tabu.best_makespan == rebuilt(tabu, builder).min() <= first[0]
    assert tabu.evaluations <= 300


@pytest.mark.parametrize("kind", [FlexibleTabu, SetupTabu])
def test_under_caps_a_tabu_search_lowers_the_workloads_and_archives_true_points(kind):
    rules = ["choices"] if kind is FlexibleTabu else ["choices", "setups"]
    names = ["makespan", "total_workload", "max_workload", "total_setup_time"]
    totals = np.zeros(2)
    for seed in range(40):
        for capped in (0, 1):
            tabu, builder, _ = tabu_search(kind, seed, rules, names)
            if capped:
                tabu.cap_workloads(0, 2**62)
            tabu.run(300)
            assert rebuilt(tabu, builder).tolist() == tabu.archive.values().tolist()
            totals[capped] += tabu.archive.values()[:, 1].min()
    assert totals[1] < totals[0]


def test_a_sequence_that_breaks_a_route_or_a_predecessor_is_refused():
    plant = plants.random_plant(0, [2, 1], rules=[]) | {"predecessors": {1: [0]}}
    builder = Core(plant).builder
    for sequence, words in (
        ([1, 0, 2], "waits for"),
        ([0, 2, 1], "waits for"),
        ([0, 1, 1], "once"),
        ([0, 1, 3], "modes"),
    ):
        with pytest.raises(ValueError, match=words):
            builder.starts(sequence)


@pytest.mark.parametrize("seed", range(20))
def test_a_dispatch_keeps_the_beginning_that_it_is_given(seed):
    plant = plants.random_plant(seed)
    core, rng = Core(plant), random.Random(seed)
    start = core.sequence(plants.random_order(plant, rng))
    count = rng.randint(0, len(start))
    draw, modes = np.random.default_rng(seed).random, core.problem.arrays.plant.activities.operation
    dispatch = PlantDispatch(core.shop, 0, draw(len(modes)), 9 * draw((len(start), 3)), 1)
    dispatch.begin_with(start, count)
    dispatch.run(1)
    found = dispatch.archive.sequence(0)
    assert found[:count].tolist() == start[:count].tolist()
    assert core.builder.evaluate([found]).tolist() == dispatch.archive.values().tolist()
