"""No fair schedule within a team's terms is shorter than what `search_below` returns, whatever its payments.

That holds for any ceiling and any trades, and for costs of any sign. Fair means any of proportional,
α-envy-free, α-cyclic, EF1 and EFX, under the portions, and with or without money. The checker's unit is
paces[0]·portions[0] times that of `latest_finish`. A result above `longest_possible` says that no schedule is
fair. The search and its pruning are followed in `proofs.hints.checking.exact_search.checker`.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from impl.checking.cuts import is_trade
from impl.checking.exact_search.checker import search_below
from impl.checking.rivals import Fairness, longest_possible
from impl.spec.terms import Terms, latest_finish, meets_terms
from proofs.claim import Claim, Matrix, Twin
from proofs.claims._under_terms import (
    ARE_TERMS,
    EXAMPLE,
    NONE_REACHES_IT,
    TRADES,
    about_the_objective,
    count,
    samples,
    shortest,
    the_longest_possible,
)
from proofs.hints.checking.exact_search.checker import BOUNDS
from proofs.hints.checking.rivals import ALLOWED, FAIRNESS, PACES, TERMS, denominator
from proofs.lemmas.finishing import in_units, longest
from proofs.lemmas.shares import WHOLE
from proofs.lemmas.under_terms import rival, share
from proofs.symbolic.running import demand
from proofs.tactics.proof import Proof, Statement, proves
from proofs.trusted.logic.notation import every, reals, sum_of
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import SIZES, jobs
from proofs.trusted.words.variables import X, m

(ceiling,) = reals("ceiling")
CALL = calling(search_below, jobs.costs, ALLOWED, FAIRNESS, TERMS, PACES, TRADES, ceiling, promises=(BOUNDS,))
STATEMENT = Statement(
    given={
        "sizes": SIZES & (count >= 0) & (denominator > 0),
        **ARE_TERMS,
        **rival(jobs),
        "the trades are trades, as each call checks": every(
            count, lambda k: meaning(is_trade, m, FAIRNESS, TRADES(k))
        ),
        "search_below gives a makespan": CALL.keeps_contract,
    },
    then={
        "X does not beat it": in_units(jobs) >= CALL.result.makespan,
        "so it is not above longest_possible": CALL.result.makespan <= longest(jobs),
    },
)


@proves(STATEMENT)
def searched(proof: Proof) -> Any:
    return proof.labels(), about_the_objective(proof, jobs)


def _run(costs: Matrix, fairness: Fairness, terms: Terms, paces: Sequence[int]) -> None:
    best, above = shortest(costs, fairness, terms, paces), longest_possible(costs, terms, paces) + 1
    trades = [[0, 1], [1, 0]]
    found = search_below(costs, [[True] * 3] * 2, fairness, terms, paces, trades, above)
    demand(f"the search finds {best}", found.makespan == best)


_PLAIN = {"proportional": False, "cyclic": False, "ef1": False, "efx": False}
CLAIM = Claim(
    theorems=[searched, the_longest_possible],
    example={**EXAMPLE, "len(result.schedule)": 2},
    twins=[
        Twin(
            "the search may ask mean efficiency of an envy-free schedule at any α",
            Statement(rival(jobs), {"": WHOLE * jobs.total(X) <= sum_of(m, share)}),
            _PLAIN,
        ),
        Twin(
            "it may hold each machine to its share although there is money",
            Statement(rival(jobs), {"": WHOLE * jobs.load(X, 0) <= share(0)}),
            {"money": True},
        ),
        Twin(
            "X is longer than the result",
            Statement(STATEMENT.given, {"": in_units(jobs) > CALL.result.makespan}),
        ),
        NONE_REACHES_IT,
    ],
    checks=partial(samples, "search_below", _run),
    sizes=[(2, 3)],
    code=[search_below, longest_possible, meets_terms, latest_finish],
    misfit=lambda _: "it is proved only for all sizes at once",
)
