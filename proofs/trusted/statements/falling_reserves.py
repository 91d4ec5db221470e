"""From any schedule B of makespan M, `falling_reserves` gives an envy-free one within O(log m/log log m)·M.

That closes the gap in the paper's Table 1. A plan has R rounds, and round t has b(t) seats and the reserve
r(t). Rounds count from 0.
"""

from typing import Any

from impl.mechanisms.falling_reserves import falling_reserves
from impl.mechanisms.on_jobs import falling_reserves_on_jobs
from impl.mechanisms.placement import cheapest_placement
from impl.mechanisms.plans import Round, best_plan, plan_factor
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    integers,
    power,
    product_of,
    quotient,
    reals,
    sum_of,
    symbol_of,
    there_is,
)
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term, substitution
from proofs.trusted.verifier.calling import Call, calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import bundles, jobs, moved, start
from proofs.trusted.words.families import two_to_the
from proofs.trusted.words.variables import OWNERS, M, m, owner, p

(R, ell), (K,) = integers("R ell"), reals("K")
b, r = family("b", INT), family("r", INT)
A = moved(owner)
# R, b and r.
Rounds = tuple[Term, Family, Family]


def geometric(base: Any, degree: Any) -> Term:
    """1 + base + … + base^degree."""
    return sum_of(degree + 1, lambda depth: power(as_term(base, REAL), depth))


def is_a_plan(R: Term, b: Family, r: Family) -> Term:
    """Seats and reserves are at least 1, and the product of the numbers 1 + b + … + b^r is above m."""
    are_rounds = (R >= 1) & every(R, lambda t: both(as_term(b(t)) >= 1, r(t) >= 1))
    return are_rounds & (product_of(R, lambda t: geometric(b(t), r(t))) > m)


def is_its_factor(K: Any, R: Term, b: Family, r: Family) -> Term:
    """No (b(0) + … + b(t))·r(t) is above K."""
    return every(R, lambda t: sum_of(t + 1, b, INT) * r(t) <= K)


def as_list(R: Term, b: Family, r: Family) -> Any:
    return sequence(R, lambda t: Round(b(t), r(t)))


def following(R: Term, b: Family, r: Family) -> Call:
    return calling(
        falling_reserves, bundles.costs, as_list(R, b, r), names={**OWNERS, "result.payments[]": p}
    )


def theorem(given: dict[str, Term], call: Call, factor: Term) -> Statement:
    return Statement(
        given={
            **start(),
            "no cost is negative": jobs.is_nonnegative(),
            **given,
            "falling_reserves(T, plan) gives each bundle its owner, and pays p": call.keeps_contract,
        },
        then={
            "each bundle has an owner, and each machine a payment": (call.result.assignment.length == m)
            & (call.result.payments.length == m),
            "every job is assigned once": jobs.is_schedule(A),
            "the payments are envy-free": jobs.is_envy_free(A, p),
            "the makespan is within the factor": jobs.objective(A) <= factor * M,
        },
    )


CALL = following(R, b, r)
ANY_PLAN = theorem(
    {"it is a plan": is_a_plan(R, b, r), "K is its factor": is_its_factor(K, R, b, r)}, CALL, K
)


def harmonic_reserve(t: Term) -> Term:
    """⌊2^ℓ/1⌋, ⌊2^ℓ/2⌋, ⌊2^ℓ/3⌋, …"""
    return quotient(two_to_the(ell), t + 1)


# 2^ℓ rounds of two seats.
HARMONIC: Rounds = two_to_the(ell), lambda _: 2, harmonic_reserve
HARMONIC_CALL = following(*HARMONIC)
RATE = theorem(
    {"m ≤ 2^(ℓ·2^(ℓ−1))": (ell >= 1) & (m <= two_to_the(ell * two_to_the(ell - 1)))},
    HARMONIC_CALL,
    two_to_the(ell + 1),
)

CHOICE = calling(
    best_plan, m, names={"len(result)": symbol_of(R), "result[].seats": b, "result[].reserve": r}
)
FACTOR = calling(plan_factor, CHOICE.result)
CHOSEN: Rounds = CHOICE.result.length, lambda t: CHOICE.result(t).seats, lambda t: CHOICE.result(t).reserve
DEFAULT_PLAN = Statement(
    given={"size": m >= 1, "the plan is best_plan(m)": CHOICE.keeps_contract},
    then={
        "it is a plan": is_a_plan(*CHOSEN),
        "plan_factor may be called": FACTOR.requires,
        "it returns its factor": is_its_factor(FACTOR.result, *CHOSEN),
    },
)

# `cheapest_placement` is certified, so the theorems above speak of the runs in which its check passes. By
# this one, some result passes in every round. So their bounds on the price do not rest on its body.
waiting, (seats, owners, fees), (reserve,) = (
    family("waiting", BOOL),
    integers("seats owners fees"),
    reals("reserve"),
)
RESULT = {
    "len(result.owners)": symbol_of(owners),
    "result.owners[]": owner,
    "len(result.fees)": symbol_of(fees),
    "result.fees[]": p,
}
ROUND = calling(cheapest_placement, bundles.costs, sequence(m, waiting), seats, reserve, names=RESULT)


def passes(*result: Any) -> Term:
    """This result meets each postcondition."""
    instead = substitution(dict(zip(RESULT.values(), result, strict=True)))
    return both(*(instead(condition) for _, condition in ROUND.ensures))


FEES_EXIST = Statement(
    given={"sizes": (m >= 1) & (seats >= 1)},
    then={"some placement and fees pass the check": there_is(*RESULT.values(), passes)},
)

THEOREMS = {
    "any plan": ANY_PLAN,
    "each round has fees": FEES_EXIST,
    "the rate": RATE,
    "the default plan": DEFAULT_PLAN,
}
CODE = [falling_reserves, falling_reserves_on_jobs, best_plan, plan_factor]
