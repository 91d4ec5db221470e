"""The claim `auction`."""
