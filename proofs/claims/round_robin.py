"""Some schedule is EF1 without any money, for chores and for goods: the one in which machines take turns.

The invariant of its loop is in `proofs.hints.mechanisms.round_robin`.
"""

from collections.abc import Iterator
from typing import Any

from impl.mechanisms.round_robin import round_robin
from impl.spec.schedules import as_costs
from proofs.claim import Claim, Matrix, Scope, Twin, nonnegative, on_table
from proofs.hints.mechanisms.round_robin import HAS_SIGNS, SIGNS, no_payments
from proofs.lemmas.goods import for_goods
from proofs.lemmas.notions import is_ef1, is_efx
from proofs.symbolic.running import Check, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import A

CALL, KEPT = calling(round_robin, jobs.costs, for_goods, names={"result[]": A}), "round_robin(c) returns A"
STATEMENT = Statement(
    given={"sizes": SIZES, SIGNS: HAS_SIGNS, KEPT: CALL.keeps_contract},
    then={"A is a schedule": jobs.is_schedule(A), "it is EF1 without payments": is_ef1(no_payments)},
)


@proves(STATEMENT)
def taking_turns(proof: Proof) -> Any:
    return SIGNS, KEPT


# With more jobs there are too many paths. But any table can have its jobs put in the order of their picks.
_MAX_IN_ANY_ORDER = 4


def _run(costs: Matrix, goods: bool) -> None:
    demand_conclusions(STATEMENT, **on_table(costs), goods=goods, A=round_robin(costs, goods))


def _is_put_in_order(scope: Scope) -> bool:
    return not scope.given and scope.jobs > _MAX_IN_ANY_ORDER


def _checks(scope: Scope) -> Iterator[Check]:
    costs, order = scope.signed_costs(), []
    if scope.given:
        yield Check("round_robin", scope.size, _run, {"costs": costs, "goods": scope.given.goods})
        return
    for turn in range(scope.jobs) if _is_put_in_order(scope) else ():
        row = costs[turn % scope.machines]
        order += [row[turn] <= later for later in row[turn + 1 :]]
    for goods, signs in ((False, nonnegative(costs)), (True, nonnegative(as_costs(costs)))):
        yield Check("round_robin", scope.size, _run, {"costs": costs, "goods": goods}, [*signs, *order])


# A real run, so that the twins are false of the code, and not only more than its contract says.
_UNEVEN = {"c": ((1, 2, 9),) * 2, "A": (0, 1, 0), "goods": False}
CLAIM = Claim(
    theorems=[taking_turns],
    example={"m": 2, "n": 3, "len(result)": 3},
    twins=[
        Twin("it is EFX without payments", Statement(STATEMENT.given, {"": is_efx(no_payments)}), _UNEVEN),
        Twin(
            "it is envy-free without payments",
            Statement(STATEMENT.given, {"": jobs.is_envy_free(A, no_payments)}),
            _UNEVEN,
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 3), (3, 3)],
    code=[round_robin],
    fixes=lambda scope: "jobs in the order of their picks" if _is_put_in_order(scope) else None,
    covers="this table",
)
