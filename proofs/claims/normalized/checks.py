"""The twins of `normalized`, and the checks of its code at one size."""

from collections.abc import Iterator
from functools import partial

from impl.mechanisms.normalized import shortest_then_cheapest
from impl.spec.schedules import as_costs
from proofs.claims.checks import equal_rows, on_table, statement_check
from proofs.claims.claim import Claim, Twin
from proofs.claims.normalized.proof import however_ties_are_broken, theorem_3
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.tactics.proof import Lemma
from proofs.trusted.logic.notation import both
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.normalized import is_shortest
from proofs.trusted.words.variables import A


def _run(statement: Statement, goods: bool, costs: Matrix) -> None:
    result = shortest_then_cheapest(as_costs(costs) if goods else costs)
    values = {**on_table(costs), "len(result)": len(result)}
    demand_conclusions(statement, **values, A=result)


def _checks(statement: Statement, any_tie: Statement, goods: bool, scope: Scope) -> Iterator[Check]:
    costs = scope.costs()
    if given := scope.given:
        # Z3 has shown this schedule to be as the theorem requires.
        yield statement_check(both(*any_tie.then.values()), scope.size, costs, A=given.optimal)
    elif scope.machines <= 3 and scope.jobs <= 2:
        # The rule compares all schedules, so its paths multiply.
        yield Check(
            "shortest_then_cheapest",
            scope.size,
            partial(_run, statement, goods),
            {"costs": costs},
            equal_rows(costs),
            lambda costs: call("solve", costs, method="normalized", goods=goods),
        )
    else:
        for assignment in scope.schedules():
            yield statement_check(any_tie.formula, scope.size, costs, A=assignment)


def claim(of_the_code: Lemma, of_any_tie: Lemma, optimal: Term, goods: bool) -> Claim:
    """For chores or for goods. `optimal` says that no schedule has a better objective than A."""
    statement, any_tie = of_the_code.statement, of_any_tie.statement
    *_, rule = any_tie.given

    def without(left_out: str) -> Statement:
        given = {label: each for label, each in any_tie.given.items() if label != left_out}
        return Statement({**given, "A is optimal": optimal}, any_tie.then)

    return Claim(
        proofs=[of_the_code, of_any_tie],
        example={"m": 2, "n": 2},
        twins=[
            Twin("it holds with unequal row sums", without("the rows have equal sums")),
            Twin("every optimal schedule is mean-efficient", without(rule), {"m": 3, "n": 3}),
        ],
        checks=partial(_checks, statement, any_tie, goods),
        sizes=[(2, 2), (2, 3) if goods else (3, 2)],
        misfit=partial(needs, goods=goods, normalized=True),
        covers="this table",
    )


CLAIM = claim(theorem_3, however_ties_are_broken, is_shortest(A), goods=False)
