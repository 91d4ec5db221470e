"""A list A of m places below n, which has just those with the property P, each once. X says where."""

from typing import Any

from proofs.lemmas.choices import P
from proofs.lemmas.sums import equal_sums, f, regroup
from proofs.tactics.proof import Proof, lemma
from proofs.trusted.logic.notation import every, implies, sum_of, when, within
from proofs.trusted.words.variables import A, X, j, k, m, n

_ONLY = every(m, lambda k: within(A(k), n) & P(A(k)) & (X(A(k)) == k))
_EACH = every(n, lambda j: implies(P(j), within(X(j), m) & (A(X(j)) == j)))


@lemma(
    _ONLY,
    only=every(m, lambda k: within(A(k), n) & P(A(k))),
    order=every(m, m, lambda a, b: implies(a < b, A(a) < A(b))),
    each=_EACH,
)
def a_rising_list_has_no_repeat(proof: Proof) -> Any:
    again = X(A(k))
    by = proof["only"].at(k), proof["each"].at(A(k)), proof["order"].at(k, again), proof["order"].at(again, k)
    return proof.show("a place", _ONLY.arguments[0](k), by).for_all(k)


@lemma(
    sum_of(m, lambda k: f(A(k))) == sum_of(n, lambda j: when(P(j), f(j))),
    sizes=(m >= 0) & (n >= 0),
    only=_ONLY,
    each=_EACH,
)
def sum_of_a_listing(proof: Proof) -> Any:
    """Summing over the list is summing over the places with the property."""

    def column(j: Any, size: Any = m) -> Any:
        return sum_of(size, lambda k: when(A(k) == j, f(A(k))))

    once = proof.up_to(
        "a place is listed once",
        m,
        lambda t: implies(within(j, n), column(j, t) == when(P(j) & (X(j) < t), f(j))),
        proof["each"].at(j),
        each=proof["only"].at,
    )
    each = proof.show(
        "a place", implies(within(j, n), column(j) == when(P(j), f(j))), once, proof["each"].at(j)
    )
    inside = proof.show("in range", implies(within(k, m), within(A(k), n)), proof["only"].at(k))
    return (
        [regroup(m=n, n=m, h=lambda _, k: f(A(k))), inside.for_all(k)],
        [equal_sums(f=column, g=lambda j: when(P(j), f(j))), each.for_all(j)],
    )
