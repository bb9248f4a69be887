"""Small helpers that know nothing of shops."""
