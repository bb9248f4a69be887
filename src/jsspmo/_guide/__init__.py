"""What `solve` does between the core's rounds: where each starts, and what it aims for."""
