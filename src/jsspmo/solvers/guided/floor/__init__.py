"""`solve` on a floor. docs/solve.md explains it."""
