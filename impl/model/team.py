"""A team's terms as the user gives them, and as the integers that the checkers and schedulers work on."""

import math
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import NamedTuple

from impl.model.instance import Instance
from impl.spec.terms import Terms

FREE = -1


class WholeTerms(NamedTuple):
    """Terms in a table's signed units, with whole portions. Scaling all portions alike changes no verdict.

    Each pace times its portion is `multiple`, and times its `busy` a whole number. So pace·(busy + load) is
    an integer. Times `unit` it is the machine's term of the objective, in the user's signed money.
    """

    terms: Terms
    paces: tuple[int, ...]
    unit: Fraction

    @property
    def multiple(self) -> int:
        return int(self.paces[0] * self.terms.portions[0])


@dataclass(frozen=True)
class Team:
    """Each term has an entry for each machine or job, or is empty if it was not given.

    `busy` is in the table's own money, and None in `max_jobs` or `pinned` leaves that entry free. `copies`
    has an entry for each job of the user's table, and `pinned` one for each copy.
    """

    portions: tuple[Fraction, ...] = ()
    busy: tuple[Fraction, ...] = ()
    min_jobs: tuple[int, ...] = ()
    max_jobs: tuple[int | None, ...] = ()
    pinned: tuple[int | None, ...] = ()
    copies: tuple[int, ...] = ()

    @property
    def given(self) -> tuple[str, ...]:
        """The names of the terms that were given."""
        return tuple(name for name in TERMS if getattr(self, name))

    @property
    def binding(self) -> tuple[str, ...]:
        """Those that the paper's model lacks. Copies are only more jobs."""
        return tuple(name for name in self.given if name != "copies")

    @property
    def has_limits(self) -> bool:
        return bool(self.min_jobs or self.max_jobs)

    def in_units(self, instance: Instance, goods: bool) -> WholeTerms:
        """For the table that has a column for each copy."""
        m, n = instance.shape
        portions, paces, factor = [1] * m, [1] * m, Fraction(1)
        if self.portions:
            above, below = zip(*(portion.as_integer_ratio() for portion in self.portions), strict=True)
            factor = Fraction(math.lcm(*below), math.gcd(*above))
            portions = [int(portion * factor) for portion in self.portions]
            multiple = math.lcm(*portions)
            paces = [multiple // portion for portion in portions]
        busy = [amount * instance.denominator * (-1 if goods else 1) for amount in self.busy]
        finer = math.lcm(*(amount.denominator for amount in busy))
        terms = Terms(
            portions,
            [int(amount) if amount.denominator == 1 else amount for amount in busy] or [0] * m,
            self.min_jobs or [0] * m,
            [n if limit is None else min(limit, n) for limit in self.max_jobs] or [n] * m,
            [FREE if pin is None else pin for pin in self.pinned] or [FREE] * n,
        )
        unit = factor / (finer * paces[0] * portions[0] * instance.denominator)
        return WholeTerms(terms, tuple(finer * pace for pace in paces), unit)


NO_TERMS = Team()
TERMS = tuple(field.name for field in fields(Team))
