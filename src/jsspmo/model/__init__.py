"""Shops, schedules and results.

Other layers know a shop's numbers through `arrays_of`, and a schedule through `table_of`.
"""
