"""What a scheduler is given, reports on the way, and returns."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from impl.checking.price_tree.record import PriceTree
from impl.checking.record import CertificateRecord
from impl.runtime.deadline import Deadline


@dataclass(frozen=True)
class RunLimits:
    """When to stop. With `work` set the deadline never comes, and a seed always gives the same answer.

    All stages of a call share the one deadline. So time that one of them refunds is not lost to the next.
    """

    deadline: Deadline = field(default_factory=lambda: Deadline(math.inf))
    work: int | None = None
    seed: int = 0
    workers: int | None = None


@dataclass(frozen=True)
class Update:
    """The state of a run, in the problem's signed units. `notice` is a message for the user."""

    seconds: float
    makespan: int | None = None
    bound: int | None = None
    notice: str = ""


Listener = Callable[[Update], None]


@dataclass
class NothingFound(Exception):
    """No fair schedule was found. A `certificate` may show that there is none, once it has been checked."""

    certificate: CertificateRecord | None = None
    interrupted: bool = False


@dataclass(frozen=True)
class Found:
    """A fair schedule within the terms, and the certificate of the LP's bound on the best one.

    `hurried` says that the time ran out before the search proper began. A `tree` gives a higher bound than
    the LP, and its checker has accepted it.
    """

    assignment: tuple[int, ...]
    relaxed: CertificateRecord
    solver_optimal: bool = False
    interrupted: bool = False
    hurried: bool = False
    tree: PriceTree | None = None
