"""The claim `anti-diagonal`."""
