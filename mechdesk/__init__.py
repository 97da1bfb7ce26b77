"""Draw a path or place poses, and get a linkage that works."""

__version__ = "0.1.0"
