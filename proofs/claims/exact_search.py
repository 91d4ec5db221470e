"""No fair schedule on allowed pairs is shorter than what `search_below` returns, whatever its payments.

That holds for any ceiling and any trades, and for costs of any sign. Fair means proportional, α-envy-free,
α-cyclic or nothing. The search and its pruning are followed in `proofs.code.branch_and_bound`.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

from impl.bounds.checkers.branch_and_bound import search_below
from impl.bounds.checkers.cuts import is_trade
from impl.bounds.checkers.rivals import Fairness
from impl.spec.efficiency import is_mean_efficient
from impl.spec.numbers import all_schedules
from impl.spec.schedules import makespan
from proofs.claim import SAMPLED, Claim, Matrix, Scope, Twin
from proofs.code.branch_and_bound import BOUNDS
from proofs.code.rivals import ALLOWED, FAIRNESS, denominator, rival
from proofs.execution.running import Check, demand
from proofs.logic.terms import INT
from proofs.source.calling import calling
from proofs.source.contracts import meaning, table
from proofs.theory.definitions import SIZES, jobs
from proofs.theory.notation import every, family, integers, reals
from proofs.theory.tactics import Proof, Statement, proves
from proofs.theory.variables import X, m

(count,), (ceiling,) = integers("count"), reals("ceiling")
TRADES = table(count, m, family("takers", INT, 2))
CALL = calling(search_below, jobs.costs, ALLOWED, FAIRNESS, TRADES, ceiling, promises=(BOUNDS,))
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (denominator > 0),
        **rival(jobs),
        "the trades are permutations, as each call checks": every(
            count, lambda k: meaning(is_trade, m, TRADES(k))
        ),
        "search_below gives a makespan": CALL.keeps_contract,
    },
    then={"X does not beat it": jobs.objective(X) >= CALL.result.makespan},
)


@proves(STATEMENT)
def searched(proof: Proof) -> Any:
    return proof.labels()


_SAMPLES = [[[4, 4, 1], [5, 7, 9]], [[20, 29, 1], [10, 20, 1]], [[1, 1, 1], [2, 2, 2]]]


def _run(costs: Matrix, proportional: bool) -> None:
    m, n = len(costs), len(costs[0])
    fair = (each for each in all_schedules(m, n) if not proportional or is_mean_efficient(costs, each))
    best, fairness = min(makespan(costs, each) for each in fair), Fairness(proportional, False, False, 1, 1)
    found = search_below(costs, [[True] * n] * m, fairness, [], best + 100)
    demand(f"the search finds {best}", found.makespan == best)


def _checks(scope: Scope) -> Iterator[Check]:
    for sample, sign, proportional in product(_SAMPLES, (1, -1), (True, False)):
        inputs = {"costs": [[sign * cost for cost in row] for row in sample], "proportional": proportional}
        yield Check(f"search_below{SAMPLED}", scope.size, _run, inputs)


CLAIM = Claim(
    theorems=[searched],
    example={"m": 2, "n": 2, "count": 1, "takers": ((1, 0),), "numerator": 1, "denominator": 2},
    twins=[
        Twin(
            "the search may ask mean efficiency of an envy-free schedule at any α",
            Statement({**rival(jobs), "envy": FAIRNESS.envy_free}, {"": jobs.is_mean_efficient(X)}),
        )
    ],
    checks=_checks,
    sizes=[(2, 3)],
    code=[search_below],
    misfit=lambda _: "it is proved only for all sizes at once",
)
