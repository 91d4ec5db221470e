"""From any schedule B of makespan M, `envy_free_rounds` gives an envy-freeable one within 2M(⌊log₂ m⌋ + 1).

The statement holds for every R with m < 2^R, and the least of those is ⌊log₂ m⌋ + 1. The loops' invariants
are in `proofs.hints.mechanisms.envy_free_rounds`.
"""

from collections.abc import Iterator
from functools import partial
from inspect import unwrap
from typing import Any

from impl.mechanisms.envy_free_rounds import envy_free_rounds
from impl.mechanisms.on_jobs import envy_free_rounds_on_jobs
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_bundles, replay_of, unknowns
from proofs.claims.envy_freeable import is_envy_freeable, theorem_7
from proofs.hints.mechanisms.envy_free_rounds import FAIR, has_envy_free_payments
from proofs.lemmas.choices import smaller_exponent
from proofs.lemmas.schedules import (
    START,
    diagonal_within_longest,
    longest_is_the_makespan,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.symbolic.running import Check, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves, witness
from proofs.trusted.logic.notation import integers, power, symbol_of
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import bundles, is_locally_efficient, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, M, m, owner

# The contract's own call of `rounds_factor` returns `factor`.
R, factor = integers("R factor")
CALL = calling(
    envy_free_rounds, bundles.costs, names={**OWNERS, "result": symbol_of(factor)}, promises=(FAIR,)
)
A = moved(owner)
RETURNS = "envy_free_rounds(T) gives each bundle its owner"
STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "rounds": (R >= 0) & (m < power(2, R)),
        RETURNS: CALL.keeps_contract,
    },
    then={
        "every job is assigned once": jobs.is_schedule(A),
        "the makespan is at most 2MR": jobs.objective(A) <= 2 * M * R,
        "the schedule is locally efficient": is_locally_efficient(A),
        "payments can make it envy-free": is_envy_freeable(A),
    },
)


@proves(STATEMENT)
def rounds(proof: Proof) -> Any:
    allowed = proof.show(
        "the call is allowed", CALL.requires, table_is_nonnegative(), START, "no cost is negative"
    )
    lifting = on_the_jobs()
    lifted = proof.show("on the jobs", lifting.formula.arguments[1], lifting, allowed, RETURNS, START)
    few = proof.show(
        "few rounds",
        factor <= 2 * R,
        smaller_exponent(j=Term("div", (factor, Term(2))), k=R),
        allowed,
        RETURNS,
    )
    longest = longest_is_the_makespan(), diagonal_within_longest(0), START
    short = proof.show(
        "the contract", (M >= 0) & (jobs.objective(A) <= factor * M), allowed, RETURNS, lifted, longest
    )
    paid, fair = proof.obtain("the payments", has_envy_free_payments(owner), allowed, RETURNS)
    return (
        proof.show("the makespan", jobs.objective(A) <= 2 * M * R, few, short),
        proof.show("they are envy-free", jobs.is_envy_free(A, paid), fair, lifted),
        [lifted, witness(is_envy_freeable(A), paid), theorem_7(A=A)],
    )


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
    theorems=[rounds],
    example={"m": 2, "n": 2, "R": 2, "factor": 4, "len(result.cycle)": 0},
    twins=[Twin("the makespan is at most M", Statement(STATEMENT.given, {"": jobs.objective(A) <= M}))],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    code=[envy_free_rounds, envy_free_rounds_on_jobs],
    misfit=needs,
)
