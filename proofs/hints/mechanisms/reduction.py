"""Why the embedded instance is normalized, and why a short schedule of it keeps old and new apart."""

from typing import Any

from impl.mechanisms.reduction import _can_embed, embed, map_back, separating_total
from proofs.lemmas.choices import at_most_max, equal_maxima
from proofs.lemmas.schedules import job_within_makespan, makespan_is_nonnegative
from proofs.lemmas.sums import single_term, two_terms
from proofs.tactics.proof import Proof, lemma, unfold
from proofs.trusted.logic.notation import every, family, implies, max_of, symbol_of, when, within
from proofs.trusted.logic.terms import REAL, as_term
from proofs.trusted.statements.reduction import EMBEDDED, K, is_separating
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.verifier.notes import Notes
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, X, alpha, c, i, j, k, m, n, p

CAN_EMBED = as_term(meaning(_can_embed, jobs.costs, K))
# The lemmas speak of a table d with the same entries, which keeps their terms small.
d = family("d", REAL, 2)
larger = CostTerms(d, m + 1, n + 1)
IS_EMBEDDED = every(m + 1, n + 1, lambda i, j: d(i, j) == EMBEDDED(i, j))
_GIVEN = {"sizes": (m >= 1) & (n >= 1), "signs": jobs.is_nonnegative(), "entries": IS_EMBEDDED}


@lemma(
    larger.is_nonnegative() & every(m + 1, lambda i: larger.row(i) == K),
    **_GIVEN,
    room=every(m, lambda i: jobs.row(i) <= K),
)
def the_larger_instance(proof: Proof) -> Any:
    entries, signs, room = proof["entries"], proof["signs"], proof["room"]
    first_row = two_terms(j=-1, k=-1, f=lambda j: c(0, j))
    positive = proof.show("K is not negative", K >= 0, first_row, signs, room.at(0))
    cell = proof.show(
        "an entry",
        implies(within(i, m + 1) & within(j, n + 1), d(i, j) >= 0),
        [positive, entries.at(i, j), signs.at(i, j), room.at(i)],
    )
    old = proof.up_to(
        "the old jobs",
        n,
        lambda t: implies(
            within(i, m + 1), CostTerms(d, m, t).row(i) == when(i < m, CostTerms(c, m, t).row(i), t * d(m, 0))
        ),
        entries.at(m, 0),
        each=lambda job: entries.at(i, job),
    )
    row = proof.show(
        "a row",
        implies(within(i, m + 1), larger.row(i) == K),
        [old, unfold(larger.row(i)), entries.at(i, n), entries.at(m, 0)],
    )
    return cell.for_all(i, j), row.for_all(i)


@lemma(
    every(m, m, lambda i, k: larger.cost(A, i, k) == jobs.cost(X, i, k))
    & (larger.objective(A) == jobs.objective(X)),
    **_GIVEN,
    old=every(n, lambda j: within(X(j), m) & (A(j) == X(j))),
    new=A(n) == m,
)
def extending_a_schedule(proof: Proof) -> Any:
    """With the new job on the new machine, the costs and the makespan stay as they are."""
    entries = proof["entries"]
    old = proof.up_to(
        "the old jobs",
        n,
        lambda t: implies(within(i, m), CostTerms(d, m, t).cost(A, i, k) == CostTerms(c, m, t).cost(X, i, k)),
        each=lambda job: [entries.at(i, job), proof["old"].at(job)],
    )
    cost = proof.show(
        "a cost",
        implies(within(i, m) & within(k, m), larger.cost(A, i, k) == jobs.cost(X, i, k)),
        [old, unfold(larger.cost(A, i, k))],
    )
    idle = proof.show(
        "the new machine bears nothing",
        larger.load(A, m) == 0,
        [single_term(n=n + 1, k=n, f=lambda j: when(A(j) == m, d(m, j))), entries.at(m, n), "old"],
    )
    return cost.for_all(i, k), proof.show(
        "the makespan",
        larger.objective(A) == jobs.objective(X),
        [equal_maxima(n=m, f=lambda i: larger.load(A, i), g=lambda i: jobs.load(X, i)), cost(k=i).for_all(i)],
        [idle, unfold(larger.objective(A)), makespan_is_nonnegative(A=X), "signs"],
    )


@lemma(
    jobs.is_schedule(A)
    & (jobs.objective(A) == larger.objective(A))
    & implies(larger.is_envy_free(A, p, alpha), jobs.is_envy_free(A, p, alpha)),
    **_GIVEN,
    larger_signs=larger.is_nonnegative(),
    schedule=larger.is_schedule(A),
    short=is_separating(larger.objective(A)),
)
def a_short_schedule(proof: Proof) -> Any:
    at = A(j)
    placed = proof.show(
        "a job costs at most the makespan",
        implies(within(j, n + 1), within(at, m + 1) & (d(at, j) <= larger.objective(A))),
        [job_within_makespan(c=d, m=m + 1, n=n + 1), "schedule", "larger_signs"],
    )
    apart = proof.show(
        "old and new do not mix",
        implies(within(j, n + 1), within(at, m + 1) & ((at == m) == (j == n))),
        [placed, proof["entries"].at(at, j), "short"],
    )
    old = proof.show("the old jobs", jobs.is_schedule(A), apart.for_all(j))
    kept = proof.show(
        "the costs and the makespan",
        extending_a_schedule(X=A).formula.arguments[1],
        [extending_a_schedule(X=A), old, apart(j=n), "signs", "entries"],
    )
    return old, kept


def _normalized(proof: Proof, s: Any) -> Any:
    return the_larger_instance(d=EMBEDDED)


def _maps_back(proof: Proof, s: Any) -> Any:
    return the_larger_instance(d=EMBEDDED), a_short_schedule(d=EMBEDDED)


_SYMBOLS = {"total": symbol_of(K)}
NOTES = {
    separating_total: Notes(
        at_end=lambda s: {
            "the margin is 1": (s.result - 1 == n * s.longest)
            | (s.result - 1 == s.longest + max_of(m, jobs.row))
        },
        hints={"old and new cannot mix": lambda proof, s: at_most_max(n=m, f=jobs.row).for_all(k)},
    ),
    _can_embed: Notes(
        at_end=lambda s: {
            "the new job may cost nothing": implies(
                (n >= 1) & jobs.is_nonnegative() & every(m, lambda i: jobs.row(i) == s.total), s.result
            )
        }
    ),
    embed: Notes(hints={"a normalized instance": _normalized}, symbols=_SYMBOLS),
    map_back: Notes(
        hints=dict.fromkeys(
            ["every job is assigned once", "α-envy-free on the original", "the makespan is kept"], _maps_back
        ),
        symbols=_SYMBOLS,
    ),
}
