"""The twins of `falling-reserves`, and the checks of its code at one size."""

from collections.abc import Iterator
from functools import partial

from impl.mechanisms.falling_reserves import falling_reserves
from impl.mechanisms.plans import Round, best_plan, plan_factor
from proofs.claims.checks import nonnegative, on_bundles, replay_of
from proofs.claims.claim import Claim, Twin
from proofs.claims.falling_reserves.fees import fees_exist
from proofs.claims.falling_reserves.proof import any_plan, the_default_plan, the_rate
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.falling_reserves import ANY_PLAN, DEFAULT_PLAN, FACTOR, RATE, A, K, ell
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import two_to_the
from proofs.trusted.words.variables import M


def _run(plan: tuple[Round, ...], costs: Matrix) -> None:
    result = falling_reserves(costs, plan)
    values = {**on_bundles(costs, result.assignment), "len(result.payments)": len(result.payments)}
    demand_conclusions(ANY_PLAN, **values, p=result.payments, K=plan_factor(plan))


def _checks(scope: Scope) -> Iterator[Check]:
    table, replay = scope.bundle_table(), replay_of("falling-reserves", payments="paper")
    run = partial(_run, best_plan(scope.machines))
    yield Check("falling_reserves", scope.square, run, {"costs": table}, nonnegative(table), replay)


# Each machine has its own job for 2. Machine 0 may take both, for 4, which the contract allows.
_BOTH_ON_ONE = {"c": ((2, 2), (2, 2)), "B": (0, 1), "owner": (0, 0)}

CLAIM = Claim(
    proofs=[any_plan, fees_exist, the_rate, the_default_plan],
    example={"m": 2, "n": 2, "R": 2, "b": (1, 1), "r": (2, 1), "ell": 1, **_BOTH_ON_ONE},
    twins=[
        Twin(
            "the makespan is at most (K − 1)·M",
            Statement(ANY_PLAN.given, {"": jobs.objective(A) <= (K - 1) * M}),
        ),
        Twin(
            "the makespan is below 2^ℓ·M",
            Statement(RATE.given, {"": jobs.objective(A) < two_to_the(ell) * M}),
        ),
        Twin("the default plan has the factor 1", Statement(DEFAULT_PLAN.given, {"": FACTOR.result <= 1})),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    misfit=needs,
    fixes=lambda _: "the default plan",
)
