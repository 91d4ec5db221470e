"""The claim `lower-bound`."""
