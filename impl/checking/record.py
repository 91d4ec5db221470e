"""What every kind of certificate can be asked."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Protocol, Self, TypeAlias

from impl.model.request import Request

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
    def bound(self, request: Request) -> int | NoBound:
        """No fair schedule has a smaller makespan, in the request's signed units."""

    def entries(self, request: Request) -> tuple[Entry, ...]:
        """What to store under each of `keys`. An amount is in the table's own money."""
        return ()

    @classmethod
    def read(cls, request: Request, stored: Stored) -> Self:
        """The certificate that has these entries."""
        return cls()


def unless_timed(request: Request, kind: str) -> NoBound | None:
    """A bound on the makespan holds under limits and pins too, but says nothing of another objective."""
    if request.team.portions or request.team.busy:
        return NoBound(
            f"a certificate of the kind {kind} does not cover portions or load that is there already"
        )
    return None
