"""The search that suits a shop with a kept order."""

from typing import Any

from jsspmo.solvers.guided.calm.floors import CalmFloorSearch
from jsspmo.solvers.guided.calm.ladder import CalmParameters, Ladder
from jsspmo.solvers.guided.calm.plants import CalmPlantSearch
from jsspmo.solvers.run import Run


def calm_search(run: Run, ladder: Ladder, **changes: Any) -> CalmPlantSearch | CalmFloorSearch:
    kind = CalmFloorSearch if run.shop.is_floor else CalmPlantSearch
    return kind(run, ladder, CalmParameters()._replace(**changes))
