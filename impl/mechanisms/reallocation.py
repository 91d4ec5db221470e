"""What a mechanism on a bundle table returns."""

from typing import NamedTuple

from impl.spec.numbers import Costs, Number
from impl.spec.schedules import makespan


class Step(NamedTuple):
    """One action of a mechanism, and the (bundle, new machine) pairs that it decides."""

    kind: str
    moves: tuple[tuple[int, int], ...]


class Reallocation(NamedTuple):
    """The machine that ends up with each bundle, and how that came about."""

    assignment: tuple[int, ...]
    steps: tuple[Step, ...]


def is_square(table: Costs) -> bool:
    """There is a bundle for each machine."""
    return len(table) > 0 and all(len(row) == len(table) for row in table)


def start_makespan(table: Costs) -> Number:
    """M, the makespan of the schedule that the table came from."""
    return makespan(table, range(len(table)))
