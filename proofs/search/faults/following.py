"""Call a user's functions: on known numbers, or on unknown ones along every path."""

import math
import numbers
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np
import z3

from impl.model.floats import UnroundedFraction, meant
from impl.model.returned import InvalidOutcome, exact_payment
from impl.spec.numbers import Costs, Number, Truth
from proofs.search.deadline import Z3Deadline
from proofs.search.faults.origins import located
from proofs.search.faults.purity import watched
from proofs.search.faults.sealed import Sealed, SealedTruth, unsealed
from proofs.search.region import RegionQuery
from proofs.search.setting import Schedule
from proofs.symbolic.numbers import Guide, NotSymbolicError, Symbolic, SymbolicTruth, explore, value_in

_Result = TypeVar("_Result")

EXITS = (SystemExit, KeyboardInterrupt, GeneratorExit)


class Seen(NamedTuple):
    """What the functions returned: an outcome, and what a function of the user's `said` of it."""

    schedule: Schedule | None = None
    payments: Sequence[Number] | None = None
    said: Any = None
    is_rounded: bool = False


class WrongKindError(Exception):
    """A function returned the wrong kind of thing. The text completes a sentence about it."""


def as_verdict(answer: Any) -> Truth:
    """No other value is taken for a truth: a generator, say, would always be true."""
    if type(answer) in (bool, SealedTruth):
        return unsealed(answer)
    if type(answer) is np.bool_:
        return bool(answer)
    is_number = type(answer) is Sealed or issubclass(type(answer), numbers.Real)
    raise WrongKindError(
        f"must return True or False, not {'a number' if is_number else type(answer).__name__}"
    )


def as_amount(answer: Any) -> Number:
    if type(answer) is Sealed:
        return unsealed(answer)
    if type(answer) in (bool, SealedTruth, np.bool_):
        raise WrongKindError("must return a number, not True or False")
    if isinstance(answer, float) and answer > -math.inf:
        return meant(answer) if answer < math.inf else math.inf
    try:
        return exact_payment(answer)
    except InvalidOutcome:
        raise WrongKindError(f"must return a number, not {answer!r:.60}") from None


@dataclass(frozen=True)
class Caller:
    """Hands a function numbers of one type, and watches it if there is a list for `signs`."""

    number: Callable[[Number], Any] = UnroundedFraction
    signs: list[str] | None = None
    call: Callable[..., Any] = operator.call

    def rows(self, costs: Costs, goods: bool) -> list[list[Any]]:
        """A fresh copy, which the function may spoil. It sees goods as values."""
        return [[self.number(-cost if goods else cost) for cost in row] for row in costs]

    def run(self, function: Callable[..., Any], work: Callable[[], _Result]) -> _Result:
        """The result of `work`, which calls the function and reads what it returns."""
        if self.signs is None:
            return work()
        try:
            return watched(function, work, self.signs)
        except EXITS as error:
            raise RuntimeError("it exits") from error


Observing = Callable[[Caller, Costs], Seen]


class Branch(NamedTuple):
    """A path, a table that takes it, and what is `seen` there unless it ends in an `error`.

    One that `is_in_doubt` was cut short, or goes otherwise on known numbers, and so proves nothing.
    """

    condition: z3.BoolRef
    example: Costs
    seen: Seen | None
    error: Exception | None
    is_in_doubt: bool


def shown(costs: Costs) -> str:
    return f"[{', '.join('[' + ', '.join(str(abs(cost)) for cost in row) + ']' for row in costs)}]"


def _at(model: z3.ModelRef, value: Any) -> Any:
    if isinstance(value, SymbolicTruth):
        return bool(z3.is_true(model.eval(value.formula, model_completion=True)))
    return value_in(model, value) if isinstance(value, Symbolic) else value


def _agrees(seen: Seen, model: z3.ModelRef, known: Seen) -> bool:
    payments = seen.payments and [_at(model, each) for each in seen.payments]
    is_paid_alike = known.is_rounded or known.payments == payments
    return known.schedule == seen.schedule and is_paid_alike and known.said == _at(model, seen.said)


@dataclass
class Follower:
    """Any of the `signs` rules out a proof. `covers` may keep the queries that no path is missing."""

    deadline: Z3Deadline
    covers: list[RegionQuery] | None = None
    signs: list[str] = field(default_factory=list)
    paths: int = 0

    def follow(
        self,
        observe: Observing,
        costs: Costs,
        facts: Sequence[z3.BoolRef],
        *,
        is_ours: bool = False,
        call: Callable[..., Any] = operator.call,
        is_tentative: bool = False,
    ) -> Iterator[Branch]:
        """Every path on these unknown costs.

        Unless all the code `is_ours`, each is also run on an example, where it must do the same.
        If the way to `call` it `is_tentative`, a path that goes otherwise is in doubt, but no sign.
        """
        sealing = Caller(
            lambda x: Sealed(x if type(x) is Symbolic else Symbolic(x), self.signs), self.signs, call
        )
        solver, conditions = z3.SimpleSolver(), list[z3.BoolRef]()
        solver.add(*facts)

        def run() -> Seen:
            self.deadline.check()
            return observe(sealing, costs)

        for path in explore(run, facts, guide=Guide(lambda: self.deadline.left, located)):
            self.deadline.check()
            conditions.append(condition := path.condition)
            if is_in_doubt := isinstance(path.error, NotSymbolicError):
                self.signs += [f"cannot be followed: {path.error}"] * (not self.signs)
            self.paths += 1
            if is_ours and path.result:
                yield Branch(condition, (), path.result, None, False)
                continue
            if (model := self.deadline.model(solver, condition)) is None:
                continue
            example = [[value_in(model, cost) for cost in row] for row in costs]
            if path.result and not self._repeats(observe, example, path.result, model):
                self.signs += [f"acts otherwise on the known numbers {shown(example)}"] * (not is_tentative)
                is_in_doubt = True
            yield Branch(condition, example, path.result, path.error, is_in_doubt)
        if self.covers is not None:
            name = f"the paths of run {len(self.covers) + 1} cover every table"
            self.covers.append(RegionQuery.of(name, *facts, *map(z3.Not, conditions)))

    def _repeats(self, observe: Observing, example: Costs, seen: Seen, model: z3.ModelRef) -> bool:
        try:
            if _agrees(seen, model, observe(Caller(), example)):
                return True
        except (Exception, *EXITS):
            pass
        # An irrational example was rounded, and so may have left its path.
        return any(z3.is_algebraic_value(model[name]) for name in model)
