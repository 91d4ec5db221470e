"""Products of reals. Solvers are erratic on them, so each step has a query of its own."""

from typing import Any

from proofs.lemmas.shares import factor, scaling
from proofs.lemmas.sums import f, g
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import Family, every, max_of, reals, sum_of, when
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.variables import X, i, m, n

x, y, z = reals("x y z")


@lemma(z * x == z * y, equal=x == y)
def multiple(proof: Proof) -> Facts:
    """Equal numbers have equal multiples."""
    return ()


def sum_times(size: Any, value: Family, times: Any) -> Term:
    return sum_of(size, lambda a: times * value(a))


def bundle_sum(value: Family, size: Any = n) -> Term:
    """Over the jobs that X gives machine i."""
    return sum_of(size, lambda j: when(X(j) == i, value(j)))


@lemma(bundle_sum(lambda j: x * f(j)) == x * bundle_sum(f), size=n >= 0)
def scaled_bundle(proof: Proof) -> Facts:
    """A factor can be taken out of a sum over a bundle."""
    return proof.up_to("termwise", n, lambda t: bundle_sum(lambda j: x * f(j), t) == x * bundle_sum(f, t))


@lemma(
    max_of(m, f) == factor * max_of(m, g),
    sizes=(m >= 1) & (factor > 0),
    scaled=every(m, lambda i: f(i) == factor * g(i)),
)
def scaled_maximum(proof: Proof) -> Facts:
    """A positive factor can be taken out of a maximum."""
    return proof.up_to(
        "termwise",
        m,
        lambda t: max_of(t, f) == factor * max_of(t, g),
        proof["scaled"].at(0),
        each=lambda a: [proof["scaled"].at(a), scaling(low=g(a), high=max_of(a, g))],
    )
