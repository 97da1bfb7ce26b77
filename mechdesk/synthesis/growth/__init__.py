"""Linkages of more than six links, grown two links at a time from smaller ones."""
