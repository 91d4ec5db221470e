"""Which instances of a universal formula to take.

A *slot* is a place where an integer can stand, such as the first index of `costs`. A variable takes the terms
that were seen in its slots. A term's *level* counts the instances that it took to reach it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import product
from typing import Any

from proofs.automation.rewriting import Affine, Key, parts, tidied
from proofs.trusted.logic.terms import INT, Function, Symbol, Term

# The levels by which a value is put off that is only a guess.
_GUESS = 2


def _branches(term: Term) -> Iterator[Term]:
    if term.head == "ite":
        for branch in term.arguments[1:]:
            yield from _branches(branch)
    else:
        yield term


def _indices(part: Term) -> Iterator[tuple[Hashable, Term]]:
    """What stands in which slot, if this is an entry of a list."""
    if isinstance(part.head, Symbol):
        for at, argument in enumerate(part.arguments):
            yield from (((part.head, at), each) for each in _branches(argument))


def _compared(part: Term) -> Iterator[tuple[Term, Term]]:
    """The two sides, either way round, if this compares integers."""
    if part.head in ("=", "<", "<=") and part.arguments[0].sort == INT:
        for one, other in product(*map(_branches, part.arguments)):
            yield from ((one, other), (other, one))


def _is_entry(term: Term) -> bool:
    return bool(term.arguments) and isinstance(term.head, Symbol) and term.sort == INT


def _ends(body: Term, variable: Symbol) -> Iterator[Term]:
    """The ends of the range over which the variable runs, the upper one first."""
    waiting = [body.arguments[0]] if body.head == "=>" else []
    while waiting:
        if (part := waiting.pop()).head == "and":
            waiting += part.arguments
        elif part.head in ("<", "<=") and any(each.head is variable for each in part.arguments):
            yield from (each for each in part.arguments if each.head is not variable)


def slots_of(variable: Symbol, term: Term) -> set[Hashable]:
    return {slot for part in parts(term) for slot, each in _indices(part) if each.head is variable}


class Slots:
    """The integer terms in sight. Besides an index, a slot is "equal to an entry of A", or "below m"."""

    def __init__(self, key: Key) -> None:
        self.key = key
        self._filled: dict[Hashable, dict[str, tuple[Term, int]]] = defaultdict(dict)
        self._levels: dict[str, int] = {}

    def put(self, slot: Hashable, term: Term, level: int, delay: int = 0) -> None:
        """With a delay, the term counts as of a higher level in this slot."""
        term = tidied(term, self.key) if term.head in ("+", "-") else term
        name, filled = self.key(term), self._filled[slot]
        filled[name] = term, min(delay, filled[name][1]) if name in filled else delay
        self._levels[name] = min(level, self._levels.get(name, level))

    def read(self, slot: Hashable) -> list[tuple[str, Term, int]]:
        """Each term with its key and its level."""
        return [
            (name, term, self._levels[name] + delay) for name, (term, delay) in self._filled[slot].items()
        ]

    def harvest(self, within: Iterable[Term], free: frozenset[Symbol], level: int) -> None:
        """Note what stands at the top of each part, as far as it has only these symbols."""
        for part in within:
            for slot, term in _indices(part):
                if term.free <= free:
                    self.put(slot, term, level)
            for one, other in _compared(part):
                if one.free <= free and part.head == "=" and _is_entry(other):
                    self.put(("equal", other.head), one, level, int(other.free <= free))
                if part.free <= free and part.head == "<" and one is part.arguments[0]:
                    self.put(("below", self.key(other)), one, level)
            if _is_entry(part) and part.free <= free:
                self.put(("equal", part.head), part, level, _GUESS)


class _Variable:
    """A bound integer. Where it stands as offset ± variable, it takes what makes that a term of the slot."""

    def __init__(self, symbol: Symbol, universal: Term, slots: Slots, level: int) -> None:
        self.slots, key, body = slots, slots.key, universal.arguments[0].body
        self.sources: dict[tuple[Hashable, int, str], Term] = {}
        self._found: dict[str, tuple[Term, int]] = {}
        self._read: set[tuple[Hashable, str]] = set()
        for slot, term in (pair for part in parts(body) for pair in _indices(part)):
            is_alone = symbol in term.free and term.free - {symbol} <= universal.free
            if is_alone and (shift := Affine.of(term, key).solved(symbol)):
                self.sources[slot, shift[0], key(shift[1])] = shift[1]
        ends = {key(each): each for each in _ends(body, symbol) if each.free <= universal.free}
        compared = [(part, b) for part in parts(body) for a, b in _compared(part) if a.head is symbol]
        more: list[Hashable] = [
            ("equal", b.head) for part, b in compared if part.head == "=" and _is_entry(b)
        ]
        for part, other in compared:
            if other.free <= universal.free and (part.head == "=" or key(other) not in ends):
                slots.put(symbol, other, level)
        slots.put(symbol, Term(0), level, _GUESS)
        if not self.sources:
            more = more or [("below", name) for name in ends]
            for end in ends.values():
                slots.put(symbol, end - 1 if end.free else end + 1, level, _GUESS)
        self.sources |= {(slot, 1, "0"): Term(0) for slot in (symbol, *more)}

    def values(self, stage: int) -> list[tuple[Term, int]]:
        """Those of a level below the stage, each with its level."""
        key = self.slots.key
        for source, offset in self.sources.items():
            slot, sign, _ = source
            for name, term, level in self.slots.read(slot):
                if level < stage and (source, name) not in self._read:
                    self._read.add((source, name))
                    value = tidied(term - offset if sign > 0 else offset - term, key)
                    self._found.setdefault(key(value), (value, level))
        return list(self._found.values())


class Universal:
    def __init__(self, formula: Term, slots: Slots, level: int) -> None:
        self.formula, self.level, self._taken = formula, level, set[tuple[int, ...]]()
        self._variables = [
            None if each.domain else _Variable(each, formula, slots, level)
            for each in formula.arguments[0].parameters
        ]
        # A formula that comes late has many instances, and so has one about all pairs of a list.
        sources = [source for each in self._variables if each for source in each.sources]
        self._delay = int(level > 1 or len({*sources}) < len(sources))

    def new_instances(self, stage: int, lists: Iterable[Function]) -> Iterator[tuple[list[Any], int]]:
        """The values of each instance that is due at this stage, and its level."""
        if self.level > stage or stage <= self._delay:
            return
        choices: list[list[tuple[Any, int]]] = [
            each.values(stage - self._delay)
            if each
            else [(f, 0) for f in lists if f.body.sort == symbol.sort]
            for each, symbol in zip(self._variables, self.formula.arguments[0].parameters, strict=True)
        ]
        for choice in product(*choices):
            values = [value for value, _ in choice]
            if (mark := tuple(map(id, values))) not in self._taken:
                self._taken.add(mark)
                yield values, max(self.level, *(level + 1 + self._delay for _, level in choice))
