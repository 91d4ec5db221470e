"""The claim `min-work`."""
