"""The claim `envy-freeable`."""
