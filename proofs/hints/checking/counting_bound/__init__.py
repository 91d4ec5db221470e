"""Hints for `impl.checking.counting_bound`."""
