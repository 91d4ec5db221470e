"""The claim `portions`."""
