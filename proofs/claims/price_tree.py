"""If `check_tree` accepts a bound, no fair schedule on allowed pairs is shorter, whatever its payments.

That holds for any tree, trades, grid and number of steps, and for costs of any sign. Fair means proportional,
α-envy-free, α-cyclic or nothing. `proofs.code.price_tree` follows the cases, and `proofs.code.knapsack` the
check of each machine's profit.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

from impl.bounds.checkers.price_tree import Step, check_tree
from impl.bounds.checkers.rivals import Fairness
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import all_schedules
from impl.spec.schedules import makespan
from proofs.claim import SAMPLED, Claim, Matrix, Scope, Twin
from proofs.code.price_tree import BOUNDS, a_step_below, bound
from proofs.code.rivals import ALLOWED, FAIRNESS, denominator, rival, whole
from proofs.code.weak_duality import grid
from proofs.execution.running import Check, demand
from proofs.logic.terms import INT
from proofs.source.calling import calling
from proofs.source.contracts import sequence
from proofs.theory.definitions import SIZES
from proofs.theory.notation import family, integers
from proofs.theory.tactics import Proof, Statement, proves
from proofs.theory.variables import X

count, size, steps = integers("count size steps")


def _lists(name: str) -> Any:
    """Any list of integers for each index, each with a length of its own."""
    lengths, entries = family(f"{name}_length", INT), family(name, INT, 2)
    return lambda k: sequence(lengths(k), lambda at: entries(k, at))


_FIELDS = [family("job", INT), family("machine", INT), *map(_lists, Step._fields[2:])]
TRADES = sequence(count, _lists("takers"))
TREE = sequence(size, lambda k: Step._make(field(k) for field in _FIELDS))
CALL = calling(
    check_tree, whole.costs, ALLOWED, FAIRNESS, TRADES, TREE, grid, bound, steps, promises=(BOUNDS,)
)
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (size >= 0) & (denominator > 0),
        **rival(whole),
        "check_tree gives a verdict": CALL.keeps_contract,
        "it accepts": CALL.result.accepted,
    },
    then={"X does not beat the bound": whole.objective(X) >= CALL.result.bound},
)


@proves(STATEMENT)
def accepted_tree(proof: Proof) -> Any:
    return proof.labels()


_SAMPLES = [[[4, 4, 1], [5, 7, 9]], [[20, 29, 1], [10, 20, 1]], [[1, 1, 1], [2, 2, 2]]]


def _trees(costs: Matrix, cuts: int) -> Iterator[list[Step]]:
    """One set of prices, alone or on both sides of a split, with true and false profits."""
    for prices, slope, profits in product(([1, 1, 1], costs[0]), (0, 1), product((0, 1, 2, 5), repeat=2)):
        step = Step(0, 0, prices, [slope] * cuts, [slope] * 2, profits)
        yield from ([step], [Step(0, 0, [], [], [], []), step, step])


def _run(costs: Matrix, proportional: bool) -> None:
    m, n = len(costs), len(costs[0])
    fair = (each for each in all_schedules(m, n) if not proportional or is_mean_efficient(costs, each))
    best, fairness = min(makespan(costs, each) for each in fair), Fairness(proportional, False, False, 1, 1)
    for tree in _trees(costs, int(proportional)):
        verdict = check_tree(costs, [[True] * n] * m, fairness, [], tree, 1, best + 1, 10_000)
        demand(f"{tree} certifies at most {best}", not verdict.accepted)


def _checks(scope: Scope) -> Iterator[Check]:
    for sample, sign, proportional in product(_SAMPLES, (1, -1), (True, False)):
        inputs = {"costs": [[sign * cost for cost in row] for row in sample], "proportional": proportional}
        yield Check(f"check_tree{SAMPLED}", scope.size, _run, inputs)


_BELOW = a_step_below.statement
CLAIM = Claim(
    theorems=[accepted_tree],
    example={"m": 2, "n": 2, "count": 1, "size": 1, "numerator": 1, "denominator": 2},
    twins=[
        Twin(
            "the makespan is above the bound",
            Statement(STATEMENT.given, {"": whole.objective(X) > CALL.result.bound}),
        ),
        Twin(
            "the bound need not lie on the grid",
            Statement({**_BELOW.given, "sizes": SIZES}, _BELOW.then),
            {"grid": 2, "units": ((2, 2), (2, 2))},
        ),
    ],
    checks=_checks,
    sizes=[(2, 3)],
    code=[check_tree],
    misfit=lambda _: "it is proved only for all sizes at once",
)
