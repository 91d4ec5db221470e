"""Which schedules a bound speaks of: those on allowed pairs that some payments make fair."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple, TypeAlias

IntegerCosts: TypeAlias = Annotated[Sequence[Sequence[int]], "table"]
Allowed: TypeAlias = Annotated[Sequence[Sequence[bool]], "table"]


class Fairness(NamedTuple):
    """What payments must achieve, at α = numerator/denominator. If nothing, every schedule is fair."""

    proportional: bool
    envy_free: bool
    cyclic: bool
    numerator: int
    denominator: int


class Verdict(NamedTuple):
    """If a certificate is `accepted`, no fair schedule is shorter than `bound`. If not, `fault` says why."""

    accepted: bool
    bound: int
    fault: str


def accept(bound: int) -> Verdict:
    return Verdict(True, bound, "")


def refuse(fault: str) -> Verdict:
    return Verdict(False, 0, fault)


def every_job_has_a_machine(allowed: Allowed) -> bool:
    return all(any(row[job] for row in allowed) for job in range(len(allowed[0])))


def implies_mean_efficiency(fairness: Fairness) -> bool:
    """Envy-freeness implies proportionality, but only at α = 1."""
    return fairness.proportional or (fairness.envy_free and fairness.numerator == fairness.denominator)
