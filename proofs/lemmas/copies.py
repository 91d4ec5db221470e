"""Copies that must be apart: pair by pair, and how one of them may stand for a run."""

from typing import Any

from impl.checking.copies import are_copies
from impl.spec.terms import is_distinct, is_repeat
from proofs.lemmas.sums import f
from proofs.tactics.proof import Fact, Facts, Proof, body_at, lemma, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    integers,
    recursion,
    some,
    when,
    within,
)
from proofs.trusted.logic.terms import BOOL, INT, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import sum_over
from proofs.trusted.words.rivals import first_copy
from proofs.trusted.words.variables import X, j, k, n

(size,) = integers("size")
_FIRSTS = sequence(size, first_copy)
_IS_DISTINCT = meaning(is_distinct, _FIRSTS, sequence(n, X))


def are_parted(firsts: Any, schedule: Family, one: Any, other: Any) -> Term:
    return implies((one != other) & meaning(are_copies, firsts, one, other), schedule(one) != schedule(other))


def _has_an_earlier_copy(job: Term) -> Any:
    return meaning(is_repeat, _FIRSTS, sequence(n, X), job).arguments[1]


@lemma(are_parted(_FIRSTS, X, j, k), distinct=_IS_DISTINCT)
def _parts_each_pair(proof: Proof) -> Facts:
    return [
        (proof["distinct"].at(later), witness(_has_an_earlier_copy(later), earlier - first_copy(later)))
        for earlier, later in ((j, k), (k, j))
    ]


@lemma(_IS_DISTINCT, pairs=every(size, size, lambda j, k: are_parted(_FIRSTS, X, j, k)))
def _is_all_pairs(proof: Proof) -> Facts:
    case = proof.supposing(job=within(j, size) & (first_copy(j) >= 0), repeat=_has_an_earlier_copy(j))
    at, known = case.obtain("the earlier copy", _has_an_earlier_copy(j), "repeat")
    none = case.conclude("there is none", Term(False), known, proof["pairs"].at(first_copy(j) + at, j))
    return proof.show("a job", body_at(_IS_DISTINCT, j), none).for_all(j)


def parted(proof: Proof, firsts: Any, schedule: Family, one: Any, other: Any, *by: Facts) -> Fact:
    """Two copies are on different machines, from facts by which the schedule `is_distinct`."""
    pair = _parts_each_pair(size=firsts.length, first_copy=firsts, X=schedule, j=one, k=other)
    return proof.show("two copies", are_parted(firsts, schedule, one, other), pair, by)


def distinct_by_pairs(proof: Proof, firsts: Any, schedule: Family, *by: Facts) -> Fact:
    """The converse, from facts by which jobs j and k are parted."""
    pairs = proof.show("a pair", are_parted(firsts, schedule, j, k), by).for_all(j, k)
    converse = _is_all_pairs(size=firsts.length, first_copy=firsts, X=schedule)
    return proof.show("the copies", meaning(is_distinct, firsts, sequence(n, schedule)), pairs, converse)


def alike_as_to_copies(proof: Proof, one: tuple[Any, Family], other: tuple[Any, Family], *by: Facts) -> Facts:
    """Each of two schedules, with its first copies, `is_distinct` if the other is. They agree at j and k."""
    ways = []
    for (firsts, schedule), then in ((one, other), (other, one)):
        case = proof.supposing(distinct=meaning(is_distinct, firsts, sequence(n, schedule)))
        shown = distinct_by_pairs(case, *then, parted(case, firsts, schedule, j, k, "distinct"), by)
        ways.append(case.conclude("so is the other", shown.formula, shown))
    return ways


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
