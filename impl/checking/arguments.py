"""A request as the arguments of the verified functions. Nothing is worked out here."""

from collections.abc import Sequence

from impl.checking.rivals import IntegerCosts
from impl.checking.units import WholeTerms, fairness_at, whole_terms
from impl.checking.verdicts import judged_costs
from impl.model.request import Request
from impl.model.team import filled_in
from impl.spec.rivals import Allowed, Fairness
from impl.spec.terms import Terms


def tables_of(request: Request) -> tuple[IntegerCosts, Allowed]:
    """The signed costs and the allowed pairs, as plain lists made afresh from the user's table."""
    allowed = request.instance.allowed.tolist()
    return judged_costs(request.instance.units.tolist(), allowed, request.goods), allowed


def fairness_of(request: Request) -> Fairness:
    return fairness_at(request.notion.asks, request.alpha, request.money, request.goods)


def whole_of(request: Request) -> WholeTerms:
    return whole_terms(filled_in(request.team, *request.shape), request.instance.denominator, request.goods)


def question_of(request: Request) -> tuple[IntegerCosts, Allowed, Fairness, Terms, Sequence[int]]:
    """The first arguments of the checkers that know of terms."""
    whole = whole_of(request)
    return *tables_of(request), fairness_of(request), whole.terms, whole.paces
