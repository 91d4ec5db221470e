"""Some schedule is EF1 without any money, for chores and for goods: the one in which machines take turns.

The invariant of its loop is in `proofs.hints.mechanisms.round_robin`.
"""

from impl.mechanisms.round_robin import round_robin
from proofs.trusted.logic.notation import every, when
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.notions import is_ef1
from proofs.trusted.words.variables import A, c, m, n

CALL, KEPT = calling(round_robin, jobs.costs, for_goods, names={"result[]": A}), "round_robin(c) returns A"

HAS_SIGNS = every(m, n, lambda i, j: when(for_goods, c(i, j) <= 0, c(i, j) >= 0))
SIGNS, BOUNDED = "no cost is negative, or for goods none is positive", "each machine's envy is bounded"


def no_payments(_: Term) -> int:
    return 0


STATEMENT = Statement(
    given={"sizes": SIZES, SIGNS: HAS_SIGNS, KEPT: CALL.keeps_contract},
    then={"A is a schedule": jobs.is_schedule(A), "it is EF1 without payments": is_ef1(no_payments)},
)

THEOREMS = {"taking turns": STATEMENT}
CODE = [round_robin]
