"""A common shift of the payments keeps every verdict, and `least_subsidy` is the least for everyone.

The invariant of its loop is in `proofs.code.payments`.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from impl.mechanisms.payments import balanced, least_subsidy
from impl.notions import NOTIONS
from impl.spec.envy import removes_envy
from proofs.claim import Claim, Matrix, Scope, Twin, on_table, unknowns
from proofs.claims.mean_efficiency import only_fair_optimum, share
from proofs.code.payments import LEAST, is_subsidy
from proofs.execution.running import Check, call, demand, demand_conclusions, demand_same
from proofs.execution.unrolling import unroll
from proofs.logic.terms import Term, as_term
from proofs.source.calling import calling
from proofs.source.contracts import meaning, sequence
from proofs.theory.definitions import SIZES, jobs
from proofs.theory.lemmas.notions import is_ef1, is_efx
from proofs.theory.lemmas.paths import meets, w
from proofs.theory.notation import (
    Family,
    every,
    implies,
    larger,
    reals,
    sum_of,
)
from proofs.theory.tactics import Proof, Statement, proves
from proofs.theory.variables import A, alpha, i, m, n, p, q

(shift,) = reals("shift")
BALANCED = meaning(balanced, sequence(m, p))


def shifted(i: Term) -> Term:
    return p(i) + shift


SHIFT = Statement(
    given={"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)},
    then={
        "a shift keeps proportionality": jobs.is_proportional(A, p) == jobs.is_proportional(A, shifted),
        "and α-envy-freeness": jobs.is_envy_free(A, p, alpha) == jobs.is_envy_free(A, shifted, alpha),
        "and α-cyclic envy-freeness": jobs.is_cyclic_envy_free(A, p, alpha)
        == jobs.is_cyclic_envy_free(A, shifted, alpha),
        "and EF1": is_ef1(p) == is_ef1(shifted),
        "and EFX": is_efx(p) == is_efx(shifted),
        "and any notion p_i − p_j ≥ w(i, j)": meets(w, p) == meets(w, shifted),
        "a shift by minus the mean balances": implies(m * shift == -sum_of(m, p), sum_of(m, shifted) == 0),
        "`balanced` makes that shift": implies(
            m * shift == -sum_of(m, p), every(m, lambda i: BALANCED(i) == shifted(i))
        ),
    },
)


CALL = calling(least_subsidy, jobs.costs, sequence(n, A), names={"result[]": p}, promises=(LEAST,))
KEPT = "least_subsidy(c, A) returns p"
LEAST_SUBSIDY = Statement(
    given={
        "sizes": SIZES,
        "A is a schedule": jobs.is_schedule(A),
        "A is mean-efficient": jobs.is_mean_efficient(A),
        KEPT: CALL.keeps_contract,
    },
    then={
        "the payments are proportional, and nobody pays": is_subsidy(p),
        LEAST: implies(is_subsidy(q), every(m, lambda i: p(i) <= q(i))),
    },
)


def _has_its_share(payments: Family, i: Term) -> Term:
    return as_term(m * (jobs.load(A, i) - payments(i)) <= jobs.row(i) - sum_of(m, payments))


@proves(SHIFT)
def a_common_shift(proof: Proof) -> Any:
    total = proof.up_to("the sum", m, lambda t: sum_of(t, shifted) == sum_of(t, p) + t * shift)
    one = proof.show(
        "a machine's share",
        _has_its_share(p, i) == _has_its_share(shifted, i),
        total,
        share(),
        share(p=shifted),
        "A is a schedule",
    )
    return [
        proof.show(label, goal, total, *[one.for_all(i)][at:])
        for at, (label, goal) in enumerate(SHIFT.then.items())
    ]


@proves(LEAST_SUBSIDY)
def the_least_subsidy(proof: Proof) -> Any:
    return "A is a schedule", KEPT


def _run_subsidy(costs: Matrix, assignment: Sequence[int], other: list[Any]) -> None:
    values = {**on_table(costs), "A": assignment, "q": other}
    if unroll(LEAST_SUBSIDY.given["A is mean-efficient"], **values):
        demand_conclusions(LEAST_SUBSIDY, **values, p=least_subsidy(costs, assignment))


def _run_balanced(costs: Matrix, assignment: Sequence[int], payments: list[Any], goods: bool) -> None:
    moved = balanced(payments)
    demand("the payments sum to zero", sum(moved) == 0)
    for before, after in zip(payments, moved, strict=True):
        demand("all payments move by one amount", after - before == moved[0] - payments[0])
    for notion, arcs in [
        (name, each.arcs(costs, assignment, 1, goods)) for name, each in NOTIONS.items() if each.arcs
    ]:
        demand_same(
            f"the verdict on {notion} is kept", removes_envy(arcs, payments), removes_envy(arcs, moved)
        )


def _checks(scope: Scope) -> Iterator[Check]:
    costs, payments = scope.signed_costs(), unknowns("q", scope.machines)
    for assignment in scope.schedules():
        yield Check(
            "least_subsidy",
            scope.size,
            _run_subsidy,
            {"costs": costs, "assignment": assignment, "other": payments},
            replay=lambda costs, **_: call("solve", costs, payments="subsidy"),
            preferring=partial(only_fair_optimum, costs, assignment),
        )
        goods = bool(scope.given and scope.given.goods)
        inputs = {"costs": costs, "assignment": assignment, "payments": payments, "goods": goods}
        yield Check(
            "balanced", scope.size, _run_balanced, inputs, replay=lambda costs, **_: call("solve", costs)
        )


CLAIM = Claim(
    theorems=[a_common_shift, the_least_subsidy],
    example={"m": 3, "n": 2},
    twins=[
        Twin(
            "it is enough to drop the negative ones of the paper's payments",
            Statement(
                LEAST_SUBSIDY.given,
                {"": jobs.is_proportional(A, lambda i: larger(0, jobs.paper_payments(A)(i)))},
            ),
        ),
        Twin(
            "doubling the payments keeps proportionality",
            Statement(
                SHIFT.given,
                {"": implies(jobs.is_proportional(A, p), jobs.is_proportional(A, lambda i: 2 * p(i)))},
            ),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 1)],
    code=[least_subsidy, balanced],
    covers="this table, at its optima",
)
