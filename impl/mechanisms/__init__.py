"""The mechanisms and payment rules, each under a contract that states its theorem.

They are plain Python over any ordered number type, so the proofs run them unchanged. Most take the
m×m bundle table of a starting schedule, where `table[i][k]` is what machine k's jobs cost machine i.
"""
