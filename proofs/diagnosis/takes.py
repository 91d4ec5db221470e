"""One call of a rehearsal, which checks each invariant and variant as it goes."""

import ast
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial, reduce
from numbers import Rational
from operator import getitem
from typing import Any, NamedTuple

from proofs.diagnosis.falsity import evaluate, false_part, why_false
from proofs.diagnosis.faults import Cause, Fault, FaultError
from proofs.diagnosis.quoting import value_text, values_text
from proofs.diagnosis.rehearsing import Loop, Rehearsal, Values
from proofs.symbolic.running import UnmetError
from proofs.symbolic.subjects import Subject, copied
from proofs.trusted.verifier.reading import Clause

_MOST_REPAIRS = 8


class Pause(NamedTuple):
    """`place` is a loop or a helper, and `values` are those that a proof does not know there."""

    place: Loop | Subject
    values: Values
    fixed: Values
    is_last: bool = False


def _falls(before: Any, after: Any) -> bool:
    if not isinstance(before, tuple):
        return bool(before >= 0 and after <= before - 1)
    return bool(before) and (
        _falls(before[0], after[0]) or (before[0] == after[0] and _falls(before[1:], after[1:]))
    )


def _meets_invariants(loop: Loop, scope: Values, new: Values) -> bool:
    """Whether the new values do, once each false `variable == ...` has been made true by changing them."""
    for _ in range(_MOST_REPAIRS):
        now = scope | new
        false = next((x.condition.body for x in loop.invariants if not evaluate(x.condition.body, now)), None)
        if false is None:
            return True
        part, bound = false_part(false, now)
        if not (isinstance(part, ast.Compare) and [*map(type, part.ops)] == [ast.Eq]):
            return False
        root, indices, value = part.left, list[Any](), evaluate(part.comparators[0], now | bound)
        while isinstance(root, ast.Subscript):
            indices.insert(0, evaluate(root.slice, now | bound))
            root = root.value
        if not (isinstance(root, ast.Name) and root.id in new.keys() - bound and isinstance(value, Rational)):
            return False
        *way, last = root.id, *indices
        reduce(getitem, way, new)[last] = value
    return False


@dataclass
class Take:
    """At the pause numbered `jump_at` it goes on from what `jump` gives."""

    rehearsal: Rehearsal
    jump_at: int | None = None
    jump: Callable[[Pause], Values] = lambda pause: pause.values
    pauses: list[Pause] = field(default_factory=list)
    # The function's own variant, for each call under way.
    calls: list[tuple[Any, Values]] = field(default_factory=list)

    def __call__(self, /, *arguments: Any, **named: Any) -> Any:
        self.pauses.clear()
        return self.rehearsal.make(self)(*arguments, **named)

    def reach(self, pause: Pause, is_allowed: Callable[[Values], bool]) -> Values:
        """The values to go on from, if they are others."""
        new = self.jump(pause) if len(self.pauses) == self.jump_at else {}
        try:
            is_met = not new or is_allowed(new)
        except Exception:
            is_met = False
        if not is_met:
            raise UnmetError
        self.pauses.append(pause._replace(values=copied(new or pause.values)))
        return new

    def scope(self, variables: Mapping[str, Any]) -> Values:
        return {**self.rehearsal.source.globals, **variables}

    def enter(self, number: int, items: Iterable[Any] | None, counter: Any) -> "_Turns":
        return _Turns(self, self.rehearsal.loops[number], None if items is None else list(items), counter)

    def helper(self, at: int) -> Callable[..., Any]:
        return partial(self._call, self.rehearsal.helpers[at])

    def _call(self, helper: Subject, /, *arguments: Any, **named: Any) -> Any:
        result, bound = helper.function(*arguments, **named), helper.signature.bind(*arguments, **named)
        bound.apply_defaults()
        pause = Pause(helper, {"result": result}, copied(dict(bound.arguments)))
        new = self.reach(pause, lambda new: all(each.value(pause.fixed | new) for each in helper.after))
        return new.get("result", result)

    def begin(self, variables: Mapping[str, Any]) -> None:
        source = self.rehearsal.source
        given = {name: copied(variables[name]) for name in source.signature.parameters}
        for clause in source.variants:
            now = evaluate(clause.condition.body, self.scope(given))
            if self.calls and not _falls(self.calls[-1][0], now):
                before, outer = self.calls[-1]
                lines = [f"the call with {values_text(outer)}", f"makes one with {values_text(given)}"]
                lines.append(f"the variant goes from {value_text(before)} to {value_text(now)}")
                quote = self.rehearsal.quote(clause)
                raise FaultError(Fault(Cause.VARIANT, "a variant does not fall", quote, lines.copy))
            self.calls.append((now, given))

    def end(self) -> None:
        del self.calls[-1:]


@dataclass
class _Turns:
    """One run of a loop."""

    take: Take
    loop: Loop
    items: list[Any] | None
    counter: Any
    done: int = 0
    names: list[str] | None = None
    before: Values | None = None
    variant: Any = None

    def has_more(self) -> bool:
        return self.done < len(self.items or ())

    def item(self) -> Any:
        self.done += 1
        return self.items and self.items[self.done - 1]

    def pause(self, variables: Mapping[str, Any]) -> Values:
        loop = self.loop
        if self.names is None:
            self.names = [name for name in loop.changed if name in variables]
        count = {loop.counter: self.counter.start + self.done * self.counter.step} if loop.counter else {}
        values = {name: variables[name] for name in self.names}
        scope = self.take.scope({**variables, **count})
        self._check(scope, {**count, **values})
        pause = Pause(loop, values, count, self.items is not None and not self.has_more())
        scope |= (new := self.take.reach(pause, partial(_meets_invariants, loop, scope)))
        self.before = copied({**count, **values, **new})
        self.variant = loop.variant and evaluate(loop.variant.condition.body, scope)
        return new

    def _check(self, scope: Values, now: Values) -> None:
        rehearsal = self.take.rehearsal

        def fail(cause: Cause, headline: str, clause: Clause, more: Callable[[], list[str]]) -> None:
            def observe() -> list[str]:
                if self.before is None:
                    return [f"before the first turn {values_text(now)}", *more()]
                return [
                    f"before the turn {values_text(self.before)}",
                    f"after the turn {values_text(now)}",
                    *more(),
                ]

            raise FaultError(Fault(cause, headline, rehearsal.quote(clause), observe))

        for clause in self.loop.invariants:
            try:
                holds = evaluate(clause.condition.body, scope)
            except (ArithmeticError, LookupError, ValueError, AssertionError) as error:
                fail(Cause.INVARIANT, f"an invariant raises {type(error).__name__}", clause, list)
            if not holds:
                why = partial(why_false, rehearsal.page, clause.condition.body, scope, now)
                fail(Cause.INVARIANT, "an invariant is false", clause, why)
        if self.loop.variant and self.before is not None:
            after = evaluate(self.loop.variant.condition.body, scope)
            if not _falls(self.variant, after):
                line = f"the variant goes from {value_text(self.variant)} to {value_text(after)}"
                fail(Cause.VARIANT, "a variant does not fall", self.loop.variant, lambda: [line])
