"""An inference is a formula that the search may use at once. The kernel proves it only if it was needed."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from proofs.automation.rewriting import rewritten
from proofs.tactics.proof import Fact, Lemma, instance, unfoldings
from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import Family, both, implies, quotient
from proofs.trusted.logic.terms import INT, Function, Symbol, Term, substitution


@dataclass(frozen=True, eq=False)
class Inference:
    """`news` is the part that the user wrote, or an instance of such. One without it is routine."""

    formula: Term
    justify: Callable[[], kernel.Theorem]
    news: Term | None = None

    @cached_property
    def theorem(self) -> kernel.Theorem:
        return self.justify()


def supposed(formula: Term, news: Term | None = None) -> Inference:
    return Inference(formula, lambda: kernel.suppose(formula), formula if news is None else news)


def cited(lemma: Lemma, /, **values: Any) -> Inference:
    whole = lemma.statement.formula
    formula = substitution({each: values[each.name] for each in whole.free if each.name in values})(whole)
    return Inference(formula, lambda: lemma(**values).theorem)


def instantiated(universal: Term, values: Iterable[Any]) -> Inference:
    body = universal.arguments[0](*values)
    return Inference(implies(universal, body), lambda: instance(universal, *values).theorem, body)


def defined(recursion: Term) -> Inference:
    theorem = kernel.unfold(recursion)
    return Inference(kernel.record(theorem).formula, lambda: theorem)


def concluded(name: str, goal: Term, premises: Sequence[kernel.Theorem]) -> kernel.Theorem:
    """The goal, if possible with `//` as an unknown function, which spares solvers its products."""
    whole = implies(both(*(kernel.record(each).formula for each in premises)), goal)
    unknown = Symbol("quotient", INT, (INT, INT))

    def hidden(part: Term) -> Term | None:
        is_hard = part.head == "div" and part.arguments[1].free
        return unknown(*(rewritten(each, hidden) for each in part.arguments)) if is_hard else None

    if unknown in (general := rewritten(whole, hidden)).free:
        with suppress(kernel.UnprovedError):
            shown = Fact(kernel.prove(f"{name}, whatever // means", general, []))
            premises = [*premises, shown.for_all(unknown).at(quotient).theorem]
    return kernel.prove(name, goal, premises)


def induction(name: str, size: Term, claim: Family, each: Callable[[Term], Iterable[Fact]]) -> Fact:
    """claim(size), by an induction over all integers t that unfolds the recursions up to t."""
    t = Symbol("t", INT)
    goal = claim(t())
    facts = [*unfoldings(goal, lambda count: count.head is t), *each(t())]
    return Fact(kernel.induct(name, goal, t, [fact.theorem for fact in facts])).for_all(t).at(size)


def inducted(
    name: str, size: Term, claim: Family, each: Callable[[Term], Iterable[Fact]] = lambda _: ()
) -> Inference:
    return Inference(claim(size), lambda: induction(name, size, claim, each).theorem)


def inducted_for_all(name: str, size: Term, claim: Family) -> Inference:
    """claim(size, k) for every integer k."""
    k = Symbol("k", INT)
    formula = Term("forall", (Function((k,), claim(size, k())),))
    return Inference(
        formula, lambda: induction(name, size, lambda t: claim(t, k()), lambda _: ()).for_all(k).theorem
    )
