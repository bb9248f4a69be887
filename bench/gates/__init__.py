"""Checks that fail a change which makes the solvers slower or their fronts worse."""
