"""The claim `envy-unbounded`."""
