"""Counting the jobs that fit, as a certificate: the claim `counting-bound`."""
