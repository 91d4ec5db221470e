"""What a long run reports on the way."""

from dataclasses import dataclass
from fractions import Fraction

from impl.errors import InputError


def relative_gap(objective: Fraction, bound: Fraction) -> Fraction | None:
    low, high = sorted((objective, bound))
    return Fraction(0) if low == high else (high - low) / low if low > 0 else None


@dataclass(frozen=True)
class Progress:
    """The state of a running search. `notice`, if not empty, is a message for the user."""

    seconds: float
    objective: Fraction | None
    bound: Fraction | None
    notice: str = ""

    @property
    def gap(self) -> Fraction | None:
        """As `Result.gap`, once there are both a schedule and a bound."""
        return (
            None if self.objective is None or self.bound is None else relative_gap(self.objective, self.bound)
        )


def require_listener(progress: object, takes: str = "a Progress") -> None:
    """The option `progress` is a function, or None."""
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function that takes {takes}, not {progress!r:.60}")
