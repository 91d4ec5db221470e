"""The claim `price-tree`."""
