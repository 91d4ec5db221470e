"""What the claims `exact-search` and `price-tree` share: their inputs, one theorem, and their samples."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from impl.checking.rivals import longest_possible
from impl.spec.envy import is_ef1, is_efx
from impl.spec.numbers import Assignment, Number, all_schedules
from impl.spec.portions import excess_by_portion, is_proportional_by_portion, paced_costs
from impl.spec.rivals import Fairness
from impl.spec.terms import Terms, latest_finish, meets_terms
from proofs.claims.checks import SAMPLED
from proofs.claims.claim import Twin
from proofs.lemmas.finishing import ARE_PACED, latest_in_units, none_is_longer
from proofs.symbolic.running import Check
from proofs.symbolic.scopes import Matrix, Scope
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.exact_search import LONGEST
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.rivals import PACED, in_units, longest


def about_the_objective(proof: Proof, costs: CostTerms) -> Facts:
    paced = proof.show("the paces", ARE_PACED, PACED)
    allowed = proof.show("the call is allowed", longest(costs).requires, PACED)
    return allowed, paced, latest_in_units(c=costs.entry), none_is_longer(c=costs.entry)


@proves(LONGEST)
def the_longest_possible(proof: Proof) -> Facts:
    return about_the_objective(proof, jobs)


# Every notion is asked for, without money, of two machines on which each kind of term is set.
EXAMPLE = {
    "m": 2,
    "n": 2,
    "X": (0, 1),
    "count": 1,
    "takers_length": (2,),
    "takers": ((1, 0),),
    "numerator": 1,
    "denominator": 2,
    **dict.fromkeys(["proportional", "envy_free", "cyclic", "ef1", "efx"], True),
    "money": False,
    "portion": (2, 1),
    "pace": (1, 2),
    "busy": (3, 0),
    "min_jobs": (1, 0),
    "max_jobs": (2, 1),
    "pinned": (-1, 1),
    "distinct": True,
    "first_copy": (0, 0),
}
NONE_REACHES_IT = Twin(
    "no schedule reaches longest_possible",
    Statement(LONGEST.given, {"": in_units(jobs) < longest(jobs).result}),
)

_TABLES = [[[4, 4, 1], [5, 7, 9]], [[20, 29, 1], [10, 20, 1]], [[1, 1, 1], [2, 2, 2]]]
_NO_TERMS = Terms([1, 1], [0, 0], [0, 0], [3, 3], [-1, -1, -1])
_TEAMS = [
    (_NO_TERMS, [1, 1]),
    (_NO_TERMS._replace(portions=[1, 2], busy=[0, 3]), [2, 1]),
    (_NO_TERMS._replace(max_jobs=[1, 3], pinned=[1, -1, -1]), [1, 1]),
    (_NO_TERMS._replace(portions=[3, 1], min_jobs=[0, 2]), [1, 3]),
    (_NO_TERMS._replace(pinned=[0, -1, -1], first_copies=[0, 0, -1]), [1, 1]),
]
_ANYTHING = Fairness(False, False, False, 1, 1)
_NOTIONS = [
    _ANYTHING,
    _ANYTHING._replace(proportional=True),
    _ANYTHING._replace(proportional=True, money=False),
    _ANYTHING._replace(ef1=True, money=False),
    _ANYTHING._replace(efx=True, money=False),
]


def _is_fair(
    costs: Matrix, schedule: Assignment, fairness: Fairness, terms: Terms, paces: Sequence[int]
) -> bool:
    """For the notions of the samples."""
    if fairness.money:
        return not fairness.proportional or excess_by_portion(costs, schedule, terms.portions) <= 0
    if fairness.proportional:
        return bool(is_proportional_by_portion(costs, schedule, [0, 0], terms.portions))
    notion = is_efx if fairness.efx else is_ef1
    return bool(notion(paced_costs(costs, schedule, paces), schedule, [0, 0], fairness.goods))


def shortest(costs: Matrix, fairness: Fairness, terms: Terms, paces: Sequence[int]) -> Number:
    """By brute force, in the checkers' unit. If no schedule is fair, it is above `longest_possible`."""
    finishes = [
        paces[0] * terms.portions[0] * latest_finish(costs, each, terms)
        for each in all_schedules(len(costs), len(costs[0]))
        if meets_terms(costs, each, terms) and _is_fair(costs, each, fairness, terms, paces)
    ]
    return min(finishes, default=longest_possible(costs, terms, paces) + 1)


def samples(name: str, run: Callable[..., None], scope: Scope) -> Iterator[Check]:
    for table, sign, fairness, (terms, paces) in product(_TABLES, (1, -1), _NOTIONS, _TEAMS):
        costs, asked = [[sign * cost for cost in row] for row in table], fairness._replace(goods=sign < 0)
        inputs = {"costs": costs, "fairness": asked, "terms": terms, "paces": paces}
        yield Check(f"{name}{SAMPLED}", scope.size, run, inputs)
