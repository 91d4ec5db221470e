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
    over_one_denominator,
    shares_in_money,
)
from impl.checking.verdicts import Shortfall, envy_graph, obstacle, on_graph, shortfall
from impl.mechanisms.heaviest_paths import Paths, heaviest_paths
from impl.model.instance import Instance
from impl.model.notions import Notion
from impl.model.request import Request
from impl.model.team import Team
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Assignment, Costs, Number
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

    def least_above(self, floors: Sequence[int]) -> Sequence[Number]:
        """The least to add to these payments, in the graph's unit, so that they meet every arc."""
        rows = zip(self.graph.weights, floors, strict=True)
        lacking = [[w + other - own for w, other in zip(row, floors, strict=True)] for row, own in rows]
        return heaviest_paths(EnvyGraph(lacking, self.graph.looks_at)).payments

    def shortfall(self, payments: Sequence[Fraction | int]) -> Shortfall | None:
        """The machine furthest from its fair share, or the envier and the envied with the most envy."""
        if (found := self._shortfall_on(self.graph, payments)).amount <= 0:
            return None
        if self.notion.is_envy and self.team.portions:
            # The worst arc is so for each unit of portion, and a larger portion may lack more money.
            other = self._shortfall_on(self._arcs_of_the_neediest(payments), payments)
            return other if other.amount > found.amount else found
        return found

    def _shortfall_on(self, graph: EnvyGraph, payments: Sequence[Fraction | int]) -> Shortfall:
        return shortfall(self.costs, self.assignment, payments, self.whole, self.fairness, graph)

    def _arcs_of_the_neediest(self, payments: Sequence[Fraction | int]) -> EnvyGraph:
        (weights, looks_at), (numerators, scale) = self.graph, over_one_denominator(payments)
        paid, portions = on_graph(numerators, self.whole, self.fairness), self.whole.terms.portions
        lacks = [
            portions[i] * (max(scale * row[k] + paid[k] for k in looks_at[i]) - paid[i])
            for i, row in enumerate(weights)
        ]
        neediest = lacks.index(max(lacks))
        return EnvyGraph(weights, [seen if i == neediest else () for i, seen in enumerate(looks_at)])

    @cached_property
    def needs_no_money(self) -> bool:
        """Whether the schedule is fair as it stands."""
        return bool(self._shortfall_on(self.graph, [0] * len(self.costs)).amount <= 0)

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
