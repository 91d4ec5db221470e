"""Theorem 1: from any schedule B of makespan M, Algorithm 1 gives a proportional one of makespan ≤ 3M/2.

With an optimal B, that is 3/2 of OPT. The loop's invariant is in `proofs.hints.mechanisms.anti_diagonal`.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.mechanisms.anti_diagonal import anti_diagonal, settle_pair
from impl.mechanisms.on_jobs import anti_diagonal_on_jobs
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_bundles, replay_of, unknown_table
from proofs.claims import mean_efficiency
from proofs.lemmas.schedules import START, longest_is_the_makespan, on_the_jobs, table_is_nonnegative
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import bundles, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, M, owner

CALL = calling(anti_diagonal, bundles.costs, names=OWNERS)
A = moved(owner)
STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "anti_diagonal(T) gives each bundle its owner": CALL.keeps_contract,
    },
    then={
        "every job is assigned once": jobs.is_schedule(A),
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
        "the makespan is at most 3M/2": jobs.objective(A) <= Fraction(3, 2) * M,
    },
)


@proves(STATEMENT)
def theorem_1(proof: Proof) -> Any:
    allowed = proof.show(
        "the call is allowed", CALL.requires, table_is_nonnegative(), START, "no cost is negative"
    )
    return (
        [allowed, "anti_diagonal(T) gives each bundle its owner", START],
        [on_the_jobs(), longest_is_the_makespan(), mean_efficiency.theorem_6(A=A)],
    )


def _run(costs: Matrix) -> None:
    demand_conclusions(STATEMENT, **on_bundles(costs, anti_diagonal(costs).assignment))


def _checks(scope: Scope) -> Iterator[Check]:
    table = scope.bundle_table()
    yield Check(
        "anti_diagonal",
        scope.square,
        _run,
        {"costs": table},
        nonnegative(table),
        replay_of("anti-diagonal"),
    )
    if scope.machines == 2 and not scope.given:
        pair, longest = unknown_table(2, 2), Symbolic.named("M")
        for first, second in ((0, 1), (1, 0), (0, 0)):
            yield Check(
                "settle_pair",
                "2×2",
                lambda costs, i, j, longest: settle_pair(costs, i, j, longest),
                {"costs": pair, "i": first, "j": second, "longest": longest},
                [*nonnegative(pair), pair[0][0] <= longest, pair[1][1] <= longest],
            )


CLAIM = Claim(
    theorems=[theorem_1],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "the makespan is at most 149M/100",
            Statement(STATEMENT.given, {"": jobs.objective(A) <= Fraction(149, 100) * M}),
        )
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 4)],
    code=[anti_diagonal, anti_diagonal_on_jobs],
    misfit=needs,
)
