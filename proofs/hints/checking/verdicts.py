"""Why the functions of `impl.checking.verdicts` keep their contracts."""

from typing import Any

from impl.checking.verdicts import Envy, first_misplaced, first_outside_limits, worst_envy
from impl.spec.terms import job_counts
from proofs.trusted.logic.notation import Family, both, every, implies, some, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.values import either, same
from proofs.trusted.words.variables import A


def _placed_so_far(s: Any, t: Term) -> Formulas:
    return {
        "the jobs so far are well placed": every(
            t, lambda job: within(A(job), s.allowed.length) & s.allowed(A(job), job)
        )
    }


def _within_limits_so_far(s: Any, t: Term) -> Formulas:
    least, most = s.terms.min_jobs, s.terms.max_jobs
    count = meaning(job_counts, least.length, s.assignment)
    return {
        "the machines so far are within their limits": every(
            t, lambda i: (least(i) <= count(i)) & (count(i) <= most(i))
        )
    }


def _shortfall(s: Any, i: Term, k: Term) -> Term:
    return as_term(s.scale * s.graph.weights(i, k) - s.paid(i) + s.paid(k))


def _worst_so_far(s: Any, is_done: Family) -> Formulas:
    (envier, envied, amount), looks_at = s.worst, s.graph.looks_at

    def is_covered(i: Term, at: Term) -> Term:
        return implies(is_done(i, at), _shortfall(s, i, looks_at(i, at)) <= amount)

    is_an_arc = some(looks_at(envier).length, lambda at: envied == looks_at(envier, at))
    return {
        "no arc so far falls shorter": every(
            s.paid.length, lambda i: every(looks_at(i).length, lambda at: is_covered(i, at))
        ),
        "the amount is 0 or that of an arc": both(amount == 0, envier == 0, envied == 0)
        | both(amount > 0, within(envier, s.paid.length), is_an_arc, amount == _shortfall(s, envier, envied)),
    }


def _keeps_the_first(before: Any, now: Any) -> Formulas:
    amount = _shortfall(now, now.i, now.k)
    kept = either(amount > before.worst.scaled, Envy(now.i, now.k, amount), before.worst)
    return {"only a larger amount replaces the worst": same(now.worst, kept)}


NOTES = {
    first_misplaced: Notes([Loop(_placed_so_far)]),
    first_outside_limits: Notes([Loop(_within_limits_so_far)]),
    worst_envy: Notes(
        [
            Loop(lambda s, t: _worst_so_far(s, lambda i, at: i < t)),
            Loop(
                lambda s, t: _worst_so_far(s, lambda i, at: (i < s.i) | ((i == s.i) & (at < t))),
                turn=_keeps_the_first,
            ),
        ]
    ),
}
