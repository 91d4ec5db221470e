"""Run real code on unknown numbers over every path, and turn a failing path into a concrete instance."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

import z3

from impl.contracts import ViolationError
from impl.spec.numbers import Truth
from proofs.symbolic.numbers import (
    EndlessPathError,
    NotSymbolicError,
    Path,
    Symbolic,
    SymbolicTruth,
    explore,
    formula,
    value_in,
)
from proofs.symbolic.obligations import decide, script_of
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.confirming import Obligation
from proofs.trusted.logic.kernel import resource_limit
from proofs.trusted.logic.statement import Statement

# How many failing paths are looked at in the hope of one that `fairspec.solve` takes too.
_MAX_FAILURES = 40
MAX_PATHS = 20_000


class FalseClaimError(Exception):
    """What was claimed of the code is false on this path."""


class UnmetError(Exception):
    """The inputs on this path break a precondition, so nothing is claimed of them."""


class TooLongError(NotSymbolicError):
    """A path was stopped for the time that it took. The others are not tried."""


def demand(what: str, truth: Truth) -> None:
    if not truth:
        raise FalseClaimError(f"it is false that {what}")


def demand_same(what: str, one: Any, other: Any) -> None:
    """Two numbers, or two truth values, are equal."""
    if isinstance(one, SymbolicTruth) or isinstance(other, SymbolicTruth):
        demand(what, SymbolicTruth(formula(one) == formula(other)))
    else:
        demand(what, one == other)


def demand_conclusions(statement: Statement, *labels: str, **values: Any) -> None:
    """The theorem's conclusions, or those named, hold of what the code returned."""
    for label in labels or statement.then:
        demand(label, unroll(statement.then[label], **values))


def mapped(change: Callable[[Any], Any], value: Any) -> Any:
    """A copy with each number or truth value changed."""
    # `isinstance` would ask a sealed number for its class.
    if type(value) is dict:
        return {name: mapped(change, each) for name, each in value.items()}
    if not issubclass(type(value), list | tuple):
        return change(value)
    parts = [mapped(change, each) for each in value]
    return type(value)(*parts) if hasattr(value, "_fields") else type(value)(parts)


def _mapped(change: Callable[[Symbolic], Any], value: Any) -> Any:
    return mapped(lambda each: change(each) if isinstance(each, Symbolic) else each, value)


def _literal(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_literal(each) for each in value]
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else str(value)
    return value


def call(function: str, *arguments: Any, **options: Any) -> str:
    """A call of the public interface, as Python source.

    >>> call("solve", [[Fraction(1, 2), Fraction(2)]], start=(0, 0), goods=False)
    "fairspec.solve([['1/2', 2]], start=[0, 0])"
    """
    named = [f"{name}={_literal(value)!r}" for name, value in options.items() if value is not False]
    return f"fairspec.{function}({', '.join([*(repr(_literal(each)) for each in arguments), *named])})"


@dataclass(frozen=True)
class Check:
    """`run(**inputs)` raises nothing, whatever the unknown inputs are, as long as they meet `assuming`.

    The input `costs` is the table. `replay(**inputs)` is a public call that shows a failure, at least
    where the inputs also meet `preferring()`. A path is cut short after so many `comparisons`.
    """

    subject: str
    size: str
    run: Callable[..., object]
    inputs: Mapping[str, Any]
    assuming: Sequence[Truth] = ()
    replay: Callable[..., str] | None = None
    preferring: Callable[[], Iterable[Truth]] = tuple
    comparisons: int | None = None


@dataclass(frozen=True)
class Failure:
    """Exact inputs on which a check fails, with what was `observed`. A lower `rank` shows more."""

    subject: str
    reason: str
    inputs: Mapping[str, Any]
    replay: str | None
    rank: int
    observed: Sequence[str] = ()


@dataclass
class Findings:
    """What some checks came to. `paths` counts the paths by subject and size."""

    paths: dict[tuple[str, str], int] = field(default_factory=dict)
    obligations: list[Obligation] = field(default_factory=list)
    failure: Failure | None = None
    doubts: list[str] = field(default_factory=list)


