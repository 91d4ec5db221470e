"""A schedule on a table of plain lists, and what the verified functions say of it, in the user's money."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import TypeAlias

from impl.checking.arguments import tables_of, whole_of
from impl.checking.units import (
    WholeTerms,
    fairness_at,
    finishes_in_money,
    loads_in_money,
    objective_in_money,
    shares_in_money,
)
from impl.checking.verdicts import Shortfall, envy_graph, obstacle, shortfall
from impl.mechanisms.heaviest_paths import Paths, heaviest_paths
from impl.model.instance import Instance
from impl.model.notions import Notion
from impl.model.request import Request
from impl.model.team import Team
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Assignment, Costs
from impl.spec.rivals import Fairness


@dataclass(frozen=True, eq=False)
class Ledger:
    """`costs` are signed integers in the instance's units. This class only passes arguments on."""

    instance: Instance
    notion: Notion
    alpha: Fraction
    goods: bool
    costs: Costs
    assignment: Assignment
    team: Team
    whole: WholeTerms

    @cached_property
    def fairness(self) -> Fairness:
        return fairness_at(self.notion.asks, self.alpha, money=True, goods=self.goods)

    @property
    def loads(self) -> tuple[Fraction, ...]:
        return tuple(loads_in_money(self.costs, self.assignment, self.whole))

    @property
    def finishes(self) -> tuple[Fraction, ...]:
        return tuple(finishes_in_money(self.costs, self.assignment, self.whole))

    @property
    def objective(self) -> Fraction:
        return Fraction(objective_in_money(self.costs, self.assignment, self.whole))

    def shares(self, payments: Sequence[Fraction]) -> tuple[Fraction, ...]:
        return tuple(shares_in_money(self.costs, payments, self.whole))

    @cached_property
    def graph(self) -> EnvyGraph:
        return envy_graph(self.costs, self.assignment, self.fairness, self.whole.paces)

    @cached_property
    def paths(self) -> Paths:
        return heaviest_paths(self.graph)

    def shortfall(self, payments: Sequence[Fraction | int]) -> Shortfall | None:
        """The machine furthest from its fair share, or the envier and the envied with the most envy."""
        found = shortfall(self.costs, self.assignment, payments, self.whole, self.fairness, self.graph)
        return found if found.amount > 0 else None

    @cached_property
    def needs_no_money(self) -> bool:
        """Whether the schedule is fair as it stands."""
        return self.shortfall([0] * len(self.costs)) is None

    @property
    def obstacle(self) -> Shortfall | None:
        """Why no payments are fair, if none are."""
        found = obstacle(self.costs, self.assignment, self.whole, self.fairness, self.graph, self.paths.cycle)
        return found if found.amount > 0 else None


# The ledger of any schedule, on one table and under one notion.
Ledgers: TypeAlias = Callable[[Assignment], Ledger]


def verified_ledgers(request: Request) -> Ledgers:
    """On the user's whole table, with nothing that a scheduler has worked out."""
    asked = request.instance, request.notion, request.alpha, request.goods
    return partial(Ledger, *asked, tables_of(request)[0], team=request.team, whole=whole_of(request))
