"""Theorems 7 and 8: payments can make a schedule α-envy-free exactly when it is α-locally efficient.

Heaviest paths then give such payments, and they are the least in which nobody pays.
The costs may have any sign.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.spec.envy import envy_arcs
from proofs.claim import Claim, Matrix, Scope, Twin, nonnegative, on_table, statement_check
from proofs.execution.running import Check, call, demand, demand_hypotheses
from proofs.execution.symbolic import Symbolic
from proofs.execution.unrolling import unroll
from proofs.logic.terms import Term, as_term
from proofs.theory.definitions import (
    SIZES,
    is_alpha_locally_efficient,
    is_locally_efficient,
    is_permutation,
    jobs,
    permutes,
    sum_over,
)
from proofs.theory.lemmas.paths import (
    has_positive_cycle,
    heaviest,
    heaviest_is_least,
    heaviest_is_nonnegative,
    heaviest_meets_every_arc,
)
from proofs.theory.lemmas.permutations import extended, extension, permuted_subset_sum
from proofs.theory.notation import Family, every, implies, sum_of, there_is
from proofs.theory.tactics import Proof, Statement, instance, proves, witness
from proofs.theory.variables import A, S, alpha, m, p, pi, q


def is_envy_freeable(A: Family, alpha: Any = 1) -> Term:
    """Definitions 2.7 and 6.2."""
    return there_is(p, lambda p: jobs.is_envy_free(A, p, alpha))


def envy(i: Term, k: Term) -> Term:
    """The weight of the arc (i, k)."""
    return alpha * jobs.load(A, i) - jobs.cost(A, i, k)


def heaviest_path(i: Term) -> Term:
    return heaviest(envy, m, i)


THEOREM_8 = Statement(
    given={"sizes": SIZES, "A is a schedule": jobs.is_schedule(A), "alpha": (alpha > 0) & (alpha <= 1)},
    then={
        "A is α-envy-freeable exactly when α-locally efficient": (
            is_envy_freeable(A, alpha) == is_alpha_locally_efficient(A, alpha)
        ),
        "heaviest paths are then α-envy-free payments": implies(
            is_alpha_locally_efficient(A, alpha), jobs.is_envy_free(A, heaviest_path, alpha)
        ),
        "in which nobody pays": every(m, lambda i: heaviest_path(i) >= 0),
        "and no other such payments q are less for anyone": implies(
            jobs.is_envy_free(A, q, alpha) & every(m, lambda i: q(i) >= 0),
            every(m, lambda i: heaviest_path(i) <= q(i)),
        ),
    },
)
THEOREM_7 = Statement(
    given={"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)},
    then={
        "A is envy-freeable exactly when locally efficient": is_envy_freeable(A) == is_locally_efficient(A)
    },
)


def _gain(subset: Family, trade: Family, alpha: Any, size: Any = m) -> Term:
    """α times what the group bears now, less what it would bear after the trade."""
    now = sum_over(subset, lambda i: jobs.load(A, i), size)
    return as_term(alpha * now - sum_over(subset, lambda i: jobs.cost(A, i, trade(i)), size))


@proves(THEOREM_8)
def theorem_8(proof: Proof) -> Any:
    efficient = is_alpha_locally_efficient(A, alpha)

    fair = proof.supposing(jobs.is_envy_free(A, p, alpha))
    trade = fair.supposing(permutes(pi, S))
    summed = trade.up_to(
        "sum the group's inequalities",
        m,
        lambda t: _gain(S, pi, alpha, t) <= sum_over(S, p, t) - sum_over(S, lambda i: p(pi(i)), t),
        "this",
        each=lambda a: fair["this"].at(a, pi(a)),
    )
    now, traded = sum_over(S, lambda i: jobs.load(A, i)), sum_over(S, lambda i: jobs.cost(A, i, pi(i)))
    no_gain = trade.conclude(
        "the payments cancel", alpha * now <= traded, summed, permuted_subset_sum(f=p), "this"
    )
    necessary = fair.conclude("necessary", efficient, no_gain.for_all(S, pi))
    wasteful = proof.supposing(~efficient)
    hopeless = wasteful.show("no payments help", ~jobs.is_envy_free(A, p, alpha), necessary, "this").for_all(
        p
    )

    cyclic = proof.supposing(has_positive_cycle(envy))
    ring, turn, positive = cyclic.obtain("a positive cycle", has_positive_cycle(envy), "this")
    weight = cyclic.up_to(
        "its weight",
        m,
        lambda t: sum_over(ring, lambda i: envy(i, turn(i)), t) == _gain(ring, turn, alpha, t),
    )
    acyclic = cyclic.conclude(
        "a positive cycle is a gain", ~efficient, positive, weight, instance(efficient, ring, turn)
    )
    sufficient = proof.show(
        "sufficient",
        implies(efficient, jobs.is_envy_free(A, heaviest_path, alpha)),
        acyclic,
        heaviest_meets_every_arc(w=envy),
    )
    return (
        wasteful.conclude("not envy-freeable", ~is_envy_freeable(A, alpha), hopeless),
        [sufficient, witness(is_envy_freeable(A, alpha), heaviest_path)],
        [heaviest_is_nonnegative(w=envy), heaviest_is_least(w=envy)],
    )


@proves(THEOREM_7)
def theorem_7(proof: Proof) -> Any:
    """At α = 1, a trade within a group is a trade among all in which the others keep their bundles."""
    by_groups, by_all = is_alpha_locally_efficient(A, 1), is_locally_efficient(A)

    def after(trade: Family, size: Any = m) -> Term:
        return sum_of(size, lambda i: jobs.cost(A, i, trade(i)))

    def same_gain(subset: Family, trade: Family, whole: Family) -> Any:
        return proof.up_to(
            "the same gain",
            m,
            lambda t: _gain(subset, trade, 1, t) == after(lambda i: i, t) - after(whole, t),
        )

    def everyone(_: Term) -> Term:
        return Term(True)

    groups = proof.supposing(by_groups)
    all_trade = groups.show(
        "all are a group",
        implies(is_permutation(pi), jobs.total(A) <= after(pi)),
        [groups["this"].at(everyone, pi), same_gain(everyone, pi, pi)],
    )
    all_ = proof.supposing(by_all)
    now, traded = sum_over(S, lambda i: jobs.load(A, i)), sum_over(S, lambda i: jobs.cost(A, i, pi(i)))
    group_trade = all_.show(
        "the others stay",
        implies(permutes(pi, S), 1 * now <= traded),
        [all_["this"].at(extended(pi, S)), extension(), same_gain(S, pi, extended(pi, S))],
    )
    return (
        groups.conclude("one way", by_all, all_trade.for_all(pi)),
        all_.conclude("the other way", by_groups, group_trade.for_all(S, pi)),
        [theorem_8(alpha=1), "A is a schedule"],
    )


_FAIR = jobs.is_envy_free(A, p, alpha)
_SUFFICIENT = THEOREM_8.then["heaviest paths are then α-envy-free payments"]
_NECESSARY = implies(_FAIR, is_alpha_locally_efficient(A, alpha))
# With more machines the code has too many paths, and the statement alone is checked.
_MAX_RUN = 3
_GAINS = permutes(pi, S) & (_gain(S, pi, alpha) > 0)
_PAYS_BY_PATHS = Statement(
    {"the payments are heaviest paths": every(m, lambda i: p(i) == heaviest_path(i))}, {}
)


def _run(costs: Matrix, assignment: Sequence[int], alpha: Any) -> None:
    values, machines = {**on_table(costs), "A": assignment, "alpha": alpha}, range(len(costs))
    outcome = heaviest_paths(envy_arcs(costs, assignment, alpha))
    if outcome.cycle:
        ring = outcome.cycle
        trade = dict(zip(ring, [*ring[1:], ring[0]], strict=True))
        group = {"S": [i in trade for i in machines], "pi": [trade.get(i, i) for i in machines]}
        demand("the cycle is a trade that gains", unroll(_GAINS, **values, **group))
    else:
        demand("the payments are α-envy-free", unroll(_FAIR, **values, p=outcome.payments))
        if alpha == 1 or len(costs) <= 2:
            demand_hypotheses(_PAYS_BY_PATHS, *_PAYS_BY_PATHS.given, **values, p=outcome.payments)


def _checks(scope: Scope) -> Iterator[Check]:
    table, identity = scope.bundle_table(), tuple(range(scope.machines))
    if scope.given:
        for assignment in scope.schedules():
            inputs = {"costs": scope.signed_costs(), "assignment": assignment, "alpha": 1}
            yield Check("heaviest_paths", scope.size, _run, inputs)
    elif scope.machines > _MAX_RUN:
        yield statement_check(_SUFFICIENT, scope.square, table, A=identity, alpha=1)
        yield statement_check(_NECESSARY, scope.square, table, A=identity, alpha=1)
    else:
        inputs = {"costs": table, "assignment": identity}
        yield Check("heaviest_paths", scope.square, _run, {**inputs, "alpha": 1}, replay=_replay)
        # An unknown α is nonlinear, and adds little: α times the diagonal is just another table of unknowns.
        if scope.machines <= 2:
            discount = Symbolic.named("alpha")
            assuming = [discount > 0, discount <= 1, *nonnegative(table)]
            yield Check(
                "heaviest_paths", scope.square, _run, {**inputs, "alpha": discount}, assuming, _replay
            )


def _replay(costs: Matrix, assignment: Sequence[int], alpha: Any) -> str:
    return call("check", costs, assignment, fairness="envy-free", alpha=alpha)


CLAIM = Claim(
    theorems=[theorem_8, theorem_7],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "an α-locally efficient schedule is envy-freeable at α = 1",
            Statement(
                THEOREM_8.given, {"": implies(is_alpha_locally_efficient(A, alpha), is_envy_freeable(A))}
            ),
            {"alpha": Fraction(99, 100)},
        ),
        Twin(
            "a mean-efficient schedule is envy-freeable",
            Statement(THEOREM_7.given, {"": implies(jobs.is_mean_efficient(A), is_envy_freeable(A))}),
            {"m": 3, "n": 3, "A": (0, 1, 2)},
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    fixes=lambda scope: "α = 1" if scope.machines > 2 else None,
    covers="this table, at its optima",
)
