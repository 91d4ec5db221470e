"""Try a user's function on small inputs, random and unknown, for a few seconds.

The seconds are the processor's, so that a busy machine finds as much as an idle one.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import cycle, groupby, islice, takewhile
from typing import Any, TypeVar

from proofs.diagnosis.faults import Fault, fault_of, first_refutation, refutation
from proofs.diagnosis.shrinking import weight
from proofs.one_size import checks_at, limits_at
from proofs.symbolic.examples import drawn, is_allowed
from proofs.symbolic.running import Failure, Findings, run_checks
from proofs.symbolic.scopes import Scope
from proofs.symbolic.subjects import Arguments, Subject
from proofs.trusted.verifier.functions import Verifier

_Item = TypeVar("_Item")

FIRST_SIZES = ((1, 1), (1, 2), (2, 1), (2, 2), (2, 3), (3, 2))
SIZES = (*FIRST_SIZES, (2, 4), (3, 3), (2, 5), (3, 4))
# Seconds, tries, and the largest size.
QUICK, THOROUGH, SMALL = (1, 150, 4), (1.5, 1500, 7), (3, 400, 4)
FIRST_SECONDS, SECONDS = 2, 5
# So many examples of one size are enough to start from.
_ALIKE = 12


class _OutOfTimeError(Exception):
    """Ends a run on unknown numbers between two paths."""


def _for(seconds: float, items: Iterable[_Item]) -> Iterator[_Item]:
    end = time.thread_time() + seconds
    return takewhile(lambda _: time.thread_time() < end, items)


class Trials:
    """`checked` has the sizes at which every path kept the contract, with their numbers of paths."""

    def __init__(self, subject: Subject, verifier: Verifier) -> None:
        self.subject, self.verifier = subject, verifier
        self.checked: dict[Scope, int] = {}

    def drawn(self, effort: tuple[float, int, int]) -> Iterator[Arguments]:
        seconds, tries, size = effort
        return _for(seconds, () if self.subject.obstacle else drawn(self.subject, tries, size))

    def examples(self, effort: tuple[float, int, int]) -> Iterator[Arguments]:
        return filter(partial(is_allowed, self.subject), self.drawn(effort))

    def again_and_again(self) -> Iterator[Arguments]:
        """Small examples, the smallest first, and then again if there are few."""
        by_size = groupby(sorted(self.examples(SMALL), key=weight), lambda each: weight(each)[:2])
        found = [each for _, alike in by_size for each in islice(alike, _ALIKE)]
        # An empty list is seldom the best example.
        found.sort(key=lambda each: "[]" in repr(each))
        return _for(SMALL[0], islice(cycle(found), SMALL[1]))

    def on_unknowns(
        self, sizes: Sequence[tuple[int, int]], seconds: float, body: Callable[..., Any] | None = None
    ) -> Iterator[tuple[Scope, Findings]]:
        """At one size after another, for as long as there is time."""
        end = time.thread_time() + seconds

        def look_at_the_clock(_: str = "") -> None:
            if time.thread_time() > end:
                raise _OutOfTimeError

        with suppress(_OutOfTimeError):
            for scope in () if self.subject.obstacle else (Scope(*size) for size in sizes):
                look_at_the_clock()
                checks = checks_at(self.subject, self.verifier, scope, body, seconds / 2)
                yield scope, run_checks(checks, look_at_the_clock, seconds / 8)

    def _among_unknowns(self, sizes: Sequence[tuple[int, int]], seconds: float) -> Failure | None:
        for scope, found in self.on_unknowns([x for x in sizes if Scope(*x) not in self.checked], seconds):
            if found.failure and (failure := refutation(self.subject, dict(found.failure.inputs))):
                return failure
            if found.paths and (found.failure or found.doubts):
                break
            if found.paths:
                self.checked[scope] = sum(found.paths.values())
        return None

    def quick_failure(self) -> Failure | None:
        return first_refutation(self.subject, self.examples(QUICK))

    @cached_property
    def small_failure(self) -> Failure | None:
        found = first_refutation(self.subject, self.examples(THOROUGH))
        return found or self._among_unknowns(FIRST_SIZES, FIRST_SECONDS)

    @cached_property
    def failure(self) -> Failure | None:
        return self.small_failure or self._among_unknowns(SIZES, SECONDS)

    @cached_property
    def example(self) -> Arguments | None:
        """Arguments that meet the preconditions."""
        if first := list(islice(self.examples((SECONDS, 3000, 12)), 10)):
            # The longest shows most, and plain numbers are easiest to read.
            return min(first, key=lambda each: (-weight(each)[0], weight(each)[2:4]))

        def refuse(*_: Any, **__: Any) -> None:
            raise AssertionError

        # Whatever gets past the preconditions fails, and so Z3 is asked for such numbers.
        failures = (found.failure for _, found in self.on_unknowns(SIZES, SECONDS, refuse))
        return next(filter(partial(is_allowed, self.subject), (dict(x.inputs) for x in failures if x)), None)

    @cached_property
    def oddity(self) -> tuple[Arguments, Fault] | None:
        """A run that refutes nothing, and yet does not show that the contract holds."""
        for arguments in _for(QUICK[0], sorted(self.examples(QUICK), key=lambda each: weight(each)[-1])):
            if (fault := fault_of(self.subject, arguments)) and not fault.refutes:
                return arguments, fault
        return None

    def extent(self) -> str:
        """How far the contract was seen to hold."""
        if self.checked:
            *_, last = self.checked
            limits = limits_at(self.subject, last)
            sizes = ", ".join(scope.size for scope in self.checked)
            meaning = f", where {last.size} means {limits}" * bool(limits)
            return f"Its contract holds on every path at {sizes}{meaning}."
        is_tried = not self.oddity and next(self.examples(QUICK), None) is not None
        return "Its contract held on some small random inputs." * is_tried
