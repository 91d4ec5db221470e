"""The twins of `min-work`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from typing import Any

from impl.mechanisms.min_work import min_work, second_price_payments
from impl.spec.numbers import every as all_hold
from proofs.claims.checks import nonnegative, on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.min_work.proof import envy_freeness, the_makespan, truthfulness
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.min_work import FACTOR, IS_SHORT, NO_GAIN, SHORT, TRUTHFUL, reported
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, B, X, k, m, p

_IS_FAIR = jobs.is_envy_free(A, p)
# Each comparison of two unknown costs doubles the paths.
_MAX_COMPARISONS = 6


def _run(costs: Matrix, rivals: Sequence[Sequence[int]]) -> None:
    assignment = min_work(costs)
    values = {**on_table(costs), "A": assignment}
    demand("the prices are envy-free", unroll(_IS_FAIR, **values, p=second_price_payments(costs, assignment)))
    short = (unroll(IS_SHORT, **values, X=rival) for rival in rivals)
    demand("the makespan is at most min(m, n) times that of any schedule", all_hold(short))


def _run_lie(costs: Matrix, liar: int, lie: Any) -> None:
    def gain(table: Matrix) -> Any:
        (winner,) = assignment = min_work(table)
        return second_price_payments(table, assignment)[liar] - (costs[liar][0] if winner == liar else 0)

    demand("no machine gains by a lie", gain([*costs[:liar], [lie], *costs[liar + 1 :]]) <= gain(costs))


def _jobs_run(scope: Scope) -> int:
    most = max(_MAX_COMPARISONS // max(scope.machines - 1, 1), 1)
    return scope.jobs if scope.given else min(scope.jobs, most)


def _checks(scope: Scope) -> Iterator[Check]:
    part = Scope(scope.machines, _jobs_run(scope), scope.given)
    costs, goods = part.signed_costs(), bool(scope.given and scope.given.goods)
    inputs: dict[str, Any] = {"costs": costs, "rivals": () if goods else tuple(part.schedules())}
    yield Check("min_work", part.size, _run, inputs, () if goods else nonnegative(costs))
    for job in range(scope.jobs if scope.given else 1):
        for liar in range(scope.machines if scope.machines > 1 else 0):
            inputs = {"costs": [[row[job]] for row in costs], "liar": liar, "lie": Symbolic.named("lie")}
            yield Check("second_price_payments, after a lie", f"{scope.machines}×1", _run_lie, inputs)


def _fixes(scope: Scope) -> str | None:
    if _jobs_run(scope) < scope.jobs:
        return f"only {_jobs_run(scope)} of the jobs, lies on one"
    return "lies on one job" if scope.jobs > 1 else None


CLAIM = Claim(
    proofs=[envy_freeness, truthfulness, the_makespan],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "the makespan is at most 99/100 of min(m, n) times that of any schedule",
            Statement(SHORT.given, {"": 100 * jobs.objective(A) <= 99 * FACTOR * jobs.objective(X)}),
        ),
        Twin(
            "a lone machine gains nothing by a lie",
            Statement({**TRUTHFUL.given, "there is another machine": m >= 1}, {"": NO_GAIN}),
            {"m": 1, "n": 1, "k": 0},
        ),
        Twin(
            "it is truthful if a machine is paid its reported load",
            Statement(TRUTHFUL.given, {"": reported.load(B, k) <= jobs.load(B, k)}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    misfit=lambda scope: needs(scope, goods=None),
    fixes=_fixes,
    covers="this table, lies on one job",
)
