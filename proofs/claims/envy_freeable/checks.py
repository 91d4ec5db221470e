"""The twins of `envy-freeable`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.spec.envy import envy_arcs, is_envy_free, removes_envy
from impl.spec.schedules import bundle_table
from proofs.claims.checks import nonnegative, statement_check
from proofs.claims.claim import Claim, Twin
from proofs.claims.envy_freeable.proof import (
    envy,
    graphs_agree_with_definitions,
    the_least_payments,
    theorem_7,
    theorem_8,
    weaker_notions,
)
from proofs.lemmas.paths import heaviest
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand, demand_same
from proofs.symbolic.scopes import Matrix, Scope, unknowns
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.envy_freeable import EFFICIENT, SIGNED, THEOREM_7, THEOREM_8
from proofs.trusted.words.definitions import is_envy_freeable, jobs
from proofs.trusted.words.notions import is_ef1, is_efx
from proofs.trusted.words.variables import A, alpha, m, p

# With more machines the code has too many paths, and the statement alone is checked.
_MAX_RUN = 3
_FAIR = jobs.is_envy_free(A, p, alpha)
_SUFFICIENT = implies(EFFICIENT, jobs.is_envy_free(A, lambda i: heaviest(envy, m, i), alpha))


def _run(costs: Matrix, assignment: Sequence[int], alpha: Any) -> None:
    payments, cycle = heaviest_paths(envy_arcs(costs, assignment, alpha))
    if cycle:
        trade = list(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        table = bundle_table(costs, assignment)
        demand(
            "the cycle is a trade that gains", sum(alpha * table[i][i] - table[i][k] for i, k in trade) > 0
        )
    else:
        demand("the payments are α-envy-free", is_envy_free(costs, assignment, payments, alpha))


def _run_graph(costs: Matrix, assignment: Sequence[int], payments: Sequence[Any]) -> None:
    by_graph = removes_envy(envy_arcs(costs, assignment), payments)
    demand_same("the graph agrees with the definition", by_graph, is_envy_free(costs, assignment, payments))


def _checks(scope: Scope) -> Iterator[Check]:
    table, identity = scope.bundle_table(), tuple(range(scope.machines))
    if scope.given:
        for assignment in scope.schedules():
            inputs = {"costs": scope.signed_costs(), "assignment": assignment, "alpha": 1}
            yield Check("heaviest_paths", scope.size, _run, inputs)
    elif scope.machines > _MAX_RUN:
        yield statement_check(_SUFFICIENT, scope.square, table, A=identity, alpha=1)
        yield statement_check(implies(_FAIR, EFFICIENT), scope.square, table, A=identity, alpha=1)
    else:
        inputs = {"costs": table, "assignment": identity}
        yield Check("heaviest_paths", scope.square, _run, {**inputs, "alpha": 1}, replay=_replay)
        yield Check("envy_arcs", scope.square, _run_graph, {**inputs, "payments": unknowns("p", len(table))})
        # An unknown α is nonlinear, and adds little: α times the diagonal is just another table of unknowns.
        if scope.machines <= 2:
            discount = Symbolic.named("alpha")
            assuming = [discount > 0, discount <= 1, *nonnegative(table)]
            yield Check(
                "heaviest_paths", scope.square, _run, {**inputs, "alpha": discount}, assuming, _replay
            )


def _replay(costs: Matrix, assignment: Sequence[int], alpha: Any) -> str:
    return call("check", costs, assignment, fairness="envy-free", alpha=alpha)


CONVERSE = Statement(SIGNED, {"": implies(is_ef1(p), is_efx(p))})

CLAIM = Claim(
    proofs=[theorem_8, theorem_7, the_least_payments, graphs_agree_with_definitions, weaker_notions],
    example={"m": 2, "n": 2, "len(result.weights[])": 2, "len(result.looks_at[])": (2, 2)},
    twins=[
        Twin(
            "an α-locally efficient schedule is envy-freeable at α = 1",
            Statement(THEOREM_8.given, {"": implies(EFFICIENT, is_envy_freeable(A))}),
            {"alpha": Fraction(99, 100)},
        ),
        Twin(
            "a mean-efficient schedule is envy-freeable",
            Statement(THEOREM_7.given, {"": implies(jobs.is_mean_efficient(A), is_envy_freeable(A))}),
            {"m": 3, "n": 3, "A": (0, 1, 2)},
        ),
        Twin("EF1 implies EFX", CONVERSE),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    fixes=lambda scope: "α = 1" if scope.machines > 2 else None,
    covers="this table, at its optima",
)
