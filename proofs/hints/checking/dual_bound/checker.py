"""Why no fair schedule beats the bound that `check_weights` accepts."""

from typing import Any

from impl.checking.dual_bound.checker import are_weights, check_weights, dual_bound, is_on_grid
from impl.checking.rivals import every_job_has_a_machine
from proofs.automation import auto
from proofs.hints.symbols import SYMBOLS
from proofs.hints.writing import Formulas, State, hint, pin, returns, with_symbols
from proofs.lemmas.duality import weak_duality
from proofs.lemmas.grids import lies_on_grid, load_in_steps, load_on_grid
from proofs.lemmas.integers import a, b, floor, scaling
from proofs.lemmas.schedules import objective_is_a_load
from proofs.lemmas.under_terms import IMPLIES_MEAN_EFFICIENCY, fair_is_mean_efficient
from proofs.tactics.proof import Facts, Proof, consequent, lemma
from proofs.tactics.schedules import for_any_schedule, instances_at_x
from proofs.trusted.logic.notation import (
    both,
    every,
    implies,
    integers,
    larger,
    quotient,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import SIZES, CostTerms
from proofs.trusted.words.rivals import allowed, grid, units, whole
from proofs.trusted.words.variables import X, i, j, m, n

scaled, scale = integers("scaled scale")
MAKESPAN, BOUNDS = whole.objective(X), "an accepted bound bounds the makespan"
_TOTAL = sum_of(m, lambda i: sum_of(n, whole.costs(i), INT), INT)
with_symbols({**SYMBOLS, "costs[][]": units, "grid": symbol_of(grid)}, is_on_grid, dual_bound, check_weights)


@lemma(
    -quotient(-scaled, scale * grid) * grid <= MAKESPAN,
    sizes=SIZES & (scale > 0) & (scaled <= scale * MAKESPAN),
    grid=lies_on_grid(units),
)
def _rounding_up(proof: Proof) -> Facts:
    """The makespan is a load, and so lies on the grid."""
    is_a_load = some(m, lambda i: whole.load(X, i) == MAKESPAN)
    busiest, known = proof.obtain("the busiest machine", is_a_load, objective_is_a_load(whole, X))
    steps, step = load_in_steps(busiest), scale * grid
    exact = proof.show(
        "its steps", (grid * steps == MAKESPAN) & (grid > 0), known, load_on_grid(i=busiest), "grid"
    )
    below = proof.show("in integers", (step > 0) & (-steps * step <= -scaled), exact)
    least = -quotient(-scaled, step)
    return exact, below, floor(a=-steps, b=-scaled, d=step), scaling(a=least, b=steps, d=grid)


def _price(s: State, i: Term, j: Term) -> Any:
    return s.duals.machines(i) * s.counted(i, j) + s.duals.mean * units(i, j)


@hint(dual_bound, "it bounds the makespan")
@for_any_schedule("allowed", "efficient")
def _by_duality(proof: Proof, s: State) -> Facts:
    weight, longest = s.duals.machines, CostTerms(s.counted, m, n).objective(X)
    places = proof["schedule"].at(j), proof["allowed"].at(j), proof["no item beats min"].at(j, X(j))
    paid = proof.show("a price", implies(within(j, n), s.least(j) <= _price(s, X(j), j)), places).for_all(j)
    real = weak_duality(c=units, e=s.counted, y=weight, mu=s.duals.mean, least=s.least)
    bound = proof.show("in reals", consequent(real), real, paid, "schedule", "weights")
    total = m * sum_of(weight.length, weight, INT)
    sums = (
        (sum_of(n, s.least), sum_of(n, s.least, INT)),
        (whole.grand_total(), _TOTAL),
        (sum_of(m, weight), sum_of(m, weight, INT)),
    )
    exact = [auto(proof, "a whole sum", real == integer) for real, integer in sums]
    summed = proof.show("in integers", s.scaled <= total * longest, bound, exact)
    positive = proof.show("the scale", total > 0, "weights")
    on_grid = proof.show("the grid", lies_on_grid(s.counted), "a grid")
    return summed, positive, on_grid, _rounding_up(units=s.counted, scaled=s.scaled, scale=total)


@pin(dual_bound)
def _is_the_formula(s: State) -> Formulas:
    exact = m * sum_of(n, s.least, INT) - s.duals.mean * _TOTAL
    rounded = -quotient(-exact, m * sum_of(m, s.duals.machines, INT) * grid) * grid
    return {
        "no usable price is less": every(
            n, m, lambda j, i: implies(s.usable(i, j), s.least(j) <= _price(s, i, j))
        ),
        "each is a price": every(
            n, lambda j: some(m, lambda i: s.usable(i, j) & (s.least(j) == _price(s, i, j)))
        ),
        "the result is the formula": (s.scaled == exact) & (s.result == rounded),
    }


def _is_whole(cost: Term) -> Term:
    return quotient(cost, grid) * grid == cost


@hint(check_weights, "dual_bound requires a grid", where="capped")
def _still_on_grid(proof: Proof, s: State) -> Facts:
    steps, costs = quotient(s.target, grid), proof.facts("not not is_on_grid")
    positive = proof.show("the grid is positive", grid > 0, costs)
    around = [floor(a=steps + more, b=s.cap, d=grid) for more in (0, 1)]
    exact = proof.show("the cap", quotient(s.cap, grid) == steps, around, positive)
    cell = within(i, m) & within(j, n) & (grid != 1)
    cost = proof.show("a cost", implies(cell, _is_whole(units(i, j))), costs)
    either = proof.show("either of two", implies(_is_whole(a) & _is_whole(b), _is_whole(when(a > b, a, b))))
    by = cost, proof.show("it is whole", _is_whole(s.cap), exact), either(a=units(i, j), b=s.cap)
    return proof.show("capped", implies(cell, _is_whole(s.capped(i, j))), by).for_all(i, j), positive


@hint(check_weights, BOUNDS, where="capped")
@for_any_schedule("allowed", "efficient")
def _capping(proof: Proof, s: State) -> Facts:
    """An agent with a capped good has reached the cap, and any other has lost nothing."""

    def stays_below(t: Term) -> Term:
        load = CostTerms(s.capped, m, t).load(X, i)
        return implies(within(i, m), (load <= 0) & (load <= larger(CostTerms(units, m, t).load(X, i), s.cap)))

    low = proof.show("the cap", s.cap <= 0, floor(a=1, b=s.target, d=grid), proof.facts("not not is_on_grid"))
    load = proof.up_to("a capped load", n, stays_below, low, proof.facts("not any(cost > 0")).for_all(i)
    longest = CostTerms(s.capped, m, n).objective(X)
    return auto(proof, "the makespan", longest <= larger(MAKESPAN, s.cap), load), proof.facts()


@hint(check_weights, BOUNDS, unless="capped")
@for_any_schedule("allowed", "efficient")
def _leaving_out(proof: Proof, s: State) -> Facts:
    chores = proof.facts("not any(cost < 0")
    within_it = every(n, lambda j: units(X(j), j) <= MAKESPAN)
    shown = [auto(proof, "no job exceeds the makespan", within_it, each, "schedule") for each in chores]
    return shown, proof.facts()


@hint(check_weights, "no fair schedule beats an accepted bound")
@for_any_schedule("allowed", "fair")
def _fair_ones(proof: Proof, s: State) -> Facts:
    return BOUNDS, instances_at_x(proof[BOUNDS].formula), fair_is_mean_efficient(c=units)


@pin(check_weights, unless="capped")
def _accepts_what_applies(s: State) -> Formulas:
    applies = both(
        (s.duals.machines.length == m) & meaning(are_weights, s.duals),
        ((s.duals.mean == 0) | IMPLIES_MEAN_EFFICIENCY) & lies_on_grid(units),
        implies(s.has_target & s.goods, (s.target <= 0) & every(m, n, lambda i, j: units(i, j) <= 0)),
        implies(s.has_target & ~s.goods, whole.is_nonnegative()),
    )
    return {"it accepts exactly the weights that apply": s.result.accepted == applies}


@pin(check_weights, where="capped")
def _caps(s: State) -> Formulas:
    capped = every(m, n, lambda i, j: s.capped(i, j) == larger(units(i, j), s.cap))
    return {
        "values are capped at the target, on the grid": capped & (s.cap == quotient(s.target, grid) * grid),
        "the bound must pass the cap": s.result.accepted == (s.bound > s.cap),
    }


@pin(check_weights, where="cheap")
def _leaves_out(s: State) -> Formulas:
    cheap = every(m, n, lambda i, j: s.cheap(i, j) == (allowed(i, j) & (units(i, j) < s.target)))
    return {"the dear pairs are left out": cheap}


@pin(check_weights, where="cheap", unless="bound")
def _needs_no_weights(s: State) -> Formulas:
    is_stuck = ~meaning(every_job_has_a_machine, s.cheap)
    return {"a job without a cheap pair proves the target": is_stuck & (s.result.bound == s.target)}


@pin(check_weights, where="bound", unless="capped")
def _stops(s: State) -> Formulas:
    return {"the bound stops at the target": s.result.bound == when(s.bound < s.target, s.bound, s.target)}


def _are_weights(s: State) -> Term:
    weight, count = s.duals.machines, s.duals.machines.length
    return both(s.duals.mean >= 0, every(count, lambda i: weight(i) >= 0), sum_of(count, weight, INT) > 0)


returns(are_weights, _are_weights)
returns(is_on_grid, lambda s: (grid == 1) | ((grid > 1) & every(m, n, lambda i, j: _is_whole(units(i, j)))))
