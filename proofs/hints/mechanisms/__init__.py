"""Hints for `impl.mechanisms`."""
