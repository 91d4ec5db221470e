"""The claim `round-robin`."""
