"""Optimise a given linkage of any topology, after Yang (1984)."""
