"""Hints for `impl.checking`."""
