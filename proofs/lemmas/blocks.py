"""Sums over a block of consecutive indices."""

from typing import Any

from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.lemmas.sums import f, smaller_sum
from proofs.tactics.proof import Facts, Proof, lemma, unfold, witness
from proofs.trusted.logic.notation import Family, both, implies, integers, max_of, reals, some, sum_of, when
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.words.variables import j, n

start, end = integers("start end")
(x,) = reals("x")


def between(index: Any, start: Any, end: Any) -> Term:
    return both(as_term(index) >= start, as_term(index) < end)


def block_sum(size: Any, start: Any, end: Any, value: Family) -> Term:
    return sum_of(size, lambda j: when(between(j, start, end), value(j)))


@lemma(
    block_sum(n, start, end, lambda _: x) == (end - start) * x,
    block=(start >= 0) & (start <= end) & (end <= n),
)
def constant_block(proof: Proof) -> Facts:
    """Equal terms sum to their number times one of them."""

    def times(count: Any) -> Term:
        return sum_of(count, lambda _: x)

    counted = proof.up_to(
        "termwise",
        n,
        lambda t: block_sum(t, start, end, lambda _: x) == times(when(t < end, t, end) - start),
        unfold(times(-start)),
        each=lambda t: [unfold(times(t - start)), unfold(times(t + 1 - start))],
    )
    return counted, proof.up_to("a product", end - start, lambda t: times(t) == t * x)


def is_above_the_mean(index: Any, size: Any, start: Any, end: Any, value: Family) -> Term:
    return both(
        between(index, start, end), block_sum(size, start, end, value) <= (end - start) * value(index)
    )


_SOME_ABOVE = some(n, lambda k: is_above_the_mean(k, n, start, end, f))


@lemma(_SOME_ABOVE, block=(start >= 0) & (start < end) & (end <= n))
def some_term_reaches_the_mean(proof: Proof) -> Facts:
    """The largest term of a block does."""
    terms: dict[str, Any] = {"n": end - start, "f": lambda k: f(start + k)}
    largest = max_of(terms["n"], terms["f"])
    at, known = proof.obtain(
        "the largest", some(end - start, lambda k: f(start + k) == largest), max_is_attained(**terms)
    )
    below = implies(between(j, start, end), f(j) <= f(start + at))
    each = proof.show("a term", below, known, at_most_max(**terms, k=j - start))
    summed = smaller_sum(
        f=lambda j: when(between(j, start, end), f(j)),
        g=lambda j: when(between(j, start, end), f(start + at)),
    )
    return known, each.for_all(j), summed, constant_block(x=f(start + at)), witness(_SOME_ABOVE, start + at)