def _comparison_limit(check: Check) -> int:
    """Well above the worst case of any mechanism at this size, contracts included."""
    costs = check.inputs.get("costs", [[]])
    return check.comparisons or 500 + 20 * len(costs) ** 4 + 20 * len(costs) * len(costs[0])


def _paths(checks: Iterable[Check], seconds: float | None) -> Iterator[tuple[Check, Path[object]]]:
    for check in checks:
        run, limit = partial(check.run, **check.inputs), _comparison_limit(check)
        steps = resource_limit.get()
        for path in explore(run, check.assuming, resource_limit=steps, max_decisions=limit, seconds=seconds):
            yield check, path


def run_checks(
    checks: Iterable[Check], progress: Callable[[str], None] = lambda _: None, seconds: float | None = None
) -> Findings:
    """`seconds` is for each query, in place of what the resource limit allows."""
    findings, failures = Findings(), 0
    for done, (check, path) in enumerate(_paths(checks, seconds)):
        if done == MAX_PATHS:
            findings.doubts.append(f"there are more than {MAX_PATHS:,} paths")
            break
        key, is_unmet = (check.subject, check.size), isinstance(path.error, UnmetError)
        if not is_unmet:
            findings.paths[key] = findings.paths.get(key, 0) + 1
        which = "a path that a precondition rules out" if is_unmet else f"path {findings.paths[key]}"
        progress(name := f"{check.subject} at {check.size}, {which}")
        if path.error is None or is_unmet:
            # The paths' branches cover all inputs. So it is enough that they imply each forced decision.
            if forced := [decision.holds for decision in path.decisions if decision.forced]:
                known = [*map(formula, check.assuming), *path.branches]
                findings.obligations.append(Obligation(name, partial(script_of, known, forced)))
            continue
        failure = _failure(check, path, path.error, seconds)
        if isinstance(failure, str):
            findings.doubts.append(f"{check.subject} at {check.size}: {failure}")
        elif findings.failure is None or failure.rank < findings.failure.rank:
            findings.failure = failure
        failures += 1
        is_last = failures == _MAX_FAILURES or isinstance(path.error, TooLongError)
        if is_last or (findings.failure and findings.failure.rank == 0):
            break
    if not (findings.paths or findings.doubts):
        findings.doubts.append("no input meets the assumptions, so nothing was checked")
    return findings


def _failure(check: Check, path: Path[object], error: Exception, seconds: float | None) -> Failure | str:
    """The failure as it recurs in exact arithmetic, or else why the path decides nothing."""
    endless = isinstance(error, EndlessPathError)
    if isinstance(error, NotSymbolicError) and not endless:
        return str(error)
    on_path = [*map(formula, check.assuming), *path.branches]
    entries: list[Symbolic] = []
    _mapped(entries.append, check.inputs.get("costs"))
    natural = [each.term >= 0 for each in entries]
    whole = [z3.IsInt(each.term) for each in entries]
    preferred = [*natural, *map(formula, check.preferring())]
    for wishes, rank in (([*preferred, *whole], 0), (preferred, 0), (natural, 1), ([], 1)):
        model = decide([*on_path, *wishes], share=10 if wishes else 1, seconds=seconds)
        if isinstance(model, str):
            continue
        inputs = {name: _mapped(partial(value_in, model), x) for name, x in check.inputs.items()}
        replay = check.replay(**inputs) if check.replay else None
        rank += 0 if replay else 2
        if endless:
            reason = f"it has not ended after {_comparison_limit(check):,} comparisons"
            return Failure(check.subject, reason, inputs, replay, rank)
        try:
            check.run(**inputs)
        except (NotSymbolicError, UnmetError):
            break
        except Exception as again:
            return Failure(check.subject, reason_of(again), inputs, replay, rank)
        if not wishes and not isinstance(error, FalseClaimError | AssertionError):
            return f"it cannot be run on unknown numbers, where {reason_of(error)}"
    return "Z3 could neither rule out a failing path nor find an input that takes it"


def reason_of(error: Exception) -> str:
    if isinstance(error, ViolationError):
        return f"a contract is broken: {error}"
    return str(error) if isinstance(error, FalseClaimError) else f"it raises {type(error).__name__}: {error}"
