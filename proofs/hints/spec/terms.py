"""Why `originals` lists each job as often as it has copies."""

from typing import Any

from impl.spec.terms import originals
from proofs.tactics.proof import Proof, unfoldings
from proofs.trusted.logic.notation import Family, every, implies, sum_of, when, within
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.words.variables import j

COUNTED = "the jobs so far have their copies, and the others none"


def _occurrences(job: Term, listed: Family, size: Term) -> Term:
    return sum_of(size, lambda at: when(listed(at) == job, 1), INT)


def _copied_so_far(s: Any, t: Term) -> Formulas:
    size = s.jobs.length
    return {
        "only the jobs so far": every(size, lambda at: within(s.jobs(at), t)),
        "in order": every(size, lambda at: implies(at > 0, s.jobs(at - 1) <= s.jobs(at))),
        COUNTED: every(
            s.copies.length, lambda job: _occurrences(job, s.jobs, size) == when(job < t, s.copies(job))
        ),
    }


def _one_more_job(proof: Proof, s: Any) -> Any:
    old = s.loops[0].head.jobs
    sizes = proof.show("the sizes", (old.length >= 0) & (s.count >= 0), proof.labels())
    kept = proof.up_to(
        "the old copies", old.length, lambda t: _occurrences(j, s.jobs, t) == _occurrences(j, old, t)
    )

    def adds_up(t: Term) -> Term:
        added = when(j == s.job, t - old.length)
        return implies(
            t >= old.length, _occurrences(j, s.jobs, t) == _occurrences(j, old, old.length) + added
        )

    counted = proof.up_to("the new copies", s.jobs.length, adds_up, kept, sizes)
    return proof.show("a job", s.goal.arguments[0](j), counted, sizes, proof[COUNTED].at(j)).for_all(j)


def _none_yet(proof: Proof, s: Any) -> Any:
    return list(unfoldings(s.goal, lambda _: True))


NOTES = {
    originals: Notes(
        [Loop(_copied_so_far)], hints={f"{COUNTED}, at first": _none_yet, COUNTED: _one_more_job}
    )
}
