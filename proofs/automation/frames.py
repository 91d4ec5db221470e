"""Comparing sums item by item, at an arbitrary index.

A *frame* is such an index below some size. Its *members* are the sums in sight that are no longer than that.
Sums within those have frames within this one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, permutations
from typing import NamedTuple

from proofs.automation.rewriting import Fold, up_to
from proofs.automation.steps import induction
from proofs.tactics.proof import Fact, unfold
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import both, implies, when, within
from proofs.trusted.logic.terms import INT, Function, Symbol, Term

_MOST_IN_THREES = 14


class Member(NamedTuple):
    """`item` is the sum's item at the frame's index, or 0 past its end."""

    whole: Fold
    item: Term
    is_own: bool
    level: int


@dataclass
class Comparisons:
    """The inequalities that were tried, and the members' items in each model that broke one."""

    done: set[Inequality] = field(default_factory=set)
    samples: list[list[Fraction]] = field(default_factory=list)


@dataclass(eq=False)
class Frame:
    """The outermost frame has no index and no members, and stands for the condition itself."""

    outer: Frame | None = None
    size: Term = field(default_factory=lambda: Term(0))
    index: Symbol = field(default_factory=lambda: Symbol("index", INT))
    members: list[Member] = field(default_factory=list)
    inner: list[Frame] = field(default_factory=list)
    trials: Comparisons = field(default_factory=Comparisons)
    shown: set[Inequality] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.path: list[Frame] = [*self.outer.path, self] if self.outer else [self]
        self.guards: list[Term] = [*self.outer.guards, within(self.index(), self.size)] if self.outer else []


class Inequality(NamedTuple):
    """The members `lower` add up to no more than the members `upper`. Each is given by its number."""

    lower: tuple[int, ...]
    upper: tuple[int, ...]

    def holds(self, values: Sequence[Fraction]) -> bool:
        return sum(values[at] for at in self.lower) <= sum(values[at] for at in self.upper)

    def slack(self, terms: Sequence[Term] | dict[int, Term]) -> Term:
        return sum((terms[at] for at in self.upper), Term(0)) - sum((terms[at] for at in self.lower), Term(0))


def candidates(members: int, in_threes: bool) -> Iterator[Inequality]:
    for a in range(members):
        yield from (Inequality((), (a,)), Inequality((a,), ()))
    for a, b in sorted(permutations(range(members), 2), key=max):
        yield Inequality((a,), (b,))
    few = range(min(members, _MOST_IN_THREES) * in_threes)
    for pair in combinations(few, 2):
        for alone in (each for each in few if each not in pair):
            yield from (Inequality((alone,), pair), Inequality(pair, (alone,)))


class Summed(NamedTuple):
    """What follows if the inequality holds of the items at each index, given the `conditions`."""

    frame: Frame
    inequality: Inequality
    conditions: Sequence[Term]

    def _sums(self) -> dict[int, Fold]:
        return {at: self.frame.members[at].whole for at in (*self.inequality.lower, *self.inequality.upper)}

    def _item(self, k: Term) -> Term:
        return Function((self.frame.index,), self.inequality.slack([m.item for m in self.frame.members]))(k)

    def formula(self, k: Term | None = None) -> Term:
        """The slack of the sums is not negative, and with k, at least that of their k-th items."""
        sums, size = self._sums(), self.frame.size
        fits = both(*self.conditions, *(each.size <= size for each in sums.values()))
        slack = self.inequality.slack({at: each.term for at, each in sums.items()})
        return (
            implies(fits, slack >= 0)
            if k is None
            else implies(within(k, size), implies(fits, slack >= self._item(k)))
        )

    def theorem(self, itemwise: Fact, k: Term | None = None) -> kernel.Theorem:
        sums, size = self._sums(), self.frame.size

        def claim(t: Term) -> Term:
            so_far = {at: when(t <= each.size, up_to(each.term, t), each.term) for at, each in sums.items()}
            least = 0 if k is None else when(within(k, t), self._item(k))
            return implies(both(*self.conditions, t <= size), self.inequality.slack(so_far) >= least)

        shown = induction(
            "item by item",
            size,
            claim,
            lambda t: [itemwise.at(t - 1), *(unfold(e.term) for e in sums.values())],
        )
        return kernel.prove("the whole sums", self.formula(k), [shown.theorem])
