"""Theorem 6 and Corollary 5.4: payments can make a schedule proportional exactly when it is mean-efficient.

Then p_i = c_i(A_i) − c_i([n])/m does it. The entries may have any sign, so goods are negative costs.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from impl.mechanisms.payments import proportional_payments
from impl.spec.proportionality import is_proportional
from impl.spec.schedules import as_costs
from proofs.claim import Claim, Matrix, Scope, Twin, on_table, unknowns
from proofs.hints.mechanisms.payments import load_less_payment, paper_payments_sum
from proofs.lemmas.goods import (
    gives_fair_shares,
    has_the_mean_value,
    in_terms_of_values,
    negated_payments,
)
from proofs.lemmas.schedules import bundles_make_up_the_row, proportional_is_mean_efficient
from proofs.symbolic.running import Check, call, demand
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Proof, Statement, lemma, proves, witness
from proofs.trusted.logic.notation import every, for_any, implies, sum_of, there_is
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.definitions import SIZES, CostTerms, as_chores, jobs
from proofs.trusted.words.variables import A, X, i, m, n, p, q


def is_proportionable(table: CostTerms, schedule: Any) -> Term:
    """Definition 2.5."""
    return there_is(p, lambda p: table.is_proportional(schedule, p))


STATEMENT = Statement(
    given={"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)},
    then={
        "A is proportionable exactly when mean-efficient": (
            is_proportionable(jobs, A) == jobs.is_mean_efficient(A)
        ),
        "the paper's payments are then proportional": implies(
            jobs.is_mean_efficient(A), jobs.is_proportional(A, jobs.paper_payments(A))
        ),
    },
)
_HAS_TRANSFERS = there_is(q, lambda q: gives_fair_shares(A, q))
FOR_GOODS = Statement(
    given=STATEMENT.given,
    then={
        "proportional on the negated values is what the paper calls so for goods": (
            as_chores.is_proportional(A, lambda i: -q(i)) == gives_fair_shares(A, q)
        ),
        "A is proportionable exactly when its total value is at least the mean": (
            has_the_mean_value(A) == _HAS_TRANSFERS
        ),
        "the paper's transfers are then proportional": implies(
            has_the_mean_value(A), gives_fair_shares(A, jobs.paper_payments(A))
        ),
    },
)
_AS_IN_THE_PAPER = every(
    m, lambda i: jobs.load(A, i) - p(i) <= sum_of(m, lambda k: jobs.cost(A, i, k) - p(k)) / m
)
DEFINITION = Statement(
    given=STATEMENT.given,
    then={"is_proportional is Definition 2.4": jobs.is_proportional(A, p) == _AS_IN_THE_PAPER},
)


@lemma(
    sum_of(m, lambda k: jobs.cost(A, i, k) - p(k)) == jobs.row(i) - sum_of(m, p),
    sizes=SIZES,
    schedule=jobs.is_schedule(A),
)
def share(proof: Proof) -> Any:
    """m times a fair share is all the jobs less all the payments."""

    def splits(t: Term) -> Term:
        return sum_of(t, lambda k: jobs.cost(A, i, k) - p(k)) == sum_of(
            t, lambda k: jobs.cost(A, i, k)
        ) - sum_of(t, p)

    return proof.up_to("termwise", m, splits), bundles_make_up_the_row(), "schedule"


@proves(DEFINITION)
def definition_2_4(proof: Proof) -> Any:
    ours, theirs = (each.arguments[0](i) for each in (jobs.is_proportional(A, p), _AS_IN_THE_PAPER))
    shared = proof.show("a share", *share.statement.then.values(), share(), "A is a schedule")
    return proof.show("a machine", ours == theirs, shared).for_all(i)


@proves(STATEMENT)
def theorem_6(proof: Proof) -> Any:
    paper = jobs.paper_payments(A)
    unfair = proof.supposing(~jobs.is_mean_efficient(A))
    hopeless = unfair.show(
        "no payments help", ~jobs.is_proportional(A, p), proportional_is_mean_efficient()
    ).for_all(p)

    efficient = proof.supposing(jobs.is_mean_efficient(A))
    pays = efficient.show("the sign of their sum", sum_of(m, paper) <= 0, paper_payments_sum())
    return (
        unfair.conclude("not proportionable", ~is_proportionable(jobs, A), hopeless),
        efficient.conclude(
            "sufficient", jobs.is_proportional(A, paper), pays, load_less_payment().for_all(i)
        ),
        witness(is_proportionable(jobs, A), paper),
    )


@proves(FOR_GOODS)
def corollary_5_4(proof: Proof) -> Any:
    def paid(i: Term) -> Any:
        return -q(i)

    negated = theorem_6(c=as_chores.entry), in_terms_of_values(), "A is a schedule"
    unfair = proof.supposing(~has_the_mean_value(A))
    hopeless = unfair.show(
        "no transfers help",
        ~gives_fair_shares(A, q),
        [negated, negated_payments(p=paid), witness(is_proportionable(as_chores, A), paid)],
    )
    return (
        unfair.conclude("not proportionable", ~_HAS_TRANSFERS, hopeless.for_all(q)),
        [negated, negated_payments(p=paid), witness(_HAS_TRANSFERS, jobs.paper_payments(A))],
    )


def only_fair_optimum(costs: Matrix, assignment: Sequence[int]) -> list[Any]:
    """Every other schedule is longer or not mean-efficient, so that `solve` picks this one."""

    def loses(X: Any) -> Term:
        same = every(n, lambda j: X(j) == A(j))
        is_worse = ~jobs.is_mean_efficient(X) | (jobs.objective(X) > jobs.objective(A))
        return implies(jobs.is_schedule(X), same | is_worse)

    few = len(costs) ** len(assignment) <= 100
    return [unroll(for_any(X, loses), **on_table(costs), A=assignment)] if few else []


def _run(costs: Matrix, assignment: Sequence[int], payments: list[Any]) -> None:
    values = {**on_table(costs), "A": assignment}
    if unroll(jobs.is_mean_efficient(A), **values):
        paid = proportional_payments(costs, assignment)
        demand("the payments are proportional", unroll(jobs.is_proportional(A, p), **values, p=paid))
    else:
        demand("no payments are proportional", unroll(~jobs.is_proportional(A, p), **values, p=payments))


def _checks(scope: Scope) -> Iterator[Check]:
    costs, payments = scope.signed_costs(), unknowns("p", scope.machines)
    if scope.given:
        # Machine k holds a part x_kj of job j. That covers every schedule, and keeps the question linear.
        parts = [unknowns(f"x_{k}", scope.jobs) for k in range(scope.machines)]
        table = [
            [sum(x * cost for x, cost in zip(held, row, strict=True)) for held in parts] for row in costs
        ]
        shared = [sum(column) == 1 for column in zip(*parts, strict=True)]
        inputs = {"costs": table, "assignment": range(scope.machines), "payments": payments}
        yield Check("proportional_payments", scope.size, _run, inputs, shared)
        return
    for assignment in scope.schedules():
        yield Check(
            "proportional_payments",
            scope.size,
            _run,
            {"costs": costs, "assignment": assignment, "payments": payments},
            replay=lambda costs, **_: call("solve", costs, payments="paper"),
            preferring=partial(only_fair_optimum, costs, assignment),
        )


_GIVEN = STATEMENT.given
CLAIM = Claim(
    theorems=[theorem_6, corollary_5_4, definition_2_4],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "a mean-efficient schedule is proportional without payments",
            Statement(_GIVEN, {"": implies(jobs.is_mean_efficient(A), jobs.is_proportional(A, lambda _: 0))}),
        ),
        Twin(
            "a proportional schedule costs strictly less than the mean",
            Statement(
                _GIVEN, {"": implies(jobs.is_proportional(A, p), m * jobs.total(A) < jobs.grand_total())}
            ),
        ),
    ],
    checks=_checks,
    sizes=[(2, 2), (3, 3), (4, 4)],
    code=[proportional_payments, is_proportional, as_costs],
    covers="this table",
)
