"""Theorem 2: for n ≥ m ≥ 2 and 0 < ε ≤ 1/2, no proportional mechanism is a (3/2 − ε)-approximation.

On the triangular instance OPT is 1, and no schedule of makespan ≤ 3/2 − ε is mean-efficient.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.families import lower_bound_instance
from proofs.claim import Claim, Matrix, Scope, Twin, needs, on_table
from proofs.claims import mean_efficiency
from proofs.lemmas.permutations import mirror, mirrored_sum
from proofs.lemmas.schedules import load_covers_two_jobs, load_within_objective, objective_is_a_load
from proofs.lemmas.sums import single_term
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves, witness
from proofs.trusted.logic.notation import every, implies, sum_of, there_is, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, X, c, epsilon, i, m, n

HALF = Fraction(1, 2)
LIMIT = 3 * HALF - epsilon
CALL = calling(lower_bound_instance, m, n, epsilon)
ENTRIES = "c is lower_bound_instance(m, n, ε)"
ATTAINS_ONE = there_is(X, lambda X: jobs.is_schedule(X) & (jobs.objective(X) == 1))
STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "epsilon": (epsilon > 0) & (epsilon <= HALF),
        ENTRIES: every(m, n, lambda i, j: c(i, j) == CALL.result(i, j)),
        "A is a schedule": jobs.is_schedule(A),
    },
    then={
        "the call is allowed": CALL.requires,
        "it has m rows of n costs": (CALL.result.length == m)
        & every(m, lambda i: CALL.result(i).length == n),
        "no cost is negative": jobs.is_nonnegative(),
        "some schedule has makespan 1": ATTAINS_ONE,
        "no schedule is shorter than 1": jobs.objective(A) >= 1,
        "no schedule within 3/2 − ε is mean-efficient": implies(
            jobs.objective(A) <= LIMIT, ~jobs.is_mean_efficient(A)
        ),
        "no schedule within 3/2 − ε is proportionable": implies(
            jobs.objective(A) <= LIMIT, ~mean_efficiency.is_proportionable(jobs, A)
        ),
    },
)


@proves(STATEMENT)
def theorem_2(proof: Proof) -> Any:
    entries, assigned = proof[ENTRIES], proof["A is a schedule"]
    signs = proof.show("signs", jobs.is_nonnegative(), entries)

    def diagonal(j: Term) -> Term:
        return when(j < m, j, 0)

    unit = proof.show(
        "the diagonal's loads",
        implies(within(i, m), jobs.load(diagonal, i) == 1),
        [single_term(k=i, f=lambda j: when(diagonal(j) == i, c(i, j))), entries],
    )
    attained = proof.show(
        "the diagonal's makespan",
        jobs.objective(diagonal) == 1,
        unit.for_all(i),
        objective_is_a_load(jobs, diagonal),
    )

    def placing(job: Any) -> list[Any]:
        """The job's machine bears that job, and its own diagonal job if it has that too."""
        at = A(job)
        bears = load_covers_two_jobs(i=at, j=job, k=at), signs, load_within_objective(jobs, A, at)
        return [bears, assigned.at(job), entries.at(at, job), entries.at(at, at)]

    at_least_one = proof.show("the last job costs at least 1", jobs.objective(A) >= 1, placing(m - 1))

    short = proof.supposing(jobs.objective(A) <= LIMIT)
    forced = short.up_to(
        "from the last job down, each is on its own machine",
        m,
        lambda t: every(m, lambda j: implies(j >= m - t, A(j) == j)),
        each=lambda done: placing(m - 1 - done),
    )
    total = short.up_to(
        "the total is at least m",
        m,
        lambda t: CostTerms(c, t, n).total(A) >= t,
        forced,
        each=lambda a: [load_covers_two_jobs(i=a, j=a, k=a), signs, entries.at(a, a)],
    )

    def row_bound(i: Any, columns: Any) -> Term:
        above = 3 * HALF * (columns - 1 - i) - when(columns > i + 1, HALF * epsilon)
        return when(columns <= i, HALF * columns, HALF * i + 1 + above)

    row = proof.up_to(
        "a row's sum",
        n,
        lambda t: implies(within(i, m), CostTerms(c, m, t).row(i) <= row_bound(i, when(t < m, t, m))),
        each=lambda job: entries.at(i, job),
    )
    opposite = mirror(m - 1)
    paired = proof.up_to(
        "two opposite rows sum to at most 2m, and the outermost to less",
        m,
        lambda t: (
            sum_of(t, jobs.row) + sum_of(t, lambda a: jobs.row(opposite(a)))
            <= 2 * m * t - when(t > 0, HALF * epsilon)
        ),
        each=lambda a: [row(i=a), row(i=opposite(a))],
    )
    grand = proof.show(
        "the table sums to less than m²",
        jobs.grand_total() < m * m,
        paired,
        mirrored_sum(k=m - 1, f=jobs.row),
    )
    return (
        [signs, attained, witness(ATTAINS_ONE, diagonal), at_least_one],
        short.conclude("not mean-efficient", ~jobs.is_mean_efficient(A), total, grand),
        [mean_efficiency.theorem_6(), assigned],
    )


def _run(epsilon: Any, machines: int, jobs: int, assignment: tuple[int, ...]) -> None:
    values = {**on_table(lower_bound_instance(machines, jobs, epsilon)), "epsilon": epsilon, "A": assignment}
    demand_conclusions(
        STATEMENT, "no schedule is shorter than 1", "no schedule within 3/2 − ε is mean-efficient", **values
    )


def _epsilon_of(rows: Matrix) -> Any:
    return 3 - 2 * rows[0][1]


def _checks(scope: Scope) -> Iterator[Check]:
    small = Symbolic(_epsilon_of(scope.given.rows)) if scope.given else Symbolic.named("epsilon")
    for assignment in scope.schedules(in_any_order=True):
        yield Check(
            "lower_bound_instance",
            scope.size,
            _run,
            {"epsilon": small, "machines": scope.machines, "jobs": scope.jobs, "assignment": assignment},
            [small > 0, small <= HALF],
            lambda epsilon, machines, jobs, **_: call(
                "generate", "lower-bound", machines, jobs, epsilon=epsilon
            ),
        )


def _misfit(scope: Scope) -> str | None:
    if not scope.jobs >= scope.machines >= 2:
        return "it needs at least 2 machines, and as many jobs"
    if given := scope.given:
        small = _epsilon_of(given.rows)
        if not 0 < small <= HALF or given.rows != lower_bound_instance(scope.machines, scope.jobs, small):
            return "it is about the instance of Theorem 2"
    return needs(scope)


CLAIM = Claim(
    theorems=[theorem_2],
    example={"m": 2, "n": 3},
    twins=[
        Twin(
            "no schedule within 3/2 − ε/2 is mean-efficient",
            Statement(
                STATEMENT.given,
                {"": implies(jobs.objective(A) <= LIMIT + HALF * epsilon, ~jobs.is_mean_efficient(A))},
            ),
        )
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 3), (3, 4), (4, 4)],
    code=[lower_bound_instance],
    misfit=_misfit,
    covers="this table",
)
