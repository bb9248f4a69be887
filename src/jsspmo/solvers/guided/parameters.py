"""The settings of `solve`. Users have none to tune; bench/ablation.py turns ingredients off."""

from typing import NamedTuple


class Cooling(NamedTuple):
    """A round of annealing. A temperature of one is what a job's delay by a mean duration costs."""

    length: float  # in evaluations for each operation
    hottest: float
    coldest: float


class Parameters(NamedTuple):
    # A move's chance of inserting an operation forward instead of backward, of passing one more
    # operation, of taking the rest of its job along, and of letting the delayed job give way.
    forward_chance: float = 0.375
    passing_chance: float = 0.625
    following_chance: float = 0.625
    yielding_chance: float = 0.875
    moves_predecessors: bool = True  # in a backward insertion, they pass what is in their way
    combines_moves: bool = True  # several gains are made at once
    tenure: int = 5  # a tabu search may not undo a move for so many steps, or up to twice as many

    # On a plant: the odds of each move against postponing a step, the chances that the step is on a
    # critical path and that a job adapts, and the most that its lateness adds to its count of one.
    advance_odds: float = 5
    exchange_odds: float = 2.5
    family_odds: float = 0.5
    job_odds: float = 0.3
    critical_chance: float = 0.7
    adapting_chance: float = 0.75
    guide_weight: float = 0.3

    rules_share: float = 0.2  # the most of the budget that goes on fitting dispatching rules
    finishing_share: float = 0.3  # on a plant, beside a round's length: for new ends of its start
    has_targets: bool = True  # the rules, from a relaxation
    makespan_share: float = 0.2  # of the time, while other objectives count too
    splitting_share: float = 0.2  # the most of the makespan's
    whole_jobs_share: float = 0.8  # where they suit the shop
    whole_jobs_temperatures: tuple[float, float] = (2, 0.3)

    least_rounds: int = 8
    least_lookahead: int = 12
    shortest_round: float = 0.12  # in seconds, roughly; between rounds only one thread can work

    # Evaluations for each operation.
    tabu_length: float = 250  # on a plant
    least_budget_for_crossover: float = 25_000
    least_budget_for_deadlines: float = 5000
    length_per_temperature: float = 40  # a shorter round starts cooler
    usual_operations: float = 120  # above this, rounds are longer and hotter by the square root

    exploration: Cooling = Cooling(900, 2.5, 0.5)
    offspring: Cooling = Cooling(500, 1.3, 0.3)  # a child should stay near its parents
    repair: Cooling = Cooling(100, 0.6, 0.3)
    mixtures: int = 6  # explorations with mixed weights, for each set with one sum alone

    # The tabu search under deadlines: its chance of taking an annealing's place, its length, and in
    # mean durations the most by which they are brought forward, and by which a step moves one.
    tabu_chance: float = 0.6
    deadline_length: float = 200
    deadline_cut: float = 1
    deadline_drift: float = 2

    # A population is as large as the budget can give so many generations. A radius is a share of
    # the founders' mean distance.
    generations: float = 6
    tabu_generations: float = 10
    population: tuple[int, int] = (5, 60)  # the least and the most
    niche_radius: float = 0.8
    makespan_radius: float = 0.5

    # Of sweeps on the soft makespan, in mean durations, at first and at last.
    softness: tuple[float, float] = (0.4, 0.12)
    long_temperatures: tuple[float, float] = (0.15, 0.015)
    # In the makespan's population: the first softness and temperature of a new individual, and of
    # an offspring.
    first_cooling: tuple[float, float] = (0.4, 0.2)
    later_cooling: tuple[float, float] = (0.25, 0.08)
    last_temperature: float = 0.03
    first_sweeps: float = 0.1  # for a new individual, times the square of the operations
    first_share: float = 0.35  # of the budget, for all of those
    makespan_population: tuple[int, int] = (4, 24)  # with less, all time goes into one annealing
    makespan_generations: float = 15
    makespan_length: float = 1500  # the most evaluations of an offspring, for each operation
    polishing_share: float = 0.6  # of those, for the tabu search
