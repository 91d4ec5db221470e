"""A stored tree's multipliers meet the cuts that they were made for."""

from itertools import product

from impl.checking.arguments import question_of
from impl.checking.cuts import cuts_for
from impl.checking.price_tree.record import _multiplier_units
from impl.model.instance import Instance
from impl.model.notions import NOTIONS
from impl.model.request import Request
from impl.model.team import Team

ON_A_GRID = Instance.from_rows([[7, 14, 21], [14, 7, 7]])
TEAMS = Team(), Team(max_jobs=(2, None)), Team(min_jobs=(1, 1), max_jobs=(9, 2))


def test_only_the_cuts_that_count_jobs_have_the_grid_for_their_unit():
    for notion, money, team in product(NOTIONS, (True, False), TEAMS):
        request = Request(ON_A_GRID, notion, team=team, money=money)
        costs, _, fairness, terms, paces = question_of(request)
        cuts = cuts_for(costs, fairness, terms, paces, [(1, 0)])
        assert _multiplier_units(request, fairness, terms, 1) == [7 if any(cut.flat) else 1 for cut in cuts]
