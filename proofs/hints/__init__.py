"""The invariants and hints for each verified module of `impl`, in a file of the same name."""
