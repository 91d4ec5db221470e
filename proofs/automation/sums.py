"""What follows from the way a sum is written. Each rule relates it to simpler sums."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from proofs.automation.rewriting import (
    Affine,
    Fold,
    Key,
    abstracted,
    addends,
    kind_of,
    parts,
    rewritten,
    tidied,
    up_to,
)
from proofs.automation.steps import Inference, cited, inducted
from proofs.lemmas.sums import exchanging
from proofs.tactics.proof import unfold
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import Family, both, implies, sum_of, when, within
from proofs.trusted.logic.terms import BOOL, INT, Function, Symbol, Term, as_term

_MOST_WRITTEN_OUT = 6


def summed(size: Any, item: Family) -> Term:
    """A sum of the item's own sort."""
    return sum_of(size, item, as_term(item(Symbol("i", INT)())).sort)


def reduction(whole: Fold, key: Key) -> Inference | None:
    """The sum in terms of a plainer one, which then takes its place."""
    return next(chain(_simplified(whole, key), _without_a_point(whole, key), _by_cases(whole, key)), None)


def consequences(whole: Fold, key: Key) -> Iterator[Inference]:
    empty = implies(whole.size <= 0, whole.term == 0)
    yield Inference(empty, lambda: kernel.prove("an empty sum", empty, [kernel.unfold(whole.term)]))
    if whole.index in whole.item.free:
        yield from last_item(whole.term, key)
    for rule in (_split, _reindexed, _taken_apart, _exchanged):
        if steps := list(rule(whole, key)):
            yield from steps
            return


def only_item(whole: Fold) -> Inference:
    return inducted(
        "a sum of one item",
        whole.size,
        lambda t: implies(t <= 1, up_to(whole.term, t) == when(t == 1, whole.at(0))),
    )


def last_item(recursion: Term, key: Key) -> Iterator[Inference]:
    """A recursion up to t + 1, or t − 1, is one item away from that up to t."""
    size = Affine.of(recursion.arguments[2], key)
    if abs(size.constant) > _MOST_WRITTEN_OUT or (size.multiples and not size.constant):
        return
    top = size.constant + (size.constant < 0)
    longer, shorter = (size._replace(constant=each).term() for each in (top, top - 1))
    base, step = recursion.arguments[:2]
    if not size.multiples and top <= 0:
        longer = recursion.arguments[2]
        formula = up_to(recursion, longer) == base()
    else:
        later = step(shorter, up_to(recursion, shorter))
        formula = up_to(recursion, longer) == when(longer <= 0, base(), later)
    yield Inference(formula, lambda: _last_item(formula, up_to(recursion, longer), shorter))


def _last_item(formula: Term, recursion: Term, shorter: Term) -> kernel.Theorem:
    # The index is a symbol here, since a quantifier in the item is known only by its text.
    t = Symbol("t", INT)
    base, step = recursion.arguments[:2]
    longer = up_to(recursion, t() + 1)
    goal = longer == when(t() < 0, base(), step(t() + 1 - 1, up_to(recursion, t())))
    general = kernel.generalise(kernel.prove("a recursion, one item on", goal, [kernel.unfold(longer)]), t)
    return kernel.prove(
        "its last item", formula, [kernel.specialise(general, shorter), kernel.unfold(recursion)]
    )


def _simplified(whole: Fold, key: Key) -> Iterator[Inference]:
    simpler = whole.over(rewritten(whole.item, lambda _: None))
    if key(summed(whole.size, simpler)) != key(whole.term):
        yield inducted("the same items", whole.size, lambda t: up_to(whole.term, t) == summed(t, simpler))


def _tests(whole: Fold, heads: tuple[str, ...]) -> Iterator[tuple[Term, Term]]:
    """Each comparison of the index with something fixed, and that something."""
    for part in parts(whole.item):
        if part.head in heads and part.free <= whole.item.free:
            for one, other in (part.arguments, part.arguments[::-1]):
                if one.head is whole.index and whole.index not in other.free:
                    yield part, other


def _deciding(test: Term, truth: bool, key: Key) -> Callable[[Term], Term | None]:
    sides = {*map(key, test.arguments)} if test.head == "=" else None

    def change(part: Term) -> Term | None:
        is_it = part.head == test.head and (
            key(part) == key(test) or (sides and {*map(key, part.arguments)} == sides)
        )
        return Term(truth) if is_it else None

    return change


def _decided(whole: Fold, test: Term, truth: bool, key: Key) -> Function | None:
    """The item where the test has this outcome, unless it lies too deep to be taken out."""
    change = _deciding(test, truth, key)
    item = rewritten(whole.item, change)
    return None if any(change(part) is not None for part in parts(item)) else Function((whole.index,), item)


def _by_cases(whole: Fold, key: Key) -> Iterator[Inference]:
    """A test that has the same outcome for all items, as after `bundles[i].append(j)`, gives two sums."""
    for part in parts(whole.term):
        depends = part is whole.size or whole.index in part.free
        if part.head == "ite" and depends and (test := part.arguments[0]).free <= whole.term.free:
            yes, no = (_decided(whole, test, truth, key) for truth in (True, False))
            if yes and no and test.head in ("=", "<", "<="):
                yield _two_cases(whole, test, yes, no, key)


def _two_cases(whole: Fold, test: Term, yes: Family, no: Family, key: Key) -> Inference:
    shown = inducted(
        "two cases", whole.size, lambda t: up_to(whole.term, t) == when(test, summed(t, yes), summed(t, no))
    )
    sizes = [rewritten(whole.size, _deciding(test, truth, key)) for truth in (True, False)]
    tidy = whole.term == when(test, summed(sizes[0], yes), summed(sizes[1], no))
    return Inference(tidy, lambda: kernel.prove("the size in each case", tidy, [shown.theorem]))


