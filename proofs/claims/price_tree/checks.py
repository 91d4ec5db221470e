"""The twins of `price-tree`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from impl.checking.cuts import cuts_for
from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.checker import check_tree
from impl.checking.rivals import longest_possible
from impl.spec.rivals import Fairness
from impl.spec.terms import Terms
from proofs.claims.claim import Claim, Twin
from proofs.claims.price_tree.proof import accepted_tree
from proofs.claims.under_terms import EXAMPLE, NONE_REACHES_IT, samples, shortest, the_longest_possible
from proofs.lemmas.grids import a_step_below
from proofs.symbolic.running import demand
from proofs.symbolic.scopes import Matrix
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.price_tree import CALL, STATEMENT
from proofs.trusted.words.rivals import in_units, is_rival, pace, whole
from proofs.trusted.words.variables import X


def _trees(costs: Matrix, cuts: int) -> Iterator[list[TreeStep]]:
    """One set of prices, alone or on both sides of a split, with true and false profits."""
    for prices, slope, profits in product(([1, 1, 1], costs[0]), (0, 1), product((0, 1, 2, 5), repeat=2)):
        step = TreeStep(0, 0, prices, [slope] * cuts, [slope] * 2, profits)
        yield from ([step], [TreeStep(0, 0, [], [], [], []), step, step])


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
    proofs=[accepted_tree, the_longest_possible],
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
            Statement(
                {"X is a rival": is_rival(whole)},
                {"": pace(0) * whole.load(X, 0) <= pace(1) * whole.cost(X, 0, 1)},
            ),
            dict.fromkeys(["proportional", "envy_free", "cyclic"], False),
        ),
        NONE_REACHES_IT,
    ],
    checks=partial(samples, "check_tree", _run),
    sizes=[(2, 3)],
    misfit=lambda _: "it is proved only for all sizes at once",
)
