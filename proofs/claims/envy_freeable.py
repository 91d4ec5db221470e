"""Theorems 7 and 8: payments can make a schedule α-envy-free exactly when it is α-locally efficient.

`heaviest_paths` then gives such payments, and they are the least in which nobody pays. The costs may have
any sign. The theorems on the other envy notions are in `proofs.lemmas.notions`.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from impl.mechanisms.heaviest_paths import has_payments, heaviest_paths
from impl.spec import efficiency
from impl.spec.envy import (
    cyclic_arcs,
    ef1_arcs,
    efx_arcs,
    envy_arcs,
    is_ef1,
    is_efx,
    is_envy_free,
    removes_envy,
)
from impl.spec.schedules import bundle_table
from proofs.claim import Claim, Matrix, Scope, Twin, nonnegative, statement_check, unknowns
from proofs.hints.mechanisms.heaviest_paths import LEAST, NO_CYCLE
from proofs.lemmas import notions
from proofs.lemmas.paths import has_positive_cycle, heaviest, heaviest_meets_every_arc
from proofs.lemmas.permutations import extended, extension, permuted_subset_sum
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand, demand_same
from proofs.tactics.proof import Proof, Statement, instance, lemma, proves, witness
from proofs.trusted.logic.notation import Family, every, for_any, implies, sum_of, there_is, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import (
    SIZES,
    is_locally_efficient,
    is_permutation,
    jobs,
    permutes,
    sum_over,
)
from proofs.trusted.words.variables import A, S, alpha, i, m, p, pi, q


def is_envy_freeable(A: Family, alpha: Any = 1) -> Term:
    """Definitions 2.7 and 6.2."""
    return there_is(p, lambda p: jobs.is_envy_free(A, p, alpha))


def _after(A: Family, trade: Family, size: Any = m) -> Term:
    return sum_of(size, lambda i: jobs.cost(A, i, trade(i)))


def no_trade_lowers_the_total(A: Family) -> Term:
    """Definition 3.2."""
    return for_any(pi, lambda pi: implies(is_permutation(pi), jobs.total(A) <= _after(A, pi)))


def _gain(subset: Family, trade: Family, alpha: Any, size: Any = m) -> Term:
    """α times what the group bears now, less what it would bear after the trade."""
    now = sum_over(subset, lambda i: jobs.load(A, i), size)
    return as_term(alpha * now - sum_over(subset, lambda i: jobs.cost(A, i, trade(i)), size))


def _no_group_gains(alpha: Any) -> Term:
    """Definition 6.3."""
    return for_any(S, pi, lambda S, pi: implies(permutes(pi, S), _gain(S, pi, alpha) <= 0))


def envy(i: Term, k: Term) -> Term:
    """The weight of the arc (i, k)."""
    return alpha * jobs.load(A, i) - jobs.cost(A, i, k)


_SCHEDULE = {"sizes": SIZES, "A is a schedule": jobs.is_schedule(A)}
_EFFICIENT = is_locally_efficient(A, alpha)
THEOREM_8 = Statement(
    given={**_SCHEDULE, "alpha": (alpha > 0) & (alpha <= 1)},
    then={
        "A is α-envy-freeable exactly when α-locally efficient": is_envy_freeable(A, alpha) == _EFFICIENT,
        "that is, when no group gains by a trade": _no_group_gains(alpha) == _EFFICIENT,
    },
)
THEOREM_7 = Statement(
    given=_SCHEDULE,
    then={
        "A is envy-freeable exactly when locally efficient": is_envy_freeable(A) == is_locally_efficient(A),
        "that is, when no trade lowers the total": no_trade_lowers_the_total(A) == is_locally_efficient(A),
    },
)
CALL = calling(heaviest_paths, notions.ENVY_GRAPH, promises=(NO_CYCLE, LEAST))
_PAID = CALL.result.payments
PAYMENTS = Statement(
    given={**THEOREM_8.given, "heaviest_paths gets the graph of envy_arcs": CALL.keeps_contract},
    then={
        "it finds no cycle exactly when A is α-locally efficient": (CALL.result.cycle.length == 0)
        == _EFFICIENT,
        "its payments are then α-envy-free": implies(_EFFICIENT, jobs.is_envy_free(A, _PAID, alpha)),
        "nobody pays": every(m, lambda i: _PAID(i) >= 0),
        "and no other such payments q are less for anyone": implies(
            jobs.is_envy_free(A, q, alpha) & every(m, lambda i: q(i) >= 0),
            every(m, lambda i: _PAID(i) <= q(i)),
        ),
    },
)


@lemma(_no_group_gains(alpha) == _EFFICIENT, sizes=SIZES)
def _groups_split(proof: Proof) -> Any:
    """A group's gain is that of those who trade, plus that of each who keeps its bundle."""
    alone, together = _EFFICIENT.arguments

    def movers(trade: Family) -> Family:
        return lambda a: trade(a) != a

    def only_i(a: Term) -> Term:
        return as_term(a == i)

    groups = proof.supposing(_no_group_gains(alpha))
    single = groups.up_to(
        "a group of one",
        m,
        lambda t: sum_over(only_i, lambda a: jobs.load(A, a), t) == when(within(i, t), jobs.load(A, i)),
    )
    keeps = groups.show("one keeps", alone.arguments[0](i), single, groups["this"].at(only_i, lambda a: a))
    trades = groups.show("the others trade", together.arguments[0](pi), groups["this"].at(movers(pi), pi))

    split, whole = proof.supposing(alone, together), extended(pi, S)
    no_more = split.up_to(
        "those who keep their bundles gain nothing",
        m,
        lambda t: _gain(S, pi, alpha, t) <= _gain(movers(whole), whole, alpha, t),
        each=split["this"].at,
    )
    group = split.show(
        "a group", _no_group_gains(alpha).arguments[0](S, pi), no_more, extension(), split["this'"].at(whole)
    )
    return (
        groups.conclude("one way", _EFFICIENT, keeps.for_all(i), trades.for_all(pi)),
        split.conclude("the other way", _no_group_gains(alpha), group.for_all(S, pi)),
    )


