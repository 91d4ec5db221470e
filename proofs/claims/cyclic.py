"""Theorem 9: for 0 < ε < 1, Algorithm 2 ends, is (1 − ε)-cyclic-envy-free, and has makespan ≤ M/ε.

The statement is about any run, whichever movable bundle is chosen at each turn.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.mechanisms.cyclic import cyclic, cyclic_factor, cyclic_payments
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_bundles
from proofs.execution.running import Check, call, demand, demand_conclusions, demand_hypotheses
from proofs.execution.symbolic import Symbolic
from proofs.execution.unrolling import unroll
from proofs.logic.terms import INT, Term
from proofs.theory.definitions import CHORES, CostTerms, bundles, jobs, moved, start
from proofs.theory.lemmas.choices import powers
from proofs.theory.lemmas.permutations import mirror, mirrored_sum
from proofs.theory.lemmas.schedules import (
    START,
    diagonal_within_start,
    keeps_costs,
    moving_bundles,
    objective_is_a_load,
    table_is_nonnegative,
)
from proofs.theory.lemmas.sums import group_sizes
from proofs.theory.notation import (
    count_of,
    every,
    family,
    implies,
    integers,
    power,
    reals,
    recursion,
    sum_of,
    when,
    within,
)
from proofs.theory.tactics import Proof, Statement, lemma, proves, unfold
from proofs.theory.variables import M, T, epsilon, i, k, m, owner, p

(turns,) = integers("turns")
chosen = family("chosen", INT)  # the bundle that moves at each turn
ALPHA = 1 - epsilon
FACTOR = sum_of(m, lambda hops: power(ALPHA, hops))


def following(i: Term) -> Term:
    return when(i + 1 == m, 0, i + 1)


def holder(turns: Any, bundle: Any) -> Term:
    """Who holds a bundle after so many turns."""
    return recursion(
        "holder",
        INT,
        lambda k: k,
        lambda t, at, k: when(chosen(t) == k, following(at(k)), at(k)),
        turns,
        bundle,
    )


def can_move(machine: Term, bundle: Term) -> Term:
    """The test of the while loop."""
    return T(following(machine), bundle) < ALPHA * T(machine, bundle)


A = moved(owner)
LEGAL = "each turn moves a bundle that can move"
FINAL = "each bundle goes where the turns leave it"
STOPPED = every(m, lambda k: ~can_move(owner(k), k))


def payments(i: Term) -> Term:
    return ALPHA * jobs.load(A, i)


STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "epsilon": (epsilon > 0) & (epsilon < 1),
        "turns": turns >= 0,
        LEGAL: every(turns, lambda t: within(chosen(t), m) & can_move(holder(t, chosen(t)), chosen(t))),
        FINAL: every(m, lambda k: owner(k) == holder(turns, k)),
    },
    then={
        "there are at most m(m − 1) turns": turns <= m * (m - 1),
        "every job is assigned once": jobs.is_schedule(A),
        "the makespan is at most (1 + α + … + α^(m−1))·M": jobs.objective(A) <= FACTOR * M,
        "the makespan is at most M/ε": epsilon * jobs.objective(A) <= M,
        "once no bundle can move, it is α-cyclic-envy-free": implies(
            STOPPED, jobs.is_cyclic_envy_free(A, payments, ALPHA)
        ),
    },
)

before, after, own, decay = reals("before after own decay")


@lemma(
    (after <= ALPHA * decay * own) & (after < own),
    epsilon=(epsilon > 0) & (epsilon < 1),
    so_far=(own >= 0) & (decay <= 1) & (before <= decay * own),
    move=after < ALPHA * before,
)
def _a_move(proof: Proof) -> Any:
    return []


@lemma(epsilon * FACTOR == 1 - power(ALPHA, m), size=m >= 0)
def geometric_series(proof: Proof) -> Any:
    return [
        proof.up_to(
            "termwise", m, lambda t: epsilon * sum_of(t, lambda h: power(ALPHA, h)) == 1 - power(ALPHA, t)
        )
    ]


@proves(STATEMENT)
def theorem_9(proof: Proof) -> Any:
    signs = proof.show(
        "signs", bundles.is_nonnegative(), table_is_nonnegative(), START, "no cost is negative"
    )
    short = diagonal_within_start(proof, CHORES)

    def hops(machine: Term, bundle: Term) -> Term:
        """(machine − bundle) mod m."""
        result: Term = mirror(machine)(bundle)
        return result

    def moves(k: Any, turns: Any) -> Term:
        return count_of(turns, lambda t: chosen(t) == k)

    def invariant(t: Term) -> Term:
        at = holder(t, k)
        return (
            within(at, m) & (moves(k, t) == hops(at, k)) & (T(at, k) <= power(ALPHA, hops(at, k)) * T(k, k))
        )

    def step(t: Term) -> list[Any]:
        # A bundle that came full circle would cost its first machine less than it did.
        at = holder(t, k)
        cheaper = _a_move(
            before=T(at, k), after=T(following(at), k), own=T(k, k), decay=power(ALPHA, hops(at, k))
        )
        return [
            proof[LEGAL].at(t),
            cheaper,
            powers(x=ALPHA, t=hops(at, k)),
            unfold(power(ALPHA, 0)),
            signs.at(k, k),
        ]

    kept = proof.up_to("the loop invariant", turns, lambda t: implies(within(k, m), invariant(t)), each=step)
    at = owner(k)
    ends = proof.show(
        "where a bundle ends",
        implies(
            within(k, m),
            within(at, m) & (moves(k, turns) <= m - 1) & (T(at, k) <= M * power(ALPHA, hops(at, k))),
        ),
        [kept, proof[FINAL].at(k), short.at(k), powers(x=ALPHA, t=hops(at, k))],
    )
    few = proof.up_to(
        "each bundle moves fewer than m times",
        m,
        lambda t: sum_of(t, lambda k: moves(k, turns)) <= t * (m - 1),
        each=lambda a: ends(k=a),
    )
    ended = proof.show("termination", turns <= m * (m - 1), few, group_sizes(n=turns, A=chosen), LEGAL)
    lifted = (
        moving_bundles(),
        START,
        proof.show("each bundle has an owner", bundles.is_schedule(owner), ends.for_all(k)),
    )

    positive = proof.show("M is not negative", M >= 0, short.at(0), signs.at(0, 0))
    summed = proof.up_to(
        "a load, bundle by bundle",
        m,
        lambda t: implies(
            within(i, m),
            CostTerms(T, m, t).load(owner, i) <= M * sum_of(t, lambda k: power(ALPHA, hops(i, k))),
        ),
        positive,
        each=lambda a: [ends(k=a), powers(x=ALPHA, t=hops(i, a))],
    )
    load = proof.show(
        "a load",
        implies(within(i, m), bundles.load(owner, i) <= FACTOR * M),
        summed,
        mirrored_sum(k=i, f=lambda h: power(ALPHA, h)),
    )
    sharp = proof.show(
        "the makespan", jobs.objective(A) <= FACTOR * M, load.for_all(i), objective_is_a_load(jobs, A), lifted
    )
    factor = proof.show(
        "the factor is below 1/ε", epsilon * FACTOR <= 1, geometric_series(), powers(x=ALPHA, t=m)
    )
    plain = proof.show("the paper's bound", epsilon * jobs.objective(A) <= M, sharp, factor, positive)

    stopped, previous = proof.supposing(STOPPED), when(i == 0, m - 1, i - 1)
    content = stopped.up_to(
        "no bundle of the previous machine is much cheaper here",
        m,
        lambda t: implies(
            within(i, m),
            CostTerms(T, m, t).cost(owner, i, previous) >= ALPHA * CostTerms(T, m, t).load(owner, previous),
        ),
        each=stopped["this"].at,
    )
    costs = proof.show("costs are kept", keeps_costs(owner), lifted)
    one = stopped.show(
        "no envy",
        implies(within(i, m), jobs.does_not_envy(A, payments, ALPHA, i, previous)),
        content,
        costs.at(i, previous),
        costs.at(previous, previous),
    )
    fair = stopped.conclude(
        "cyclic envy-freeness", jobs.is_cyclic_envy_free(A, payments, ALPHA), one.for_all(i)
    )
    return ended, proof.show("a schedule", jobs.is_schedule(A), lifted), sharp, plain, fair


_FAIR = jobs.is_cyclic_envy_free(A, p, ALPHA)
_DESCRIBED = Statement(
    {
        "the loop runs until no bundle can move": STOPPED,
        "each machine is paid α times its load": every(m, lambda i: p(i) == payments(i)),
        "the factor is 1 + α + … + α^(m−1)": reals("factor")[0] == FACTOR,
    },
    {},
)


def _run(costs: Matrix, alpha: Any) -> None:
    result = cyclic(costs, alpha)
    values = {
        **on_bundles(costs, result.assignment),
        "epsilon": 1 - alpha,
        "turns": len(result.steps),
        "chosen": [step.moves[0][0] for step in result.steps],
        "p": cyclic_payments(costs, result.assignment, alpha),
        "factor": cyclic_factor(len(costs), alpha),
    }
    demand("the payments are α-cyclic-envy-free", unroll(_FAIR, **values))
    demand_conclusions(STATEMENT, *list(STATEMENT.then)[:3], **values)
    demand_hypotheses(STATEMENT, LEGAL, FINAL, **values)
    demand_hypotheses(_DESCRIBED, *_DESCRIBED.given, **values)


def _replay(costs: Matrix, alpha: Fraction) -> str:
    return call("solve", costs, method="cyclic", start=[*range(len(costs))], alpha=alpha, payments="paper")


def _checks(scope: Scope) -> Iterator[Check]:
    table, unknown = scope.bundle_table(), Symbolic.named("alpha")
    # An unknown α makes the questions nonlinear, which Z3 answers only for small tables.
    discounts: list[Any] = [Fraction(2, 3), unknown]
    for discount in discounts if scope.machines <= 2 or scope.given else discounts[:1]:
        subject = f"cyclic, {'any α' if discount is unknown else f'α = {discount}'}"
        assuming = [*nonnegative(table), discount > 0, discount < 1]
        yield Check(subject, scope.square, _run, {"costs": table, "alpha": discount}, assuming, _replay)


CLAIM = Claim(
    theorems=[theorem_9],
    example={"m": 2, "n": 2, "epsilon": Fraction(1, 2), "turns": 1},
    twins=[
        Twin(
            "the makespan is at most 99/100 of (1 + α + … + α^(m−1))·M",
            Statement(STATEMENT.given, {"": implies(STOPPED, 100 * jobs.objective(A) <= 99 * FACTOR * M)}),
        ),
        Twin(
            "the payments are cyclic-envy-free at α = 1",
            Statement(STATEMENT.given, {"": implies(STOPPED, jobs.is_cyclic_envy_free(A, payments, 1))}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 4)],
    misfit=needs,
    fixes=lambda scope: "α = 2/3" if scope.machines > 2 else None,
)
