"""MinWork with second prices is envy-free, and within min(m, n) times any schedule's makespan.

With at least two machines it is truthful. A lone one is paid what it reports. Only the makespan needs costs
of one sign, so the rest holds of goods too.
"""

from impl.mechanisms.min_work import min_work, second_price_payments
from impl.mechanisms.on_jobs import min_work_on_jobs
from proofs.trusted.logic.notation import both, every, family, when, within
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.verifier.calling import Call, calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.calls import each_is_allowed
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.variables import A, B, X, c, k, m, n

d = family("d", REAL, 2)  # the table as it is reported, if machine k lies
reported = CostTerms(d, m, n)
ASSIGNS, ASSIGNS_REPORTED = (
    calling(min_work, table.costs, names={"result[]": schedule})
    for table, schedule in ((jobs, A), (reported, B))
)
PAYS, PAYS_REPORTED = (
    calling(second_price_payments, table.costs, sequence(n, schedule))
    for table, schedule in ((jobs, A), (reported, B))
)
_GIVEN = {"sizes": SIZES, "min_work(c) returns A": ASSIGNS.keeps_contract}


def _are_complete(assigns: Call, pays: Call) -> Term:
    return both(assigns.result.length == n, pays.result.length == m)


FAIR = Statement(
    given={**_GIVEN, "second_price_payments(c, A) keeps its contract": PAYS.keeps_contract},
    then={
        "second_price_payments may be called": PAYS.requires,
        "each job has an entry, and each machine a payment": _are_complete(ASSIGNS, PAYS),
        "every job is assigned once": jobs.is_schedule(A),
        "the second prices are envy-free": jobs.is_envy_free(A, PAYS.result),
    },
)

NO_GAIN = PAYS_REPORTED.result(k) - jobs.load(B, k) <= PAYS.result(k) - jobs.load(A, k)
TRUTHFUL = Statement(
    given={
        **_GIVEN,
        "there is another machine": m >= 2,
        "k is a machine": within(k, m),
        "d differs from c only in row k": every(m, n, lambda i, j: (i == k) | (d(i, j) == c(i, j))),
        "min_work(d) returns B": ASSIGNS_REPORTED.keeps_contract,
    },
    then={
        "each call is allowed": each_is_allowed(PAYS, PAYS_REPORTED),
        "each job has an entry, and each machine a payment": _are_complete(ASSIGNS, PAYS)
        & _are_complete(ASSIGNS_REPORTED, PAYS_REPORTED),
        "its payment less its true load is no more than if it is honest": NO_GAIN,
    },
)

FACTOR = when(m <= n, m, n)
IS_SHORT = jobs.objective(A) <= FACTOR * jobs.objective(X)
SHORT = Statement(
    given={**_GIVEN, "no cost is negative": jobs.is_nonnegative(), "X is a schedule": jobs.is_schedule(X)},
    then={
        "each job has an entry": ASSIGNS.result.length == n,
        "the makespan is at most min(m, n) times that of X": IS_SHORT,
    },
)

THEOREMS = {"envy-freeness": FAIR, "truthfulness": TRUTHFUL, "the makespan": SHORT}
CODE = [min_work, min_work_on_jobs, second_price_payments]
