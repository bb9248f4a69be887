"""Every public solver, so that a new one is held to the same rules."""

import pytest

import jsspmo

SOLVERS = [name for name in jsspmo.__all__ if name == "solve" or name.startswith("run_")]
each_solver = pytest.mark.parametrize("solver", [getattr(jsspmo, name) for name in SOLVERS])
