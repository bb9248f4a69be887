"""The settings of `solve`. Users have none to tune; bench/ablation.py varies these."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    # A move's chance of delaying an operation instead of hastening one, of passing one more
    # operation, and of taking the rest of its job along.
    delaying: float = 0.2
    reaching: float = 0.75
    following: float = 0.75
    pushes: bool = True  # a hastened job's earlier operations pass what is in their way
    combines: bool = True  # several gains are made at once
    harvests: bool = True  # every lane is offered to the archive
    tenure: int = 3
    makespan_tenure: int = 5

    # Shares of the evaluations. Polishing grows from a tenth of its share to nearly twice it.
    tabu_share: float = 0.5
    polishing_share: float = 0.4
    # A round's evaluations for each operation, and its temperatures in units of its aim's heat.
    tabu_length: float = 4000
    crossing_length: float = 300
    polishing_length: float = 150
    least_crossing_length: float = 75
    full_heat_length: float = 150
    crossing_heat: float = 2
    polishing_heat: float = 1.5
    final_heat: float = 0.6
    makespan_heat: float = 0.07

    # There are as many lines as the budget can give so many rounds each.
    generations: float = 15
    tabu_generations: float = 10
    most_lines: int = 40
    patience: int = 12  # rounds without a gain, before a line starts afresh
    # How a round of a line starts, if not from a blend with another line.
    borrowing: float = 0.25
    archive_mating: float = 0.2
    anchoring: float = 0.5  # the share of polishing that aims into the front's hollows
    sharpness: float = 2
    mixtures: int = 6
    rules_share: float = 0.2
    ranks_jobs: bool = True
