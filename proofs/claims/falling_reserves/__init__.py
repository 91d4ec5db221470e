"""The claim `falling-reserves`."""
