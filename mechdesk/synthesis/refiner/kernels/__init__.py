"""The refiner's compiled loops. Only `layout` and `cache` can be imported without numba."""
