"""Where code is run on unknown numbers: on every table of one size, or on one given table."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, product
from typing import Any

from proofs.symbolic.numbers import Symbolic

Matrix = list[list[Any]]
_FEW_SCHEDULES = 30


def unknowns(name: str, count: int) -> list[Symbolic]:
    return [Symbolic.named(f"{name}_{at}") for at in range(count)]


def unknown_table(machines: int, jobs: int) -> Matrix:
    return [unknowns(f"c_{row}", jobs) for row in range(machines)]


@dataclass(frozen=True)
class Given:
    """A user's table, with what Z3 found for it. For goods, `rows` holds the values."""

    rows: list[list[Fraction]]
    goods: bool
    has_forbidden: bool
    optimal: tuple[int, ...]  # of the best schedules, one of best total
    fair: tuple[int, ...]  # the best mean-efficient schedule

    @property
    def is_normalized(self) -> bool:
        return len(set(map(sum, self.rows))) == 1


@dataclass(frozen=True)
class Scope:
    """Every real table of one size, or one given table."""

    machines: int
    jobs: int
    given: Given | None = None

    @property
    def size(self) -> str:
        return f"{self.machines}×{self.jobs}"

    @property
    def square(self) -> str:
        """The size of the bundle table, which does not depend on the number of jobs."""
        return f"{self.machines}×{self.machines}"

    def costs(self) -> Matrix:
        if self.given:
            return [[Symbolic(entry) for entry in row] for row in self.given.rows]
        return unknown_table(self.machines, self.jobs)

    def signed_costs(self) -> Matrix:
        """The same, with goods as negative costs."""
        return (
            [[-x for x in row] for row in self.costs()] if self.given and self.given.goods else self.costs()
        )

    def schedules(self, in_any_order: bool = False) -> Iterator[tuple[int, ...]]:
        """All schedules, or when they are many, all up to the order of the jobs, whose costs are unknown.

        `in_any_order` is for tables whose columns cannot stand in for one another.
        """
        if self.given:
            return iter(dict.fromkeys([self.given.optimal, self.given.fair]))
        if in_any_order or self.machines**self.jobs <= _FEW_SCHEDULES:
            return product(range(self.machines), repeat=self.jobs)
        return combinations_with_replacement(range(self.machines), self.jobs)

    def bundle_table(self) -> Matrix:
        """That of any start, or for a given table, that of its optimal schedule."""
        if not self.given:
            return unknown_table(self.machines, self.machines)
        held = [[j for j, at in enumerate(self.given.optimal) if at == k] for k in range(self.machines)]
        return [[Symbolic(sum(row[j] for j in bundle)) for bundle in held] for row in self.given.rows]


def needs(scope: Scope, goods: bool | None = False, normalized: bool = False) -> str | None:
    """Why a theorem that bounds the objective does not apply to a given table. `goods=None` takes both."""
    given = scope.given
    if given and goods is not None and given.goods != goods:
        return f"it is about {'goods' if goods else 'chores'}"
    if given and given.has_forbidden:
        return "it assumes that no pair is forbidden"
    return "it needs equal row sums" if given and normalized and not given.is_normalized else None
