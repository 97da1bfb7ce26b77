"""Spherical and spatial linkages."""
