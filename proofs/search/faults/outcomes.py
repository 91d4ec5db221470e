"""A question about functions of the costs, and its answer on known numbers. Z3 does not judge that."""

import numbers
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from impl.errors import InputError
from impl.model.floats import UnroundedFraction
from impl.model.returned import InvalidOutcome, exact_payment, unpack
from impl.spec.numbers import Assignment, Costs, Number, Payments, all_schedules
from impl.spec.proportionality import scaled_overloads
from impl.spec.schedules import loads, makespan
from proofs.search.deadline import Undecided, Z3Deadline
from proofs.search.evaluation import FrozenCosts, shortest
from proofs.search.faults.following import EXITS, Caller, Seen, WrongKindError, as_amount, as_verdict, shown
from proofs.search.faults.origins import described
from proofs.search.faults.sealed import Sealed, unsealed
from proofs.search.obstacles import arcs, why_unfair
from proofs.search.region import Region
from proofs.search.setting import Ratio, Schedule, SearchSetting
from proofs.symbolic.numbers import NotSymbolicError, Symbolic

CONJECTURE, MAXIMIZE, FAIRNESS = "conjecture", "maximize", "fairness"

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


class Own(NamedTuple):
    """A user's function in one of the three roles above, and the keywords that it `takes`."""

    role: str
    function: Callable[..., Any]
    takes: frozenset[str] = frozenset()
    name: str = ""


class _OwnError(Exception):
    """Its cause was raised by that function, and not by the mechanism."""


class Choices(NamedTuple):
    """What a run depends on besides the numbers: the mechanism's start, and the machine that lies."""

    start: Schedule | None = None
    liar: int | None = None


@dataclass(frozen=True)
class Trial:
    """One run, on the `rows` of a table, with those of any second table or the lie below them.

    `fault` is `raises`, `invalid`, `false`, `unfair`, `untruthful`, `exceeds` or None. The first two have a
    `detail`. `ratio` is the amount that is bounded or maximized, if the table counts.
    """

    rows: FrozenCosts
    choices: Choices
    costs: FrozenCosts
    other: FrozenCosts | None = None
    fault: str | None = None
    detail: str = ""
    is_own_error: bool = False
    start: Schedule | None = None
    schedule: Schedule | None = None
    payments: tuple[Fraction, ...] | None = None
    optimal: Schedule | None = None
    ratio: Ratio | None = None
    lying: "Trial | None" = None
    gain: Fraction | None = None


