"""The definitions, each written once for contracts, proofs and tests alike.

`costs[i][j]` is what job j costs machine i, and `assignment[j]` is the machine that runs job j.
Goods are negative costs. A payment is money that the machine receives.

Nothing here branches on a number, so a definition applied to Z3 terms returns a Z3 formula.
"""
