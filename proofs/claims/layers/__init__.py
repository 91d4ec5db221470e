"""The claim `layers`."""
