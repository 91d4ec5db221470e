"""From a user's function of the costs to the region on which it is true, by following every path."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import z3

from impl.spec.numbers import Costs, Truth
from proofs.search.deadline import Z3Deadline
from proofs.search.faults.purity import muted_print, watched
from proofs.search.faults.sealed import Sealed, SealedTruth
from proofs.search.formulas import any_of
from proofs.search.region import Region
from proofs.search.setting import SearchSetting
from proofs.symbolic.numbers import NotSymbolicError, explore, formula, value_in

Predicate = Callable[[Any], Any]


class RestrictionError(Exception):
    """No formula is known to say what the function says. The text completes "the restriction …"."""


def _reading_decimals(name: str) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        exact = (Fraction(repr(x)) if type(x) is float and math.isfinite(x) else x for x in operands)
        result = getattr(Fraction, name)(*exact)
        return _DecimalFraction(result) if type(result) is Fraction else result

    return method


class _DecimalFraction(Fraction):
    """A fraction that takes a float for the decimal that it prints as, as an unknown number does."""


for _name in "add radd sub rsub mul rmul truediv rtruediv pow neg pos abs eq lt le gt ge".split():  # noqa: SIM905
    setattr(_DecimalFraction, f"__{_name}__", _reading_decimals(f"__{_name}__"))


def _answer_of(predicate: Predicate, rows: Any) -> bool:
    try:
        answer = predicate(rows)
    except (SystemExit, KeyboardInterrupt, GeneratorExit) as error:
        raise RuntimeError("it exits") from error
    if type(answer) not in (bool, SealedTruth):
        kind = "a number" if type(answer) in (Sealed, _DecimalFraction) else type(answer).__name__
        raise RestrictionError(f"must return True or False, not {kind}")
    return bool(answer)


def shown(costs: Costs) -> str:
    return f"[{', '.join('[' + ', '.join(str(abs(cost)) for cost in row) + ']' for row in costs)}]"


def meets(predicate: Predicate, costs: Costs) -> bool:
    """What the function says of these signed costs, in exact arithmetic and without Z3."""
    try:
        return _answer_of(predicate, [[_DecimalFraction(abs(cost)) for cost in row] for row in costs])
    except RestrictionError:
        raise
    except Exception as error:
        raise RestrictionError(f"raises {type(error).__name__} on {shown(costs)}: {error!s:.200}") from None


def region_of(predicate: Predicate, setting: SearchSetting, deadline: Z3Deadline) -> Region:
    """Each path is also run on known numbers, where the function must say the same."""
    signs = list[str]()

    def condition(costs: Costs) -> Truth:
        def run() -> bool:
            deadline.check()
            rows = [[Sealed(setting.sign * x, signs) for x in row] for row in costs]
            with muted_print():
                return watched(predicate, lambda: _answer_of(predicate, rows), signs)

        solver, true_on = z3.SimpleSolver(), []
        solver.add(formula(setting.admits(costs)))
        for path in explore(run, [setting.admits(costs)]):
            if isinstance(path.error, NotSymbolicError):
                signs.append(f"is not understood: {path.error}")
            if not signs and deadline.satisfiable(solver, path.condition):
                model = solver.model()
                example = [[value_in(model, cost) for cost in row] for row in costs]
                known = meets(predicate, example)
                is_rational = not any(z3.is_algebraic_value(model[name]) for name in model)
                if path.error or (is_rational and known != path.result):
                    signs.append(f"acts otherwise on the known numbers {shown(example)}")
                true_on += [path.condition] * bool(path.result)
            if signs:
                raise RestrictionError(f"cannot be followed on unknown numbers, since it {signs[0]}")
        return any_of([False, *true_on])

    return Region.of(setting, condition)
