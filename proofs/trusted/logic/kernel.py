"""The seven rules that make theorems. There is no axiom to add, and no way to admit a formula.

A theorem says: whatever values its free symbols take, if its open suppositions are true, so is its formula.
Definitions are terms (see `recursion` in `terms`), so they introduce no symbol and assert nothing.
"""

from collections.abc import Iterable
from contextvars import ContextVar
from functools import reduce
from operator import and_
from typing import Any, NamedTuple, NoReturn
from weakref import WeakKeyDictionary

from proofs.trusted.logic import asking
from proofs.trusted.logic.smtlib import script
from proofs.trusted.logic.terms import BOOL, INT, Function, Symbol, Term, as_term

# Z3 counts its own steps, so a busy machine gives the same verdicts.
resource_limit: ContextVar[int] = ContextVar("resource_limit", default=30_000_000)


class RuleError(Exception):
    """A rule was used where it does not apply."""


class UnprovedError(Exception):
    """Z3 did not answer unsat. That leaves the goal open: it may only need another fact."""

    def __init__(self, query: "Query", answer: str) -> None:
        super().__init__(f"Z3 answered {answer} at the step '{query.name}'")
        self.query = query


class Query(NamedTuple):
    """An SMT-LIB script that must be unsatisfiable."""

    name: str
    script: str


class Theorem:
    """A handle on a record that only this module holds, so a copy or a look-alike is worth nothing."""

    __slots__ = ("__weakref__",)

    def __init_subclass__(cls) -> NoReturn:
        raise RuleError("a theorem has no subclasses")

    def __init__(self) -> None:
        raise RuleError("only a rule makes a theorem")


class Record(NamedTuple):
    formula: Term
    suppositions: frozenset[Theorem]
    premises: tuple[Theorem, ...]
    query: Query | None


_records: WeakKeyDictionary[Theorem, Record] = WeakKeyDictionary()


def record(theorem: Theorem) -> Record:
    """What the theorem says, and what it came from."""
    if type(theorem) is not Theorem or theorem not in _records:
        raise RuleError(f"{theorem!r} was not made by a rule")
    return _records[theorem]


def _derive(formula: Term, premises: tuple[Theorem, ...] = (), query: Query | None = None) -> Theorem:
    theorem = object.__new__(Theorem)
    suppositions = frozenset(each for premise in premises for each in record(premise).suppositions)
    _records[theorem] = Record(as_term(formula, BOOL), suppositions, premises, query)
    return theorem


def _require_arbitrary(symbols: Iterable[Symbol], premises: Iterable[Theorem]) -> None:
    fixed = {
        s for each in premises for open_ in record(each).suppositions for s in record(open_).formula.free
    }
    if names := [symbol.name for symbol in symbols if symbol in fixed]:
        raise RuleError(f"{', '.join(names)} is not arbitrary: an open supposition mentions it")


def _unsatisfiable(name: str, formulas: list[Term]) -> Query:
    query = Query(name, script(formulas))
    if (answer := asking.answer(query.script, resource_limit.get())) != "unsat":
        raise UnprovedError(query, answer)
    return query


def suppose(formula: Term) -> Theorem:
    """P, if P. Whatever is derived from it carries it as an open supposition until `discharge`."""
    theorem = _derive(formula)
    _records[theorem] = record(theorem)._replace(suppositions=frozenset([theorem]))
    return theorem


def discharge(theorem: Theorem, *suppositions: Theorem) -> Theorem:
    """From Q under the supposition P, P ⇒ Q without it."""
    condition = reduce(and_, [record(each).formula for each in suppositions] or [Term(True)])
    result = _derive(Term("=>", (condition, record(theorem).formula)), (theorem,))
    _records[result] = record(result)._replace(suppositions=record(theorem).suppositions - {*suppositions})
    return result


def generalise(theorem: Theorem, *symbols: Symbol) -> Theorem:
    """From P(x), where no open supposition mentions x, ∀x. P(x)."""
    _require_arbitrary(symbols, [theorem])
    return _derive(Term("forall", (Function(symbols, record(theorem).formula),)), (theorem,))


def specialise(theorem: Theorem, *values: Any) -> Theorem:
    """From ∀x. P(x), P(value)."""
    formula = record(theorem).formula
    if formula.head != "forall":
        raise RuleError("only a universal formula can be specialised")
    return _derive(formula.arguments[0](*values), (theorem,))


def unfold(term: Term) -> Theorem:
    """The equation that defines a recursion."""
    if type(term) is not Term or term.head != "recursion":
        raise RuleError("only a recursion can be unfolded")
    base, step, count, *indices = term.arguments

    def below(*others: Term) -> Term:
        return Term("recursion", (base, step, count - 1, *others))

    later = step(count - 1, below if indices else below(), *indices)
    return _derive(term == Term("ite", (count <= 0, base(*indices), later)))


def prove(name: str, goal: Term, by: Iterable[Theorem]) -> Theorem:
    """The goal, if Z3 finds that it follows from these theorems."""
    goal, premises = as_term(goal, BOOL), tuple(by)
    return _derive(goal, premises, _unsatisfiable(name, [*(record(p).formula for p in premises), ~goal]))


def induct(name: str, goal: Term, n: Symbol, by: Iterable[Theorem]) -> Theorem:
    """P(n) for every integer n, if it follows from these theorems both when n ≤ 0 and when P(n − 1)."""
    goal, premises = as_term(goal, BOOL), tuple(by)
    if type(n) is not Symbol or n.sort != INT or n.domain:
        raise RuleError("induction needs an integer variable")
    _require_arbitrary([n], premises)
    hypothesis = (n() <= 0) | Function((n,), goal)(n() - 1)
    facts = [record(premise).formula for premise in premises]
    return _derive(goal, premises, _unsatisfiable(name, [*facts, hypothesis, ~goal]))


def queries(*theorems: Theorem) -> list[Query]:
    """Every query that the theorems rest on, each once, premises first."""
    seen: set[Theorem] = set()
    found: dict[str, Query] = {}

    def visit(theorem: Theorem) -> None:
        if theorem not in seen:
            seen.add(theorem)
            own = record(theorem)
            for premise in own.premises:
                visit(premise)
            if own.query:
                found.setdefault(own.query.script, own.query)

    for each in theorems:
        visit(each)
    return list(found.values())
