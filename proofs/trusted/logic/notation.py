"""Abbreviations for terms: bounded quantifiers, and sums, extremes and powers as recursions.

Ranges count from 0, so `every(m, lambda i: ...)` speaks of the integers 0 ≤ i < m.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import and_
from typing import Any, TypeAlias

from proofs.trusted.logic.terms import BOOL, INT, REAL, Function, Symbol, Term, as_term, same_sort

Family: TypeAlias = Callable[..., Any]


def integers(names: str) -> list[Term]:
    return [Symbol(name, INT)() for name in names.split()]


def reals(names: str) -> list[Term]:
    return [Symbol(name, REAL)() for name in names.split()]


def family(name: str, sort: str, indices: int = 1) -> Symbol:
    """A variable for a function of so many integers."""
    return Symbol(name, sort, (INT,) * indices)


def symbol_of(variable: Term | Symbol) -> Symbol:
    symbol = variable.head if isinstance(variable, Term) else variable
    if not isinstance(symbol, Symbol):
        raise TypeError("expected a variable")
    return symbol


def both(*formulas: Term) -> Term:
    return reduce(and_, formulas or [Term(True)])


def implies(condition: Term, consequence: Term) -> Term:
    return Term("=>", (condition, consequence))


def when(condition: Term, if_true: Any, if_false: Any = 0) -> Term:
    return Term("ite", (condition, *same_sort(if_true, if_false)))


def larger(a: Any, b: Any) -> Term:
    return when(as_term(a) >= b, a, b)


def remainder(a: Any, divisor: Any) -> Term:
    """a mod divisor, for divisor ≥ 1. It is linear where it wraps around at most once."""
    a, divisor = as_term(a, INT), as_term(divisor, INT)
    wrapped = when(a < 0, a + divisor, when(a >= divisor, a - divisor, a))
    # A recursion of no steps hides the product from the solver, until a proof unfolds it.
    general = recursion("modulo", INT, lambda x, b: x - b * quotient(x, b), lambda *_: 0, 0, a, divisor)
    return when((-divisor <= a) & (a < 2 * divisor), wrapped, general)


def within(index: Any, size: Any) -> Term:
    return both(as_term(index) >= 0, as_term(index) < size)


def every(*sizes_then_claim: Any) -> Term:
    """`every(m, n, lambda i, j: P)`: P holds for all i < m and j < n."""
    *sizes, claim = sizes_then_claim
    symbols = tuple(Symbol("i", INT) for _ in sizes)
    indices = [symbol() for symbol in symbols]
    return Term("forall", (Function(symbols, implies(both(*map(within, indices, sizes)), claim(*indices))),))


def some(*sizes_then_claim: Any) -> Term:
    """`some(m, lambda i: P)`: P holds for at least one i < m."""
    *sizes, claim = sizes_then_claim
    return ~every(*sizes, lambda *indices: ~claim(*indices))


def for_any(*variables_then_claim: Any) -> Term:
    """`for_any(X, lambda X: P)`: P holds for every function, or number, of the same sort as X."""
    *variables, claim = variables_then_claim
    symbols = tuple(replace(symbol_of(variable)) for variable in variables)
    return Term("forall", (Function(symbols, claim(*(s if s.domain else s() for s in symbols))),))


def there_is(*variables_then_claim: Any) -> Term:
    """`there_is(p, lambda p: P)`: P holds for some function, or number, of the same sort as p."""
    *variables, claim = variables_then_claim
    return ~for_any(*variables, lambda *values: ~claim(*values))


def recursion(name: str, sort: str, base: Family, step: Family, count: Any, *indices: Any) -> Term:
    """R(count, *indices), where R(0, *x) = base(*x) and R(t + 1, *x) = step(t, R(t, ·), *x)."""
    turn, previous = Symbol("t", INT), family(name, sort, len(indices))
    symbols = tuple(Symbol("x", INT) for _ in indices)
    at = [symbol() for symbol in symbols]
    later = as_term(step(turn(), previous if indices else previous(), *at), sort)
    functions = Function(symbols, as_term(base(*at), sort)), Function((turn, previous, *symbols), later)
    return Term("recursion", (*functions, *(as_term(each, INT) for each in (count, *indices))))


def sum_of(size: Any, value: Family, sort: str = REAL) -> Term:
    """value(0) + … + value(size − 1)."""
    return recursion("sum", sort, lambda: 0, lambda i, so_far: so_far + value(i), size)


def product_of(size: Any, value: Family, sort: str = REAL) -> Term:
    """value(0) · … · value(size − 1)."""
    return recursion("product", sort, lambda: 1, lambda i, so_far: so_far * value(i), size)


def count_of(size: Any, holds: Family) -> Term:
    return sum_of(size, lambda i: when(holds(i), Fraction(1)))


def max_of(size: Any, value: Family, sort: str = REAL) -> Term:
    """The largest of value(0), …, value(size − 1), for size ≥ 1."""
    return recursion("max", sort, lambda: value(as_term(0)), lambda i, most: larger(most, value(i)), size)


def min_of(size: Any, value: Family, sort: str = REAL) -> Term:
    """The least of value(0), …, value(size − 1), for size ≥ 1."""
    return -max_of(size, lambda i: -value(i), sort)


def best_of(size: Any, kept: Family, beats: Family) -> Term:
    """The first i < size that is kept and that no other such beats, or −1 if none is kept."""

    def step(t: Term, best: Term) -> Term:
        return when(kept(t) & ((best < 0) | beats(t, best)), t, best)

    return recursion("best", INT, lambda: -1, step, size)


def quotient(a: Any, divisor: Any) -> Term:
    """⌊a / divisor⌋, for divisor ≥ 1."""
    return Term("div", (as_term(a, INT), as_term(divisor, INT)))


def schedule_count(machines: Any, jobs: Any) -> Term:
    """How many schedules there are. The s-th of them gives job j to machine `digit(machines, j, s)`."""
    return recursion("count", INT, lambda: 1, lambda _, so_far: machines * so_far, jobs)


def digit(base: Any, place: Any, number: Any) -> Term:
    """A digit of the number in this base, where the units have place 0."""

    def higher(_: Term, previous: Family, x: Term) -> Any:
        return previous(quotient(x, base))

    return recursion("digit", INT, lambda x: x - base * quotient(x, base), higher, place, number)


def first(size: Any, holds: Family) -> Term:
    """The least i < size for which holds(i), or size if there is none."""

    def step(i: Term, found: Term) -> Term:
        return when((found < i) | as_term(holds(i), BOOL), found, i + 1)

    return recursion("first", INT, lambda: 0, step, size)


def power(base: Any, exponent: Any) -> Term:
    return recursion("power", REAL, lambda: 1, lambda _, so_far: base * so_far, exponent)
