"""What a mechanism returns on known numbers, and whether that is a fault. Z3 does not judge that."""

import numbers
import os
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from impl.model import returned
from impl.model.returned import InvalidOutcome, exact_payment, unpack
from impl.spec.numbers import Assignment, Costs, Number, Payments, Truth
from impl.spec.proportionality import scaled_overloads
from impl.spec.schedules import makespan
from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.evaluation import FrozenCosts, shortest
from proofs.search.obstacles import arcs, why_unfair
from proofs.search.region import Region
from proofs.search.setting import Ratio, Schedule, SearchSetting

_ROUNDING_NOISE = Fraction(1, 10**9)


def grievances(
    setting: SearchSetting, costs: Costs, schedule: Assignment, payments: Payments
) -> list[Number]:
    """These very payments are fair exactly when no amount is positive."""
    if setting.notion.is_envy:
        graph = arcs(setting, costs, schedule)
        return [
            row[k] - (payments[i] - payments[k])
            for i, row in enumerate(graph.weights)
            for k in graph.looks_at[i]
            if k != i
        ]
    if setting.notion.has_shares:
        return scaled_overloads(costs, schedule, payments)
    return []


def _described(error: BaseException) -> str:
    """The error, at the last line that it passed in the mechanism's own file."""
    text = f"{type(error).__name__}: {str(error)[:200]}".removesuffix(": ")
    ours = (os.path.dirname(os.path.dirname(__file__)) + os.sep, returned.__file__)
    steps = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    if not (theirs := [step for step in steps if not step[0].startswith(ours)]):
        return text
    file, line = [step for step in theirs if step[0] == theirs[0][0]][-1]
    return f"{text} ({os.path.basename(file)}, line {line})"


@dataclass(frozen=True)
class Trial:
    """One run. `fault` is `raises`, `invalid`, `unfair`, `exceeds` or None. The first two have a `detail`."""

    costs: FrozenCosts
    fault: str | None
    detail: str = ""
    schedule: Schedule | None = None
    payments: tuple[Fraction, ...] | None = None
    optimal: Schedule | None = None
    ratio: Ratio | None = None


@dataclass(frozen=True)
class Examiner:
    """Runs a mechanism and judges it. Costs are signed here, and the mechanism sees goods as values."""

    setting: SearchSetting
    mechanism: Callable[[Any], Any]
    exceeds: Fraction | None
    region: Region | None = None

    def admits(self, costs: Costs) -> Truth:
        """What is assumed of unknown costs. A region knows its own by their names."""
        return self.region.condition if self.region else self.setting.admits(costs)

    def rows(self, costs: Costs, number: Callable[[Number], Any]) -> list[list[Any]]:
        """A fresh copy for the mechanism, which may do with it what it likes."""
        return [[number(-cost if self.setting.goods else cost) for cost in row] for row in costs]

    def trial(self, costs: Costs, deadline: Z3Deadline, *, as_fractions: bool = False) -> Trial:
        """Whole costs are passed as `int`, which every library takes, and any others as `Fraction`."""
        deadline.check()
        whole = not as_fractions and all(cost.denominator == 1 for row in costs for cost in row)
        table: FrozenCosts = tuple(tuple(map(int if whole else Fraction, row)) for row in costs)
        if self.region and not self.region.contains(table):
            return Trial(table, None)
        try:
            schedule, paid = unpack(
                self.mechanism(self.rows(table, int if whole else Fraction)),
                self.setting.machines,
                self.setting.jobs,
            )
            payments = None if paid is None else tuple(map(exact_payment, paid))
        except InvalidOutcome as error:
            return Trial(table, "invalid", str(error))
        except Undecided:
            raise
        except BaseException as error:
            # A library that rejects fractions is no fault of the mechanism.
            fault = "raises" if whole or not isinstance(error, TypeError | AttributeError) else None
            return Trial(table, fault, _described(error))
        if payments is None:
            unfair = why_unfair(self.setting, table, schedule) is not None
        else:
            exact = all(isinstance(payment, numbers.Rational) for payment in paid or ())
            noise = 0 if exact else _ROUNDING_NOISE * sum(abs(cost) for row in table for cost in row)
            unfair = any(amount > noise for amount in grievances(self.setting, table, schedule, payments))
        if self.exceeds is None:
            return Trial(table, "unfair" if unfair else None, "", schedule, payments)
        optimal = shortest(self.setting, table, deadline)
        ratio = self.setting.ratio(makespan(table, schedule), makespan(table, optimal))
        fault = "unfair" if unfair else "exceeds" if ratio > self.exceeds else None
        return Trial(table, fault, "", schedule, payments, optimal, ratio)