@proves(THEOREM_8)
def theorem_8(proof: Proof) -> Any:
    efficient = _no_group_gains(alpha)

    fair = proof.supposing(jobs.is_envy_free(A, p, alpha))
    trade = fair.supposing(permutes(pi, S))
    summed = trade.up_to(
        "sum the group's inequalities",
        m,
        lambda t: _gain(S, pi, alpha, t) <= sum_over(S, p, t) - sum_over(S, lambda i: p(pi(i)), t),
        "this",
        each=lambda a: fair["this"].at(a, pi(a)),
    )
    no_gain = trade.conclude(
        "the payments cancel", _gain(S, pi, alpha) <= 0, summed, permuted_subset_sum(f=p), "this"
    )
    necessary = fair.conclude("necessary", efficient, no_gain.for_all(S, pi))
    wasteful = proof.supposing(~efficient)
    hopeless = wasteful.show("no payments help", ~jobs.is_envy_free(A, p, alpha), necessary, "this")

    def heaviest_path(i: Term) -> Term:
        return heaviest(envy, m, i)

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
        wasteful.conclude("not envy-freeable", ~is_envy_freeable(A, alpha), hopeless.for_all(p)),
        [sufficient, witness(is_envy_freeable(A, alpha), heaviest_path), _groups_split()],
    )


@proves(THEOREM_7)
def theorem_7(proof: Proof) -> Any:
    """At α = 1, a trade within a group is a trade among all in which the others keep their bundles."""
    by_groups, by_all = _no_group_gains(1), no_trade_lowers_the_total(A)

    def same_gain(subset: Family, trade: Family, whole: Family) -> Any:
        return proof.up_to(
            "the same gain",
            m,
            lambda t: _gain(subset, trade, 1, t) == _after(A, lambda i: i, t) - _after(A, whole, t),
        )

    def everyone(_: Term) -> Term:
        return Term(True)

    groups = proof.supposing(by_groups)
    all_trade = groups.show(
        "all are a group",
        by_all.arguments[0](pi),
        [groups["this"].at(everyone, pi), same_gain(everyone, pi, pi)],
    )
    all_ = proof.supposing(by_all)
    group_trade = all_.show(
        "the others stay",
        by_groups.arguments[0](S, pi),
        [all_["this"].at(extended(pi, S)), extension(), same_gain(S, pi, extended(pi, S))],
    )
    return (
        groups.conclude("one way", by_all, all_trade.for_all(pi)),
        all_.conclude("the other way", by_groups, group_trade.for_all(S, pi)),
        [theorem_8(alpha=1), "A is a schedule"],
    )


