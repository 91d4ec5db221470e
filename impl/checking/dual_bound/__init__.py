"""Weights on the machines, as a certificate: the claim `dual-bound`."""
