"""A tree of job prices, as a certificate: the claim `price-tree`."""
