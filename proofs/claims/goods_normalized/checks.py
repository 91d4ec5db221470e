"""The twins of `goods-normalized`, and the checks of its code at one size."""

from proofs.claims.goods_normalized.proof import however_ties_are_broken, theorem_5
from proofs.claims.normalized.checks import claim
from proofs.trusted.statements.goods_normalized import OPTIMAL

CLAIM = claim(theorem_5, however_ties_are_broken, OPTIMAL, goods=True)
