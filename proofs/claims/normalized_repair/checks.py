"""The twins of `normalized-repair`, and the checks of its code at one size."""

from collections.abc import Iterator
from functools import partial

from impl.mechanisms.normalized import normalized_repair
from impl.spec.schedules import as_costs
from proofs.claims.checks import equal_rows, on_bundles, replay_of, statement_check
from proofs.claims.claim import Claim, Twin
from proofs.claims.normalized_repair.proof import repair, repair_for_goods
from proofs.lemmas.trading import a_trade_along_a_cycle
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.normalized_repair import EQUAL_ROWS, STATEMENT, A
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import M

# With more machines the code has too many paths, and only the step that the proof turns on is checked.
_MAX_RUN = 3


def _run(goods: bool, costs: Matrix) -> None:
    table = as_costs(costs) if goods else costs
    demand_conclusions(STATEMENT, **on_bundles(table, normalized_repair(table).assignment))


def _checks(scope: Scope) -> Iterator[Check]:
    table, given = scope.bundle_table(), scope.given
    if scope.machines > _MAX_RUN and not given:
        # Renaming the machines turns any matching into this one.
        claimed = a_trade_along_a_cycle.statement.formula
        yield statement_check(claimed, scope.square, table, T=table, owner=range(scope.machines))
        return
    # Unknown costs have any sign, so one run covers goods.
    goods = bool(given and given.goods)
    replay = replay_of("normalized", goods=goods)
    yield Check(
        "normalized_repair", scope.square, partial(_run, goods), {"costs": table}, equal_rows(table), replay
    )


CLAIM = Claim(
    proofs=[repair, repair_for_goods],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "it holds with unequal row sums",
            Statement({k: v for k, v in STATEMENT.given.items() if k != EQUAL_ROWS}, STATEMENT.then),
        ),
        Twin("the makespan falls", Statement(STATEMENT.given, {"": jobs.objective(A) < M})),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    misfit=partial(needs, goods=None, normalized=True),
)
