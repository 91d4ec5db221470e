"""Theorem 1: from any schedule B of makespan M, Algorithm 1 gives a proportional one of makespan ≤ 3M/2.

With an optimal B, that is 3/2 of OPT. The step of the loop is not transcribed here: it is the decision
tree of `settle_pair`, taken by running that function on unknown numbers.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from inspect import unwrap
from typing import Any

from impl.mechanisms.anti_diagonal import anti_diagonal, settle_pair
from proofs.claim import (
    Claim,
    Matrix,
    Setting,
    Twin,
    needs,
    nonnegative,
    on_bundles,
    replay_of,
    unknown_table,
)
from proofs.claims import mean_efficiency
from proofs.execution.running import Check, demand_conclusions, demand_hypotheses
from proofs.execution.symbolic import Symbolic
from proofs.execution.tracing import traced
from proofs.logic.terms import INT, Function, Term
from proofs.theory.definitions import (
    CHORES,
    GOODS,
    M,
    T,
    Table,
    bundles,
    i,
    j,
    jobs,
    k,
    m,
    moved,
    owner,
    start,
)
from proofs.theory.lemmas.choices import no_worse_than_worst, worst_is_attained
from proofs.theory.lemmas.permutations import mirror, mirrored_sum
from proofs.theory.lemmas.schedules import (
    START,
    diagonal_within_start,
    moving_bundles,
    objective_is_a_load,
    table_is_nonnegative,
    table_keeps_rows,
)
from proofs.theory.lemmas.sums import equal_sums, exchange
from proofs.theory.notation import (
    both,
    every,
    implies,
    integers,
    recursion,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.theory.tactics import Proof, Statement, lemma, proves

(b,) = integers("b")
partner = mirror(k)


def _holder(other: int, bundle: int, ii: Any, ij: Any, ji: Any, jj: Any, longest: Any) -> int:
    held = unwrap(settle_pair)([[ii, ij], [ji, jj]], 0, other, longest).held
    (machine,) = (machine for machine, own in held.items() for each in own if each == bundle)
    return int(machine)


def _after_step(other: int, bundle: int) -> Term:
    place = traced(partial(_holder, other, bundle), ii=T(i, i), ij=T(i, j), ji=T(j, i), jj=T(j, j), longest=M)
    (side,) = integers("side")
    return Function((symbol_of(side),), when(side == 0, i, when(side == 1, j, -1)))(place)


# settled(i, j, b): who holds bundle b, which is i or j, after `settle_pair(T, i, j, M)`.
settled = Function(
    (symbol_of(i), symbol_of(j), symbol_of(b)),
    when(i == j, _after_step(0, 0), when(b == i, _after_step(1, 0), _after_step(1, 1))),
)


def diagonal(k: Any, size: Any = m) -> Term:
    """Σ_i c_i(B_{k−i})."""
    return sum_of(size, lambda i: T(i, mirror(k)(i)))


def loop(turns: Any, bundle: Any) -> Term:
    """Who holds a bundle after so many turns. A pair is settled at the turn of its first machine."""

    def turn(i: Term, holder: Any, b: Term) -> Term:
        j = partner(i)
        return when((i <= j) & ((b == i) | (b == j)), settled(i, j, b), holder(b))

    return recursion("holder", INT, partner, turn, turns, bundle)


def is_cheapest(k: Any) -> Term:
    return every(m, lambda other: diagonal(k) <= diagonal(other))


A = moved(owner)
STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "k is an anti-diagonal": within(k, m),
        "k is a cheapest anti-diagonal": is_cheapest(k),
        "each bundle goes where the loop leaves it": every(m, lambda b: owner(b) == loop(m, b)),
    },
    then={
        "every job is assigned once": jobs.is_schedule(A),
        "the schedule is mean-efficient": jobs.is_mean_efficient(A),
        "the payments are proportional": jobs.is_proportional(A, jobs.paper_payments(A)),
        "the makespan is at most 3M/2": jobs.objective(A) <= Fraction(3, 2) * M,
    },
)


@lemma(some(m, is_cheapest), size=m >= 1)
def a_cheapest_diagonal_exists(proof: Proof) -> Any:
    # The worst of some goods is their least.
    return worst_is_attained(GOODS, m, diagonal), no_worse_than_worst(GOODS, m, diagonal, j).for_all(j)


@lemma(m * diagonal(k) <= bundles.grand_total(), index=within(k, m), cheapest=is_cheapest(k))
def the_cheapest_diagonal(proof: Proof) -> Any:
    """The m anti-diagonals cover the table once, so the cheapest costs at most their mean."""

    def crossing(i: Any) -> Term:
        return sum_of(m, lambda other: T(i, mirror(other)(i)))

    # As the diagonal runs through its values, the column in row i is a rotation: two mirrorings.
    last = mirror(m - 1)
    row = proof.show(
        "the diagonals cover a row",
        implies(within(i, m), crossing(i) == bundles.row(i)),
        mirrored_sum(k=m - 1, f=lambda other: T(i, mirror(other)(i))),
        mirrored_sum(k=last(i), f=lambda column: T(i, column)),
        equal_sums(n=m, f=lambda a: T(i, mirror(last(a))(i)), g=lambda a: T(i, mirror(last(i))(a))),
    )
    return (
        proof.up_to(
            "the least of m", m, lambda t: t * diagonal(k) <= sum_of(t, diagonal), each=proof["cheapest"].at
        ),
        proof.up_to(
            "all rows", m, lambda t: sum_of(t, crossing) == sum_of(t, bundles.row), each=lambda a: row(i=a)
        ),
        exchange(n=m, h=lambda other, i: T(i, mirror(other)(i))),
    )


def is_settled(holder: Any, i: Any, j: Any) -> Term:
    """The contract of `settle_pair`."""

    def load(a: Term) -> Term:
        return when(holder(i) == a, T(a, i)) + when((i != j) & (holder(j) == a), T(a, j))

    return both(
        *((holder(a) == i) | (holder(a) == j) for a in (i, j)),
        T(holder(i), i) + T(holder(j), j) <= T(i, j) + T(j, i),
        *(2 * load(a) <= 3 * M for a in (i, j)),
    )


@lemma(
    is_settled(partial(settled, i, j), i, j),
    pair=(i >= 0) & (j >= 0),
    signs=both(*(T(a, b) >= 0 for a in (i, j) for b in (i, j))),
    start=(T(i, i) <= M) & (T(j, j) <= M),
)
def the_pair_step(proof: Proof) -> Any:
    return []


def _pair_of(b: Any) -> tuple[Term, Term]:
    return when(b <= partner(b), b, partner(b)), when(b <= partner(b), partner(b), b)


@lemma(loop(m, b) == settled(*_pair_of(b), b), indices=within(k, m) & within(b, m))
def the_loop_invariant(proof: Proof) -> Any:
    """A bundle stays on the anti-diagonal until its pair is settled, and does not move after that."""
    low, high = _pair_of(b)
    return proof.up_to("a turn", m, lambda t: loop(t, b) == when(low < t, settled(low, high, b), partner(b)))


@proves(STATEMENT)
def theorem_1(proof: Proof) -> Any:
    low, high = _pair_of(b)
    signs = proof.show(
        "signs", bundles.is_nonnegative(), table_is_nonnegative(), START, "no cost is negative"
    )
    pair = proof.show(
        "each pair ends settled",
        implies(within(b, m), is_settled(owner, b, partner(b))),
        the_pair_step(i=low, j=high),
        [
            [the_loop_invariant(b=x), proof["each bundle goes where the loop leaves it"].at(x)]
            for x in (b, partner(b))
        ],
        [signs.at(x, y) for x in (low, high) for y in (low, high)],
        map(diagonal_within_start(proof, CHORES).at, (low, high)),
    )
    assigned = proof.show("each bundle has an owner", bundles.is_schedule(owner), pair.for_all(b))

    def final(b: Any) -> Term:
        return T(owner(b), b)

    def initial(i: Any) -> Term:
        return T(i, partner(i))

    def twice(value: Any, size: Any) -> Term:
        return sum_of(size, value) + sum_of(size, lambda a: value(partner(a)))

    summed = proof.up_to(
        "pair by pair", m, lambda t: twice(final, t) <= twice(initial, t), each=lambda a: pair(b=a)
    )
    cheaper = proof.show(
        "the total has not risen",
        sum_of(m, final) <= diagonal(k),
        summed,
        mirrored_sum(f=final),
        mirrored_sum(f=initial),
    )
    lifted = moving_bundles(), START, assigned
    efficient = proof.show(
        "mean-efficient",
        jobs.is_mean_efficient(A),
        [cheaper, the_cheapest_diagonal(), "k is a cheapest anti-diagonal", table_keeps_rows(), lifted],
    )

    def held(a: Any, t: Any) -> Term:
        return when((a < t) & (owner(a) == i), T(i, a))

    own_pair = proof.up_to(
        "a machine holds only its pair's bundles",
        m,
        lambda t: implies(
            within(i, m),
            Table(T, m, t).load(owner, i) == held(i, t) + when(i != partner(i), held(partner(i), t)),
        ),
        each=lambda a: pair(b=a),
    )
    short = proof.show(
        "a load", implies(within(i, m), 2 * bundles.load(owner, i) <= 3 * M), own_pair, pair(b=i)
    )
    bounded = proof.show(
        "the makespan", 2 * jobs.objective(A) <= 3 * M, short.for_all(i), objective_is_a_load(jobs, A), lifted
    )
    return efficient, bounded, mean_efficiency.THEOREM[CHORES](A=A), lifted


def _run(costs: Matrix) -> None:
    result = anti_diagonal(costs)
    values = {**on_bundles(costs, result.assignment), "k": result.steps[0].moves[0][0]}
    demand_conclusions(STATEMENT, **values)
    demand_hypotheses(
        STATEMENT, "k is a cheapest anti-diagonal", "each bundle goes where the loop leaves it", **values
    )


def _checks(setting: Setting) -> Iterator[Check]:
    table = setting.bundle_table()
    yield Check(
        "anti_diagonal",
        setting.square,
        _run,
        {"costs": table},
        nonnegative(table),
        replay_of("anti-diagonal"),
    )
    if setting.machines == 2 and not setting.given:
        pair, longest = unknown_table(2, 2), Symbolic.named("M")
        for first, second in ((0, 1), (1, 0), (0, 0)):
            yield Check(
                "settle_pair",
                "2×2",
                lambda costs, i, j, longest: settle_pair(costs, i, j, longest),
                {"costs": pair, "i": first, "j": second, "longest": longest},
                [*nonnegative(pair), pair[0][0] <= longest, pair[1][1] <= longest],
            )


CLAIM = Claim(
    theorems=[theorem_1, a_cheapest_diagonal_exists],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "the makespan is at most 149M/100",
            Statement(STATEMENT.given, {"": jobs.objective(A) <= Fraction(149, 100) * M}),
        )
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 4)],
    definitions=[
        "is_nonnegative",
        "is_schedule",
        "bundle_table",
        "makespan",
        "is_mean_efficient",
        "is_proportional",
    ],
    misfit=needs,
)
