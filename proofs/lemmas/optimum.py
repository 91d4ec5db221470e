"""OPT, which is defined as the least makespan of the schedules with the numbers 0 to mⁿ − 1."""

from typing import Any

from impl.spec.schedules import optimal_makespan
from proofs.lemmas.choices import at_most_max, equal_maxima, max_is_attained
from proofs.lemmas.division import bounded_quotient
from proofs.lemmas.schedules import (
    job_within_makespan,
    load_within_objective,
    makespan_is_nonnegative,
    total_by_jobs,
)
from proofs.tactics.proof import Proof, instance, lemma, unfold, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    digit,
    every,
    for_any,
    implies,
    integers,
    quotient,
    recursion,
    schedule_count,
    some,
    sum_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, Term, as_term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import A, X, c, i, j, m, n, t

OPT = as_term(meaning(optimal_makespan, jobs.costs))
_COUNT = schedule_count(m, n)
s, y = integers("s y")


def _numbered(number: Any) -> Family:
    return lambda job: digit(m, job, number)


def _negated(number: Any) -> Term:
    return -jobs.objective(_numbered(number))


_HAS_A_NUMBER = some(_COUNT, lambda s: every(n, lambda j: digit(m, j, s) == A(j)))


@lemma(_HAS_A_NUMBER, sizes=SIZES, schedule=jobs.is_schedule(A))
def each_schedule_has_a_number(proof: Proof) -> Any:
    """Horner's rule gives the last t jobs a number below mᵗ."""

    def number(size: Any) -> Term:
        return recursion("number", INT, lambda: 0, lambda at, rest: A(n - 1 - at) + m * rest, size)

    def spells(size: Any) -> Term:
        return every(size, lambda j: digit(m, j, number(size)) == A(n - size + j))

    grows = proof.show("multiples grow", implies(s < y, m * s + m <= m * y)).for_all(s, y)
    is_small = proof.up_to(
        "the number is in range",
        n,
        lambda t: within(number(t), schedule_count(m, t)),
        each=lambda at: [
            proof["schedule"].at(n - 1 - at),
            grows.at(number(at), schedule_count(m, at)),
            grows.at(-1, number(at)),
        ],
    )
    case = proof.supposing(place=within(t - 1, n), spelt=spells(t - 1))
    one_digit = case.show(
        "a digit",
        spells(t).arguments[0](j),
        [
            unfold(number(t)),
            unfold(digit(m, j, number(t))),
            bounded_quotient(a=number(t), b=m, k=number(t - 1)),
        ],
        [bounded_quotient(a=number(t), b=m, k=number(t - 1) + 1)],
        [proof["schedule"].at(n - t), case["spelt"].at(j - 1)],
    )
    one_more = case.conclude("one more job", spells(t), one_digit.for_all(j)).for_all(t)
    spelt = proof.up_to("job by job", n, spells, each=lambda at: one_more.at(at + 1))
    whole = proof.show(
        "its digits", implies(within(j, n), digit(m, j, number(n)) == A(j)), spelt, instance(spells(n), j)
    )
    return is_small, whole.for_all(j), witness(_HAS_A_NUMBER, number(n))


@lemma(jobs.objective(A) >= OPT, sizes=SIZES, schedule=jobs.is_schedule(A))
def no_schedule_is_shorter(proof: Proof) -> Any:
    number, known = proof.obtain("its number", _HAS_A_NUMBER, each_schedule_has_a_number(), "schedule")
    same = every(n, lambda j: digit(m, j, number) == A(j))

    def load(schedule: Family, size: Any, machine: Any = i) -> Term:
        return sum_of(size, lambda j: when(schedule(j) == machine, c(machine, j)))

    digits = proof.show("its digits", same, known)
    loads = proof.up_to(
        "the same loads", n, lambda t: load(_numbered(number), t) == load(A, t), each=digits.at
    )
    return (
        [known, loads.for_all(i), at_most_max(n=_COUNT, f=_negated, k=number)],
        equal_maxima(n=m, f=lambda i: load(_numbered(number), n, i), g=lambda i: load(A, n, i)),
    )


@lemma(implies(j >= 0, within(digit(m, j, s), m)), size=m >= 1)
def digits_are_machines(proof: Proof) -> Any:
    """Each number stands for a schedule."""

    def are_machines(place: Any) -> Term:
        return for_any(s, lambda s: within(digit(m, place, s), m))

    case = proof.supposing(lower=(t <= 0) | are_machines(t - 1))
    one = case.show(
        "a digit is a machine",
        within(digit(m, t, s), m),
        ["lower", unfold(digit(m, t, s)), bounded_quotient(a=s, b=m, k=0)],
        instance(are_machines(t - 1), quotient(s, m)),
    )
    step = case.conclude("the next place", are_machines(t), one.for_all(s))
    places = proof.induct("place by place", t, are_machines(t), step.for_all(t)).for_all(t)
    return places.at(j), instance(are_machines(j), s)


_IS_ATTAINED = there_is(X, lambda X: jobs.is_schedule(X) & (jobs.objective(X) == OPT))


@lemma(_IS_ATTAINED, sizes=SIZES)
def some_schedule_is_optimal(proof: Proof) -> Any:
    several = proof.up_to("there is a schedule", n, lambda t: schedule_count(m, t) >= 1)
    number, known = proof.obtain(
        "the best number",
        some(_COUNT, lambda s: _negated(s) == -OPT),
        several,
        max_is_attained(n=_COUNT, f=_negated),
    )
    fits = proof.show(
        "it is a schedule",
        implies(within(j, n), within(digit(m, j, number), m)),
        digits_are_machines(s=number),
    )
    return known, fits.for_all(j), witness(_IS_ATTAINED, _numbered(number))


def _is_within_reach(X: Family) -> Term:
    return both(
        jobs.is_schedule(X),
        sum_of(n, lambda j: c(X(j), j)) <= m * OPT,
        implies(jobs.is_nonnegative(), (OPT >= 0) & every(n, lambda j: c(X(j), j) <= OPT)),
    )


@lemma(there_is(X, _is_within_reach), sizes=SIZES)
def lower_bounds(proof: Proof) -> Any:
    """An optimal schedule costs at most m·OPT in all, and without negative costs, no job exceeds OPT."""
    best, known = proof.obtain("an optimal schedule", _IS_ATTAINED, some_schedule_is_optimal())
    total = proof.up_to(
        "load by load",
        m,
        lambda t: sum_of(t, lambda i: jobs.load(best, i)) <= t * OPT,
        known,
        each=lambda machine: load_within_objective(jobs, best, machine),
    )
    each = proof.show(
        "a job",
        implies(jobs.is_nonnegative(), implies(within(j, n), c(best(j), j) <= OPT)),
        [known, job_within_makespan(A=best)],
    )
    reached = proof.show(
        "the bounds",
        _is_within_reach(best),
        [known, total, total_by_jobs(A=best), makespan_is_nonnegative(A=best), each.for_all(j)],
    )
    return reached, witness(there_is(X, _is_within_reach), best)
