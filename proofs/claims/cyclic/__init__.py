"""The claim `cyclic`."""
