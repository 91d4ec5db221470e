"""The claim `envy-chain`."""
