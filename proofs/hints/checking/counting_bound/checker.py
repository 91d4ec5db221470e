"""Why no schedule is shorter than the time that `count_jobs` finds."""

from typing import Any

from impl.checking.counting_bound.checker import count_jobs, room
from proofs.lemmas.integers import floor
from proofs.lemmas.schedules import load_covers_two_jobs, load_within_objective
from proofs.lemmas.sums import group_sizes
from proofs.tactics.proof import Proof, lemma
from proofs.trusted.logic.notation import (
    count_of,
    every,
    family,
    implies,
    integers,
    quotient,
    some,
    sum_of,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.words.definitions import SIZES, CostTerms
from proofs.trusted.words.pending_counting_bound import BOUNDS
from proofs.trusted.words.rivals import units, whole
from proofs.trusted.words.variables import X, i, m, n

cheapest, (time,) = family("cheapest", INT), integers("time")
TOO_SHORT, ENOUGH = "there is no room in the shorter time", "there is room in the longer"


def _room(costs: Any, time: Any, machines: Any = m) -> Any:
    return meaning(room, sequence(machines, costs), time)


@lemma(
    whole.objective(X) >= time + 1,
    sizes=SIZES,
    schedule=whole.is_schedule(X),
    positive=every(m, lambda i: cheapest(i) > 0),
    least=every(m, n, lambda i, j: cheapest(i) <= units(i, j)),
    full=_room(cheapest, time) < n,
)
def too_many_jobs(proof: Proof) -> Any:
    def held(i: Any, t: Any = n) -> Term:
        return sum_of(t, lambda j: when(X(j) == i, 1), INT)

    def load(t: Any) -> Term:
        return sum_of(t, lambda j: when(X(j) == i, units(i, j)), INT)

    counts = proof.up_to(
        "counts and loads are whole",
        n,
        lambda t: (
            (count_of(t, lambda j: X(j) == i) == held(i, t)) & (CostTerms(units, m, t).load(X, i) == load(t))
        ),
    )
    covers = proof.up_to(
        "each job costs at least the cheapest",
        n,
        lambda t: implies(within(i, m), held(i, t) * cheapest(i) <= load(t)),
        each=lambda job: proof["least"].at(i, job),
    )
    case = proof.supposing(whole.objective(X) < time + 1)
    short = case.show(
        "a load is short", implies(within(i, m), load(n) <= time), counts, load_within_objective(whole, X, i)
    )
    fits = case.show(
        "a machine's jobs fit",
        implies(within(i, m), held(i) <= quotient(time, cheapest(i))),
        [short, covers, proof["positive"].at(i), floor(a=held(i), b=time, d=cheapest(i))],
    )
    summed = case.up_to(
        "all jobs fit",
        m,
        lambda t: sum_of(t, lambda k: count_of(n, lambda j: X(j) == k)) <= _room(cheapest, time, t),
        each=lambda k: [fits(i=k), counts(i=k)],
    )
    return case.conclude("yet there is no room", Term(False), summed, group_sizes(A=X), "schedule")


@lemma(
    (_room(cheapest, 0) == 0) & (_room(cheapest, n * cheapest(0)) >= n) & (n * cheapest(0) >= 1),
    sizes=(m >= 1) & (n >= 1),
    positive=every(m, lambda i: cheapest(i) > 0),
)
def first_interval(proof: Proof) -> Any:
    ample, positive = n * cheapest(0), proof["positive"]
    some_time = proof.show("some time", ample >= 1, positive.at(0))
    parts = proof.show(
        "one machine",
        implies(
            within(i, m),
            (quotient(0, cheapest(i)) == 0) & (quotient(ample, cheapest(i)) >= when(i == 0, n)),
        ),
        [some_time, positive.at(i), floor(a=0, b=ample, d=cheapest(i)), floor(a=n, b=ample, d=cheapest(i))],
    )
    return some_time, proof.up_to(
        "all machines",
        m,
        lambda t: (_room(cheapest, 0, t) == 0) & (_room(cheapest, ample, t) >= when(t > 0, n)),
        each=lambda k: parts(i=k),
    )


def _bounds(proof: Proof, s: Any) -> Any:
    if s.loops:
        return too_many_jobs(cheapest=s.cheapest, time=s.too_short)
    return load_covers_two_jobs(c=units, A=X, i=0, j=-1, k=-1), load_within_objective(whole, X, 0)


def _is_the_least_time(s: Any) -> Formulas:
    bound, cheapest = s.result.bound, s.cheapest
    free = some(m, lambda i: cheapest(i) == 0)
    least = (_room(cheapest, bound - 1) < n) & (_room(cheapest, bound) >= n)
    return {
        "it accepts exactly the chores": s.result.accepted == whole.is_nonnegative(),
        "the bound is the least time with room": when(s.result.accepted & ~free, least, bound == 0),
    }


NOTES = {
    count_jobs: Notes(
        [
            Loop(
                lambda s, t: {
                    TOO_SHORT: _room(s.cheapest, s.too_short) < n,
                    ENOUGH: (_room(s.cheapest, s.enough) >= n) & (s.too_short < s.enough),
                },
                variant=lambda s: s.enough - s.too_short,
            )
        ],
        promises=lambda s: {
            BOUNDS: implies(s.result.accepted & whole.is_schedule(X), s.result.bound <= whole.objective(X))
        },
        at_end=_is_the_least_time,
        hints={
            BOUNDS: _bounds,
            **{
                f"{label}, at first": lambda proof, s: first_interval(cheapest=s.cheapest)
                for label in (TOO_SHORT, ENOUGH)
            },
        },
        symbols={"costs[][]": units},
    )
}
