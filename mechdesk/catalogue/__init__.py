"""Families of mechanisms, and catalogues of their curves."""
