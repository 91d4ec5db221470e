"""The claim `envy-free-rounds`."""
