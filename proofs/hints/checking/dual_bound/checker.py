"""Why no fair schedule beats the bound that `check_weights` accepts."""

from typing import Any

from impl.checking.dual_bound.checker import are_weights, check_weights, dual_bound, is_on_grid
from impl.checking.rivals import every_job_has_a_machine
from proofs.hints.checking.rivals import IMPLIES_MEAN_EFFICIENCY, SYMBOLS, fair_is_mean_efficient
from proofs.hints.pinning import returns
from proofs.lemmas.integers import a, b, d, floor, quotient, scaling
from proofs.lemmas.schedules import (
    load_covers_two_jobs,
    load_within_objective,
    objective_is_a_load,
    total_by_jobs,
)
from proofs.tactics.proof import Proof, lemma, witness
from proofs.trusted.logic.notation import (
    both,
    every,
    family,
    implies,
    larger,
    reals,
    some,
    sum_of,
    symbol_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import BOOL, INT, REAL, Term, as_term
from proofs.trusted.verifier.contracts import meaning, table
from proofs.trusted.verifier.notes import Formulas, Notes
from proofs.trusted.words.definitions import SIZES, CostTerms, jobs
from proofs.trusted.words.pending_dual_bound import (
    BOUNDS,
    cap,
    e,
    grid,
    least,
    mean,
    mu,
    price,
    scale,
    scaled,
    steps,
    target,
    weight,
    y,
)
from proofs.trusted.words.rivals import allowed, rival, units, uses_only, whole
from proofs.trusted.words.variables import X, c, i, j, m, n

counted, usable = family("counted", INT, 2), family("usable", BOOL, 2)
under_counted = CostTerms(counted, m, n)


@lemma(
    m * sum_of(n, least) - mu * jobs.grand_total() <= m * sum_of(m, y) * CostTerms(e, m, n).objective(X),
    sizes=SIZES & (mu >= 0) & (jobs.is_mean_efficient(X) | (mu == 0)),
    schedule=jobs.is_schedule(X),
    signs=every(m, lambda i: y(i) >= 0),
    least=every(n, lambda j: least(j) <= y(X(j)) * e(X(j), j) + mu * c(X(j), j)),
)
def weak_duality(proof: Proof) -> Any:
    """Sum y_i times each machine's load under e, and μ times mean efficiency."""
    longest = CostTerms(e, m, n).objective(X)

    def weighted(i: Term, j: Term) -> Term:
        return y(i) * e(i, j)

    one = proof.up_to(
        "a weighted load",
        n,
        lambda t: CostTerms(weighted, m, t).load(X, i) == y(i) * CostTerms(e, m, t).load(X, i),
    )
    loads = proof.up_to(
        "all weighted loads",
        m,
        lambda t: CostTerms(weighted, t, n).total(X) <= longest * sum_of(t, y),
        each=lambda a: [one(i=a), load_within_objective(CostTerms(e, m, n), X, a), proof["signs"].at(a)],
    )
    prices = proof.up_to(
        "job by job",
        n,
        lambda t: (
            sum_of(t, least) <= sum_of(t, lambda j: weighted(X(j), j)) + mu * sum_of(t, lambda j: c(X(j), j))
        ),
        each=proof["least"].at,
    )
    totals = total_by_jobs(A=X), total_by_jobs(A=X, c=weighted), "schedule"
    summed = proof.show(
        "the sum", sum_of(n, least) <= longest * sum_of(m, y) + mu * jobs.total(X), loads, prices, totals
    )
    return summed, proof.show("the mean's row", mu * (m * jobs.total(X)) <= mu * jobs.grand_total())


def lies_on_grid(entry: Any) -> Any:
    return meaning(is_on_grid, table(m, n, entry), grid)


_UP = -quotient(-scaled, scale * grid) * grid


@lemma(
    implies(scaled <= scale * grid * steps, grid * steps >= _UP),
    positive=(scale > 0) & (grid > 0),
)
def rounding_up(proof: Proof) -> Any:
    step = scale * grid
    return (
        proof.show("a step is positive", step > 0),
        floor(a=-steps, b=-scaled, d=step),
        scaling(a=-quotient(-scaled, step), b=steps, d=grid),
    )


IN_STEPS = there_is(steps, lambda steps: under_counted.objective(X) == grid * steps)


def load_in_steps(i: Any, entry: Any = counted, size: Any = n) -> Term:
    return sum_of(size, lambda j: when(X(j) == i, quotient(entry(i, j), grid)), INT)


@lemma(
    (grid > 0) & implies(within(i, m), under_counted.load(X, i) == grid * load_in_steps(i)),
    sizes=SIZES,
    grid=lies_on_grid(counted),
)
def load_on_grid(proof: Proof) -> Any:
    on_grid = implies(within(i, m) & within(j, n), counted(i, j) == quotient(counted(i, j), grid) * grid)
    cell = proof.show("a cost", on_grid, "grid")
    return proof.show("the grid is positive", grid > 0, "grid"), proof.up_to(
        "job by job",
        n,
        lambda t: implies(
            within(i, m), CostTerms(counted, m, t).load(X, i) == grid * load_in_steps(i, size=t)
        ),
        each=lambda a: cell(j=a),
    )


@lemma(IN_STEPS & (grid > 0), sizes=SIZES, grid=lies_on_grid(counted))
def makespan_on_grid(proof: Proof) -> Any:
    """The makespan is a load, and so lies on the grid."""
    longest = under_counted.objective(X)
    busiest, known = proof.obtain(
        "the busiest machine",
        some(m, lambda i: under_counted.load(X, i) == longest),
        objective_is_a_load(under_counted, X),
    )
    count, load = load_in_steps(busiest), load_on_grid(i=busiest)
    whole_steps = proof.show("the makespan", (longest == grid * count) & (grid > 0), known, load, "grid")
    return whole_steps, witness(IN_STEPS, count)


@lemma(
    implies(scaled <= scale * under_counted.objective(X), under_counted.objective(X) >= _UP),
    sizes=SIZES & (scale > 0),
    grid=lies_on_grid(counted),
)
def rounding(proof: Proof) -> Any:
    count, known = proof.obtain("the makespan's steps", IN_STEPS, makespan_on_grid(), "grid")
    return known, proof.show("a positive grid", grid > 0, "grid"), rounding_up(steps=count)


def _grand_total(machines: Any = m) -> Term:
    return sum_of(machines, lambda i: sum_of(n, lambda j: units(i, j), INT), INT)


_SCALED, _SCALE = m * sum_of(n, price, INT) - mean * _grand_total(), m * sum_of(m, weight, INT)


def _price(i: Any, j: Any) -> Any:
    return weight(i) * counted(i, j) + mean * units(i, j)


u, v, w, z = reals("u v w z")


@lemma(m * a - mean * b <= m * d * z, equal=both(u == a, v == b, w == d), bound=m * u - mean * v <= m * w * z)
def as_integers(proof: Proof) -> Any:
    return ()


@lemma(
    _SCALE * under_counted.objective(X) >= _SCALED,
    sizes=SIZES & (mean >= 0) & (whole.is_mean_efficient(X) | (mean == 0)),
    schedule=whole.is_schedule(X),
    signs=every(m, lambda i: weight(i) >= 0),
    least=every(n, lambda j: price(j) <= _price(X(j), j)),
)
def in_integers(proof: Proof) -> Any:
    row = proof.up_to("a row", n, lambda t: sum_of(t, price) == sum_of(t, price, INT))
    rows = proof.up_to(
        "all rows",
        m,
        lambda t: sum_of(t, whole.row) == _grand_total(t),
        each=lambda a: row(price=lambda j: units(a, j)),
    )
    weights = proof.up_to("the weights", m, lambda t: sum_of(t, weight) == sum_of(t, weight, INT))
    real = weak_duality(c=units, e=counted, y=weight, mu=mean, least=price)
    in_reals = as_term(weight(X(j)), REAL) * counted(X(j), j) + as_term(mean, REAL) * units(X(j), j)
    each = proof.show("a price", implies(within(j, n), price(j) <= in_reals), proof["least"].at(j)).for_all(j)
    bound = proof.show("in reals", real.formula.arguments[1], real, each, "schedule", "signs")
    integer = {"a": sum_of(n, price, INT), "b": _grand_total(), "d": sum_of(m, weight, INT)}
    same = {"u": sum_of(n, price), "v": whole.grand_total(), "w": sum_of(m, weight)}
    return bound, row, rows, weights, as_integers(**integer, **same, z=under_counted.objective(X))


_EFFICIENT = whole.is_mean_efficient(X) | (mean == 0)
_COUNTS = whole.is_schedule(X), uses_only(usable), _EFFICIENT
UNDER_COUNTED = "it bounds the makespan under `counted`"


def _under_counted(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*_COUNTS)
    paid = case.show(
        "a job's price",
        implies(within(j, n), s.least(j) <= _price(X(j), j)),
        [case["this"].at(j), case["this'"].at(j), proof["no item beats min"].at(j, X(j))],
    )
    weights = proof.show(
        "the weights",
        both(every(m, lambda i: weight(i) >= 0), mean >= 0, sum_of(m, weight, INT) > 0),
        "weights",
    )
    summed = case.show(
        "weak duality",
        s.scaled <= _SCALE * under_counted.objective(X),
        [in_integers(price=s.least), paid.for_all(j), weights, "this"],
    )
    positive = proof.show("the scale is positive", _SCALE > 0, weights)
    rounded = rounding(scaled=s.scaled, scale=_SCALE)
    return case.conclude(
        "rounded", s.result <= under_counted.objective(X), summed, positive, rounded, "a grid"
    )


def _is_the_formula(s: Any) -> Formulas:
    exact = m * sum_of(n, s.least, INT) - mean * _grand_total()
    return {
        "no usable price is less": every(
            n, m, lambda j, i: implies(usable(i, j), s.least(j) <= _price(i, j))
        ),
        "each is a usable price": every(
            n, lambda j: some(m, lambda i: usable(i, j) & (s.least(j) == _price(i, j)))
        ),
        "the result is the formula": (s.scaled == exact)
        & (s.result == -quotient(-exact, _SCALE * grid) * grid),
    }


def _capped(i: Any, j: Any) -> Term:
    return when(units(i, j) > cap, units(i, j), cap)


@lemma(
    CostTerms(_capped, m, n).objective(X) <= larger(whole.objective(X), cap),
    sizes=SIZES & (cap <= 0),
    goods=every(m, n, lambda i, j: units(i, j) <= 0),
)
def capping(proof: Proof) -> Any:
    """An agent with a capped good has reached the cap, and any other has lost nothing."""

    def stays_below(t: Term) -> Term:
        load = CostTerms(_capped, m, t).load(X, i)
        return implies(within(i, m), (load <= 0) & (load <= larger(CostTerms(units, m, t).load(X, i), cap)))

    capped = CostTerms(_capped, m, n)
    load = proof.up_to("a capped load", n, stays_below, each=lambda job: proof["goods"].at(i, job))
    busiest, known = proof.obtain(
        "the busiest machine",
        some(m, lambda i: capped.load(X, i) == capped.objective(X)),
        objective_is_a_load(capped, X),
    )
    return known, load(i=busiest), load_within_objective(whole, X, busiest)


@lemma(
    every(n, lambda j: units(X(j), j) <= whole.objective(X)),
    sizes=SIZES,
    schedule=whole.is_schedule(X),
    chores=whole.is_nonnegative(),
)
def no_job_exceeds_the_makespan(proof: Proof) -> Any:
    covered = load_covers_two_jobs(c=units, A=X, i=X(j), k=j), load_within_objective(whole, X, X(j))
    job = implies(within(j, n), units(X(j), j) <= whole.objective(X))
    return proof.show("a job", job, covered, proof["schedule"].at(j), "chores").for_all(j)


def _bounds(proof: Proof, s: Any) -> Any:
    case = proof.supposing(*rival(whole).values())
    known = [label for label in proof.labels() if label.endswith(UNDER_COUNTED)]
    facts: list[Any] = [known, "this", "this'"]
    if not (known or hasattr(s, "cheap")):
        return ()
    facts.append(case.show("mean efficiency", _EFFICIENT, fair_is_mean_efficient(c=units), "this", "this''"))
    if hasattr(s, "capped"):
        goods = proof.show("goods", every(m, n, lambda i, j: units(i, j) <= 0), proof.labels())
        facts += [
            capping(cap=s.cap),
            goods,
            proof.show("the cap", s.cap <= 0, floor(a=1, b=target, d=grid), _has_grid(proof)),
        ]
    if hasattr(s, "cheap"):
        chores = proof.show("chores", whole.is_nonnegative(), proof.labels())
        facts += [
            no_job_exceeds_the_makespan(),
            chores,
            [each for each in proof.labels() if "(cheap)" in each],
        ]
    return case.conclude(
        "X does not beat it", implies(s.result.accepted, s.result.bound <= whole.objective(X)), facts
    )


ON_GRID = "not not is_on_grid(costs, grid)"


def _has_grid(proof: Proof) -> Any:
    return proof.show("the grid is positive", grid > 0, ON_GRID)


@lemma(lies_on_grid(_capped), costs=lies_on_grid(units), cap=cap == steps * grid)
def capping_keeps_the_grid(proof: Proof) -> Any:
    def on_grid(cost: Term) -> Any:
        return quotient(cost, grid) * grid == cost

    positive = proof.show("the grid is positive", grid > 0, "costs")
    exact = [floor(a=steps + more, b=cap, d=grid) for more in (0, 1)]
    whole_steps = proof.show("the cap's steps", quotient(cap, grid) == steps, exact, positive)
    cell = within(i, m) & within(j, n) & (grid != 1)
    either = proof.show("either of two", implies(on_grid(a) & on_grid(b), on_grid(when(a > b, a, b))))
    entry = proof.show(
        "a capped cost",
        implies(cell, on_grid(_capped(i, j))),
        proof.show("the cap", on_grid(cap), whole_steps),
        proof.show("a cost", implies(cell, on_grid(units(i, j))), "costs"),
        either(a=units(i, j), b=cap),
    )
    return positive, entry.for_all(i, j)


def _still_on_grid(proof: Proof, s: Any) -> Any:
    return capping_keeps_the_grid(cap=s.cap, steps=quotient(target, grid)) if hasattr(s, "capped") else ()


def _decides(s: Any) -> Formulas:
    """Which certificates are accepted, and with which bound."""
    duals, result = s.duals, s.result
    applies = both(
        duals.machines.length == m,
        meaning(are_weights, duals),
        (mean == 0) | IMPLIES_MEAN_EFFICIENCY,
        lies_on_grid(units),
        implies(s.has_target & s.goods, (target <= 0) & every(m, n, lambda i, j: units(i, j) <= 0)),
        implies(s.has_target & ~s.goods, whole.is_nonnegative()),
    )
    if hasattr(s, "capped"):
        capped = every(m, n, lambda i, j: s.capped(i, j) == larger(units(i, j), s.cap))
        return {
            "values are capped at the target, on the grid": capped & (s.cap == quotient(target, grid) * grid),
            "the bound must pass the cap": result.accepted == (s.bound > s.cap),
        }
    decided = {"it accepts exactly the weights that apply": result.accepted == applies}
    if hasattr(s, "cheap"):
        cheap = every(m, n, lambda i, j: s.cheap(i, j) == (allowed(i, j) & (units(i, j) < target)))
        possible = meaning(every_job_has_a_machine, s.cheap)
        bound = when(possible & (s.bound < target), s.bound, target) if hasattr(s, "bound") else target
        decided["the dear pairs are left out"] = (
            cheap & (result.bound == bound) & (possible == hasattr(s, "bound"))
        )
    return decided


_SYMBOLS = {
    **SYMBOLS,
    "costs[][]": units,
    "duals.machines[]": weight,
    "duals.mean": symbol_of(mean),
    "grid": symbol_of(grid),
    "target": symbol_of(target),
    "counted[][]": counted,
    "usable[][]": usable,
}
NOTES = {
    are_weights: returns(
        lambda s: both(
            mean >= 0,
            every(s.duals.machines.length, lambda i: weight(i) >= 0),
            sum_of(s.duals.machines.length, weight, INT) > 0,
        ),
        symbols=_SYMBOLS,
    ),
    is_on_grid: returns(
        lambda s: (
            (grid == 1)
            | ((grid > 1) & every(m, n, lambda i, j: quotient(units(i, j), grid) * grid == units(i, j)))
        ),
        symbols=_SYMBOLS,
    ),
    dual_bound: Notes(
        promises=lambda s: {UNDER_COUNTED: implies(both(*_COUNTS), s.result <= under_counted.objective(X))},
        at_end=_is_the_formula,
        hints={UNDER_COUNTED: _under_counted},
        symbols=_SYMBOLS,
    ),
    check_weights: Notes(
        promises=lambda s: {
            BOUNDS: implies(
                both(*rival(whole).values()), implies(s.result.accepted, s.result.bound <= whole.objective(X))
            )
        },
        at_end=_decides,
        hints={BOUNDS: _bounds, "dual_bound requires a grid": _still_on_grid},
        symbols=_SYMBOLS,
    ),
}
