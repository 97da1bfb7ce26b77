"""How a linkage moves."""
