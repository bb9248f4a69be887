"""The names that a type checker knows are those that the package takes."""

from typing import get_args

import jsspmo
from jsspmo.model.objectives import OBJECTIVES, ObjectiveSpelling, objective_named


def test_the_objectives():
    assert get_args(jsspmo.Objective) == tuple(OBJECTIVES)
    spellings = [name for part in get_args(ObjectiveSpelling) for name in get_args(part)]
    assert set(map(objective_named, spellings)) == set(OBJECTIVES)
