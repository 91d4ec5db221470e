"""The claim `dual-bound`."""
