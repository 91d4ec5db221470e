"""What every kind of certificate can be asked."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Protocol, Self

from impl.problem import Problem

Entry = Fraction | tuple[Fraction, ...] | None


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
