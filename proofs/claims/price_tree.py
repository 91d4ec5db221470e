"""If `check_tree` accepts a bound, no fair schedule within a team's terms is shorter, whatever its payments.

That holds for any tree, trades, grid, limits and number of steps, and for costs of any sign. Fair means any
of proportional, α-envy-free, α-cyclic, EF1 and EFX, under the portions, and with or without money. The
checker's unit is paces[0]·portions[0] times that of `latest_finish`. A bound above `longest_possible` says
that no schedule is fair. `proofs.hints.checking.price_tree.checker` follows the cases, and `proofs.hints.checking.price_tree.knapsack` the check of
each machine's profit.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

from impl.checking.cuts import cuts_for
from impl.checking.price_tree.checker import Step, check_tree
from impl.checking.rivals import Fairness, longest_possible
from impl.spec.terms import Terms, latest_finish, meets_terms
from proofs.claim import Claim, Matrix, Twin
from proofs.claims._under_terms import (
    ARE_TERMS,
    EXAMPLE,
    NONE_REACHES_IT,
    TRADES,
    about_the_objective,
    any_lists,
    count,
    samples,
    shortest,
    the_longest_possible,
)
from proofs.hints.checking.dual_bound.checker import grid
from proofs.hints.checking.price_tree.checker.limits import a_step_below, bound
from proofs.hints.checking.price_tree.checker.walk import BOUNDS
from proofs.hints.checking.rivals import ALLOWED, FAIRNESS, PACES, TERMS, denominator, pace, whole
from proofs.lemmas.finishing import in_units, longest
from proofs.lemmas.under_terms import rival
from proofs.symbolic.running import demand
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import family, integers
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import sequence
from proofs.trusted.words.definitions import SIZES
from proofs.trusted.words.variables import X

size, listed, steps = integers("size listed steps")
_FIELDS = [family("job", INT), family("machine", INT), *map(any_lists, Step._fields[2:])]
TREE = sequence(size, lambda k: Step._make(field(k) for field in _FIELDS))
_CERTIFICATE = TRADES, TREE, grid, sequence(listed, family("limits", INT)), bound
CALL = calling(
    check_tree, whole.costs, ALLOWED, FAIRNESS, TERMS, PACES, *_CERTIFICATE, steps, promises=(BOUNDS,)
)
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (size >= 0) & (listed >= 0) & (denominator > 0),
        **ARE_TERMS,
        **rival(whole),
        "check_tree gives a verdict": CALL.keeps_contract,
        "it accepts": CALL.result.accepted,
    },
    then={
        "X does not beat the bound": in_units(whole) >= CALL.result.bound,
        "so the bound is not above longest_possible": CALL.result.bound <= longest(whole),
    },
)


@proves(STATEMENT)
def accepted_tree(proof: Proof) -> Any:
    return proof.labels(), about_the_objective(proof, whole)


def _trees(costs: Matrix, cuts: int) -> Iterator[list[Step]]:
    """One set of prices, alone or on both sides of a split, with true and false profits."""
    for prices, slope, profits in product(([1, 1, 1], costs[0]), (0, 1), product((0, 1, 2, 5), repeat=2)):
        step = Step(0, 0, prices, [slope] * cuts, [slope] * 2, profits)
        yield from ([step], [Step(0, 0, [], [], [], []), step, step])


def _run(costs: Matrix, fairness: Fairness, terms: Terms, paces: Sequence[int]) -> None:
    best, question = int(shortest(costs, fairness, terms, paces)), (fairness, terms, paces, ())
    if best > longest_possible(costs, terms, paces):
        return
    trees = list(_trees(costs, len(cuts_for(costs, *question))))
    for lowered, tree in product((0, 1), trees):
        limits = [best // paces[i] - busy - lowered for i, busy in enumerate(terms.busy)]
        verdict = check_tree(costs, [[True] * 3] * 2, *question, tree, 1, limits, best + 1, 10_000)
        demand(f"{tree} certifies at most {best}, with the limits {limits}", not verdict.accepted)


_BELOW = a_step_below.statement
CLAIM = Claim(
    theorems=[accepted_tree, the_longest_possible],
    example={**EXAMPLE, "size": 1, "listed": 2},
    twins=[
        Twin(
            "X is longer than the bound",
            Statement(STATEMENT.given, {"": in_units(whole) > CALL.result.bound}),
        ),
        Twin(
            "a limit need not lie on the grid",
            Statement({**_BELOW.given, "limit": Term(True)}, _BELOW.then),
            {"grid": 2, "units": ((2, 2), (2, 2)), "i": 0},
        ),
        Twin(
            "a schedule that is EF1 without money has no envy",
            Statement(rival(whole), {"": pace(0) * whole.load(X, 0) <= pace(1) * whole.cost(X, 0, 1)}),
            dict.fromkeys(["proportional", "envy_free", "cyclic"], False),
        ),
        NONE_REACHES_IT,
    ],
    checks=partial(samples, "check_tree", _run),
    sizes=[(2, 3)],
    code=[check_tree, longest_possible, meets_terms, latest_finish],
    misfit=lambda _: "it is proved only for all sizes at once",
)
