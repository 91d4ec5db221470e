"""The claim `search-reductions`."""
