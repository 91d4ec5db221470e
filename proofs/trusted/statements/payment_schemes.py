"""Under any portions, a shift by t·s_i keeps every verdict, and the subsidy and the transfers are the least.

The costs may have any sign.
"""

from impl.mechanisms.payments import balanced, least_subsidy, least_transfers
from impl.spec import envy
from impl.spec.portions import paced_costs, paced_payments, paces_of
from proofs.trusted.logic.notation import Family, every, family, implies, larger, reals, sum_of, when
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.pacing import PACES, VERDICTS, at_pace, verdicts
from proofs.trusted.words.shares import EXCESS, GIVEN, WHOLE, is_fair
from proofs.trusted.words.variables import A, m, n, p, portion, q

SCHEDULE, PORTIONS = sequence(n, A), sequence(m, portion)
(shift,), w = reals("shift"), family("w", REAL, 2)


def meets(weight: Family, potential: Family) -> Term:
    return every(m, m, lambda i, j: potential(i) >= weight(i, j) + potential(j))


def shifted(i: Term) -> Term:
    return p(i) + shift * portion(i)


def is_subsidy(payments: Family) -> Term:
    return is_fair(payments) & every(m, lambda i: payments(i) >= 0)


def are_transfers(payments: Family) -> Term:
    return is_fair(payments) & (sum_of(m, payments) == 0)


def received(payments: Family) -> Term:
    """The money that changes hands, if the payments sum to zero."""
    return sum_of(m, lambda i: when(payments(i) > 0, payments(i)))


BALANCING = calling(balanced, sequence(m, p), PORTIONS)
BALANCED, BALANCES = BALANCING.result, WHOLE * shift == -sum_of(m, p)
SHIFT = Statement(
    given=GIVEN,
    then={
        "a shift keeps proportionality": is_fair(p) == is_fair(shifted),
        **{f"and {name}": VERDICTS[name] == verdict for name, verdict in verdicts(shifted, PACES).items()},
        "and any notion p_i/s_i − p_k/s_k ≥ w(i, k)": (
            meets(w, at_pace(p, PACES)) == meets(w, at_pace(shifted, PACES))
        ),
        "`balanced` may be called, and pays each machine": BALANCING.requires & (BALANCED.length == m),
        "a shift by −Σp/Σs balances": implies(BALANCES, sum_of(m, shifted) == 0),
        "`balanced` makes that shift": implies(BALANCES, every(m, lambda i: BALANCED(i) == shifted(i))),
    },
)

PAYABLE = {**GIVEN, "the excess is not positive": EXCESS <= 0}
subsidy = family("subsidy", REAL)
SUBSIDY = calling(least_subsidy, jobs.costs, SCHEDULE, PORTIONS, names={"result[]": subsidy})
LEAST_SUBSIDY = Statement(
    given={**PAYABLE, "least_subsidy(c, A, s) returns the subsidy": SUBSIDY.keeps_contract},
    then={
        "each machine has a payment": SUBSIDY.result.length == m,
        "the payments are proportional, and nobody pays": is_subsidy(subsidy),
        "no other such payments q are less for anyone": implies(
            is_subsidy(q), every(m, lambda i: subsidy(i) <= q(i))
        ),
    },
)

TRANSFERS = calling(least_transfers, jobs.costs, SCHEDULE, PORTIONS)
LEAST_TRANSFERS = Statement(
    given={
        **PAYABLE,
        "least_transfers(c, A, s) is called": TRANSFERS.keeps_contract,
        "it returns p": every(m, lambda i: p(i) == TRANSFERS.result(i)),
    },
    then={
        "least_transfers may be called": TRANSFERS.requires,
        "each machine has a payment": TRANSFERS.result.length == m,
        "the payments are proportional, with sum zero": are_transfers(p),
        "nobody receives less under other such payments q": implies(
            are_transfers(q), every(m, lambda i: larger(p(i), 0) <= larger(q(i), 0))
        ),
        "so they move no less money": implies(are_transfers(q), received(p) <= received(q)),
        "they are all zero if that is proportional": implies(
            is_fair(lambda _: 0), every(m, lambda i: p(i) == 0)
        ),
    },
)

THEOREMS = {
    "the least subsidy": LEAST_SUBSIDY,
    "the least transfers": LEAST_TRANSFERS,
    "a shift by portion": SHIFT,
}
CODE = [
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
]
