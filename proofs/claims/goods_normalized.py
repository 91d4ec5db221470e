"""Theorem 5: for goods with equal row sums, a proportional mechanism attains the optimal egalitarian welfare.

Given values v with v_i([n]) the same for all i, take an allocation A that maximises min_i v_i(A_i) and,
subject to that, Σ_i v_i(A_i). Then m·Σ_i v_i(A_i) ≥ Σ_i v_i([n]), and the transfers
q_i = v_i(A_i) − v_i([n])/m are proportional. `normalized.statement(GOODS)` says this, and its proof is that
of Theorem 3, checked again with every inequality reversed.
"""

from proofs.claims import normalized
from proofs.theory.definitions import GOODS

CLAIM = normalized.claim(GOODS)
