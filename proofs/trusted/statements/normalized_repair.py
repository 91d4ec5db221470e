"""With equal row sums, `normalized_repair` makes any schedule B proportional at no loss.

It matches B's bundles to the machines at least total cost, using only entries of at most B's makespan M.
Goods are negative costs.
"""

from impl.mechanisms.normalized import normalized_repair
from impl.mechanisms.on_jobs import normalized_on_jobs
from proofs.trusted.logic.notation import every
from proofs.trusted.logic.statement import Statement
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, as_chores, bundles, jobs, moved, start
from proofs.trusted.words.goods import gives_fair_shares, has_the_mean_value
from proofs.trusted.words.variables import OWNERS, B, M, T, m, owner

CALL = calling(normalized_repair, bundles.costs, names=OWNERS)
A = moved(owner)
EQUAL_ROWS, RETURNS = "the rows have equal sums", "normalized_repair(T) gives each bundle its owner"
STATEMENT = Statement(
    given={**start(), EQUAL_ROWS: jobs.is_normalized(), RETURNS: CALL.keeps_contract},
    then={
        "each bundle has an owner": CALL.result.assignment.length == m,
        "every job is assigned once": jobs.is_schedule(A),
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
        "the makespan is at most M": jobs.objective(A) <= M,
    },
)
FOR_GOODS = Statement(
    given={
        "sizes": SIZES,
        "B is an allocation": jobs.is_schedule(B),
        "T is its bundle table on the negated values": every(
            m, m, lambda i, k: T(i, k) == as_chores.cost(B, i, k)
        ),
        "M is its egalitarian welfare": jobs.welfare(B) == M,
        EQUAL_ROWS: jobs.is_normalized(),
        RETURNS: CALL.keeps_contract,
    },
    then={
        "each bundle has an owner": CALL.result.assignment.length == m,
        "every good is assigned once": jobs.is_schedule(A),
        "the total value is at least the mean": has_the_mean_value(A),
        "the transfers are proportional": gives_fair_shares(A, jobs.paper_payments(A)),
        "the egalitarian welfare is at least M": jobs.welfare(A) >= M,
    },
)

THEOREMS = {"repair": STATEMENT, "repair for goods": FOR_GOODS}
CODE = [normalized_repair, normalized_on_jobs]
