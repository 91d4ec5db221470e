"""With equal row sums, any schedule B can be made proportional at no loss, for chores and for goods.

Match B's bundles to the machines at best total, using only entries no worse than B's objective M.
The result is mean-efficient, and its objective is no worse than M.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from impl.mechanisms.normalized import normalized_repair
from impl.spec.schedules import as_costs
from proofs.claim import (
    Claim,
    Matrix,
    Scope,
    Twin,
    equal_rows,
    needs,
    on_bundles,
    replay_of,
    statement_check,
)
from proofs.claims import mean_efficiency
from proofs.execution.running import Check, demand_conclusions, demand_hypotheses
from proofs.logic.terms import Term
from proofs.theory.definitions import CHORES, GOODS, CostTerms, Side, is_permutation, moved, start
from proofs.theory.lemmas.schedules import START, diagonal_within_start, table_keeps_rows
from proofs.theory.lemmas.trading import MATCHING_OBJECTIVE, TRADE, can_improve, matched
from proofs.theory.notation import Family, both, every, for_any, implies, sum_of
from proofs.theory.tactics import Lemma, Proof, Statement, proves
from proofs.theory.variables import M, c, m, n, owner, pi

A = moved(owner)
ALLOWED = "the matching uses only entries no worse than M"
BEST = "no such matching has a better total"


def is_allowed(side: Side, owner: Family) -> Term:
    return is_permutation(owner) & every(m, lambda k: side.no_worse(matched(owner)(k), M))


def statement(side: Side) -> Statement:
    table = CostTerms(c, m, n, side)

    def is_no_better(pi: Family) -> Term:
        return implies(is_allowed(side, pi), side.no_worse(sum_of(m, matched(owner)), sum_of(m, matched(pi))))

    return Statement(
        given={
            **start(side),
            "the rows have equal sums": table.is_normalized(),
            ALLOWED: is_allowed(side, owner),
            BEST: for_any(pi, is_no_better),
        },
        then={
            "every job is assigned once": table.is_schedule(A),
            "the schedule is mean-efficient": table.is_mean_efficient(A),
            "the payments are proportional": table.is_proportional(A, table.paper_payments(A)),
            "the objective is no worse than M": side.no_worse(table.objective(A), M),
        },
    )


def _theorem(side: Side) -> Lemma:
    @proves(statement(side), f"for {side.name}")
    def repair(proof: Proof) -> Any:
        """Otherwise a trade along a cycle would give a better matching among the same entries."""
        kept = MATCHING_OBJECTIVE[side](), START, ALLOWED
        case = proof.supposing(~CostTerms(c, m, n, side).is_mean_efficient(A))
        traded, better = case.obtain(
            "a trade",
            can_improve(side, owner),
            TRADE[side](),
            kept,
            table_keeps_rows(),
            "the rows have equal sums",
        )
        absurd = case.conclude("a contradiction", Term(False), better, ALLOWED, proof[BEST].at(traded))
        return absurd, kept, mean_efficiency.THEOREM[side](A=A)

    return repair


def _start_is_allowed(side: Side) -> Lemma:
    @proves(
        Statement(start(side), {"B itself is such a matching": is_allowed(side, lambda k: k)}),
        f"for {side.name}",
    )
    def a_matching_exists(proof: Proof) -> Any:
        return [diagonal_within_start(proof, side)]

    return a_matching_exists


THEOREM = {side: _theorem(side) for side in (CHORES, GOODS)}


_GIVEN, _THEN = THEOREM[CHORES].statement.given, THEOREM[CHORES].statement.then
# With more machines the code has too many paths, and the statement alone is checked.
_MAX_RUN = 3


def _run(side: Side, describes: bool, costs: Matrix) -> None:
    values = on_bundles(
        costs, normalized_repair(as_costs(costs) if side == GOODS else costs).assignment, side
    )
    demand_conclusions(THEOREM[side].statement, **values)
    if describes:
        demand_hypotheses(THEOREM[side].statement, ALLOWED, BEST, **values)


def _checks(scope: Scope) -> Iterator[Check]:
    table, given = scope.bundle_table(), scope.given
    if scope.machines > _MAX_RUN and not given:
        # Renaming the machines turns any matching into this one. M is left unknown, to cover any start.
        claimed = implies(
            both(*map(_GIVEN.__getitem__, ("the rows have equal sums", ALLOWED, BEST))), both(*_THEN.values())
        )
        identity = range(scope.machines)
        yield statement_check(claimed, scope.square, table, T=table, B=identity, owner=identity)
        return
    # Unknown costs have any sign, so one run covers goods. The smallest are run as values too.
    sides = [CHORES, GOODS] if scope.machines <= 2 else [CHORES]
    for side in [GOODS if given.goods else CHORES] if given else sides:
        run, replay = partial(_run, side, not given), replay_of("normalized", goods=side == GOODS)
        yield Check("normalized_repair", scope.square, run, {"costs": table}, equal_rows(table), replay)


CLAIM = Claim(
    theorems=[*THEOREM.values(), *map(_start_is_allowed, THEOREM)],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "it holds with unequal row sums",
            Statement(
                {k: v for k, v in _GIVEN.items() if k != "the rows have equal sums"},
                _THEN,
            ),
        ),
        Twin("the makespan falls", Statement(_GIVEN, {"": CostTerms(c, m, n).objective(A) < M})),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    misfit=partial(needs, goods=None, normalized=True),
)
