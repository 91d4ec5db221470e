"""Under any portions, a shift by t·s_i keeps every verdict, and the subsidy and the transfers are the least.

The invariant of the loop in `least_subsidy` is in `proofs.hints.mechanisms.payments`.
"""

from impl.mechanisms.payments import balanced, least_subsidy, least_transfers
from impl.spec import envy
from impl.spec.portions import paced_costs, paced_payments, paces_of
from proofs.trusted.logic.notation import Family, every, implies, larger, sum_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.pacing import PACES, VERDICTS, at_pace, shift, verdicts
from proofs.trusted.words.paths import meets, w
from proofs.trusted.words.pending_payment_schemes import LEAST, TRANSFERS, is_subsidy, received
from proofs.trusted.words.shares import EXCESS, GIVEN, WHOLE, is_fair
from proofs.trusted.words.variables import A, m, n, p, portion, q

BALANCED = meaning(balanced, sequence(m, p), sequence(m, portion))


def shifted(i: Term) -> Term:
    return p(i) + shift * portion(i)


BALANCES = WHOLE * shift == -sum_of(m, p)
SHIFT = Statement(
    given=GIVEN,
    then={
        "a shift keeps proportionality": is_fair(p) == is_fair(shifted),
        **{f"and {name}": VERDICTS[name] == verdict for name, verdict in verdicts(shifted, PACES).items()},
        "and any notion p_i/s_i − p_k/s_k ≥ w(i, k)": (
            meets(w, at_pace(p, PACES)) == meets(w, at_pace(shifted, PACES))
        ),
        "a shift by −Σp/Σs balances": implies(BALANCES, sum_of(m, shifted) == 0),
        "`balanced` makes that shift": implies(BALANCES, every(m, lambda i: BALANCED(i) == shifted(i))),
    },
)

PAYABLE = {**GIVEN, "the excess is not positive": EXCESS <= 0}


CALL = calling(
    least_subsidy, jobs.costs, sequence(n, A), sequence(m, portion), names={"result[]": p}, promises=(LEAST,)
)
KEPT = "least_subsidy(c, A, s) returns p"


LEAST_SUBSIDY = Statement(
    given={**PAYABLE, KEPT: CALL.keeps_contract},
    then={
        "the payments are proportional, and nobody pays": is_subsidy(p),
        LEAST: implies(is_subsidy(q), every(m, lambda i: p(i) <= q(i))),
    },
)


def are_transfers(payments: Family) -> Term:
    return is_fair(payments) & (sum_of(m, payments) == 0)


def receives_least(paid: Family) -> Term:
    return every(m, lambda i: larger(paid(i), 0) <= larger(q(i), 0))


def of_transfers(paid: Family) -> Statement:
    return Statement(
        given=PAYABLE,
        then={
            "least_transfers is proportional, with sum zero": are_transfers(paid),
            "nobody receives less under other such payments q": implies(
                are_transfers(q), receives_least(paid)
            ),
            "so they move no less money": implies(are_transfers(q), received(paid) <= received(q)),
            "it is all zero if that is proportional": implies(
                is_fair(lambda _: 0), every(m, lambda i: paid(i) == 0)
            ),
        },
    )


LEAST_TRANSFERS = of_transfers(TRANSFERS)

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
