"""Theorem 3: with equal row sums, a cheapest schedule among the shortest is mean-efficient.

`shortest_then_cheapest` returns one, so a proportional mechanism attains OPT. The entries may have any sign.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

from impl.mechanisms.normalized import shortest_then_cheapest
from impl.mechanisms.payments import proportional_payments
from impl.spec.schedules import as_costs, egalitarian_welfare
from proofs.claim import Claim, Matrix, Scope, Twin, equal_rows, needs, on_table, statement_check
from proofs.claims.mean_efficiency import theorem_6
from proofs.hints.mechanisms.normalized import BEST_TOTAL, SHORTEST, is_shortest
from proofs.lemmas.trading import is_cheapest_of_its_length, the_cheapest_of_its_length
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.tactics.proof import Lemma, Proof, Statement, proves
from proofs.trusted.logic.notation import both
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import A

EQUAL_ROWS, RETURNS = "the rows have equal sums", "shortest_then_cheapest returns A"
RULE = "no schedule as good as A has a better total"
CALL = calling(shortest_then_cheapest, jobs.costs, names={"result[]": A}, promises=(SHORTEST, BEST_TOTAL))
INSTANCE = {"sizes": SIZES, EQUAL_ROWS: jobs.is_normalized()}
ANY_TIE = Statement(
    given={**INSTANCE, "A is a schedule": jobs.is_schedule(A), RULE: is_cheapest_of_its_length(A)},
    then={
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
    },
)
STATEMENT = Statement(
    given={**INSTANCE, RETURNS: CALL.keeps_contract},
    then={
        "every job is assigned once": jobs.is_schedule(A),
        SHORTEST: is_shortest(A),
        BEST_TOTAL: is_cheapest_of_its_length(A),
        **ANY_TIE.then,
    },
)


@proves(ANY_TIE)
def however_ties_are_broken(proof: Proof) -> Any:
    return the_cheapest_of_its_length(), theorem_6(), proof.labels()


@proves(STATEMENT)
def theorem_3(proof: Proof) -> Any:
    return however_ties_are_broken(), proof.labels()


def _run(statement: Statement, goods: bool, costs: Matrix) -> None:
    demand_conclusions(
        statement, **on_table(costs), A=shortest_then_cheapest(as_costs(costs) if goods else costs)
    )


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

    def without(left_out: str) -> Statement:
        given = {label: each for label, each in any_tie.given.items() if label != left_out}
        return Statement({**given, "A is optimal": optimal}, any_tie.then)

    return Claim(
        theorems=[of_the_code, of_any_tie],
        example={"m": 2, "n": 2},
        twins=[
            Twin("it holds with unequal row sums", without(EQUAL_ROWS)),
            Twin("every optimal schedule is mean-efficient", without(RULE), {"m": 3, "n": 3}),
        ],
        checks=partial(_checks, statement, any_tie, goods),
        sizes=[(2, 2), (2, 3) if goods else (3, 2)],
        code=[
            shortest_then_cheapest,
            proportional_payments,
            *((as_costs, egalitarian_welfare) if goods else ()),
        ],
        misfit=partial(needs, goods=goods, normalized=True),
        covers="this table",
    )


CLAIM = claim(theorem_3, however_ties_are_broken, is_shortest(A), goods=False)
