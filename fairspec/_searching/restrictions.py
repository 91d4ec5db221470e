"""What `where` takes: a user's function, which only ever runs in a process of its own, or a built-in name."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction

from fairspec._shared.options import exact_number
from fairspec._shared.text import counted
from fairspec._shared.user_function import UserFunction
from impl.errors import InputError
from impl.runtime.processes.running import isolated
from impl.runtime.processes.worker import Lost
from impl.spec.numbers import Costs, Truth, every
from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.faults.following import shown
from proofs.search.faults.purity import loaded
from proofs.search.region import Region
from proofs.search.restricting import RestrictionError, meets, region_of
from proofs.search.setting import SearchSetting
from proofs.symbolic.turns import z3_turn

_IDENTICAL, _RELATED = "identical", "related"
_SECONDS_TO_RECHECK = 30


@dataclass(frozen=True)
class Speeds:
    """Each job has a size, and costs a machine that size divided by its speed."""

    name: str
    speeds: tuple[Fraction, ...]

    def holds(self, costs: Costs) -> Truth:
        sizes = [[speed * cost for cost in row] for speed, row in zip(self.speeds, costs, strict=True)]
        return every(a == b for row in sizes[1:] for a, b in zip(row, sizes[0], strict=True))

    def region(
        self, setting: SearchSetting, limit: Z3Deadline, stop: threading.Event | None
    ) -> Region | None:
        with z3_turn(limit):
            return Region.of(setting, self.holds)


@dataclass(frozen=True)
class Predicate(UserFunction):
    """A user's function that says whether a table counts."""

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except RestrictionError as error:
            raise InputError(f"the restriction {self.name} {error}") from None

    def _follow(self, setting: SearchSetting, seconds: float) -> Iterator[Region]:
        with self._blamed(), suppress(Undecided):
            yield region_of(loaded(self.function, self.own_name), setting, Z3Deadline.after(seconds))

    def _run(self, costs: Costs) -> Iterator[bool]:
        with self._blamed():
            yield meets(self.function(), costs)

    def holds(self, costs: Costs) -> bool:
        try:
            [verdict] = isolated(self._run, costs, seconds=_SECONDS_TO_RECHECK)
        except Lost as error:
            raise InputError(
                f"the restriction {self.name} gave no answer on {shown(costs)}: {error}"
            ) from None
        return verdict

    def region(
        self, setting: SearchSetting, limit: Z3Deadline, stop: threading.Event | None
    ) -> Region | None:
        """None if it was not followed to the end."""
        seconds = limit.left
        with suppress(Lost):
            return next(iter([*isolated(self._follow, setting, seconds, seconds=seconds, stop=stop)]), None)
        return None


Restriction = Speeds | Predicate


def as_restriction(where: object, machines: int) -> Restriction:
    if isinstance(where, str) and where == _IDENTICAL:
        return Speeds(where, (Fraction(1),) * machines)
    if not isinstance(where, str) or where.partition(":")[0] != _RELATED:
        return Predicate.of(where, "the restriction", [_IDENTICAL, f"{_RELATED}:SPEED,SPEED,…"])
    listed = where.partition(":")[2]
    speeds = tuple(exact_number(each, "a speed") for each in (listed.split(",") if listed else ()))
    if len(speeds) != machines:
        raise InputError(
            f"{_RELATED} takes a speed for each machine, as in {_RELATED}:1,2, but {where!r:.60} has "
            f"{counted(len(speeds), 'speed')} for {counted(machines, 'machine')}"
        )
    if min(speeds) <= 0:
        raise InputError(f"a speed must be above 0, not {min(speeds)}")
    return Speeds(where, speeds)


def recheck(restriction: Restriction, costs: Costs) -> None:
    """A witness is reported only once the restriction itself has accepted it."""
    if not restriction.holds(costs):
        raise InputError(
            f"the restriction {restriction.name} is false on {shown(costs)}, "
            "although it is true of unknown numbers that include these"
        )
