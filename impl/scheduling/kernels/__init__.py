"""The inner loops of the local search and of the exact solver, and their compilation by numba."""
