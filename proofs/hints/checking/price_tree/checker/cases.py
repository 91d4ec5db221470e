"""A schedule within the limits lies in the first case, and stays on its side of a split."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from impl.checking.price_tree.checker import decided, first_case, is_case, is_sibling, lists_jobs
from proofs.hints.checking.price_tree.knapsack import increases, over
from proofs.hints.checking.rivals import SYMBOLS
from proofs.hints.pinning import returns
from proofs.lemmas.under_terms import uses_only
from proofs.tactics.proof import Fact, Proof
from proofs.trusted.logic.notation import Family, both, every, for_any, implies, some, there_is, when, within
from proofs.trusted.logic.terms import Term, substitution
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Formulas, Notes
from proofs.trusted.words.definitions import CostTerms, jobs, maps_into
from proofs.trusted.words.rivals import allowed
from proofs.trusted.words.variables import X, c, j, m, n

STARTS = "a schedule within the limits lies in the first case"
SIDE = "a schedule on this side of the split stays"


def of_schedule(schedule: Any, formula: Term) -> Term:
    return substitution({X: schedule})(formula)


def always(formula: Term) -> Term:
    return for_any(X, lambda schedule: of_schedule(schedule, formula))


def for_some(formula: Term) -> Term:
    return there_is(X, lambda schedule: of_schedule(schedule, formula))


def for_any_schedule(hint: Callable[[Proof, Any], Any]) -> Callable[[Proof, Any], Fact]:
    """A hint for `always(P)`, from one for P."""

    def general(proof: Proof, s: Any) -> Fact:
        one = SimpleNamespace(**{**vars(s), "goal": s.goal.arguments[0](X)})
        return proof.show("any schedule", one.goal, hint(proof, one)).for_all(X)

    return general


def has(listed: Any, job: Any) -> Term:
    return some(listed.length, lambda at: listed(at) == job)


def lies_in(case: Any) -> Term:
    return every(n, lambda j: has(case(X(j)), j))


def lies_in_one_of(cases: Any) -> Term:
    return some(cases.length, lambda at: lies_in(cases(at)))


def keeps_to(limits: Any, costs: CostTerms = jobs) -> Term:
    return every(m, lambda i: costs.load(X, i) <= limits(i))


def _starts(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_in_the_table(s))
    goods = case.up_to(
        "a load has this job and at most all the goods",
        n,
        lambda t: (
            CostTerms(c, m, t).load(X, X(j))
            >= over(lambda a: c(X(j), a) < 0, lambda a: c(X(j), a), t)
            + when(within(j, t) & (c(X(j), j) >= 0), c(X(j), j))
        ),
    )
    job = case.show(
        "a job",
        implies(within(j, n), has(s.result(X(j)), j)),
        [goods, case["this''"].at(X(j)), case["this"].at(j), case["this'"].at(j)],
        case["all those pass"].at(X(j), j),
    )
    return case.conclude("all jobs", lies_in(s.result), job.for_all(j))


def _in_the_table(s: Any) -> list[Term]:
    return [jobs.is_schedule(X), uses_only(allowed), keeps_to(s.limits)]


def a_sibling_is_there(step: Any) -> Term:
    return some(step.siblings.length, lambda at: X(step.siblings(at)) == step.machine)


def _on_this_side(s: Any) -> list[Term]:
    is_there = X(s.step.job) == s.step.machine
    side = when(s.goes_there, is_there, ~is_there & ~a_sibling_is_there(s.step))
    return [jobs.is_schedule(X), lies_in(s.case), side]


def _side(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_on_this_side(s))
    job = case.supposing(within(j, n))
    at, known = job.obtain("its place", has(s.case(X(j)), j), case["this'"].at(j))
    stays = job.conclude(
        "a job",
        has(s.result(X(j)), j),
        known,
        case["this"].at(j),
        case["all those pass"].at(X(j), at),
        "this''",
    )
    return case.conclude("all jobs", lies_in(s.result), stays.for_all(j))


def _all_listed(case: Any, claim: Family) -> Term:
    return every(m, lambda i: every(case(i).length, lambda at: claim(i, case(i, at))))


def _can_fit(s: Any) -> Formulas:
    def fits(i: Term, j: Term) -> Any:
        goods = over(lambda a: c(i, a) < 0, lambda a: c(i, a))
        return allowed(i, j) & ((c(i, j) < 0) | (goods + c(i, j) <= s.limits(i)))

    return {
        "only pairs that can fit are listed": _all_listed(s.result, fits),
        "all those are": every(m, n, lambda i, j: implies(fits(i, j), has(s.result(i), j))),
    }


def _takes_one_side(s: Any) -> Formulas:
    def stays(i: Term, j: Term) -> Term:
        is_named = (j == s.step.job) | has(s.step.siblings, j)
        there = i == s.step.machine
        return when(s.goes_there, implies(j == s.step.job, there), implies(is_named, ~there))

    return {"the other side is left out": _all_listed(s.result, stays)}


def _can_swap(s: Any) -> Term:
    job, other = s.step.job, s.other
    follows = every(
        m, lambda i: (c(i, other) == c(i, job)) & implies(has(s.case(i), job), has(s.case(i), other))
    )
    return both(within(other, n), has(s.case(s.step.machine), job), follows)


NOTES = {
    lists_jobs: returns(lambda s: maps_into(s.jobs, s.jobs.length, s.n) & increases(s.jobs, s.jobs.length)),
    is_case: returns(lambda s: (s.case.length == m) & every(m, lambda i: meaning(lists_jobs, n, s.case(i)))),
    is_sibling: returns(_can_swap),
    first_case: Notes(
        promises=lambda s: {STARTS: implies(both(*_in_the_table(s)), lies_in(s.result))},
        at_end=_can_fit,
        hints={STARTS: _starts},
        symbols=SYMBOLS,
    ),
    decided: Notes(
        promises=lambda s: {SIDE: always(implies(both(*_on_this_side(s)), lies_in(s.result)))},
        at_end=_takes_one_side,
        hints={SIDE: for_any_schedule(_side)},
    ),
}
