"""A team's terms as the user gives them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from fractions import Fraction

from impl.spec.terms import Terms

FREE = -1


@dataclass(frozen=True)
class Team:
    """Each term has an entry for each machine or job, or is empty if it was not given.

    `busy` is in the table's own money, and None in `max_jobs` or `pinned` leaves that entry free. `copies`
    has an entry for each job of the user's table, and `pinned` one for each copy. With `distinct`, nobody
    takes two copies of one job.
    """

    portions: tuple[Fraction, ...] = ()
    busy: tuple[Fraction, ...] = ()
    min_jobs: tuple[int, ...] = ()
    max_jobs: tuple[int | None, ...] = ()
    pinned: tuple[int | None, ...] = ()
    copies: tuple[int, ...] = ()
    distinct: bool = False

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

    @property
    def restricts(self) -> bool:
        """Whether some schedules on allowed pairs may break the terms."""
        return bool(self.has_limits or self.pinned or self.distinct)


NO_TERMS = Team()
TERMS = tuple(field.name for field in fields(Team))


def filled_in(team: Team, machines: int, jobs: int) -> Terms:
    """The terms with a default for all that was not given, for the table that has a column for each copy."""
    return Terms(
        team.portions or [1] * machines,
        team.busy or [0] * machines,
        team.min_jobs or [0] * machines,
        [jobs if limit is None else limit for limit in team.max_jobs] or [jobs] * machines,
        [FREE if pin is None else pin for pin in team.pinned] or [FREE] * jobs,
        _first_copies(team.copies) if team.distinct else (),
    )


def _first_copies(copies: Sequence[int]) -> list[int]:
    firsts = list[int]()
    for count in copies:
        firsts += [len(firsts) if count > 1 else FREE] * count
    return firsts
