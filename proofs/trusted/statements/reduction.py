"""Lemma 4.2: α-envy-free β-approximation is no easier on normalized instances than on general ones.

`embed` puts the table c into a normalized table d, with one more machine and one more job, and `map_back`
turns a β-approximate α-envy-free outcome on d into one on c. Any schedule B may stand in for the optimal
one in the choice of the row sum K. The paper's d is ours in another unit, η = 1/K.
"""

from impl.mechanisms.reduction import embed, map_back, separating_total
from proofs.trusted.logic.notation import Family, every, for_any, implies, reals
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.calls import each_is_allowed, has_size
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, B, X, alpha, c, m, n, p

eta, beta, K = reals("eta beta K")
EMBEDS = calling(embed, jobs.costs, K)
EMBEDDED = EMBEDS.result
larger = CostTerms(EMBEDDED, m + 1, n + 1)
LIMIT = beta * jobs.objective(B)
TOTAL = calling(separating_total, jobs.costs, LIMIT)
BACK = calling(map_back, jobs.costs, K, sequence(n + 1, A), sequence(m + 1, p), alpha)
SCHEDULE, PAYMENTS = BACK.result


def approximates(table: CostTerms, schedule: Family) -> Term:
    """The schedule is within β of every other."""
    return for_any(
        X, lambda X: implies(table.is_schedule(X), table.objective(schedule) <= beta * table.objective(X))
    )


def is_separating(longest: Term) -> Term:
    """K meets the paper's two conditions on 1/η, for makespans up to `longest`."""
    return (n * longest < K) & every(m, lambda i: longest + jobs.row(i) < K)


STATEMENT = Statement(
    given={
        "sizes": (m >= 1) & (n >= 1),
        "no cost is negative": jobs.is_nonnegative(),
        "beta": beta >= 1,
        "B is a schedule": jobs.is_schedule(B),
        "K is separating_total(c, β·makespan(B)), or any sum that separates": (TOTAL.result == K)
        | is_separating(LIMIT),
        "A is a schedule of d = embed(c, K)": larger.is_schedule(A),
        "A is β-approximate on d": approximates(larger, A),
        "(A, p) is α-envy-free on d": larger.is_envy_free(A, p, alpha),
        "separating_total keeps its contract": TOTAL.keeps_contract,
        "map_back(c, K, A, p, α) keeps its contract": BACK.keeps_contract,
    },
    then={
        "each call is allowed": each_is_allowed(TOTAL, EMBEDS),
        "d has one more machine and one more job": has_size(EMBEDDED, m + 1, n + 1),
        "d is a normalized instance": larger.is_nonnegative() & larger.is_normalized(),
        "map_back accepts the outcome": BACK.requires,
        "each job has an entry, and each machine a payment": (SCHEDULE.length == n) & (PAYMENTS.length == m),
        "the result is a schedule of c": jobs.is_schedule(SCHEDULE),
        "it is β-approximate on c": approximates(jobs, SCHEDULE),
        "it is α-envy-free on c": jobs.is_envy_free(SCHEDULE, PAYMENTS, alpha),
    },
)

scaled = CostTerms(lambda i, j: eta * c(i, j), m, n)
UNIT = Statement(
    given={"sizes": SIZES, "eta": eta > 0},
    then={
        "makespans are η times as long": scaled.objective(A) == eta * jobs.objective(A),
        "p is α-envy-free on η·c exactly when p/η is on c": (
            scaled.is_envy_free(A, p, alpha) == jobs.is_envy_free(A, lambda i: p(i) / eta, alpha)
        ),
    },
)

THEOREMS = {"Lemma 4.2": STATEMENT, "another unit": UNIT}
CODE = [map_back, embed, separating_total]
