"""Theorem 6 and Corollary 5.4: payments can make a schedule proportional exactly when it is mean-efficient.

Then p_i = c_i(A_i) − c_i([n])/m does it. The entries may have any sign, so goods are negative costs.
"""

from impl.mechanisms.payments import proportional_payments
from impl.spec.proportionality import is_proportional
from impl.spec.schedules import as_costs
from proofs.trusted.logic.notation import every, implies, sum_of, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import SIZES, as_chores, is_proportionable, jobs
from proofs.trusted.words.goods import gives_fair_shares, has_the_mean_value
from proofs.trusted.words.variables import A, m, n, p, q

STATEMENT = Statement(
    given={"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)},
    then={
        "A is proportionable exactly when mean-efficient": (
            is_proportionable(jobs, A) == jobs.is_mean_efficient(A)
        ),
        "the paper's payments are then proportional": implies(
            jobs.is_mean_efficient(A), jobs.is_proportional(A, jobs.paper_payments(A))
        ),
    },
)
HAS_TRANSFERS = there_is(q, lambda q: gives_fair_shares(A, q))
FOR_GOODS = Statement(
    given=STATEMENT.given,
    then={
        "proportional on the negated values is what the paper calls so for goods": (
            as_chores.is_proportional(A, lambda i: -q(i)) == gives_fair_shares(A, q)
        ),
        "A is proportionable exactly when its total value is at least the mean": (
            has_the_mean_value(A) == HAS_TRANSFERS
        ),
        "the paper's transfers are then proportional": implies(
            has_the_mean_value(A), gives_fair_shares(A, jobs.paper_payments(A))
        ),
    },
)
AS_IN_THE_PAPER = every(
    m, lambda i: jobs.load(A, i) - p(i) <= sum_of(m, lambda k: jobs.cost(A, i, k) - p(k)) / m
)
DEFINITION = Statement(
    given=STATEMENT.given,
    then={"is_proportional is Definition 2.4": jobs.is_proportional(A, p) == AS_IN_THE_PAPER},
)
PAYS = calling(proportional_payments, jobs.costs, sequence(n, A))
PAYMENTS = Statement(
    given={**STATEMENT.given, "A is mean-efficient": jobs.is_mean_efficient(A)},
    then={
        "proportional_payments may be called": PAYS.requires,
        "each machine has a payment": PAYS.result.length == m,
        "it is the paper's": every(m, lambda i: PAYS.result(i) == jobs.paper_payments(A)(i)),
    },
)

THEOREMS = {
    "Theorem 6": STATEMENT,
    "Corollary 5.4": FOR_GOODS,
    "Definition 2.4": DEFINITION,
    "the payments": PAYMENTS,
}
CODE = [proportional_payments, is_proportional, as_costs]
