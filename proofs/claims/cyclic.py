"""Theorem 9: for 0 < α < 1, Algorithm 2 ends, is α-cyclic-envy-free, and has makespan ≤ M/(1 − α).

The paper's ε is 1 − α. The loops' invariants are in `proofs.hints.mechanisms.cyclic`.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.mechanisms.cyclic import cyclic
from impl.mechanisms.on_jobs import cyclic_on_jobs
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_bundles
from proofs.hints.mechanisms.cyclic import FACTOR, PAYMENTS, cyclic_on_the_jobs, geometric_series
from proofs.lemmas.schedules import (
    START,
    longest_is_the_makespan,
    makespan_is_nonnegative,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import bundles, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, B, M, alpha, m, owner

CALL = calling(cyclic, bundles.costs, alpha, names=OWNERS)
A = moved(owner)
KEPT = "cyclic(T, α) gives each bundle its owner"
PAPERS_BOUND = "the makespan is at most M/(1 − α)"
STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "alpha": (alpha > 0) & (alpha < 1),
        KEPT: CALL.keeps_contract,
    },
    then={
        "there are at most m(m − 1) moves": CALL.result.steps.length <= m * (m - 1),
        "every job is assigned once": jobs.is_schedule(A),
        "the payments are α-cyclic-envy-free": jobs.is_cyclic_envy_free(A, PAYMENTS, alpha),
        "the makespan is at most (1 + α + … + α^(m−1))·M": jobs.objective(A) <= FACTOR * M,
        PAPERS_BOUND: (1 - alpha) * jobs.objective(A) <= M,
    },
)


@proves(STATEMENT)
def theorem_9(proof: Proof) -> Any:
    allowed = proof.show(
        "the call is allowed", CALL.requires, table_is_nonnegative(), START, "no cost is negative"
    )
    kept = proof.show("so it keeps its contract", CALL.keeps_contract.arguments[1], allowed, KEPT)
    lifted = [kept, on_the_jobs(), START]
    sharp = proof.show("the makespan", jobs.objective(A) <= FACTOR * M, lifted, longest_is_the_makespan())
    positive = proof.show("M is not negative", M >= 0, makespan_is_nonnegative(A=B), "no cost is negative")
    return (
        proof.show("few moves", STATEMENT.then["there are at most m(m − 1) moves"], kept),
        proof.show("a schedule", jobs.is_schedule(A), lifted),
        proof.show(
            "all are content", jobs.is_cyclic_envy_free(A, PAYMENTS, alpha), lifted, cyclic_on_the_jobs()
        ),
        sharp,
        proof.show("the paper's bound", STATEMENT.then[PAPERS_BOUND], sharp, geometric_series(), positive),
    )


def _run(costs: Matrix, alpha: Any) -> None:
    result = cyclic(costs, alpha)
    values = {**on_bundles(costs, result.assignment), "alpha": alpha, "len(result.steps)": len(result.steps)}
    # The paper's bound follows from the sharp one, and is a harder question for Z3.
    demand_conclusions(STATEMENT, *(label for label in STATEMENT.then if label != PAPERS_BOUND), **values)


def _replay(costs: Matrix, alpha: Fraction) -> str:
    return call("solve", costs, method="cyclic", start=[*range(len(costs))], alpha=alpha, payments="paper")


def _checks(scope: Scope) -> Iterator[Check]:
    table, unknown = scope.bundle_table(), Symbolic.named("alpha")
    # An unknown α makes the questions nonlinear, which Z3 answers only for small tables.
    discounts: list[Any] = [Fraction(2, 3), unknown]
    for discount in discounts if scope.machines <= 2 or scope.given else discounts[:1]:
        subject = f"cyclic, {'any α' if discount is unknown else f'α = {discount}'}"
        assuming = [*nonnegative(table), discount > 0, discount < 1]
        yield Check(subject, scope.square, _run, {"costs": table, "alpha": discount}, assuming, _replay)


CLAIM = Claim(
    theorems=[theorem_9],
    example={"m": 2, "n": 2, "alpha": Fraction(1, 2)},
    twins=[
        Twin(
            "the makespan is at most 99/100 of (1 + α + … + α^(m−1))·M",
            Statement(STATEMENT.given, {"": 100 * jobs.objective(A) <= 99 * FACTOR * M}),
        ),
        Twin(
            "the payments are cyclic-envy-free at α = 1",
            Statement(STATEMENT.given, {"": jobs.is_cyclic_envy_free(A, PAYMENTS, 1)}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 4)],
    code=[cyclic, cyclic_on_jobs],
    misfit=needs,
    fixes=lambda scope: "α = 2/3" if scope.machines > 2 else None,
)
