"""Options in, a Result out. `run` has what every solver shares."""
