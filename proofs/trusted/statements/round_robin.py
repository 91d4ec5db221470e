"""Some schedule is EF1 without any money, for chores and for goods: the one in which machines take turns."""

from impl.mechanisms.round_robin import round_robin
from proofs.trusted.logic.notation import every, when
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.notions import is_ef1
from proofs.trusted.words.variables import A, c, m, n


def no_payments(_: Term) -> int:
    return 0


CALL = calling(round_robin, jobs.costs, for_goods, names={"result[]": A})

STATEMENT = Statement(
    given={
        "sizes": SIZES,
        "no cost is negative, or for goods none is positive": every(
            m, n, lambda i, j: when(for_goods, c(i, j) <= 0, c(i, j) >= 0)
        ),
        "round_robin(c) returns A": CALL.keeps_contract,
    },
    then={
        "it has an entry for each job": CALL.result.length == n,
        "A is a schedule": jobs.is_schedule(A),
        "it is EF1 without payments": is_ef1(no_payments),
    },
)

THEOREMS = {"taking turns": STATEMENT}
CODE = [round_robin]
