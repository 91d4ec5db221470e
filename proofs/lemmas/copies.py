"""A machine has at most one copy of a job, so one copy may stand for a run of them."""

from typing import Any

from proofs.lemmas.sums import f
from proofs.tactics.proof import Facts, Proof, lemma
from proofs.trusted.logic.notation import Family, both, every, family, implies, recursion, some, when
from proofs.trusted.logic.terms import BOOL, INT, Term
from proofs.trusted.words.definitions import sum_over
from proofs.trusted.words.variables import n

held, doubled, kind = family("held", BOOL), family("doubled", BOOL), family("kind", INT)


def _run_holds(size: Any, held: Family, doubled: Family) -> Term:
    """The run that ends just before this place has an entry that is held."""
    return (
        recursion(
            "run",
            INT,
            lambda: 0,
            lambda at, before: when(held(at), 1, when(doubled(at - 1), before, 0)),
            size,
        )
        == 1
    )


def stands_in(held: Family, doubled: Family) -> Family:
    """Whether a place is the last of a run that has a held entry. In a run, all but the last are doubled."""
    return lambda at: ~doubled(at) & _run_holds(at + 1, held, doubled)


@lemma(
    sum_over(held, f, n) == sum_over(stands_in(held, doubled), f, n),
    size=n >= 0,
    runs=every(
        n, lambda at: implies(doubled(at), both(at + 1 < n, kind(at) == kind(at + 1), f(at) == f(at + 1)))
    ),
    once=every(n, n, lambda a, b: implies(both(a < b, doubled(a), kind(a) == kind(b), held(a)), ~held(b))),
)
def the_last_stands_in(proof: Proof) -> Facts:
    """If the entries of a run are equal and at most one is held, a sum may take the last in its place."""

    def so_far(t: Term) -> Term:
        is_open = doubled(t - 1) & _run_holds(t, held, doubled)
        one = some(t, lambda a: both(held(a), doubled(a), kind(a) == kind(t)))
        sums = sum_over(held, f, t) == sum_over(stands_in(held, doubled), f, t) + when(is_open, f(t))
        return implies(is_open, one) & sums

    return proof.up_to("run by run", n, so_far, "runs", "once"), proof["runs"].at(n - 1)
