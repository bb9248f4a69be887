"""Searches that count moves from a kept plan, or keep its freeze."""
