"""The twins of `exact-search`, and the checks of its code at one size."""

from collections.abc import Sequence
from functools import partial

from impl.checking.exact_search.checker import search_below
from impl.checking.rivals import longest_possible
from impl.spec.rivals import Fairness
from impl.spec.terms import Terms
from proofs.claims.claim import Claim, Twin
from proofs.claims.exact_search.proof import searched
from proofs.claims.under_terms import EXAMPLE, NONE_REACHES_IT, samples, shortest, the_longest_possible
from proofs.lemmas.under_terms import share
from proofs.symbolic.running import demand
from proofs.symbolic.scopes import Matrix
from proofs.trusted.logic.notation import sum_of
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.exact_search import CALL, STATEMENT
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.rivals import in_units, is_rival
from proofs.trusted.words.shares import WHOLE
from proofs.trusted.words.variables import X, m


def _run(costs: Matrix, fairness: Fairness, terms: Terms, paces: Sequence[int]) -> None:
    best, above = shortest(costs, fairness, terms, paces), longest_possible(costs, terms, paces) + 1
    trades = [[0, 1], [1, 0]]
    found = search_below(costs, [[True] * 3] * 2, fairness, terms, paces, trades, above)
    demand(f"the search finds {best}", found.makespan == best)


_PLAIN = {"proportional": False, "cyclic": False, "ef1": False, "efx": False}
CLAIM = Claim(
    proofs=[searched, the_longest_possible],
    example={**EXAMPLE, "len(result.schedule)": 2},
    twins=[
        Twin(
            "the search may ask mean efficiency of an envy-free schedule at any α",
            Statement({"X is a rival": is_rival(jobs)}, {"": WHOLE * jobs.total(X) <= sum_of(m, share)}),
            _PLAIN,
        ),
        Twin(
            "it may hold each machine to its share although there is money",
            Statement({"X is a rival": is_rival(jobs)}, {"": WHOLE * jobs.load(X, 0) <= share(0)}),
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
    misfit=lambda _: "it is proved only for all sizes at once",
)