@dataclass(frozen=True)
class Examiner:
    """A question: what is a fault, and what, if anything, it `maximizes`. Costs are signed here.

    The outcome in question is the mechanism's. Without one it is the best fair schedule, unless the user's
    `own` function is about the costs alone. A built-in mechanism with a start has a `rule` for its bundles.
    """

    setting: SearchSetting
    mechanism: Callable[..., Any] | None
    exceeds: Fraction | None
    region: Region | None = None
    own: Own | None = None
    maximizes: bool = False
    truthful: bool = False
    money: bool = True
    takes_start: bool = False
    rule: Callable[[Costs], Assignment] | None = None

    @property
    def role(self) -> str | None:
        return self.own.role if self.own else None

    @property
    def is_a_price(self) -> bool:
        return self.mechanism is None and self.role in (None, FAIRNESS)

    @property
    def needs_optimum(self) -> bool:
        return self.exceeds is not None or (self.maximizes and self.role != MAXIMIZE)

    @property
    def takes_other(self) -> bool:
        return bool(self.own and "other" in self.own.takes)

    @property
    def tests_rounding(self) -> bool:
        """Whether a mechanism gets whole costs as `int`, so that its divisions round as they do in use."""
        return bool(self.mechanism) and not (self.own or self.maximizes or self.truthful)

    def tables(self, rows: Costs, liar: int | None = None) -> tuple[Any, Any]:
        """The table, and the second one or None."""
        costs, more = rows[: self.setting.machines], rows[self.setting.machines :]
        if liar is None:
            return costs, more or None
        return costs, (*costs[:liar], *more, *costs[liar + 1 :])

    def observe(
        self, caller: Caller, rows: Costs, start: Schedule | None = None, schedule: Schedule | None = None
    ) -> Seen:
        """Run the mechanism, unless the `schedule` is given, and then the user's own function."""
        seen, (costs, other) = Seen(schedule), self.tables(rows)
        if self.mechanism and schedule is None:
            seen = self._outcome(self.mechanism, caller, costs, start)
        if not self.money:
            seen = Seen(seen.schedule, [0] * len(costs))
        return seen._replace(said=self._said(self.own, caller, costs, other, seen)) if self.own else seen

    def _outcome(
        self, mechanism: Callable[..., Any], caller: Caller, costs: Costs, start: Schedule | None
    ) -> Seen:
        given = [caller.rows(costs, self.setting.goods), *([] if start is None else [list(start)])]
        schedule, paid = caller.run(
            mechanism, lambda: unpack(caller.call(mechanism, *given), len(costs), len(costs[0]))
        )
        if paid is None:
            return Seen(schedule)
        payments = [unsealed(each) if type(each) is Sealed else exact_payment(each) for each in paid]
        is_exact = all(type(each) is Sealed or isinstance(each, numbers.Rational) for each in paid)
        return Seen(schedule, payments, is_rounded=not is_exact)

    def _said(self, own: Own, caller: Caller, costs: Costs, other: Costs | None, seen: Seen) -> Any:
        goods, named = self.setting.goods, dict[str, Any]()
        if other:
            named["other"] = caller.rows(other, goods)
        if "payments" in own.takes:
            if seen.payments is None:
                raise WrongKindError("takes payments, but the mechanism returns none")
            # `int` would cut a payment off.
            named["payments"] = [
                *map(UnroundedFraction if caller.number is int else caller.number, seen.payments)
            ]
        given = [caller.rows(costs, goods), *([] if seen.schedule is None else [list(seen.schedule)])]
        read = as_amount if own.role == MAXIMIZE else as_verdict
        try:
            return caller.run(own.function, lambda: read(own.function(*given, **named)))
        except WrongKindError:
            raise
        except (Exception, *EXITS) as error:
            if own.role == MAXIMIZE and isinstance(error, ZeroDivisionError):
                return None
            raise _OwnError from error

    def trial(self, rows: Costs, deadline: Z3Deadline, choices: Choices = Choices()) -> Trial:  # noqa: B008
        """Run the real functions. A table outside the question has no fault and no ratio."""
        deadline.check()
        is_whole = all(cost.denominator == 1 for row in rows for cost in row)
        known: FrozenCosts = tuple(tuple(map(int if is_whole else Fraction, row)) for row in rows)
        blank = Trial(known, choices, *self.tables(known, choices.liar), start=choices.start)
        if not all(self._contains(table) for table in (blank.costs, blank.other) if table):
            return blank
        if blank.start or (self.takes_start and not self.rule):
            optimal = shortest(self.setting, blank.costs, deadline)
            blank = replace(blank, start=blank.start or optimal)
            if makespan(blank.costs, blank.start or ()) > makespan(blank.costs, optimal):
                return blank
        whole = [Caller(int)] * is_whole
        for caller in whole or [Caller(Fraction)] if self.tests_rounding else [Caller(), *whole]:
            try:
                return self._judged(blank, caller, deadline)
            except InvalidOutcome as error:
                return replace(blank, fault="invalid", detail=str(error))
            except WrongKindError as error:
                raise InputError(f"{self.own and self.own.name} {error}, on {shown(blank.costs)}") from None
            except Undecided:
                raise
            except BaseException as error:
                cause = (error.__cause__ if isinstance(error, _OwnError) else None) or error
                if isinstance(cause, NotSymbolicError):
                    break  # The function has kept an unknown number from a path, which is no fault of it.
                # Nor is it one to reject fractions, so on whole costs the integers decide.
                if caller in whole or not (whole or isinstance(cause, TypeError | AttributeError)):
                    return replace(
                        blank, fault="raises", detail=described(cause), is_own_error=cause != error
                    )
        return blank

    def _contains(self, costs: Costs) -> bool:
        return self.region.contains(costs) if self.region else bool(self.setting.admits(costs))

    def _judged(self, blank: Trial, caller: Caller, deadline: Z3Deadline) -> Trial:
        costs, fault = blank.costs, None
        if self.is_a_price:
            if not (fair := [*self._fair_schedules(costs, caller, deadline)]):
                return blank
            seen = Seen(min(fair, key=lambda schedule: makespan(costs, schedule)))
        else:
            seen = self.observe(caller, costs if self.truthful else blank.rows, blank.start)
            fault = "false" if self.role == CONJECTURE and not seen.said else self._unfairness(costs, seen)
        trial = self._with(blank, seen)
        if self.role == MAXIMIZE:
            trial = replace(trial, ratio=seen.said)
        if self.needs_optimum and seen.schedule:
            optimal = shortest(self.setting, costs, deadline)
            ratio = self.setting.ratio(makespan(costs, seen.schedule), makespan(costs, optimal))
            trial = replace(trial, optimal=optimal, ratio=ratio)
            fault = fault or ("exceeds" if self.exceeds and ratio > self.exceeds else None)
        if not fault and blank.choices.liar is not None and blank.other != costs:
            return self._with_lie(trial, blank.choices.liar, seen, caller, deadline)
        return replace(trial, fault=fault)

    def _with(self, trial: Trial, seen: Seen) -> Trial:
        if Symbolic in map(type, [seen.said, *(seen.payments or ())]):
            raise NotSymbolicError
        payments = tuple(seen.payments) if self.money and seen.payments else None
        return replace(trial, schedule=seen.schedule, payments=payments)

    def _fair_schedules(self, costs: Costs, caller: Caller, deadline: Z3Deadline) -> Iterator[Schedule]:
        for schedule in all_schedules(self.setting.machines, self.setting.jobs):
            deadline.check()
            if not self._unfairness(costs, self.observe(caller, costs, schedule=schedule)):
                yield schedule

    def _unfairness(self, costs: Costs, seen: Seen) -> str | None:
        if self.role == FAIRNESS or seen.schedule is None:
            is_unfair = self.role == FAIRNESS and not seen.said
        elif seen.payments is None:
            is_unfair = why_unfair(self.setting, costs, seen.schedule) is not None
        else:
            amounts = grievances(self.setting, costs, seen.schedule, seen.payments)
            is_unfair = max(amounts, default=0) > _noise(costs, seen)
        return "unfair" if is_unfair else None

    def _with_lie(self, trial: Trial, liar: int, honest: Seen, caller: Caller, deadline: Z3Deadline) -> Trial:
        costs, told = trial.costs, trial.other or ()
        for start in self._shortest_starts(told, deadline):
            lying = self.observe(caller, told, start)
            if (honest.payments is None) != (lying.payments is None):
                raise InvalidOutcome(f"it has payments on just one of this table and {shown(told)}")
            gain = burden(honest, costs, told, liar) - burden(lying, costs, told, liar)
            if gain > _noise(costs, honest) + _noise(told, lying):
                outcome = self._with(Trial(told, Choices(), told, start=start), lying)
                return replace(trial, fault="untruthful", lying=outcome, gain=Fraction(gain))
        return trial

    def _shortest_starts(self, costs: Costs, deadline: Z3Deadline) -> list[Schedule | None]:
        if not self.takes_start:
            return [None]
        least = makespan(costs, shortest(self.setting, costs, deadline))
        return [each for each in all_schedules(len(costs), len(costs[0])) if makespan(costs, each) == least]


def burden(seen: Seen, costs: Costs, told: Costs, liar: int) -> Number:
    """The machine's true load less its payment. A lie gains by as much as it lowers this.

    Without payments, take the load as it is `told`. A lie then gains exactly if it breaks weak monotonicity.
    """
    schedule = seen.schedule or ()
    return loads(costs, schedule)[liar] - (seen.payments or loads(told, schedule))[liar]


def _noise(costs: Costs, seen: Seen) -> Number:
    return _ROUNDING_NOISE * sum(abs(cost) for row in costs for cost in row) if seen.is_rounded else 0
