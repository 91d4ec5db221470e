"""All the conditions of one function, and their proof by the kernel."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from types import SimpleNamespace
from typing import Protocol

from proofs.trusted.logic import kernel
from proofs.trusted.logic.terms import Symbol, Term, substitution
from proofs.trusted.verifier.contracts import Code, contract, instance
from proofs.trusted.verifier.control import ControlFlow, falls
from proofs.trusted.verifier.state import Condition, Kind
from proofs.trusted.verifier.values import Nothing, Value, blank, changed, matching, same


class Assistant(Protocol):
    """What finds the proofs. It is not trusted, for nothing that it returns is ever assumed."""

    def symbols(self, function: Code) -> Mapping[str, Symbol]:
        """Symbols for the arbitrary arguments, by name, so that lemmas apply as they are."""

    def pins(self, function: Code, loop: str | None, state: SimpleNamespace) -> Mapping[str, Term]:
        """More conditions, at the end of a turn of this loop or at a `return`."""

    def prove(self, function: Code, condition: Condition) -> kernel.Theorem: ...


class Verifier:
    def __init__(self, assistant: Assistant) -> None:
        self.assistant = assistant
        self._bodies: dict[Code, _Body] = {}
        self._proved: dict[tuple[int, int], kernel.Theorem] = {}

    def conditions(self, function: Code) -> list[Condition]:
        return [*self._body(function).contract.conditions, *self._body(function).conditions]

    def paths(self, function: Code) -> int:
        return self._body(function).paths

    def _body(self, function: Code) -> _Body:
        if function not in self._bodies:
            body = _Body(self.assistant, function)
            body.explore()
            self._bodies[function] = body
        return self._bodies[function]

    def needed(self, function: Code, callers: tuple[Code, ...] = ()) -> Iterator[Code]:
        """The function, after all whose contracts its own proof rests on."""
        if function in callers:
            source = self._body(function).source
            source.refuse(
                source.tree, f"it and {callers[-1].__name__} call each other; make them one function"
            )
        body, in_contract = self._body(function), self._body(function).contract.callees
        # A recursive call that is skipped skips all the others with it.
        skippable = in_contract | (body.callees if function in body.skippable else body.skippable)
        for callee in sorted((body.callees - {function}) | in_contract, key=lambda each: each.__name__):
            below = list(dict.fromkeys(self.needed(callee, (*callers, function))))
            # A certified function may raise, so its contract says nothing of a call that is not made.
            if callee in skippable and any(self._body(f).source.is_certified for f in below):
                body.source.refuse(body.source.tree, f"{callee.__name__} in a comprehension or a contract")
            yield from below
        yield function

    def theorem(self, function: Code, condition: Condition) -> kernel.Theorem:
        """The condition's goal, resting on nothing but its facts. Raises `UnprovedError` otherwise."""
        key = id(condition), kernel.resource_limit.get()
        if key not in self._proved:
            theorem = self.assistant.prove(function, condition)
            shown, facts = kernel.record(theorem), {id(fact) for _, fact in condition.facts}
            supposed = {id(kernel.record(each).formula) for each in shown.suppositions}
            if shown.formula is not condition.goal or not supposed <= facts:
                raise kernel.RuleError(f"the hints of {function.__name__} proved something else")
            self._proved[key] = theorem
        return self._proved[key]


class _Body(ControlFlow):
    """A run of the function on arbitrary arguments, `given`, that meet its preconditions."""

    def __init__(self, assistant: Assistant, function: Code) -> None:
        self.assistant, self.contract = assistant, contract(function)
        super().__init__(self.contract.source)
        names = dict(assistant.symbols(function))
        self.given = {
            name: self.arbitrary(name, blank(self.source.types[name]), names=names)
            for name in self.contract.parameters
        }
        self.variables, self.symbols, self.paths = dict(self.given), list(self.chosen), 1
        self.variant: Value = None
        for clause in self.source.variants:
            self.variant = self.term(clause)

    def recurse(self, arguments: dict[str, Value]) -> None:
        if not self.source.variants:
            self.refuse("a function that calls itself; begin it with variant(lambda: what falls)")
        if self.variant is None:
            self.refuse("a variant that rests on itself; do not call the function in it")
        change = substitution(matching(self.symbols, (*self.given.values(),), (*arguments.values(),)))
        self.check("the recursion ends", falls(self.variant, changed(self.variant, change)), Kind.VARIANT)

    def pin(self, loop: str | None) -> None:
        for label, formula in self.assistant.pins(self.source.function, loop, self.view()).items():
            self.check(label, formula, Kind.PIN)

    def explore(self) -> None:
        change = instance(self.contract, self.given, {})
        self.facts += [(label, change(formula)) for label, formula in self.contract.requires]
        if self.source.is_certified:
            self.variables["result"] = self.arbitrary("result", blank(self.source.types["return"]))
            return self.finish()
        self.paths = len(paths := self.block(self.source.body))
        for path in paths:
            if path.leaving is None and self.source.types["return"] is not type(None):
                self.source.refuse(
                    self.source.tree.body[-1], "a path that returns nothing; end it with `return`"
                )
            if path.leaving is None:
                path.variables["result"] = Nothing()
            path.finish()
        return None

    def finish(self) -> None:
        """Show the postconditions in order, each with the help of those before it."""
        own, result, line = self.contract, self.variables["result"], self.line
        self.variables.update(self.given)
        renewed = {symbol: self.renewed(symbol) for symbol in own.chosen}
        returned = {} if own.is_definition else matching(own.chosen, own.result, result)
        change = instance(own, self.given, {**renewed, **returned})
        if self.source.has_equals:
            defined = changed(own.result, change)
            self.check("the result equals its definition", same(result, defined), Kind.POSTCONDITION)
            self.variables["result"] = result = defined
        for needed in own.at_return:
            path = self.branch(*((label, change(fact)) for label, fact in needed.facts))
            path.line = needed.line
            path.check(needed.label, change(needed.goal), needed.kind)
        for at, (label, formula) in enumerate(own.ensures):
            fact = change(formula)
            if at in own.owed and not self.source.is_certified:
                self.line = own.owed[at]
                self.check(label, fact, Kind.POSTCONDITION)
            self.assume(label, fact)
        self.line = line
        self.pin(None)
