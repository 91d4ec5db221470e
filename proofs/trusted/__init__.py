"""All that a proof for all sizes takes on trust. It imports nothing else from `proofs`."""
