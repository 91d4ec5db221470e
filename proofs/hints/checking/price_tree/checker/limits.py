"""A fair schedule below the bound keeps to the limits that `check_tree` accepts."""

from typing import Any

from impl.checking.price_tree.checker import is_too_much
from proofs.hints.checking.rivals import SYMBOLS
from proofs.hints.pinning import returns
from proofs.lemmas.finishing import finish
from proofs.lemmas.grids import lies_on_grid, load_in_steps, load_on_grid
from proofs.lemmas.integers import scaling
from proofs.lemmas.shares import scaling as real_scaling
from proofs.lemmas.shares import whole_is_positive
from proofs.lemmas.under_terms import CAN_BE_FAIR, IMPLIES_MEAN_EFFICIENCY, SETTING, share, within_the_shares
from proofs.tactics.proof import Proof, lemma
from proofs.trusted.logic.notation import quotient, sum_of, within
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.pending_price_tree import bound, top
from proofs.trusted.words.rivals import FAIRNESS, PACES, TERMS, busy, grid, pace, units, whole
from proofs.trusted.words.shares import ARE_PORTIONS, WHOLE
from proofs.trusted.words.variables import X, i, m, portion


def is_excessive(costs: CostTerms, machine: Any, load: Any) -> Any:
    return meaning(is_too_much, costs.costs, FAIRNESS, TERMS, PACES, bound, machine, load)


@lemma(
    jobs.load(X, i) < top,
    **SETTING,
    schedule=jobs.is_schedule(X),
    fair=CAN_BE_FAIR,
    below=within(i, m) & (finish(i) < bound),
    excessive=is_excessive(jobs, i, top),
)
def less_than_too_much(proof: Proof) -> Any:
    portions = proof.show("the portions", ARE_PORTIONS, "paces")
    positive = proof.show("their sum", WHOLE > 0, whole_is_positive(), portions)
    return (
        [proof.show("its pace", pace(i) > 0, "paces"), positive],
        [within_the_shares(), "paces", "schedule", "fair"],
        real_scaling(factor=pace(i), low=busy(i) + top, high=busy(i) + jobs.load(X, i)),
        real_scaling(factor=WHOLE, low=top, high=jobs.load(X, i)),
    )


def is_whole_steps(amount: Any) -> Any:
    return quotient(amount, grid) * grid == amount


@lemma(
    whole.load(X, i) <= top,
    sizes=SIZES & within(i, m),
    grid=lies_on_grid(units),
    limit=is_whole_steps(top),
    below=whole.load(X, i) < top + grid,
)
def a_step_below(proof: Proof) -> Any:
    steps, most = load_in_steps(i, units), quotient(top, grid)
    on_grid = proof.show("its steps", (grid > 0) & (whole.load(X, i) == grid * steps), load_on_grid(), "grid")
    no_more = proof.show("no more steps", steps <= most, on_grid, scaling(a=most + 1, b=steps, d=grid))
    return on_grid, no_more, scaling(a=steps, b=most, d=grid)


def _reaches_the_bound_or_passes_the_share(s: Any) -> Any:
    over_its_share = sum_of(s.terms.portions.length, portion) * s.load > share(s.machine)
    unpaid = IMPLIES_MEAN_EFFICIENCY & ~FAIRNESS.money
    return (pace(s.machine) * (busy(s.machine) + s.load) >= s.bound) | (unpaid & over_its_share)


NOTES = {is_too_much: returns(_reaches_the_bound_or_passes_the_share, symbols=SYMBOLS)}
