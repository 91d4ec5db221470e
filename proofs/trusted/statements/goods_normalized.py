"""Theorem 5: for goods with equal row sums, a proportional mechanism attains the optimal egalitarian welfare.

On the negated values, `shortest_then_cheapest` maximises min_i v_i(A_i) and, subject to that, Σ_i v_i(A_i).
Then the transfers q_i = v_i(A_i) − v_i([n])/m are proportional. This is Theorem 3 on negative costs.
"""

from impl.mechanisms.normalized import shortest_then_cheapest
from impl.mechanisms.payments import proportional_payments
from impl.spec.schedules import as_costs, egalitarian_welfare
from proofs.trusted.logic.notation import for_any, implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.normalized import INSTANCE
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import as_chores, jobs
from proofs.trusted.words.goods import gives_fair_shares, has_the_mean_value
from proofs.trusted.words.variables import A, X, n

OPTIMAL = for_any(X, lambda X: implies(jobs.is_schedule(X), jobs.welfare(A) >= jobs.welfare(X)))
MOST_VALUABLE = for_any(
    X,
    lambda X: implies(
        jobs.is_schedule(X) & (jobs.welfare(X) >= jobs.welfare(A)), jobs.total(A) >= jobs.total(X)
    ),
)

ANY_TIE = Statement(
    given={
        **INSTANCE,
        "A is an allocation": jobs.is_schedule(A),
        "no allocation as good as A has a better total": MOST_VALUABLE,
    },
    then={
        "the total value is at least the mean": has_the_mean_value(A),
        "the transfers are proportional": gives_fair_shares(A, jobs.paper_payments(A)),
    },
)

CALL = calling(shortest_then_cheapest, as_chores.costs, names={"result[]": A})
STATEMENT = Statement(
    given={**INSTANCE, "on the negated values, shortest_then_cheapest returns A": CALL.keeps_contract},
    then={
        "it has an entry for each good": CALL.result.length == n,
        "every good is assigned once": jobs.is_schedule(A),
        "no allocation has a higher egalitarian welfare": OPTIMAL,
        "none that is as good has a higher total value": MOST_VALUABLE,
        **ANY_TIE.then,
    },
)

THEOREMS = {"Theorem 5": STATEMENT, "however ties are broken": ANY_TIE}
CODE = [shortest_then_cheapest, proportional_payments, as_costs, egalitarian_welfare]
