"""What goes wrong on one call, and the smallest call on which it does."""

import ast
import traceback
from collections.abc import Callable, Iterable
from dataclasses import replace
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from types import FrameType
from typing import Any, NamedTuple

from impl.contracts import ViolationError, promises
from proofs.diagnosis.falsity import FILE, why_false
from proofs.diagnosis.quoting import Page, condition_of, value_text, values_text
from proofs.diagnosis.shrinking import shrunk, simplest, with_numbers
from proofs.symbolic.bounding import OutOfLinesError, within_lines
from proofs.symbolic.examples import examples, is_allowed
from proofs.symbolic.running import Failure, UnmetError
from proofs.symbolic.subjects import Arguments, BrokenError, MisstatedError, Subject


class Cause(Enum):
    CONTRACT = auto()
    EXCEPTION = auto()
    MISSTATED = auto()
    ENDLESS = auto()
    INVARIANT = auto()
    VARIANT = auto()


class Fault(NamedTuple):
    """`quote` has the place and the user's words. `observe` gives lines with the values at that moment."""

    cause: Cause
    headline: str
    quote: str
    observe: Callable[[], list[str]] = list
    # What the replay asserts, since a call does not check a promise.
    condition: str | None = None

    @property
    def refutes(self) -> bool:
        return self.cause in (Cause.CONTRACT, Cause.EXCEPTION)


class FaultError(Exception):
    """Ends a run whose fault is already put in words."""


def _broken(error: BrokenError) -> Fault:
    clause, values = error.clause, error.values
    place, node, text = condition_of(clause)

    def observe() -> list[str]:
        lines = [f"it returns {value_text(values['result'])}"] * (values["result"] is not None)
        if node is None:
            return lines
        scope = {**clause.condition.__globals__, **values}
        return lines + why_false(Page(clause.condition.__code__), node, scope, values)

    described = f" ({clause.description})" if clause.description else ""
    return Fault(Cause.CONTRACT, f"its contract is false{described}", f"{place}: {text}", observe, text)


def _is_users(frame: FrameType, subject: Subject) -> bool:
    return frame.f_globals is subject.plain.__globals__ and frame.f_code.co_filename != FILE


def raised(subject: Subject, error: BaseException, given: Arguments | None = None) -> Fault:
    """The fault at the last line of the function's module that the exception passed through."""
    frames = [each for each in traceback.walk_tb(error.__traceback__) if _is_users(each[0], subject)]
    what = f"it raises {type(error).__name__}: {error}".removesuffix(": ").partition("\n")[0]
    if isinstance(error, ViolationError):
        what = f"a call breaks a contract: {error}"
    if not frames:
        code = subject.plain.__code__
        return Fault(Cause.EXCEPTION, what, Page(code).at(code.co_firstlineno))
    frame, line = frames[-1]
    page = Page(frame.f_code)
    # A comprehension has a frame of its own, with only some of the variables.
    values = {
        name: value
        for each, _ in frames
        if each.f_code.co_qualname.split(".<locals>.<")[0] == frame.f_code.co_qualname.split(".<locals>.<")[0]
        for name, value in each.f_locals.items()
    }
    statement = page.find(ast.Assert, line) if type(error) is AssertionError else None
    what = "an assert is false" if statement else what

    def observe() -> list[str]:
        names = [each.id for each in page.nodes if isinstance(each, ast.Name) and each.lineno == line]
        shown = {name: values[name] for name in names if name in values and not callable(values[name])}
        more = why_false(page, statement.test, {**frame.f_globals, **values}, shown) if statement else []
        news = {name: value for name, value in shown.items() if (name, value) not in (given or {}).items()}
        return [f"at that line {values_text(news)}"] * bool(news) + more

    for clause in subject.after:
        if frames[0][0].f_code is getattr(clause.condition, "__code__", None):
            what = what.replace("it raises", "its contract raises", 1)
            # A promise that cannot be evaluated says nothing of the code.
            is_misstated = isinstance(error, NameError | AttributeError | TypeError)
            cause = Cause.MISSTATED if is_misstated and clause.kind is promises else Cause.EXCEPTION
            return Fault(cause, what, page.quote(line), observe, condition_of(clause)[2])
    return Fault(Cause.EXCEPTION, what, page.quote(line), observe)


def fault_of(subject: Subject, arguments: Arguments, body: Callable[..., Any] | None = None) -> Fault | None:
    try:
        within_lines(partial(subject.run, arguments, body))
    except FaultError as error:
        found: Fault = error.args[0]
        return found
    except UnmetError:
        return None
    except BrokenError as error:
        return _broken(error)
    except MisstatedError as error:
        return Fault(Cause.MISSTATED, str(error), "")
    except (OutOfLinesError, RecursionError, MemoryError):
        return Fault(Cause.ENDLESS, "it had not ended when it was stopped", "")
    except (Exception, SystemExit) as error:
        return raised(subject, error, arguments)
    return None


def _replay(subject: Subject, arguments: Arguments, fault: Fault) -> str:
    if fault.condition is None:
        line = subject.call_text(**arguments)
    else:
        names = {name: _Name(name) for name in arguments}
        steps = [f"{name} = {value!r}" for name, value in arguments.items()]
        line = "; ".join([*steps, f"result = {subject.call_text(**names)}", f"assert {fault.condition}"])
    return "from fractions import Fraction; " * ("Fraction(" in repr(arguments)) + line


class _Name(str):
    __repr__ = str.__str__


def refutation(subject: Subject, arguments: Arguments, resize: bool = True) -> Failure | None:
    """A small failure of the real function, if it fails on these arguments in exact arithmetic."""

    def exact_fault(other: Arguments) -> Fault | None:
        # On integers, `/` would give floats.
        return fault_of(subject, with_numbers(subject, other, Fraction))

    def is_like(found: Fault | None) -> bool:
        return bool(found and first and (found.cause, found.quote) == (first.cause, first.quote))

    if not (is_allowed(subject, arguments) and (first := exact_fault(arguments)) and first.refutes):
        return None
    small = shrunk(
        subject, with_numbers(subject, arguments, simplest), lambda x: is_like(exact_fault(x)), resize
    )
    for given in (small, with_numbers(subject, small, Fraction)):
        if (fault := fault_of(subject, given)) and is_like(fault):
            reason = f"{fault.headline}\n{fault.quote}"
            return Failure(
                subject.name, reason, small, _replay(subject, subject.typed(given), fault), 0, fault.observe()
            )
    return None


def first_refutation(subject: Subject, candidates: Iterable[Arguments]) -> Failure | None:
    too_long = 0
    for arguments in candidates:
        if (fault := fault_of(subject, arguments)) is None:
            continue
        if fault.refutes and (found := refutation(subject, arguments)):
            return found
        if (too_long := too_long + (fault.cause is Cause.ENDLESS)) == 5:
            break
    return None


def failing_example(function: Callable[..., Any]) -> Failure | None:
    """Arguments on which a function of the project raises an exception, or breaks its contract."""
    subject = Subject(function)
    if (found := first_refutation(subject, examples(subject))) is None:
        return None
    inputs = {"costs" if name == "table" else name: value for name, value in found.inputs.items()}
    # It is not public, so there is no call to replay.
    return replace(found, inputs=inputs, replay=None)
