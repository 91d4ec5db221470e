"""Certificates that no fair schedule beats a bound: a file for each kind."""
