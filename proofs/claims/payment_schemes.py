"""A common shift of the payments keeps every verdict, and the least subsidy has a formula.

With d_i = c_i(A_i) − c_i([n])/m, the least proportional payments in which nobody pays are max(0, d_i + t),
where t is the largest, over 0 ≤ k < m, of the sum of the k largest d divided by m − k.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from impl.mechanisms.payments import balanced, least_subsidy
from impl.notions import NOTIONS
from impl.spec.envy import removes_envy
from proofs.claim import Claim, Matrix, Scope, Twin, on_table, unknowns
from proofs.claims.mean_efficiency import only_fair_optimum, share
from proofs.code.payments import paper_payments_sum
from proofs.execution.running import Check, call, demand, demand_conclusions, demand_same
from proofs.execution.unrolling import unroll
from proofs.logic.terms import INT, REAL, Term, as_term
from proofs.theory.definitions import SIZES, is_permutation, jobs
from proofs.theory.lemmas.choices import at_most_max, first_is_least, max_is_attained
from proofs.theory.lemmas.paths import meets, w
from proofs.theory.lemmas.permutations import permuted_sum
from proofs.theory.notation import (
    Family,
    every,
    family,
    first,
    implies,
    larger,
    max_of,
    reals,
    some,
    sum_of,
    when,
    within,
)
from proofs.theory.tactics import Proof, Statement, lemma, proves, unfold
from proofs.theory.variables import A, alpha, i, k, m, p, q

shift, level = reals("shift level")
d, rank = family("d", REAL), family("rank", INT)


def shifted(i: Term) -> Term:
    return p(i) + shift


SHIFT = Statement(
    given={"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)},
    then={
        "a shift keeps proportionality": jobs.is_proportional(A, p) == jobs.is_proportional(A, shifted),
        "and α-envy-freeness": jobs.is_envy_free(A, p, alpha) == jobs.is_envy_free(A, shifted, alpha),
        "and α-cyclic envy-freeness": jobs.is_cyclic_envy_free(A, p, alpha)
        == jobs.is_cyclic_envy_free(A, shifted, alpha),
        "and any notion p_i − p_j ≥ w(i, j), such as EF1 and EFX": meets(w, p) == meets(w, shifted),
        "a shift by minus the mean balances": implies(m * shift == -sum_of(m, p), sum_of(m, shifted) == 0),
    },
)


def top(k: Any) -> Term:
    """The sum of the k largest d."""
    return sum_of(k, lambda place: d(rank(place)))


def subsidy(i: Term) -> Term:
    return larger(0, d(i) + level)


def is_subsidy(payments: Family) -> Term:
    return jobs.is_proportional(A, payments) & every(m, lambda i: payments(i) >= 0)


OWED = "d is the paper's payments"
SORTED = "rank lists the machines by falling d"
LEVEL = "t is the largest of the k largest d over m − k"
FORMULA = "machine i is paid max(0, d_i + t)"
LEAST_SUBSIDY = Statement(
    given={
        "sizes": SIZES,
        "A is a schedule": jobs.is_schedule(A),
        "A is mean-efficient": jobs.is_mean_efficient(A),
        OWED: every(m, lambda i: d(i) == jobs.paper_payments(A)(i)),
        "rank is a permutation": is_permutation(rank),
        SORTED: every(m, m, lambda a, b: implies(a <= b, d(rank(a)) >= d(rank(b)))),
        LEVEL: level == max_of(m, lambda k: top(k) / (m - k)),
        FORMULA: every(m, lambda i: p(i) == subsidy(i)),
    },
    then={
        "the payments are proportional, and nobody pays": is_subsidy(p),
        "no other such payments q are less for anyone": implies(
            is_subsidy(q), every(m, lambda i: p(i) <= q(i))
        ),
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


@lemma(
    _has_its_share(p, i) == (m * (p(i) - jobs.paper_payments(A)(i)) >= sum_of(m, p)),
    sizes=SIZES,
    schedule=jobs.is_schedule(A),
)
def _at_least_owed_plus_the_mean(proof: Proof) -> Any:
    return share(), "schedule"


@proves(LEAST_SUBSIDY)
def the_least_subsidy(proof: Proof) -> Any:
    def ratio(k: Term) -> Term:
        return top(k) / (m - k)

    def covers(payments: Family) -> Any:
        goal = _has_its_share(payments, i) == (m * (payments(i) - d(i)) >= sum_of(m, payments))
        facts = _at_least_owed_plus_the_mean(p=payments), proof[OWED].at(i), "A is a schedule"
        return proof.show("a share, in terms of d", implies(within(i, m), goal), facts)

    def by_rank(payments: Family, size: Any) -> Term:
        return sum_of(size, lambda place: payments(rank(place)))

    ranked = proof.show("ranks are machines", every(m, lambda a: within(rank(a), m)), "rank is a permutation")
    owed = proof.up_to(
        "the sum of d", m, lambda t: sum_of(t, d) == sum_of(t, jobs.paper_payments(A)), each=proof[OWED].at
    )
    debt = proof.show(
        "it is at most zero",
        top(m) <= 0,
        owed,
        paper_payments_sum(),
        permuted_sum(pi=rank, f=d),
        "rank is a permutation",
    )
    affords = proof.show(
        "t affords any k", implies(within(k, m), top(k) + k * level <= m * level), at_most_max(n=m, f=ratio)
    )

    def is_unpaid(place: Term) -> Term:
        return d(rank(place)) + level <= 0

    paid = first(m, is_unpaid)
    partial_sum = proof.up_to(
        "only the first places are paid",
        m,
        lambda t: by_rank(p, t) == when(t <= paid, top(t) + t * level, top(paid) + paid * level),
        each=lambda a: [
            first_is_least(n=m, P=is_unpaid, k=a),
            proof[SORTED].at(paid, a),
            ranked.at(a),
            proof[FORMULA].at(rank(a)),
        ],
    )
    budget = proof.show(
        "the mean payment is at most t",
        sum_of(m, p) <= m * level,
        [
            partial_sum,
            debt,
            affords(k=paid),
            first_is_least(n=m, P=is_unpaid, k=0),
            permuted_sum(pi=rank, f=p),
            "rank is a permutation",
        ],
    )
    fair = proof.show(
        "proportional",
        implies(within(i, m), _has_its_share(p, i) & (p(i) >= 0)),
        covers(p),
        budget,
        proof[FORMULA].at(i),
    )

    (mean,) = reals("mean")
    other = proof.supposing(is_subsidy(q), m * mean == sum_of(m, q))
    enough = other.show(
        "q covers d and the mean",
        implies(within(i, m), (q(i) >= d(i) + mean) & (q(i) >= 0)),
        covers(q),
        "this",
    )
    best, attains = other.obtain(
        "the k that gives t", some(m, lambda k: ratio(k) == max_of(m, ratio)), max_is_attained(n=m, f=ratio)
    )
    summed = other.up_to(
        "sum over the first k places",
        m,
        lambda t: by_rank(q, t) >= when(t <= best, top(t) + t * mean, top(best) + best * mean),
        attains,
        each=lambda a: [enough(i=rank(a)), ranked.at(a), unfold(top(best))],
    )
    spare = other.show(
        "the mean affords that k",
        m * mean >= top(best) + best * mean,
        summed,
        attains,
        permuted_sum(pi=rank, f=q),
        "rank is a permutation",
    )
    high = other.show("so it is at least t", mean >= level, spare, attains)
    least = other.conclude("least", every(m, lambda i: p(i) <= q(i)), high, enough.for_all(i), FORMULA)
    return fair.for_all(i), least(mean=sum_of(m, q) / m)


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
            "t = 0 will do",
            Statement({**LEAST_SUBSIDY.given, LEVEL: level == 0}, {"": jobs.is_proportional(A, p)}),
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
    covers="this table, at its optima",
)
