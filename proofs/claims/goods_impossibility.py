"""Theorem 4: for n ≥ m ≥ 2, no proportional mechanism for goods approximates the egalitarian welfare.

On the paper's instance the optimum is 1, and every mean-efficient allocation leaves an agent with 0.
"""

from collections.abc import Iterator
from typing import Any

from impl.families import goods_impossibility_instance
from proofs.claim import Claim, Scope, Twin, needs, on_table
from proofs.claims import mean_efficiency
from proofs.lemmas.choices import at_most_max, max_is_attained
from proofs.lemmas.goods import negated_totals
from proofs.lemmas.schedules import (
    load_covers_two_jobs,
    total_by_jobs,
)
from proofs.lemmas.sums import single_term, two_terms
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.tactics.proof import Fact, Proof, Statement, proves, witness
from proofs.trusted.logic.notation import every, implies, sum_of, there_is, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import CostTerms, as_chores, jobs
from proofs.trusted.words.variables import A, X, c, i, m, n

CALL = calling(goods_impossibility_instance, m, n)
ENTRIES = "c is goods_impossibility_instance(m, n)"
ATTAINS_ONE = there_is(X, lambda X: jobs.is_schedule(X) & (jobs.welfare(X) == 1))
STATEMENT = Statement(
    given={
        "sizes": (n >= m) & (m >= 2),
        ENTRIES: every(m, n, lambda i, j: c(i, j) == CALL.result(i, j)),
        "A is an allocation": jobs.is_schedule(A),
    },
    then={
        "the call is allowed": CALL.requires,
        "it has m rows of n values": (CALL.result.length == m)
        & every(m, lambda i: CALL.result(i).length == n),
        "no value is negative": jobs.is_nonnegative(),
        "some allocation has welfare 1": ATTAINS_ONE,
        "no allocation has welfare above 1": jobs.welfare(A) <= 1,
        "a mean-efficient allocation has welfare 0": implies(
            as_chores.is_mean_efficient(A), jobs.welfare(A) == 0
        ),
        "a proportionable allocation has welfare 0": implies(
            mean_efficiency.is_proportionable(as_chores, A), jobs.welfare(A) == 0
        ),
    },
)


def _welfare_is_a_load(schedule: Any) -> Fact:
    return max_is_attained(n=m, f=lambda i: -jobs.load(schedule, i))


@proves(STATEMENT)
def theorem_4(proof: Proof) -> Any:
    entries, assigned = proof[ENTRIES], proof["A is an allocation"]
    prize = c(1, m - 1)
    worth = proof.show("the prize", prize * (m - 1) == m * (m + 1), entries.at(1, m - 1))
    positive = proof.show("the prize is positive", prize > 0, worth)
    signs = proof.show("signs", jobs.is_nonnegative(), entries, entries.at(1, m - 1), positive)

    def even(j: Term) -> Term:
        return when(j < m - 1, j + 1, 0)

    unit = proof.show(
        "each agent can have 1",
        implies(within(i, m), jobs.load(even, i) == 1),
        [single_term(k=when(i == 0, m - 1, i - 1), f=lambda j: when(even(j) == i, c(i, j))), entries],
    )
    attained = proof.show("its welfare", jobs.welfare(even) == 1, unit.for_all(i), _welfare_is_a_load(even))
    first_agent = proof.show(
        "agent 0 values only the prize",
        jobs.welfare(A) <= when(A(m - 1) == 0, 1),
        [
            single_term(k=m - 1, f=lambda j: when(A(j) == 0, c(0, j))),
            entries,
            at_most_max(n=m, k=0, f=lambda i: -jobs.load(A, i)),
        ],
    )
    no_debt = proof.show(
        "welfare is not negative",
        jobs.welfare(A) >= 0,
        [load_covers_two_jobs(j=-1, k=-1).for_all(i), signs, _welfare_is_a_load(A)],
    )

    row = proof.show(
        "the others' rows hold the prize",
        implies(within(i, m), jobs.row(i) >= when(i > 0, prize)),
        [two_terms(j=m - 1, k=m - 1, f=lambda j: c(i, j)), signs, entries.at(i, m - 1), entries.at(1, m - 1)],
    )
    grand = proof.up_to(
        "the table sums to m(m + 1) or more",
        m,
        lambda t: CostTerms(c, t, n).grand_total() >= when(t > 0, prize * (t - 1)),
        each=lambda a: row(i=a),
    )
    negated = negated_totals()
    served = proof.supposing(A(m - 1) == 0)
    total = served.up_to(
        "the total is at most m",
        n,
        lambda t: sum_of(t, lambda j: c(A(j), j)) <= when(t < m, t, m),
        each=lambda j: [assigned.at(j), entries.at(A(j), j)],
    )
    small = served.show("so is the sum of the loads", jobs.total(A) <= m, total, total_by_jobs(), assigned)
    return (
        [signs, attained, witness(ATTAINS_ONE, even), first_agent, no_debt],
        served.conclude("not mean-efficient", ~as_chores.is_mean_efficient(A), small, grand, worth, negated),
        [mean_efficiency.theorem_6(c=as_chores.entry), assigned],
    )


def _run(machines: int, jobs: int, assignment: tuple[int, ...], unit: Any) -> None:
    # A symbolic 1 leaves the comparisons to Z3.
    table = [[unit * value for value in row] for row in goods_impossibility_instance(machines, jobs)]
    values = {**on_table(table), "A": assignment}
    demand_conclusions(
        STATEMENT, "no allocation has welfare above 1", "a mean-efficient allocation has welfare 0", **values
    )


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
            "no allocation is mean-efficient",
            Statement(STATEMENT.given, {"": ~as_chores.is_mean_efficient(A)}),
        ),
        Twin("every allocation has welfare 0", Statement(STATEMENT.given, {"": jobs.welfare(A) == 0})),
    ],
    checks=_checks,
    sizes=[(2, 2), (2, 3), (3, 3), (3, 4)],
    code=[goods_impossibility_instance],
    misfit=_misfit,
    covers="this table",
)
