"""Hints for `impl.checking.dual_bound`."""
