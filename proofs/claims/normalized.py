"""Theorem 3: with equal row sums, a cheapest schedule among the shortest is mean-efficient.

So a proportional mechanism attains OPT. The entries may have any sign.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from impl.mechanisms.normalized import shortest_then_cheapest
from impl.spec.schedules import as_costs
from proofs.claim import Claim, Matrix, Scope, Twin, equal_rows, needs, on_table, statement_check
from proofs.claims import mean_efficiency
from proofs.execution.running import Check, call, demand_conclusions, demand_hypotheses
from proofs.logic.terms import Term
from proofs.theory.definitions import CHORES, GOODS, SIZES, CostTerms, Side, jobs
from proofs.theory.lemmas.schedules import load_within_objective, table_keeps_rows
from proofs.theory.lemmas.trading import MATCHING_OBJECTIVE, TRADE
from proofs.theory.notation import both, for_any, implies
from proofs.theory.tactics import Lemma, Proof, Statement, proves
from proofs.theory.variables import A, X, c, k, m, n

OPTIMAL = "no schedule has a better objective than A"
BEST_TOTAL = "none that is as good has a better total"
EFFICIENT = "the schedule is mean-efficient"


def statement(side: Side) -> Statement:
    table = CostTerms(c, m, n, side)

    def is_no_better(X: Any) -> Term:
        return implies(table.is_schedule(X), side.no_worse(table.objective(A), table.objective(X)))

    def has_no_better_total(X: Any) -> Term:
        rival = table.is_schedule(X) & side.no_worse(table.objective(X), table.objective(A))
        return implies(rival, side.no_worse(table.total(A), table.total(X)))

    return Statement(
        given={
            "sizes": SIZES,
            "the rows have equal sums": table.is_normalized(),
            "A is a schedule": table.is_schedule(A),
            OPTIMAL: for_any(X, is_no_better),
            BEST_TOTAL: for_any(X, has_no_better_total),
        },
        then={
            EFFICIENT: table.is_mean_efficient(A),
            "the payments are proportional": table.is_proportional(A, table.paper_payments(A)),
        },
    )


def _theorem(side: Side) -> Lemma:
    table = CostTerms(c, m, n, side)

    @proves(statement(side), f"for {side.name}")
    def normalized(proof: Proof) -> Any:
        """Otherwise a trade of whole bundles would improve the total and keep the objective."""
        on_bundles = {"T": partial(jobs.cost, A)}
        trade = TRADE[side](**on_bundles, owner=lambda k: k)
        case = proof.supposing(~table.is_mean_efficient(A))
        traded, better = case.obtain(
            "a trade",
            trade.formula.arguments[1],
            [trade, table_keeps_rows(**on_bundles, B=A), "A is a schedule", "the rows have equal sums"],
        )
        absurd = case.conclude(
            "a contradiction",
            Term(False),
            [better, "A is a schedule", load_within_objective(table, A, k).for_all(k)],
            MATCHING_OBJECTIVE[side](**on_bundles, B=A, owner=traded, M=table.objective(A)),
            proof[BEST_TOTAL].at(lambda j: traded(A(j))),
        )
        return absurd, mean_efficiency.THEOREM[side](), "A is a schedule"

    return normalized


def _run_rule(side: Side, theorem: Statement, costs: Matrix) -> None:
    values = {**on_table(costs), "A": shortest_then_cheapest(as_costs(costs) if side == GOODS else costs)}
    demand_conclusions(theorem, **values)
    demand_hypotheses(theorem, OPTIMAL, BEST_TOTAL, **values)


def _checks(side: Side, theorem: Statement, scope: Scope) -> Iterator[Check]:
    costs = scope.costs()
    if given := scope.given:
        # Z3 has shown this schedule to be as the theorem requires.
        conclusions = both(*theorem.then.values())
        yield statement_check(conclusions, scope.size, costs, A=given.optimal)
    elif scope.machines <= 3 and scope.jobs <= 2:
        # The rule compares all schedules, which already at 2×3 takes over 5,000 paths.
        yield Check(
            "shortest_then_cheapest",
            scope.size,
            partial(_run_rule, side, theorem),
            {"costs": costs},
            equal_rows(costs),
            lambda costs: call("solve", costs, method="normalized", goods=side == GOODS),
        )
    else:
        for assignment in scope.schedules():
            yield statement_check(theorem.formula, scope.size, costs, A=assignment)


def claim(side: Side) -> Claim:
    theorem = _theorem(side)
    given, then = theorem.statement.given, {"": both(*theorem.statement.then.values())}

    def without(label: str) -> Statement:
        return Statement({name: formula for name, formula in given.items() if name != label}, then)

    return Claim(
        theorems=[theorem],
        example={"m": 2, "n": 2},
        twins=[
            Twin("it holds with unequal row sums", without("the rows have equal sums")),
            Twin("every optimal schedule is mean-efficient", without(BEST_TOTAL), {"m": 3, "n": 3}),
        ],
        checks=partial(_checks, side, theorem.statement),
        sizes=[(2, 2), (3, 2) if side == CHORES else (2, 3)],
        misfit=partial(needs, goods=side == GOODS, normalized=True),
        covers="this table",
    )


CLAIM = claim(CHORES)
