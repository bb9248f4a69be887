"""The settings of `solve`. Users have none to tune; bench/ablation.py turns ingredients off."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    # A move's chance of inserting an operation forward instead of backward, of passing one more
    # operation, and of taking the rest of its job along.
    forward_chance: float = 0.25
    passing_chance: float = 0.75
    following_chance: float = 0.6
    moves_predecessors: bool = True  # in a backward insertion, they pass what is in their way
    combines_moves: bool = True  # several gains are made at once
    archives_neighbours: bool = True  # every lane is offered to the archive
    # A move may not be undone for this many steps, or up to twice as many.
    tenure: int = 4
    makespan_tenure: int = 5

    rules_share: float = 0.2  # the most of the budget that goes on fitting dispatching rules
    ranks_jobs: bool = True
    # Offspring and intensification share 1; the latter's part grows as the budget runs out.
    makespan_share: float = 0.25
    intensification_share: float = 0.4

    least_rounds: int = 40

    # Evaluations for each operation.
    tabu_length: float = 4000
    offspring_length: float = 300
    intensification_length: float = 150
    least_budget_for_crossover: float = 25_000
    length_per_temperature: float = 60  # a shorter round starts cooler
    usual_operations: float = 120  # above this, rounds are longer and hotter by the square root

    # In units of what one job's delay by a mean duration costs.
    offspring_temperature: float = 2
    intensification_temperature: float = 1.5
    final_temperature: float = 0.6

    # A population is as large as the budget can give so many generations.
    generations: float = 15
    tabu_generations: float = 10
    least_population: int = 5
    most_population: int = 40
    mixtures: int = 6  # individuals with mixed weights, for each set with one sum alone
    patience: int = 12  # generations without a gain, before an individual is restarted
    job_crossover_chance: float = 0.25  # otherwise the blend crossover
    archive_parent_chance: float = 0.2  # that the second parent comes from the archive

    # Of sweeps on the soft makespan, in mean durations.
    softness: tuple[float, float] = (0.4, 0.12)  # at first and at last
    long_temperatures: tuple[float, float] = (0.15, 0.015)
    first_cooling: tuple[float, float] = (
        0.4,
        0.2,
    )  # an individual's first softness and temperature
    later_cooling: tuple[float, float] = (0.25, 0.08)
    last_temperature: float = 0.03
    # The makespan's population.
    first_sweeps: float = 0.1  # times the square of the operations
    first_share: float = 0.35
    least_shortening: int = 4
    most_shortening: int = 24
    shortening_generations: float = 15
    longest_shortening: float = 1500
    polishing_share: float = 0.6

    chebyshev_share: float = 0.3  # of intensification, for the front's non-convex regions
    chebyshev_weight: float = 2
