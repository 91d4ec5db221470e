"""Theorem 4: for n ≥ m ≥ 2, no proportional mechanism for goods approximates the egalitarian welfare.

On the paper's instance the optimum is 1, and every mean-efficient allocation leaves an agent with 0.
"""

from collections.abc import Iterator
from typing import Any

from impl.families import goods_impossibility_instance
from proofs.claim import Claim, Scope, Twin, needs, on_table
from proofs.claims import mean_efficiency
from proofs.execution.running import Check, call, demand_conclusions, demand_hypotheses
from proofs.execution.symbolic import Symbolic
from proofs.logic.terms import Term
from proofs.theory.definitions import GOODS, CostTerms, goods
from proofs.theory.lemmas.schedules import (
    load_covers_two_jobs,
    load_within_objective,
    objective_is_a_load,
    total_by_jobs,
)
from proofs.theory.lemmas.sums import single_term, two_terms
from proofs.theory.notation import every, implies, reals, sum_of, there_is, when, within
from proofs.theory.tactics import Proof, Statement, proves, witness
from proofs.theory.variables import A, X, c, i, m, n

(prize,) = reals("prize")


def entry(i: Term, j: Term) -> Term:
    return when(j >= m, 0, when(j == m - 1, when(i == 0, 1, prize), when(i == 0, 0, 1)))


ATTAINS_ONE = there_is(X, lambda X: goods.is_schedule(X) & (goods.objective(X) == 1))
STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        "the prize is m(m + 1)/(m − 1)": prize * (m - 1) == m * (m + 1),
        "c is the paper's instance": every(m, n, lambda i, j: c(i, j) == entry(i, j)),
        "A is an allocation": goods.is_schedule(A),
    },
    then={
        "no value is negative": goods.is_nonnegative(),
        "some allocation has welfare 1": ATTAINS_ONE,
        "no allocation has welfare above 1": goods.objective(A) <= 1,
        "a mean-efficient allocation has welfare 0": implies(
            goods.is_mean_efficient(A), goods.objective(A) == 0
        ),
        "a proportionable allocation has welfare 0": implies(
            mean_efficiency.is_proportionable(goods, A), goods.objective(A) == 0
        ),
    },
)


@proves(STATEMENT)
def theorem_4(proof: Proof) -> Any:
    entries, assigned = proof["c is the paper's instance"], proof["A is an allocation"]
    positive = proof.show("the prize is positive", prize > 0)
    signs = proof.show("signs", goods.is_nonnegative(), entries, positive)

    def even(j: Term) -> Term:
        return when(j < m - 1, j + 1, 0)

    unit = proof.show(
        "each agent can have 1",
        implies(within(i, m), goods.load(even, i) == 1),
        [single_term(k=when(i == 0, m - 1, i - 1), f=lambda j: when(even(j) == i, c(i, j))), entries],
    )
    attained = proof.show(
        "its welfare", goods.objective(even) == 1, unit.for_all(i), objective_is_a_load(goods, even)
    )
    first_agent = proof.show(
        "agent 0 values only the prize",
        goods.objective(A) <= when(A(m - 1) == 0, 1),
        [
            single_term(k=m - 1, f=lambda j: when(A(j) == 0, c(0, j))),
            entries,
            load_within_objective(goods, A, 0),
        ],
    )
    no_debt = proof.show(
        "welfare is not negative",
        goods.objective(A) >= 0,
        [load_covers_two_jobs(j=-1, k=-1).for_all(i), signs, objective_is_a_load(goods, A)],
    )

    row = proof.show(
        "the others' rows hold the prize",
        implies(within(i, m), goods.row(i) >= when(i > 0, prize)),
        [two_terms(j=m - 1, k=m - 1, f=lambda j: c(i, j)), signs, entries.at(i, m - 1)],
    )
    grand = proof.up_to(
        "the table sums to m(m + 1) or more",
        m,
        lambda t: CostTerms(c, t, n).grand_total() >= when(t > 0, prize * (t - 1)),
        each=lambda a: row(i=a),
    )
    served = proof.supposing(A(m - 1) == 0)
    total = served.up_to(
        "the total is at most m",
        n,
        lambda t: sum_of(t, lambda j: c(A(j), j)) <= when(t < m, t, m),
        each=lambda j: [assigned.at(j), entries.at(A(j), j)],
    )
    small = served.show("so is the sum of the loads", goods.total(A) <= m, total, total_by_jobs(), assigned)
    return (
        [signs, attained, witness(ATTAINS_ONE, even), first_agent, no_debt],
        served.conclude("not mean-efficient", ~goods.is_mean_efficient(A), small, grand),
        [mean_efficiency.THEOREM[GOODS](), assigned],
    )


def _run(machines: int, jobs: int, assignment: tuple[int, ...], unit: Any) -> None:
    # A symbolic 1 leaves the comparisons to Z3.
    table = [[unit * value for value in row] for row in goods_impossibility_instance(machines, jobs)]
    values = {**on_table(table), "prize": table[1][machines - 1], "A": assignment}
    demand_conclusions(
        STATEMENT, "no allocation has welfare above 1", "a mean-efficient allocation has welfare 0", **values
    )
    demand_hypotheses(STATEMENT, "the prize is m(m + 1)/(m − 1)", "c is the paper's instance", **values)


def _checks(scope: Scope) -> Iterator[Check]:
    for assignment in scope.schedules(in_any_order=True):
        yield Check(
            "goods_impossibility_instance",
            scope.size,
            _run,
            {
                "machines": scope.machines,
                "jobs": scope.jobs,
                "assignment": assignment,
                "unit": Symbolic(1),
            },
            replay=lambda machines, jobs, **_: call("generate", "goods-impossibility", machines, jobs),
        )


def _misfit(scope: Scope) -> str | None:
    if not scope.jobs >= scope.machines >= 2:
        return "it needs at least 2 agents, and as many goods"
    if scope.given and scope.given.rows != goods_impossibility_instance(scope.machines, scope.jobs):
        return "it is about the instance of Theorem 4"
    return needs(scope, goods=True)


CLAIM = Claim(
    theorems=[theorem_4],
    example={"m": 2, "n": 3},
    twins=[
        Twin(
            "no allocation is mean-efficient", Statement(STATEMENT.given, {"": ~goods.is_mean_efficient(A)})
        ),
        Twin("every allocation has welfare 0", Statement(STATEMENT.given, {"": goods.objective(A) == 0})),
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 3), (3, 4)],
    misfit=_misfit,
    covers="this table",
)
