"""Faults in a mechanism at one size. Sampling asks `price` for a hard instance; `price` asks nothing here."""
