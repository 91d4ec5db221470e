"""Hints for `impl.spec`."""
