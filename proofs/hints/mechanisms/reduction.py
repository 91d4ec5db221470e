"""Why the embedded instance is normalized, and why a short schedule of it keeps old and new apart."""

from impl.mechanisms.reduction import _can_embed, embed, map_back, separating_total
from proofs.hints.writing import Formulas, State, hint, pin, with_symbols
from proofs.lemmas.embedding import extending_a_schedule, the_larger_instance
from proofs.lemmas.schedules import job_within_makespan
from proofs.tactics.proof import Facts, Proof
from proofs.trusted.logic.notation import every, implies, max_of, symbol_of, within
from proofs.trusted.statements.reduction import EMBEDDED, K, larger
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, j, m, n

with_symbols({"total": symbol_of(K)}, embed, map_back)


@hint(map_back, "every job is assigned once", "α-envy-free on the original", "the makespan is kept")
def _apart(proof: Proof, s: State) -> Facts:
    """No job costs more than the makespan, so the new machine has the new job and no other."""
    signs = proof.show("the signs", larger.is_nonnegative(), the_larger_instance(d=EMBEDDED), proof.facts())
    apart = proof.show(
        "old and new do not mix",
        implies(within(j, n + 1), within(A(j), m + 1) & ((A(j) == m) == (j == n))),
        [job_within_makespan(c=EMBEDDED, m=m + 1, n=n + 1), signs, proof.facts()],
    )
    return apart.for_all(j), apart(j=n), extending_a_schedule(d=EMBEDDED, X=A)


@pin(separating_total)
def _margin(s: State) -> Formulas:
    above = s.result - 1
    return {"the margin is 1": (above == n * s.longest) | (above == s.longest + max_of(m, jobs.row))}


@pin(_can_embed)
def _no_room_to_spare(s: State) -> Formulas:
    fits = (n >= 1) & jobs.is_nonnegative() & every(m, lambda i: jobs.row(i) == s.total)
    return {"the new job may cost nothing": implies(fits, s.result)}
