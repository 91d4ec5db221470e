"""The arguments of `fairspec.spec` that need converting, or hold the unknown numbers of a search.

Plain lists go past the reader, which takes no negative costs and would end a search's proof by calling NumPy.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from fairspec._reading import as_instance
from fairspec._schedules import as_assignment, forbidden_use
from fairspec._schedules.names import NameIndex
from fairspec._shared.options import exact_number, true_or_false, valid_alpha
from fairspec._terms import as_portions
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.unknown import exact_or_unknown
from impl.scheduling.problem import Problem
from impl.spec.numbers import Assignment, Costs, Number, Payments
from impl.spec.portions import paced_costs, paced_payments, paces_of
from impl.spec.schedules import as_costs, is_schedule


class Arguments:
    """A table as `rows` of signed costs, and the readers of what goes with it."""

    def __init__(self, costs: object, goods: object = False) -> None:
        self.goods = true_or_false(goods, "goods")
        self._read: Instance | None = None
        if rows := _plain_rows(costs):
            self.rows = as_costs(rows) if self.goods else rows
        else:
            self._read = as_instance(costs)
            units = Problem(self._read, goods=self.goods).costs.tolist()
            self.rows = [[Fraction(unit, self._read.denominator) for unit in row] for row in units]

    @cached_property
    def _instance(self) -> Instance:
        """The names and the forbidden pairs."""
        return self._read or Instance.from_units(
            np.zeros((len(self.rows), len(self.rows[0])), dtype=np.int64)
        )

    @property
    def allowed(self) -> list[list[bool]] | None:
        """Which machine may run which job, if the table was read and so could forbid a pair."""
        return self._read.allowed.tolist() if self._read else None

    def machine(self, given: object) -> int:
        return NameIndex(self._machines, "machine", "the argument machine").index(given)

    def schedule(self, given: Any) -> Assignment:
        if not self._read and _are_indices(given) and is_schedule(self.rows, given):
            return tuple(given)
        assignment = as_assignment(self._instance, given)
        if fault := forbidden_use(self._instance, assignment):
            raise InputError(f"in the assignment, {fault}")
        return assignment

    @cached_property
    def _machines(self) -> tuple[str, ...]:
        return self._read.machines if self._read else tuple(f"machine {i}" for i in range(len(self.rows)))

    def payments(self, given: Any) -> list[Number]:
        amounts = NameIndex(self._machines, "machine", "the list of payments").one_each(given)
        return [
            _number(amount, f"the payment of {machine!r}")
            for machine, amount in zip(self._machines, amounts, strict=True)
        ]

    def portions(self, given: object) -> Sequence[Number]:
        return [1] * len(self.rows) if given is None else as_portions(self._machines, given)

    def paced(self, assignment: Any, payments: Any, portions: object) -> tuple[Costs, Assignment, Payments]:
        """The costs, the schedule and the payments on which envy is judged."""
        schedule, paid = self.schedule(assignment), self.payments(payments)
        if portions is None:
            return self.rows, schedule, paid
        paces = paces_of(self.portions(portions))
        return paced_costs(self.rows, schedule, paces), schedule, paced_payments(paid, paces)

    def alpha(self, given: object) -> Number:
        alpha = _number(given, "alpha")
        if alpha == 1 or (0 < alpha < 1 and not self.goods):
            return alpha
        return valid_alpha(given, "envy-free", self.goods)


def _number(given: object, name: str) -> Number:
    number = exact_or_unknown(given)
    return exact_number(given, name) if number is None else number


def _are_indices(given: object) -> bool:
    return isinstance(given, list | tuple | range) and all(
        isinstance(each, int) and not isinstance(each, bool) for each in given
    )


def _plain_rows(costs: Any) -> list[list[Number]] | None:
    """The rows of a list or an array that holds only finite or unknown numbers."""
    if isinstance(costs, np.ndarray) and costs.ndim == 2 and costs.dtype.kind in "iufO":
        # `tolist` is faster, but would widen a float32, which then prints as another decimal.
        costs = [list(row) for row in costs] if costs.dtype.kind == "f" else costs.tolist()
    if not isinstance(costs, list | tuple) or not all(isinstance(row, list | tuple | range) for row in costs):
        return None
    rows = [list(map(exact_or_unknown, row)) for row in costs]
    is_plain = all(len(row) == len(rows[0]) and all(x is not None for x in row) for row in rows)
    return rows if is_plain else None
