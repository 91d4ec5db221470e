"""The exact solver: a tree of cases, each closed by job prices. docs/exact-solver.md explains it."""
