"""Faults in a mechanism at one size."""
