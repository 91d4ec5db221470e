"""The claim `counting-bound`."""
