"""Taking terms apart."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from proofs.trusted.logic.notation import Family, when
from proofs.trusted.logic.terms import INT, Function, Symbol, Term, as_term

Key = Callable[[Term], str]

_MOST_PRODUCTS = 4


def kind_of(term: Term) -> str | None:
    """The name of a recursion, such as sum or max."""
    return term.arguments[1].parameters[1].name if term.head == "recursion" else None


def is_literal(term: Term) -> bool:
    return not isinstance(term.head, Symbol | str)


def is_zero(term: Term) -> bool:
    return is_literal(term) and term.head == 0


@dataclass(frozen=True, eq=False)
class Fold:
    """A sum or a maximum of `item`, as `index` runs from 0 to below `size`."""

    term: Term
    size: Term
    index: Symbol
    item: Term

    @classmethod
    def of(cls, term: Term) -> "Fold":
        step = term.arguments[1]
        return cls(term, term.arguments[2], step.parameters[0], step.body.arguments[-1])

    def at(self, place: Any) -> Term:
        return Function((self.index,), self.item)(place)

    def over(self, item: Term) -> Family:
        """Another term in the index, as a function of it."""
        return Function((self.index,), item)


def up_to(recursion: Term, size: Any) -> Term:
    base, step, _, *indices = recursion.arguments
    return Term("recursion", (base, step, as_term(size, INT), *indices))


def parts(term: Term) -> Iterator[Term]:
    """All that is within a term, but for the bases of recursions, which only repeat the steps."""
    seen, waiting = set(), [term]
    while waiting:
        if id(part := waiting.pop()) not in seen:
            seen.add(id(part))
            yield part
            inner = part.arguments[part.head == "recursion" :]
            waiting += [each.body if type(each) is Function else each for each in reversed(inner)]


def outermost_sums(term: Term, through: tuple[str, ...] = ()) -> Iterator[Term]:
    """The sums that are within no binder, and if `through` names operators, within no other."""
    if kind_of(term) == "sum":
        yield term
    elif term.head not in ("forall", "recursion") and (not through or term.head in through):
        for each in term.arguments:
            yield from outermost_sums(each, through)


def is_plain(term: Term) -> bool:
    """It has neither a quantifier nor a recursion."""
    return not any(part.head in ("forall", "recursion") for part in parts(term))


def _folded(head: Any, arguments: tuple[Any, ...]) -> Term:
    """The term, with conditions that are plainly true or false taken out."""
    truths = [each.head if type(each) is Term and type(each.head) is bool else None for each in arguments]
    if head == "ite" and truths[0] is not None:
        return as_term(arguments[1 if truths[0] else 2])
    if head == "not" and truths[0] is not None:
        return Term(not truths[0])
    if head in ("and", "or") and truths != [None, None]:
        at = int(truths[0] is None)
        return as_term(arguments[at if truths[at] == (head == "or") else 1 - at])
    return Term(head, arguments)


def rewritten(term: Term, change: Callable[[Term], Term | None]) -> Term:
    """The term with some parts changed. Only those without an inner bound symbol are touched.

    A solver knows a recursion by its shape, and so sees at once that such a change keeps its value.
    """
    done: dict[int, Term] = {}

    def visit(node: Any) -> Any:
        if type(node) is Function:
            return Function(node.parameters, visit(node.body))
        if id(node) not in done:
            is_outer = node.free <= term.free
            found = change(node) if is_outer else None
            if found is None:
                arguments = tuple(map(visit, node.arguments))
                if not is_outer and node.head == "ite" and is_literal(arguments[0]):
                    # Substitution would drop a branch, and so change the shape.
                    arguments = (node.arguments[0], *arguments[1:])
                found = (_folded if is_outer else Term)(node.head, arguments) if arguments else node
            done[id(node)] = found
        return done[id(node)]

    return as_term(visit(term))


def abstracted(whole: Fold, part: Term, key: Key) -> Function | None:
    """The item as a function of this part, if it depends on the index in no other way."""
    place, name = Symbol("i", INT), key(part)
    item = rewritten(
        whole.item, lambda each: place() if each.head == part.head and key(each) == name else None
    )
    return None if whole.index in item.free else Function((place,), item)


class Affine(NamedTuple):
    """An integer term as a sum of multiples of its other parts, and a constant."""

    multiples: dict[str, tuple[Term, int]]
    constant: int

    @classmethod
    def of(cls, term: Term, key: Key) -> "Affine":
        multiples: dict[str, tuple[Term, int]] = {}
        constant, waiting = 0, [(term, 1)]
        while waiting:
            part, sign = waiting.pop()
            if type(part.head) is int:
                constant += sign * part.head
            elif part.head in ("+", "-"):
                waiting += [
                    (part.arguments[1], sign if part.head == "+" else -sign),
                    (part.arguments[0], sign),
                ]
            else:
                multiples[key(part)] = part, multiples.get(key(part), (part, 0))[1] + sign
        return cls({name: pair for name, pair in sorted(multiples.items()) if pair[1]}, constant)

    def term(self) -> Term:
        addends = [part if times == 1 else times * part for part, times in self.multiples.values()]
        addends += [Term(self.constant)] * bool(self.constant or not addends)
        return sum(addends[1:], addends[0])

    def solved(self, variable: Symbol) -> tuple[int, Term] | None:
        """The sign and the offset, if this is offset ± variable."""
        own = [name for name, (part, _) in self.multiples.items() if variable in part.free]
        if len(own) != 1 or self.multiples[own[0]][0].head is not variable:
            return None
        sign, rest = self.multiples[own[0]][1], {n: p for n, p in self.multiples.items() if n not in own}
        return (sign, Affine(rest, self.constant).term()) if abs(sign) == 1 else None


def tidied(term: Term, key: Key) -> Term:
    return Affine.of(term, key).term()


def addends(term: Term, index: Symbol) -> list[tuple[Term | None, Term | None]]:
    """The term as a sum of pairs: a factor without the index, times a part with it. None stands for 1."""

    def times(a: Term | None, b: Term | None) -> Term | None:
        return b if a is None else a if b is None else a * b

    def scaled(factor: Term, pairs: list[Any]) -> list[tuple[Term | None, Term | None]]:
        return [(times(factor, each), part) for each, part in pairs]

    if index not in term.free:
        return [] if is_zero(term) else [(None if is_literal(term) and term.head == 1 else term, None)]
    inner = term.arguments
    match term.head:
        case "+":
            return addends(inner[0], index) + addends(inner[1], index)
        case "-":
            return addends(inner[0], index) + scaled(Term(-1), addends(inner[1], index))
        case "to_real":
            return addends(inner[0], index)
        case "*" if index not in inner[0].free or index not in inner[1].free:
            factor, rest = inner if index in inner[1].free else inner[::-1]
            return scaled(factor, addends(rest, index))
        case "*":
            left, right = (addends(each, index) for each in inner)
            if 1 < len(left) * len(right) <= _MOST_PRODUCTS:
                return [(times(a, b), times(x, y)) for a, x in left for b, y in right]
        case "/" if index not in inner[1].free:
            return scaled(Fraction(1) / inner[1], addends(inner[0], index))
        case "ite" if is_zero(inner[2]):
            pairs = addends(inner[1], index)
            return [(factor, when(inner[0], 1 if part is None else part)) for factor, part in pairs]
    return [(None, term)]
