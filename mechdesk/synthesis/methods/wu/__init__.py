"""Motion synthesis in image space, after Wu (1994): in the plane, on the sphere and in space."""
