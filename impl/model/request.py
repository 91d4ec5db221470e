"""A table with what is asked of it, as the user put it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from impl.model.instance import Instance, common_divisor
from impl.model.notions import NOTIONS, PROPORTIONAL, Notion
from impl.model.team import NO_TERMS, Team


@dataclass(frozen=True, eq=False)
class Request:
    """Find the best schedule among those that meet the team's terms and that payments can make fair.

    With `goods` the table holds values. Without `money`, the payments must be zero.
    """

    instance: Instance
    fairness: str = PROPORTIONAL.name
    alpha: Fraction = Fraction(1)
    goods: bool = False
    team: Team = NO_TERMS
    money: bool = True

    @property
    def notion(self) -> Notion:
        return NOTIONS[self.fairness]

    @property
    def shape(self) -> tuple[int, int]:
        return self.instance.shape

    @cached_property
    def grid(self) -> int:
        """In the instance's units, every load is a multiple of this."""
        return common_divisor(self.instance.units) or 1

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's model, in which the cheapest schedule is allowed and fair."""
        return self.money and not self.team.binding

    @property
    def needs_mean_efficiency(self) -> bool:
        """Whether every fair schedule is mean-efficient. Envy-freeness implies it, but only at α = 1."""
        return self.notion.implies(PROPORTIONAL, self.alpha)
