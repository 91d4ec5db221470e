"""Finite sums."""

from functools import cache, partial
from typing import Any

from proofs.tactics.proof import Lemma, Proof, lemma, unfold
from proofs.trusted.logic.notation import count_of, every, family, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import REAL
from proofs.trusted.words.definitions import maps_into
from proofs.trusted.words.variables import A, j, k, m, n

f, g, h = family("f", REAL), family("g", REAL), family("h", REAL, 2)


@lemma(sum_of(n, f) == sum_of(n, g), size=n >= 0, equal=every(n, lambda j: f(j) == g(j)))
def equal_sums(proof: Proof) -> Any:
    return proof.up_to("termwise", n, lambda t: sum_of(t, f) == sum_of(t, g), each=proof["equal"].at)


@lemma(sum_of(n, f) <= sum_of(n, g), size=n >= 0, below=every(n, lambda j: f(j) <= g(j)))
def smaller_sum(proof: Proof) -> Any:
    return proof.up_to("termwise", n, lambda t: sum_of(t, f) <= sum_of(t, g), each=proof["below"].at)


@lemma(
    sum_of(n, f) < sum_of(n, g), strict=within(k, n) & (f(k) < g(k)), below=every(n, lambda j: f(j) <= g(j))
)
def strictly_smaller_sum(proof: Proof) -> Any:
    return proof.up_to(
        "termwise",
        n,
        lambda t: sum_of(t, f) + when(k < t, g(k) - f(k)) <= sum_of(t, g),
        each=proof["below"].at,
    )


@lemma(sum_of(n, f) == when(within(k, n), f(k)), size=n >= 0, zero=every(n, lambda j: (j == k) | (f(j) == 0)))
def single_term(proof: Proof) -> Any:
    return proof.up_to(
        "termwise", n, lambda t: sum_of(t, f) == when(within(k, t), f(k)), each=proof["zero"].at
    )


@lemma(
    sum_of(n, f) >= when(within(j, n), f(j)) + when(within(k, n) & (k != j), f(k)),
    size=n >= 0,
    signs=every(n, lambda j: f(j) >= 0),
)
def two_terms(proof: Proof) -> Any:
    """A sum of non-negative terms is at least any two of them, any one, and zero."""
    return proof.up_to(
        "termwise",
        n,
        lambda t: sum_of(t, f) >= when(within(j, t), f(j)) + when(within(k, t) & (k != j), f(k)),
        each=proof["signs"].at,
    )


@lemma(some(n, lambda j: f(j) < g(j)), size=n >= 0, less=sum_of(n, f) < sum_of(n, g))
def some_term_is_smaller(proof: Proof) -> Any:
    return smaller_sum(f=g, g=f)


@cache
def exchanging(sort: str) -> Lemma:
    """A table of this sort has the same sum by rows as by columns."""
    h, total = family("h", sort, 2), partial(sum_of, sort=sort)

    def by_rows(rows: Any) -> Any:
        return total(rows, lambda i: total(n, lambda j: h(i, j)))

    def by_columns(rows: Any, columns: Any) -> Any:
        return total(columns, lambda j: total(rows, lambda i: h(i, j)))

    @lemma(by_rows(m) == by_columns(m, n), sizes=(m >= 0) & (n >= 0))
    def exchange(proof: Proof) -> Any:
        one_more_row = proof.up_to(
            "one more row",
            n,
            lambda t: by_columns(k, t) == when(k > 0, by_columns(k - 1, t) + total(t, lambda j: h(k - 1, j))),
            each=lambda j: unfold(total(k, lambda i: h(i, j))),
        )
        return proof.up_to(
            "row by row",
            m,
            lambda t: by_rows(t) == by_columns(t, n),
            each=lambda row: one_more_row(k=row + 1),
        )

    return exchange


exchange = exchanging(REAL)


@lemma(
    sum_of(m, lambda k: sum_of(n, lambda j: when(A(j) == k, h(k, j)))) == sum_of(n, lambda j: h(A(j), j)),
    sizes=(m >= 0) & (n >= 0),
    range=maps_into(A, n, m),
)
def regroup(proof: Proof) -> Any:
    """Summing group by group counts every term once."""

    def grouped(k: Any, j: Any) -> Any:
        return when(A(j) == k, h(k, j))

    return exchange(h=grouped), proof.up_to(
        "each term is in one group",
        n,
        lambda t: sum_of(t, lambda j: sum_of(m, lambda k: grouped(k, j))) == sum_of(t, lambda j: h(A(j), j)),
        each=lambda j: [single_term(n=m, k=A(j), f=lambda k: grouped(k, j)), proof["range"].at(j)],
    )


@lemma(
    sum_of(m, lambda k: count_of(n, lambda j: A(j) == k)) == n,
    sizes=(m >= 0) & (n >= 0),
    range=maps_into(A, n, m),
)
def group_sizes(proof: Proof) -> Any:
    ones = proof.up_to("ones", n, lambda t: sum_of(t, lambda _: 1) == t)
    return regroup(h=lambda k, j: 1), ones, "range"


@lemma(
    sum_of(n, f) == sum_of(n, g) + f(k) - g(k),
    index=within(k, n),
    others=every(n, lambda j: (j == k) | (f(j) == g(j))),
)
def one_term_changes(proof: Proof) -> Any:
    return proof.up_to(
        "termwise",
        n,
        lambda t: sum_of(t, f) == sum_of(t, g) + when(k < t, f(k) - g(k)),
        each=proof["others"].at,
    )


@lemma(
    sum_of(m, lambda k: f(A(k))) == sum_of(n, f),
    sizes=(m >= 0) & (n >= 0),
    range=maps_into(A, m, n),
    once=every(m, m, lambda a, b: implies(a < b, A(a) != A(b))),
    zero=every(n, lambda j: (f(j) == 0) | some(m, lambda k: A(k) == j)),
)
def listed_sum(proof: Proof) -> Any:
    """A sum needs only the terms in a list A that has all those that are not zero."""

    def column(j: Any, size: Any = m) -> Any:
        return sum_of(size, lambda k: when(A(k) == j, f(A(k))))

    once = proof.up_to(
        "a term is listed at most once",
        m,
        lambda t: column(j, t) == when(some(t, lambda k: A(k) == j), f(j)),
        "once",
    )
    each = proof.show("a term", implies(within(j, n), column(j) == f(j)), once, proof["zero"].at(j))
    return regroup(m=n, n=m, h=lambda _, k: f(A(k))), equal_sums(f=column, g=f), each.for_all(j), "range"
