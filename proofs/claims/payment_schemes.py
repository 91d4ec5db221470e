"""Under any portions, a shift by t·s_i keeps every verdict, and the subsidy and the transfers are the least.

The invariant of the loop in `least_subsidy` is in `proofs.hints.mechanisms.payments`.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from random import Random
from typing import Any

from impl.mechanisms.payments import balanced, least_subsidy, least_transfers
from impl.model.notions import NOTIONS
from impl.spec import envy
from impl.spec.portions import is_proportional_by_portion, paced_costs, paced_payments, paces_of
from impl.spec.schedules import as_costs
from proofs.claim import (
    FIXED_PORTIONS,
    SAMPLED,
    Claim,
    Matrix,
    Scope,
    Twin,
    on_table,
    unequal_portions,
    unknowns,
)
from proofs.claims.mean_efficiency import only_fair_optimum
from proofs.hints.mechanisms.payments import LEAST, TRANSFERS, is_subsidy, received, what_is_transferred
from proofs.lemmas.pacing import PACES, VERDICTS, as_formulas, at_pace, at_paces, shift, verdicts
from proofs.lemmas.paths import meets, w
from proofs.lemmas.shares import (
    EXCESS,
    GIVEN,
    OWED,
    POSITIVE,
    SCHEDULE,
    WHOLE,
    alike,
    covers,
    dividing,
    fair_means_covered,
    is_fair,
    overload,
    positive_whole,
    scaling,
    shifted_sum,
)
from proofs.symbolic.running import Check, call, demand, demand_conclusions, demand_same
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import Family, every, implies, larger, sum_of, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, i, k, m, n, p, portion, q

BALANCED = meaning(balanced, sequence(m, p), sequence(m, portion))


def shifted(i: Term) -> Term:
    return p(i) + shift * portion(i)


_BALANCES = WHOLE * shift == -sum_of(m, p)
SHIFT = Statement(
    given=GIVEN,
    then={
        "a shift keeps proportionality": is_fair(p) == is_fair(shifted),
        **{f"and {name}": VERDICTS[name] == verdict for name, verdict in verdicts(shifted, PACES).items()},
        "and any notion p_i/s_i − p_k/s_k ≥ w(i, k)": (
            meets(w, at_pace(p, PACES)) == meets(w, at_pace(shifted, PACES))
        ),
        "a shift by −Σp/Σs balances": implies(_BALANCES, sum_of(m, shifted) == 0),
        "`balanced` makes that shift": implies(_BALANCES, every(m, lambda i: BALANCED(i) == shifted(i))),
    },
)

_PAYABLE = {**GIVEN, "the excess is not positive": EXCESS <= 0}
CALL = calling(
    least_subsidy, jobs.costs, sequence(n, A), sequence(m, portion), names={"result[]": p}, promises=(LEAST,)
)
KEPT = "least_subsidy(c, A, s) returns p"
LEAST_SUBSIDY = Statement(
    given={**_PAYABLE, KEPT: CALL.keeps_contract},
    then={
        "the payments are proportional, and nobody pays": is_subsidy(p),
        LEAST: implies(is_subsidy(q), every(m, lambda i: p(i) <= q(i))),
    },
)


def _are_transfers(payments: Family) -> Term:
    return is_fair(payments) & (sum_of(m, payments) == 0)


def _receives_least(paid: Family) -> Term:
    return every(m, lambda i: larger(paid(i), 0) <= larger(q(i), 0))


def _of_transfers(paid: Family) -> Statement:
    return Statement(
        given=_PAYABLE,
        then={
            "least_transfers is proportional, with sum zero": _are_transfers(paid),
            "nobody receives less under other such payments q": implies(
                _are_transfers(q), _receives_least(paid)
            ),
            "so they move no less money": implies(_are_transfers(q), received(paid) <= received(q)),
            "it is all zero if that is proportional": implies(
                is_fair(lambda _: 0), every(m, lambda i: paid(i) == 0)
            ),
        },
    )


LEAST_TRANSFERS = _of_transfers(TRANSFERS)


@proves(SHIFT)
def a_shift_by_portion(proof: Proof) -> Any:
    shares, *_, arcs, sums, made = SHIFT.then.values()
    total, paid, moved = shifted_sum(mean=shift), at_pace(p, PACES), at_pace(shifted, PACES)
    same = proof.show("an overload", overload(p, i) == overload(shifted, i), total)
    paced = proof.show("a payment", implies(within(i, m), moved(i) == paid(i) + shift), proof[POSITIVE].at(i))
    mean = sum_of(m, p) * (1 / WHOLE)
    undone = proof.show(
        "the whole shift", mean * WHOLE == sum_of(m, p), positive_whole(proof), dividing(factor=WHOLE, high=1)
    )
    cancelled = scaling(factor=WHOLE, low=mean, high=-shift), scaling(factor=WHOLE, low=-shift, high=mean)
    its_mean = proof.show(
        "the mean", implies(_BALANCES, mean == -shift), positive_whole(proof), undone, cancelled
    )
    one = proof.show("a machine", implies(_BALANCES, made.arguments[1].arguments[0](i)), its_mean)
    after = as_formulas(
        proof, jobs.paced(A, PACES), moved, [paced, proof[POSITIVE].at(i)], pace=PACES, factor=1, shift=shift
    )
    return (
        [
            alike(proof, *shares.arguments, (i,), same),
            alike(proof, *arcs.arguments, (i, k), paced, paced(i=k)),
        ],
        [at_paces(proof, PACES, 1), after],
        [proof.show("the sum", sums, total), proof.show("all machines", made, one.for_all(i))],
    )


@proves(LEAST_SUBSIDY)
def the_least_subsidy(proof: Proof) -> Any:
    return SCHEDULE, POSITIVE, KEPT


@proves(LEAST_TRANSFERS)
def the_least_transfers(proof: Proof) -> Any:
    """With sum zero, payments are proportional exactly when each machine gets what it is owed."""
    whole, (fair, _, _, nothing) = positive_whole(proof), LEAST_TRANSFERS.then.values()
    made = proof.show(
        "the transfers", what_is_transferred().formula.arguments[1], whole, what_is_transferred()
    )
    balances, in_range, unneeded = (
        proof.show("a part", each, made)
        for each in (*made.formula.arguments[0].arguments, made.formula.arguments[1])
    )
    covered = proof.show("a machine", covers(TRANSFERS, 0).arguments[0](i), in_range.at(i)).for_all(i)
    own = proof.show("they are fair", fair, whole, balances, covered, fair_means_covered(p=TRANSFERS, mean=0))

    rival = proof.supposing(is_fair(q), sum_of(m, q) == 0)
    owed = rival.show("q covers what is owed", covers(q, 0), whole, "this", fair_means_covered(p=q, mean=0))
    less = rival.show("a machine", _receives_least(TRANSFERS).arguments[0](i), owed.at(i), in_range.at(i))
    moves = rival.up_to(
        "termwise", m, lambda t: received(TRANSFERS, t) <= received(q, t), each=lambda a: less(i=a)
    )
    least = _receives_least(TRANSFERS) & (received(TRANSFERS) <= received(q))

    free = proof.supposing(nothing.arguments[0])
    zero = free.up_to("no payments", m, lambda t: sum_of(t, lambda _: 0) == 0)
    unowed = free.show(
        "0 covers it", covers(lambda _: 0, 0), whole, zero, "this", fair_means_covered(p=lambda _: 0, mean=0)
    )
    needed = free.up_to("nothing is needed", m, lambda t: received(OWED, t) == 0, each=unowed.at)
    return (
        own,
        rival.conclude("the least", least, less.for_all(i), moves),
        free.conclude("nothing moves", nothing.arguments[1], needed, unneeded),
    )


_RETURNED = _of_transfers(p)


def _run_subsidy(costs: Matrix, assignment: Sequence[int], other: list[Any], portions: list[int]) -> None:
    values = {**on_table(costs), "A": assignment, "q": other, "portion": portions}
    if unroll(EXCESS <= 0, **values):
        demand_conclusions(LEAST_SUBSIDY, **values, p=least_subsidy(costs, assignment, portions))


def _run_transfers(costs: Matrix, assignment: Sequence[int], other: list[Any], portions: list[int]) -> None:
    values = {**on_table(costs), "A": assignment, "q": other, "portion": portions}
    if unroll(EXCESS <= 0, **values):
        demand_conclusions(_RETURNED, **values, p=least_transfers(costs, assignment, portions))


def _run_balanced(costs: Matrix, assignment: Sequence[int], payments: list[Any], goods: bool) -> None:
    portions = unequal_portions(len(costs))
    moved, paces = balanced(payments, portions), paces_of(portions)
    demand("the payments sum to zero", sum(moved) == 0)
    demand_same(
        "the verdict on proportionality is kept",
        *(is_proportional_by_portion(costs, assignment, each, portions) for each in (payments, moved)),
    )
    for name, notion in NOTIONS.items():
        if notion.arcs:
            arcs = notion.arcs(paced_costs(costs, assignment, paces), assignment, 1, goods)
            demand_same(
                f"the verdict on {name} is kept",
                *(envy.removes_envy(arcs, paced_payments(each, paces)) for each in (payments, moved)),
            )


def _samples(scope: Scope) -> Iterator[tuple[Matrix, tuple[int, ...]]]:
    """Known costs, since `least_transfers` divides by a sum of them."""
    chance, goods = Random(0), bool(scope.given and scope.given.goods)
    for assignment in scope.schedules():
        if scope.given:
            yield as_costs(scope.given.rows) if goods else scope.given.rows, assignment
            continue
        # A machine's own jobs are cheap, so that most samples have proportional payments.
        rows = range(scope.machines)
        yield [[chance.randint(0, 4 if at == i else 9) for at in assignment] for i in rows], assignment


def _checks(scope: Scope) -> Iterator[Check]:
    costs, payments = scope.signed_costs(), unknowns("q", scope.machines)
    unequal, goods = unequal_portions(scope.machines), bool(scope.given and scope.given.goods)
    for assignment in scope.schedules():
        inputs: dict[str, Any] = {"costs": costs, "assignment": assignment, "other": payments}
        yield Check(
            "least_subsidy",
            scope.size,
            _run_subsidy,
            {**inputs, "portions": [1] * scope.machines},
            replay=lambda costs, **_: call("solve", costs, payments="subsidy"),
            preferring=partial(only_fair_optimum, costs, assignment),
        )
        yield Check("least_subsidy", scope.size, _run_subsidy, {**inputs, "portions": unequal})
        inputs = {"costs": costs, "assignment": assignment, "payments": payments, "goods": goods}
        yield Check("balanced", scope.size, _run_balanced, inputs)
    for sample, assignment in _samples(scope):
        inputs = {"costs": sample, "assignment": assignment, "other": payments, "portions": unequal}
        yield Check(f"least_transfers{'' if scope.given else SAMPLED}", scope.size, _run_transfers, inputs)


CLAIM = Claim(
    theorems=[the_least_subsidy, the_least_transfers, a_shift_by_portion],
    example={"m": 3, "n": 2, "portion": (1, 2, 3)},
    twins=[
        Twin(
            "it is enough to drop the negative ones of what is owed",
            Statement(LEAST_SUBSIDY.given, {"": is_fair(lambda i: larger(0, OWED(i)))}),
        ),
        Twin(
            "doubling the payments keeps proportionality",
            Statement(GIVEN, {"": implies(is_fair(p), is_fair(lambda i: 2 * p(i)))}),
        ),
        Twin(
            "adding one amount to every payment keeps proportionality",
            Statement(GIVEN, {"": implies(is_fair(p), is_fair(lambda i: p(i) + shift))}),
        ),
        Twin(
            "nobody pays less under other transfers",
            Statement(
                _PAYABLE,
                {"": implies(_are_transfers(q), every(m, lambda i: when(q(i) > 0, 0, q(i)) <= TRANSFERS(i)))},
            ),
            {"c": ((2, 2), (4, 4), (6, 6)), "A": (0, 0)},
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 1)],
    code=[
        least_subsidy,
        least_transfers,
        balanced,
        paced_costs,
        paced_payments,
        paces_of,
        envy.is_envy_free,
        envy.is_cyclic_envy_free,
        envy.is_ef1,
        envy.is_efx,
    ],
    fixes=lambda _: FIXED_PORTIONS,
    covers="this table, at its optima",
)
