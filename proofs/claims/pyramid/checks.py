"""The twins of `pyramid`, and the checks of its code at one size."""

from collections.abc import Iterator

from impl.families import layer_of, pyramid_instance
from impl.spec.schedules import is_nonnegative, makespan
from proofs.claims.claim import Claim, Twin
from proofs.claims.pyramid.proof import every_large_size_has_a_hard_pyramid, the_pyramid_is_hard
from proofs.symbolic.running import Check, demand
from proofs.symbolic.scopes import Scope, needs
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.pyramid import ANY_HEIGHT, CALL, is_hard, slow
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import two_to_the
from proofs.trusted.words.variables import A

_FAIR_IS_LONG = "an EF1, EFX or envy-free schedule is long"


def _run(machines: int, fast: int, slow: int) -> None:
    """At any size in reach the bound on fair schedules is at most 1, so all rests on OPT's bounds."""
    table = pyramid_instance(machines, fast, slow)
    demand("at home the jobs take at most 8", makespan(table, [job // 8 for job in range(8 * fast)]) <= 8)
    demand("no cost is negative", is_nonnegative(table))
    demand("job 0 costs at least 1", all(row[0] >= 1 for row in table))
    demand("H/(5ℓ) is at most 1", layer_of(fast, 2) <= 5 * slow)


def _slow_counts(scope: Scope) -> list[int]:
    """Each ℓ that gives a table of this size, or this very table."""
    fast = scope.jobs // 8
    counts = range(1, scope.machines - fast + 1)
    return [
        x for x in counts if not scope.given or scope.given.rows == pyramid_instance(scope.machines, fast, x)
    ]


def _checks(scope: Scope) -> Iterator[Check]:
    for count in _slow_counts(scope):
        inputs = {"machines": scope.machines, "fast": scope.jobs // 8, "slow": count}
        yield Check("pyramid_instance", scope.size, _run, inputs)


def _misfit(scope: Scope) -> str | None:
    fast = scope.jobs // 8
    if not fast or scope.jobs != 8 * (2 ** layer_of(fast, 2) - 1) or scope.machines <= fast:
        return "it needs 8, 24, 56, … jobs, and more than an eighth as many machines"
    return needs(scope) if _slow_counts(scope) else "it is about the pyramid family"


CLAIM = Claim(
    proofs=[the_pyramid_is_hard, every_large_size_has_a_hard_pyramid],
    example={"m": 4, "n": 8, "layers": 1, "slow": 3},
    twins=[
        Twin(
            "no fair schedule is shorter than 2^ℓ, with any number of layers",
            Statement(
                ANY_HEIGHT.given,
                {"": is_hard(CALL, jobs, lambda length: length >= two_to_the(slow))[_FAIR_IS_LONG]},
            ),
            {"A": [0, 0, 0, 0, 0, 0, 1, 1]},
        ),
        Twin(
            "OPT is exactly 8",
            Statement(ANY_HEIGHT.given, {"": implies(jobs.is_schedule(A), jobs.objective(A) >= 8)}),
        ),
    ],
    checks=_checks,
    sizes=[(2, 8), (4, 8), (5, 24)],
    misfit=_misfit,
    covers="this table",
)
