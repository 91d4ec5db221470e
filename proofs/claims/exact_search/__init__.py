"""The claim `exact-search`."""
