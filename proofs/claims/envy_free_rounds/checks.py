"""The twins of `envy-free-rounds`, and the checks of its code at one size."""

from collections.abc import Iterator
from functools import partial
from inspect import unwrap

from impl.mechanisms.envy_free_rounds import envy_free_rounds
from proofs.claims.checks import nonnegative, on_bundles, replay_of
from proofs.claims.claim import Claim, Twin
from proofs.claims.envy_free_rounds.proof import rounds
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs, unknowns
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.envy_free_rounds import STATEMENT, A
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import M


def _run(with_contract: bool, costs: Matrix) -> None:
    """The contract checks that payments exist. Without it, local efficiency says the same."""
    mechanism = envy_free_rounds if with_contract else unwrap(envy_free_rounds)
    values = {**on_bundles(costs, mechanism(costs).assignment), "R": len(costs).bit_length()}
    demand_conclusions(STATEMENT, "every job is assigned once", "the makespan is at most 2MR", **values)
    if not with_contract:
        demand_conclusions(STATEMENT, "the schedule is locally efficient", **values)


def _checks(scope: Scope) -> Iterator[Check]:
    table, replay = scope.bundle_table(), replay_of("envy-free-rounds")
    # The contract runs Bellman-Ford, whose paths multiply the mechanism's.
    run = partial(_run, scope.machines <= 2 or bool(scope.given))
    yield Check("envy_free_rounds", scope.square, run, {"costs": table}, nonnegative(table), replay)
    if scope.machines == 3 and not scope.given:
        # Matching again after a bundle leaves first makes a difference at m = 4, as it does on these rows.
        table = [[4, 0, *unknowns("c_0", 2)], [20, 4, 20, 20], [9, 20, 4, 20], [20, 0, 1, 4]]
        subject = "envy_free_rounds, with two unknown entries"
        yield Check(subject, "4×4", partial(_run, True), {"costs": table}, nonnegative(table), replay)


CLAIM = Claim(
    proofs=[rounds],
    example={
        "m": 2,
        "n": 2,
        "c": ((2, 1), (2, 2)),
        "B": (0, 1),
        "owner": (0, 0),
        "R": 2,
        "factor": 4,
        "len(result.cycle)": 0,
    },
    twins=[Twin("the makespan is at most M", Statement(STATEMENT.given, {"": jobs.objective(A) <= M}))],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    misfit=needs,
)
