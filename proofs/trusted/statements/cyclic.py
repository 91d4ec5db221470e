"""Theorem 9: for 0 < α < 1, Algorithm 2 ends, is α-cyclic-envy-free, and has makespan ≤ M/(1 − α).

The paper's ε is 1 − α.
"""

from impl.mechanisms.cyclic import cyclic, cyclic_factor, cyclic_payments
from impl.mechanisms.on_jobs import cyclic_on_jobs
from proofs.trusted.logic.notation import power, sum_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.calls import each_is_allowed
from proofs.trusted.words.definitions import bundles, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, M, alpha, m, n, owner

CALL = calling(cyclic, bundles.costs, alpha, names=OWNERS)
A = moved(owner)
FACTOR = sum_of(m, lambda hops: power(alpha, hops))
STATED, PAYS = calling(cyclic_factor, m, alpha), calling(cyclic_payments, jobs.costs, sequence(n, A), alpha)
PAYMENTS = PAYS.result

STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "alpha": (alpha > 0) & (alpha < 1),
        "cyclic(T, α) gives each bundle its owner": CALL.keeps_contract,
    },
    then={
        "there are at most m(m − 1) moves": CALL.result.steps.length <= m * (m - 1),
        "each bundle has an owner": CALL.result.assignment.length == m,
        "every job is assigned once": jobs.is_schedule(A),
        "each call is allowed": each_is_allowed(PAYS, STATED),
        "each machine has a payment": PAYMENTS.length == m,
        "the payments are α-cyclic-envy-free": jobs.is_cyclic_envy_free(A, PAYMENTS, alpha),
        "the makespan is at most (1 + α + … + α^(m−1))·M": jobs.objective(A) <= FACTOR * M,
        "cyclic_factor returns that factor": STATED.result == FACTOR,
        "the makespan is at most M/(1 − α)": (1 - alpha) * jobs.objective(A) <= M,
    },
)

THEOREMS = {"Theorem 9": STATEMENT}
CODE = [cyclic, cyclic_on_jobs, cyclic_payments, cyclic_factor]
