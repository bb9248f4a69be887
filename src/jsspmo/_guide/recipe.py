"""The settings of `solve`. Users have none to tune; bench/ablation.py turns ingredients off."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    # A move's chance of delaying an operation instead of hastening one, of passing one more
    # operation, and of taking the rest of its job along.
    delaying: float = 0.25
    reaching: float = 0.75
    following: float = 0.6
    pushes: bool = True  # a hastened job's earlier operations pass what is in their way
    combines: bool = True  # several gains are made at once
    harvests: bool = True  # every lane is offered to the archive
    # A move may not be undone for this many steps, or up to twice as many.
    tenure: int = 4
    makespan_tenure: int = 5

    rules_share: float = 0.2  # the most of the budget that goes on fitting dispatching rules
    ranks_jobs: bool = True
    # Crossing and polishing share 1 between them; polishing's part grows as the budget runs out.
    tabu_share: float = 0.7
    polishing_share: float = 0.4

    # Evaluations for each operation.
    tabu_length: float = 4000
    crossing_length: float = 300
    polishing_length: float = 150
    least_budget_to_cross: float = 25_000
    length_per_heat: float = 60  # a shorter round starts cooler
    usual_operations: float = 120  # above this, rounds are longer and hotter by the square root

    # Temperatures, in units of what one job's delay by a mean duration costs.
    crossing_heat: float = 2
    polishing_heat: float = 1.5
    final_heat: float = 0.6

    # There are as many lines as the budget can give so many rounds each.
    generations: float = 15
    tabu_generations: float = 10
    least_lines: int = 5
    most_lines: int = 40
    mixtures: int = 6  # lines with mixed aims, for each set of lines with one sum alone
    patience: int = 12  # rounds without a gain, before a line begins again
    borrowing: float = 0.25  # the chance of taking whole jobs from the mate, instead of a blend
    archive_mating: float = 0.2  # the chance that the mate is the archive's best for the aim

    anchoring: float = 0.3  # the share of polishing that aims into the front's hollows
    sharpness: float = 2
