"""The claim `reduction`."""
