"""Two jobs that cost each machine the same can change places unnoticed."""

from typing import Any

from proofs.lemmas.permutations import swapped
from proofs.lemmas.sums import h
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import Family, both, every, integers, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import X, c, i, k, m, n

a, b = integers("a b")
EQUAL_JOBS = both(within(a, n), within(b, n), every(m, lambda i: c(i, a) == c(i, b)))
SWAPPED = swapped(X, a, b)


def _by_jobs(schedule: Family, size: Any = n) -> Term:
    return sum_of(size, lambda j: h(schedule(j), j))


@lemma(
    _by_jobs(SWAPPED) == _by_jobs(X),
    jobs=within(a, n) & within(b, n),
    equal=(h(X(a), a) == h(X(a), b)) & (h(X(b), a) == h(X(b), b)),
)
def swap_keeps_sum(proof: Proof) -> Facts:
    """A sum over the jobs stays the same, if the two count alike on both their machines."""
    change = h(X(b), a) - h(X(a), a)
    return proof.up_to(
        "termwise",
        n,
        lambda t: _by_jobs(SWAPPED, t) == _by_jobs(X, t) + when(a < t, change) - when(b < t, change),
    )


@lemma(jobs.cost(SWAPPED, i, k) == jobs.cost(X, i, k), machine=within(i, m), equal=EQUAL_JOBS)
def swap_keeps_cost(proof: Proof) -> Facts:
    """Each bundle costs each machine the same as before."""
    return swap_keeps_sum(h=lambda holder, j: when(holder == k, c(i, j))), "equal"
