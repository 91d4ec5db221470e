"""What a mechanism on a bundle table returns."""

from typing import NamedTuple

from impl.contracts import assumes
from impl.spec.numbers import Costs, Number, largest

# The owner of a bundle or a job that has not been placed.
NOBODY = -1


class Step(NamedTuple):
    """One action of a mechanism, and the (bundle, new machine) pairs that it decides."""

    kind: str
    moves: tuple[tuple[int, int], ...]


class Reallocation(NamedTuple):
    """The machine that ends up with each bundle, and how that came about.

    It carries `payments` if they depend on the mechanism's run, and not on the schedule alone.
    """

    assignment: tuple[int, ...]
    steps: tuple[Step, ...]
    payments: tuple[Number, ...] = ()


def is_square(table: Costs) -> bool:
    """There is a bundle for each machine."""
    return len(table[0]) == len(table)


@assumes(lambda table: is_square(table))
def start_makespan(table: Costs) -> Number:
    """M, the makespan of the schedule that the table came from."""
    return largest(row[i] for i, row in enumerate(table))
