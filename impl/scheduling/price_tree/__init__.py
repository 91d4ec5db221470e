"""The exact solver: a tree of cases, each closed by job prices. docs/performance.md explains it."""
