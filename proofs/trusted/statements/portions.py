"""Fairness under unequal portions: what the definitions say, and when payments exist.

The costs may have any sign. An envy notion is judged on `paced_costs`, and `FORMULAS` says what that
comes to.
"""

from typing import Any

from impl.mechanisms.payments import owed_by_portion
from impl.spec import envy
from impl.spec.efficiency import each_job_is_cheapest, is_mean_efficient
from impl.spec.portions import excess_by_portion, is_envy_free_by_portion, is_proportional_by_portion
from impl.spec.proportionality import is_proportional
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    implies,
    reals,
    remainder,
    some,
    sum_of,
    there_is,
    when,
)
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs, permutes, sum_over
from proofs.trusted.words.goods import for_goods
from proofs.trusted.words.pacing import NOTIONS, PACES, VERDICTS, paces, verdicts
from proofs.trusted.words.shares import CAN_BE_FAIR, EXCESS, GIVEN, WHOLE, is_fair
from proofs.trusted.words.variables import A, S, alpha, c, m, n, p, pi, portion

(factor,) = reals("factor")


def is_envy_free(payments: Family, alpha: Any = 1) -> Term:
    return jobs.is_envy_free_by_portion(A, payments, portion, alpha)


def own_load(i: Term) -> Term:
    return jobs.load(A, i)


def weight_of(i: Term) -> Term:
    return portion(i) / WHOLE


OWES = calling(owed_by_portion, jobs.costs, sequence(n, A), sequence(m, portion))
OWED = OWES.result
PROPORTIONAL = Statement(
    given=GIVEN,
    then={
        "proportional payments exist exactly when the excess is not positive": (EXCESS <= 0) == CAN_BE_FAIR,
        "that is, when Σ load_i ≤ Σ w_i·c_i(all)": (
            (EXCESS <= 0) == (jobs.total(A) <= sum_of(m, lambda i: weight_of(i) * jobs.row(i)))
        ),
        "owed_by_portion gives such payments": implies(
            EXCESS <= 0, both(OWES.requires, OWED.length == m, is_fair(OWED))
        ),
        "proportional means load_i − p_i ≤ w_i·(c_i(all) − Σp)": is_fair(p)
        == every(m, lambda i: jobs.load(A, i) - p(i) <= weight_of(i) * (jobs.row(i) - sum_of(m, p))),
    },
)


def is_content(i: Term, k: Term, own: Term, other: Term) -> Term:
    return (own - p(i)) / portion(i) <= (other - p(k)) / portion(k)


def does_not_envy(i: Term, k: Term, alpha: Any = alpha) -> Term:
    return is_content(i, k, alpha * jobs.load(A, i), jobs.cost(A, i, k))


def does_not_envy_without(i: Term, k: Term, job: Term) -> Term:
    own, other = jobs.load(A, i), jobs.cost(A, i, k)
    return when(for_goods, is_content(i, k, own, other - c(i, job)), is_content(i, k, own - c(i, job), other))


def _up_to_one(i: Term, k: Term, any_item: bool) -> Term:
    def may_go(job: Term) -> Term:
        return as_term(A(job) == when(for_goods, k, i))

    whichever = every(n, lambda job: implies(may_go(job), does_not_envy_without(i, k, job)))
    for_some = some(n, lambda job: may_go(job) & does_not_envy_without(i, k, job))
    return when(some(n, may_go), whichever if any_item else for_some, does_not_envy(i, k, 1))


# The notions written out: (own_i − p_i)/s_i ≤ (c_i(A_k) − p_k)/s_k.
FORMULAS = {
    "α-envy-freeness": every(m, m, does_not_envy),
    "its cyclic form": every(m, lambda i: does_not_envy(i, remainder(i - 1, m))),
    "EF1": every(m, m, lambda i, k: _up_to_one(i, k, any_item=False)),
    "EFX": every(m, m, lambda i, k: _up_to_one(i, k, any_item=True)),
}
ENVY = Statement(
    given=GIVEN,
    then={
        "is_envy_free_by_portion is the formula": is_envy_free(p, alpha) == FORMULAS["α-envy-freeness"],
        **{f"so is {name} on the paced costs": VERDICTS[name] == FORMULAS[name] for name in NOTIONS},
    },
)


def has_positive_cycle(weight: Family) -> Term:
    return there_is(S, pi, lambda S, pi: permutes(pi, S) & (sum_over(S, lambda i: weight(i, pi(i))) > 0))


ARCS = meaning(envy.envy_arcs, jobs.paced(A, PACES).costs, sequence(n, A), alpha).weights
CAN_BE_ENVY_FREE = there_is(p, lambda p: is_envy_free(p, alpha))
CYCLES = Statement(
    given=GIVEN,
    then={
        "α-envy-free payments exist exactly when the paced costs have no positive cycle": (
            ~has_positive_cycle(ARCS) == CAN_BE_ENVY_FREE
        )
    },
)


CHEAPEST = as_term(meaning(each_job_is_cheapest, jobs.costs, sequence(n, A)))
IMPLIED = Statement(
    given=GIVEN,
    then={
        "envy-freeness implies proportionality": implies(is_envy_free(p), is_fair(p)),
        "with each job on a cheapest machine, paying each its load is both": implies(
            CHEAPEST, both(is_envy_free(own_load), is_fair(own_load), EXCESS <= 0)
        ),
    },
)
EQUAL = Statement(
    given={**GIVEN, "the portions are equal": every(m, lambda i: portion(i) == portion(0))},
    then={
        "proportionality is the paper's": is_fair(p) == jobs.is_proportional(A, p),
        "and so is the condition for payments": (EXCESS <= 0) == jobs.is_mean_efficient(A),
        **{f"and {name}": VERDICTS[name] == holds(jobs, p) for name, holds in NOTIONS.items()},
    },
)


def times_factor(values: Family) -> Family:
    return lambda i: factor * values(i)


SCALED = Statement(
    given={**GIVEN, "the factor is positive": factor > 0},
    then={
        "scaling the portions keeps proportionality": (
            jobs.is_proportional_by_portion(A, p, times_factor(portion)) == is_fair(p)
        ),
        "and scales the excess": jobs.excess_by_portion(A, times_factor(portion)) == factor * EXCESS,
        **{
            f"scaling the {what} keeps {name}": verdict == VERDICTS[name]
            for what, scaled in (("portions", paces(times_factor(portion))), ("paces", times_factor(PACES)))
            for name, verdict in verdicts(p, scaled).items()
        },
    },
)

THEOREMS = {
    "proportional payments exist": PROPORTIONAL,
    "the envy formulas": ENVY,
    "envy-free payments exist": CYCLES,
    "what is fair under any portions": IMPLIED,
    "equal portions": EQUAL,
    "scaled portions": SCALED,
}
CODE = [
    is_proportional_by_portion,
    is_envy_free_by_portion,
    excess_by_portion,
    owed_by_portion,
    each_job_is_cheapest,
    is_mean_efficient,
    is_proportional,
    envy.envy_arcs,
    envy.is_cyclic_envy_free,
    envy.is_ef1,
    envy.is_efx,
]