def lookalike(whole: Fold, key: Key) -> Term | None:
    """Where a test `index == k` lies deep within an inner sum, the same sum with that test at the top."""
    test, k = next(_tests(whole, ("=",)), (None, None))
    if test is None:
        return None
    change, mark = _deciding(test, False, key), Symbol("test", BOOL)
    marked = rewritten(whole.item, lambda part: None if change(part) is None else mark())
    rest = whole.over(Function((mark,), marked)(False))
    return summed(whole.size, lambda i: when(i == k, whole.at(k), rest(i)))


def _without_a_point(whole: Fold, key: Key) -> Iterator[Inference]:
    """The item that a test `index == k` singles out, as after `xs[k] = x`, is taken out of the sum."""

    def claim(rest: Family, k: Term, t: Term) -> Term:
        return up_to(whole.term, t) == summed(t, rest) + when(within(k, t), whole.at(k) - rest(k))

    for test, k in _tests(whole, ("=",)):
        if rest := _decided(whole, test, False, key):
            yield inducted("one item differs", whole.size, partial(claim, rest, k))


def _split(whole: Fold, key: Key) -> Iterator[Inference]:
    """A test `index < k`, as after `append` or `pop`, cuts the sum in two."""
    for test, other in _tests(whole, ("<", "<=")):
        holds_first = test.arguments[0].head is whole.index
        first, second = (_decided(whole, test, truth, key) for truth in (holds_first, not holds_first))
        if first and second:
            yield _cut(
                whole, tidied(other + int(holds_first == (test.head == "<=")), key), first, second, key
            )
            return


def _cut(whole: Fold, k: Term, first: Family, second: Family, key: Key) -> Inference:
    def rest(size: Term) -> Term:
        return summed(size, lambda i: second(k + i))

    def claim(t: Term) -> Term:
        return implies(
            k >= 0, up_to(whole.term, t) == when(t <= k, summed(t, first), summed(k, first) + rest(t - k))
        )

    shown = inducted(
        "a sum in two parts", whole.size, claim, lambda t: [unfold(rest(t - k)), unfold(rest(Term(0)))]
    )
    fits = (k >= 0) & (k <= whole.size)
    tidy = implies(fits, whole.term == summed(k, first) + rest(tidied(whole.size - k, key)))
    empty = rest(whole.size - k)
    return Inference(tidy, lambda: kernel.prove("its two parts", tidy, [shown.theorem, kernel.unfold(empty)]))


def _reindexed(whole: Fold, key: Key) -> Iterator[Inference]:
    """A sum over a slice, or backwards, is a difference of two sums from the start of the list."""
    for part in parts(whole.item):
        is_index = part.sort == INT and part.head in ("+", "-") and part.free <= whole.item.free
        shift = Affine.of(part, key).solved(whole.index) if is_index else None
        if shift and whole.item is not part and (item := abstracted(whole, part, key)):
            yield from _shifted(whole, item, *shift, key)
            return


def _shifted(whole: Fold, item: Family, sign: int, offset: Term, key: Key) -> Iterator[Inference]:
    def ends(t: Term) -> tuple[Term, Term]:
        return (offset, offset + t) if sign > 0 else (offset + 1 - t, offset + 1)

    def claim(t: Term) -> Term:
        start, stop = ends(t)
        return implies(
            (t >= 0) & (start >= 0), up_to(whole.term, t) == summed(stop, item) - summed(start, item)
        )

    def next_item(t: Term) -> Any:
        return [unfold(summed(offset + t if sign > 0 else offset + 2 - t, item))]

    shown = inducted("a part of a sum", whole.size, claim, next_item)
    start, stop = (tidied(each, key) for each in ends(whole.size))
    tidy = implies((whole.size >= 0) & (start >= 0), whole.term == summed(stop, item) - summed(start, item))
    yield Inference(tidy, lambda: kernel.prove("the ends of the part", tidy, [shown.theorem]))


def _taken_apart(whole: Fold, key: Key) -> Iterator[Inference]:
    """Sums are linear."""
    pairs = addends(whole.item, whole.index)

    def combination(t: Term) -> Term:
        sums = [
            (factor, when(t > 0, t) if part is None else summed(t, whole.over(part)))
            for factor, part in pairs
        ]
        terms = [each if factor is None else factor * each for factor, each in sums] or [Term(0)]
        return sum(terms[1:], terms[0])

    if key(combination(whole.size)) != key(whole.term):
        divisors = [part.arguments[1] for part in parts(whole.item) if part.head == "/"]
        defined = both(*(each != 0 for each in divisors if each.free <= whole.term.free))
        yield inducted(
            "sums are linear", whole.size, lambda t: implies(defined, up_to(whole.term, t) == combination(t))
        )


def _exchanged(whole: Fold, key: Key) -> Iterator[Inference]:
    if kind_of(whole.item) == "sum" and whole.index not in (inner := Fold.of(whole.item)).size.free:
        entry = Function((whole.index, inner.index), inner.item)
        yield cited(exchanging(whole.term.sort), m=whole.size, n=inner.size, h=entry)


def scaled(whole: Fold, factor: Term) -> Inference:
    """A multiple of a sum is a sum, which can then be compared with others item by item."""
    return inducted(
        "a multiple of a sum",
        whole.size,
        lambda t: factor * up_to(whole.term, t) == summed(t, lambda i: factor * whole.at(i)),
    )
