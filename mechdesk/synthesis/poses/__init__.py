"""Rigid-body guidance: find dyads that suit the poses, then pair them into linkages."""
