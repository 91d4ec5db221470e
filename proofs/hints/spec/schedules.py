"""The loops of `impl.spec.schedules` compute the sums that define them."""

from typing import Any

from impl.spec.schedules import bundles, by_bundle, loads
from proofs.tactics.proof import Proof, witness
from proofs.trusted.logic.notation import every, implies, some, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.words.variables import A, c, j, m


def _listed_so_far(s: Any, t: Term) -> Formulas:
    def each(claim: Any) -> Term:
        return every(m, lambda i: every(s.held(i).length, lambda at: claim(i, at, s.held(i, at))))

    return {
        "only its jobs": each(lambda i, at, job: within(job, t) & (A(job) == i)),
        "in order": each(lambda i, at, job: implies(at > 0, s.held(i, at - 1) < job)),
        "all its jobs": every(t, lambda job: _is_listed(s.held, job)),
    }


def _is_listed(held: Any, job: Term) -> Term:
    return some(held(A(job)).length, lambda at: held(A(job), at) == job)


def _stays_listed(proof: Proof, s: Any) -> Any:
    old, t = s.loops[0].head.held, s.loops[0].turns
    case = proof.supposing(_is_listed(old, j))
    at, known = case.obtain("its place", _is_listed(old, j), "this")
    kept = case.conclude("it stays", _is_listed(s.held, j), known, witness(_is_listed(s.held, j), at))
    added = witness(_is_listed(s.held, j), old(A(t)).length)
    length = proof.show("the bundle has a length", old(A(t)).length >= 0, proof.labels())
    return proof.show(
        "a job", s.goal.arguments[0](j), kept, added, length, proof["all its jobs"].at(j)
    ).for_all(j)


def _is_listed_at_the_end(proof: Proof, s: Any) -> Any:
    case = proof.supposing(_is_listed(s.held, j))
    at, known = case.obtain("its place", _is_listed(s.held, j), "this")
    is_in = s.goal.arguments[0](j).arguments[1]
    found = case.conclude("it is there", is_in, known, witness(is_in, at))
    return proof.show("a job", s.goal.arguments[0](j), found, proof["all its jobs"].at(j)).for_all(j)


NOTES = {
    bundles: Notes(
        [Loop(_listed_so_far)],
        hints={"all its jobs": _stays_listed, "a bundle has all its machine's jobs": _is_listed_at_the_end},
    ),
    loads: Notes(
        [
            Loop(
                lambda s, t: {
                    "the jobs so far": every(
                        m, lambda i: s.load(i) == sum_of(t, lambda j: when(A(j) == i, c(i, j)))
                    )
                }
            )
        ]
    ),
    by_bundle: Notes(
        [
            Loop(
                lambda s, t: {
                    "the jobs so far": every(
                        m, lambda k: s.sums(k) == sum_of(t, lambda j: when(A(j) == k, s.amounts(j)))
                    )
                }
            )
        ]
    ),
}
