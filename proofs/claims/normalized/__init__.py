"""The claim `normalized`."""
