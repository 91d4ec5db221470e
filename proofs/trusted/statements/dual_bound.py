"""Weights y ≥ 0, not all zero, and μ ≥ 0 bound the makespan of every mean-efficient schedule from below:

    makespan ≥ (Σ_j min_i (y_i + μ)·c_ij − μ·Σ_i c_i([n])/m) / Σ_i y_i.

With μ = 0 they bound every schedule, and so the EF1 and EFX ones. `check_weights` tightens this with
forbidden pairs, a target and the costs' grid. If it accepts a bound, no fair schedule beats it. Goods are
negative costs.
"""

from typing import Any

from impl.checking.dual_bound.checker import Duals, check_weights
from impl.spec.rivals import can_be_fair, is_allowed, is_fair
from impl.spec.schedules import makespan
from proofs.trusted.logic.notation import every, family, integers, min_of, reals, sum_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.rivals import ALLOWED, FAIRNESS, count, denominator, grid, whole
from proofs.trusted.words.variables import X, c, m, n

mean, target = integers("mean target")
goods, has_target = (family(name, BOOL, 0)() for name in ("for_goods", "has_target"))
DUALS: Any = Duals._make([sequence(count, family("weight", INT)), mean])
CALL = calling(check_weights, whole.costs, ALLOWED, FAIRNESS, DUALS, grid, goods, has_target, target)

# The bound holds with money or without, and whether or not EF1 or EFX is asked for too.
NOTION = FAIRNESS._replace(**{name: family(f"with_{name}", BOOL, 0)() for name in ("money", "ef1", "efx")})
_SCHEDULE, _EQUAL = sequence(n, X), sequence(m, lambda _: 1)
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (denominator > 0),
        "X is a schedule": whole.is_schedule(X),
        "X uses allowed pairs only": meaning(is_allowed, _SCHEDULE, ALLOWED),
        "X can be made fair, with equal portions": meaning(
            can_be_fair, whole.costs, _SCHEDULE, _EQUAL, NOTION
        ),
        "check_weights gives a verdict": CALL.keeps_contract,
        "it accepts": CALL.result.accepted,
    },
    then={"X does not beat the bound": whole.objective(X) >= CALL.result.bound},
)

y, (mu,) = family("y", REAL), reals("mu")


def price_of(i: Term, j: Term) -> Term:
    return (y(i) + mu) * c(i, j)


def cheapest_price(j: Term) -> Term:
    return min_of(m, lambda i: price_of(i, j))


MAKESPAN, MEAN = jobs.objective(X), jobs.grand_total() / m
BOUND = (sum_of(n, cheapest_price) - mu * MEAN) / sum_of(m, y)
APPLIES = jobs.is_mean_efficient(X) | (mu == 0)
WEIGHTS = {
    "sizes": SIZES,
    "X is a schedule": jobs.is_schedule(X),
    "y is not negative": every(m, lambda i: y(i) >= 0),
    "y is not all zero, and μ is not negative": (sum_of(m, y) > 0) & (mu >= 0),
}
FORMULA = Statement(
    {**WEIGHTS, "X is mean-efficient, or μ is zero": APPLIES},
    {"the makespan is at least the bound": MAKESPAN >= BOUND},
)

THEOREMS = {"accepted weights": STATEMENT, "the bound": FORMULA}
CODE = [check_weights, is_fair, makespan]
