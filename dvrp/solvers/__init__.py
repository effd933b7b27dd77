"""The solvers. Each is imported on first use, as Numba takes a while to load."""
