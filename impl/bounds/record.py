"""What every kind of certificate can be asked."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Protocol, Self, TypeAlias

from impl.bounds.checkers.rivals import Allowed, Fairness, IntegerCosts
from impl.problem import Problem
from impl.verdicts import judged_costs

Entry: TypeAlias = "Fraction | int | tuple[Entry, ...] | Mapping[str, Entry] | None"


@dataclass(frozen=True)
class NoBound:
    """Why a certificate gives no bound. It is wrong, unless it is `undecided`: too large to check."""

    reason: str
    undecided: bool = False


class Stored(Protocol):
    """The entries of a stored certificate. One that is malformed raises an error that names it."""

    def has(self, key: str) -> bool: ...

    def number(self, key: str, default: int | None = None) -> Fraction: ...

    def numbers(self, key: str) -> tuple[Fraction, ...]: ...

    def integer(self, key: str) -> int: ...

    def integers(self, key: str) -> tuple[int, ...]: ...

    def rows(self, key: str) -> tuple[tuple[int, ...], ...]: ...

    def parts(self, key: str) -> list[Self]: ...


class CertificateRecord(ABC):
    """A reason why no fair schedule beats some makespan. Each kind is a subclass, listed in the catalogue."""

    kind: ClassVar[str]
    # How the bound was recomputed, to follow the number in a sentence.
    source: ClassVar[str]
    # The names under which its `entries` are stored.
    keys: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def bound(self, problem: Problem) -> int | NoBound:
        """No fair schedule has a smaller makespan, in the problem's signed units."""

    def entries(self, problem: Problem) -> tuple[Entry, ...]:
        """What to store under each of `keys`. An amount is in the table's own money."""
        return ()

    @classmethod
    def read(cls, problem: Problem, stored: Stored) -> Self:
        """The certificate that has these entries."""
        return cls()


def tables_of(problem: Problem) -> tuple[IntegerCosts, Allowed]:
    """The signed costs and the allowed pairs, as plain lists made afresh from the user's table."""
    allowed = problem.instance.allowed.tolist()
    return judged_costs(problem.instance.units.tolist(), allowed, problem.goods), allowed


def fairness_of(problem: Problem) -> Fairness:
    """EF1 and EFX ask nothing here, so a bound for them holds of every schedule."""
    notion, alpha = problem.notion, problem.alpha
    envy_free = notion.compares_all_pairs and not notion.sees_jobs
    return Fairness(notion.has_shares, envy_free, notion.on_ring, alpha.numerator, alpha.denominator)
