"""What every kind of certificate can be asked."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Protocol, Self, TypeAlias

from impl.checking.rivals import IntegerCosts
from impl.checking.verdicts import judged_costs
from impl.scheduling.problem import Problem
from impl.spec.rivals import Allowed, Fairness
from impl.spec.terms import Terms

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
    notion, alpha = problem.notion, problem.alpha
    return Fairness(
        proportional=notion.has_shares,
        envy_free=notion.compares_all_pairs and not notion.sees_jobs,
        cyclic=notion.on_ring,
        numerator=alpha.numerator,
        denominator=alpha.denominator,
        money=problem.money,
        ef1=notion.sees_jobs and not notion.sees_free_jobs,
        efx=notion.sees_free_jobs,
        goods=problem.goods,
    )


def question_of(problem: Problem) -> tuple[IntegerCosts, Allowed, Fairness, Terms, Sequence[int]]:
    """The first arguments of the checkers that know of terms."""
    whole = problem.team.in_units(problem.instance, problem.goods)
    return *tables_of(problem), fairness_of(problem), whole.terms, whole.paces


def unless_timed(problem: Problem, kind: str) -> NoBound | None:
    """A bound on the makespan holds under limits and pins too, but says nothing of another objective."""
    if problem.team.portions or problem.team.busy:
        return NoBound(
            f"a certificate of the kind {kind} does not cover portions or load that is there already"
        )
    return None
