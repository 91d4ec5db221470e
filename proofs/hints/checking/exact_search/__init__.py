"""Hints for `impl.checking.exact_search`."""
