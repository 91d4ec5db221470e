"""Division of whole numbers by one that is not known."""

from typing import Any

from proofs.tactics.proof import Proof, lemma
from proofs.trusted.logic.notation import implies, integers, quotient
from proofs.trusted.words.variables import k

a, b = integers("a b")
_QUOTIENT = quotient(a, b)


@lemma(
    implies(a < b * k, (k > _QUOTIENT) & (b * _QUOTIENT + b <= b * k))
    & implies(a >= b * k, (k <= _QUOTIENT) & (b * _QUOTIENT >= b * k))
    & implies(k == _QUOTIENT, b * _QUOTIENT == b * k)
    & (b * _QUOTIENT <= a)
    & (a < b * _QUOTIENT + b),
    divisor=b > 0,
)
def bounded_quotient(proof: Proof) -> Any:
    """a // b is at least k just if a is at least b·k."""
    x, y = integers("x y")
    grows = proof.show("multiples grow", implies(x <= y, b * x <= b * y)).for_all(x, y)
    q = _QUOTIENT
    return [grows.at(*pair) for pair in ((q + 1, k), (k, q), (q, k))]
