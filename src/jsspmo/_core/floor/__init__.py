"""Floors: steps are placed one by one into the gaps that machines, crews and tools have left."""
