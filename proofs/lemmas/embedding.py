"""The table that `embed` returns, with its one more machine and one more job."""

from proofs.lemmas.choices import equal_maxima
from proofs.lemmas.schedules import makespan_is_nonnegative
from proofs.lemmas.sums import single_term, two_terms
from proofs.tactics.proof import Facts, Proof, lemma, unfold
from proofs.trusted.logic.notation import every, family, implies, when, within
from proofs.trusted.logic.terms import REAL
from proofs.trusted.statements.reduction import EMBEDDED, K
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, X, c, i, j, k, m, n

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
def the_larger_instance(proof: Proof) -> Facts:
    """No entry is negative, and each row sums to K."""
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
def extending_a_schedule(proof: Proof) -> Facts:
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
