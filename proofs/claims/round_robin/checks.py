"""The twins of `round-robin`, and the checks of its code at one size."""

from collections.abc import Iterator

from impl.mechanisms.round_robin import round_robin
from impl.spec.schedules import as_costs
from proofs.claims.checks import nonnegative, on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.round_robin.proof import taking_turns
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.round_robin import STATEMENT, no_payments
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.notions import is_efx
from proofs.trusted.words.variables import A

# With more jobs there are too many paths. But any table can have its jobs put in the order of their picks.
_MAX_IN_ANY_ORDER = 4


def _run(costs: Matrix, goods: bool) -> None:
    result = round_robin(costs, goods)
    values = {**on_table(costs), "len(result)": len(result)}
    demand_conclusions(STATEMENT, **values, goods=goods, A=result)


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
    proofs=[taking_turns],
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
    fixes=lambda scope: "jobs in the order of their picks" if _is_put_in_order(scope) else None,
    covers="this table",
)
