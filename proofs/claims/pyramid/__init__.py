"""The claim `pyramid`."""
