"""Paths from drawings: `svg` and `dxf` find the pieces, which are then joined and sampled."""