@proves(PAYMENTS)
def the_least_payments(proof: Proof) -> Any:
    allowed = proof.show("the call is allowed", CALL.requires)
    kept = [allowed, "heaviest_paths gets the graph of envy_arcs"]
    # The two promises come last in the contract.
    earlier, last = CALL.keeps_contract.arguments[1].arguments
    no_cycle, least = (proof.show("a promise", each, kept) for each in (earlier.arguments[1], last))
    freeable = proof.supposing(is_envy_freeable(A, alpha))
    some_payments, fair = freeable.obtain("some payments", is_envy_freeable(A, alpha), "this")
    agree = notions.envy_arcs_agree
    return (
        freeable.conclude(
            "no cycle",
            CALL.result.cycle.length == 0,
            fair,
            no_cycle.at(some_payments),
            agree(p=some_payments),
        ),
        [kept, least.at(q), agree(p=q), agree(p=_PAID), witness(is_envy_freeable(A, alpha), _PAID)],
        [theorem_8(), "A is a schedule"],
    )


# With more machines the code has too many paths, and the statement alone is checked.
_MAX_RUN = 3
_FAIR = jobs.is_envy_free(A, p, alpha)
_SUFFICIENT = implies(_EFFICIENT, jobs.is_envy_free(A, lambda i: heaviest(envy, m, i), alpha))


def _run(costs: Matrix, assignment: Sequence[int], alpha: Any) -> None:
    payments, cycle = heaviest_paths(envy_arcs(costs, assignment, alpha))
    if cycle:
        trade = list(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        table = bundle_table(costs, assignment)
        demand(
            "the cycle is a trade that gains", sum(alpha * table[i][i] - table[i][k] for i, k in trade) > 0
        )
    else:
        demand("the payments are α-envy-free", is_envy_free(costs, assignment, payments, alpha))


def _run_graph(costs: Matrix, assignment: Sequence[int], payments: Sequence[Any]) -> None:
    by_graph = removes_envy(envy_arcs(costs, assignment), payments)
    demand_same("the graph agrees with the definition", by_graph, is_envy_free(costs, assignment, payments))


def _checks(scope: Scope) -> Iterator[Check]:
    table, identity = scope.bundle_table(), tuple(range(scope.machines))
    if scope.given:
        for assignment in scope.schedules():
            inputs = {"costs": scope.signed_costs(), "assignment": assignment, "alpha": 1}
            yield Check("heaviest_paths", scope.size, _run, inputs)
    elif scope.machines > _MAX_RUN:
        yield statement_check(_SUFFICIENT, scope.square, table, A=identity, alpha=1)
        yield statement_check(implies(_FAIR, _EFFICIENT), scope.square, table, A=identity, alpha=1)
    else:
        inputs = {"costs": table, "assignment": identity}
        yield Check("heaviest_paths", scope.square, _run, {**inputs, "alpha": 1}, replay=_replay)
        yield Check("envy_arcs", scope.square, _run_graph, {**inputs, "payments": unknowns("p", len(table))})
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
    theorems=[theorem_8, theorem_7, the_least_payments, *notions.THEOREMS],
    example={"m": 2, "n": 2, "len(result.weights[])": 2, "len(result.looks_at[])": (2, 2)},
    twins=[
        Twin(
            "an α-locally efficient schedule is envy-freeable at α = 1",
            Statement(THEOREM_8.given, {"": implies(_EFFICIENT, is_envy_freeable(A))}),
            {"alpha": Fraction(99, 100)},
        ),
        Twin(
            "a mean-efficient schedule is envy-freeable",
            Statement(THEOREM_7.given, {"": implies(jobs.is_mean_efficient(A), is_envy_freeable(A))}),
            {"m": 3, "n": 3, "A": (0, 1, 2)},
        ),
        Twin("EF1 implies EFX", notions.CONVERSE),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    code=[
        heaviest_paths,
        has_payments,
        envy_arcs,
        cyclic_arcs,
        ef1_arcs,
        efx_arcs,
        is_ef1,
        is_efx,
        efficiency.is_locally_efficient,
    ],
    fixes=lambda scope: "α = 1" if scope.machines > 2 else None,
    covers="this table, at its optima",
)
