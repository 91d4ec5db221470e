"""Fairness under unequal portions: what the definitions say, and when payments exist.

The costs may have any sign. An envy notion is judged on `paced_costs`, and the formulas that this comes to
are in `proofs.lemmas.pacing`.
"""

from typing import Any

from impl.mechanisms.min_work import each_job_is_cheapest
from impl.mechanisms.payments import owed_by_portion
from impl.spec import envy
from impl.spec.efficiency import is_mean_efficient
from impl.spec.portions import excess_by_portion, is_envy_free_by_portion, is_proportional_by_portion
from impl.spec.proportionality import is_proportional
from proofs.trusted.logic.notation import Family, both, every, implies, sum_of, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.pacing import FORMULAS, NOTIONS, PACES, VERDICTS, paces, verdicts
from proofs.trusted.words.paths import has_positive_cycle
from proofs.trusted.words.shares import CAN_BE_FAIR, EXCESS, GIVEN, OWED, WHOLE, factor, is_fair
from proofs.trusted.words.variables import A, alpha, m, n, p, portion

PACED = jobs.paced(A, PACES)


def is_envy_free(payments: Family, alpha: Any = 1) -> Term:
    return jobs.is_envy_free_by_portion(A, payments, portion, alpha)


def own_load(i: Term) -> Term:
    return jobs.load(A, i)


def arc_weight(i: Term) -> Term:
    return portion(i) / WHOLE


PROPORTIONAL = Statement(
    given=GIVEN,
    then={
        "proportional payments exist exactly when the excess is not positive": (EXCESS <= 0) == CAN_BE_FAIR,
        "that is, when Σ load_i ≤ Σ w_i·c_i(all)": (
            (EXCESS <= 0) == (jobs.total(A) <= sum_of(m, lambda i: arc_weight(i) * jobs.row(i)))
        ),
        "owed_by_portion gives such payments": implies(EXCESS <= 0, is_fair(OWED)),
        "proportional means load_i − p_i ≤ w_i·(c_i(all) − Σp)": is_fair(p)
        == every(m, lambda i: jobs.load(A, i) - p(i) <= arc_weight(i) * (jobs.row(i) - sum_of(m, p))),
    },
)
ENVY = Statement(
    given=GIVEN,
    then={
        "is_envy_free_by_portion is the formula": is_envy_free(p, alpha) == FORMULAS["α-envy-freeness"],
        **{f"so is {name} on the paced costs": VERDICTS[name] == FORMULAS[name] for name in NOTIONS},
    },
)
ARCS = meaning(envy.envy_arcs, PACED.costs, sequence(n, A), alpha).weights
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
