"""Hints for `impl.checking.price_tree`."""
